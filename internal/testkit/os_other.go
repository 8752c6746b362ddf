//go:build !unix

package testkit

import "os/exec"

func unprivileged(dir, program string, args ...string) (*exec.Cmd, error) {
	cmd := exec.Command(program, args...)
	cmd.Dir = dir
	return cmd, nil
}
