package testkit

import (
	"os/exec"
	"syscall"
)

// tie makes a child end when the test process does, even by kill -9.
func tie(cmd *exec.Cmd) {
	if cmd.SysProcAttr == nil {
		cmd.SysProcAttr = &syscall.SysProcAttr{}
	}
	if cmd.SysProcAttr.Pdeathsig == 0 {
		cmd.SysProcAttr.Pdeathsig = syscall.SIGKILL
	}
}

// WithWorkers marks a command that has children of its own, as nginx does.
// Should the test process be killed, it gets SIGTERM, so that it takes them along.
func WithWorkers(cmd *exec.Cmd) *exec.Cmd {
	tie(cmd)
	cmd.SysProcAttr.Pdeathsig = syscall.SIGTERM
	return cmd
}
