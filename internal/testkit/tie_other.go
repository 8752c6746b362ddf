//go:build !linux

package testkit

import "os/exec"

// Only Linux can end a child with its parent.
func tie(*exec.Cmd) {}

// WithWorkers marks a command that has children of its own. It matters on Linux alone.
func WithWorkers(cmd *exec.Cmd) *exec.Cmd { return cmd }
