package testkit

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"
)

// Env holds the variables of a child process.
type Env map[string]string

// List returns the variables in the form of [exec.Cmd.Env], after the few that
// any program needs. A developer's own DATABASE_URL or PORT never reaches a child.
func (e Env) List() []string {
	var list []string
	for _, name := range []string{"PATH", "HOME", "TMPDIR", "GOCOVERDIR", "SYSTEMROOT"} {
		if value, ok := os.LookupEnv(name); ok {
			list = append(list, name+"="+value)
		}
	}
	for name, value := range e {
		list = append(list, name+"="+value)
	}
	return list
}

// Process is a program that runs beside a test.
type Process struct {
	LogPath string // the file that takes its standard output and error

	t    testing.TB
	cmd  *exec.Cmd
	done chan struct{}
}

// Start runs a command until the test ends. A failed test shows its last output.
func Start(t testing.TB, cmd *exec.Cmd) *Process {
	t.Helper()
	p, err := start(cmd, filepath.Join(t.TempDir(), "output.log"))
	Must(t, err)
	p.t = t
	t.Cleanup(p.finish)
	return p
}

func start(cmd *exec.Cmd, logPath string) (*Process, error) {
	log, err := os.OpenFile(logPath, os.O_CREATE|os.O_WRONLY|os.O_APPEND, 0o600)
	if err != nil {
		return nil, err
	}
	defer log.Close()
	cmd.Stdout, cmd.Stderr = log, log
	tie(cmd)
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	p := &Process{LogPath: logPath, cmd: cmd, done: make(chan struct{})}
	go func() {
		_ = cmd.Wait() // Stop reports the exit code
		close(p.done)
	}()
	return p, nil
}

func (p *Process) finish() {
	p.Stop()
	if p.t.Failed() {
		p.t.Logf("last output of %s:\n%s", filepath.Base(p.cmd.Path), p.tail())
	}
}

// PID returns the process's id.
func (p *Process) PID() int { return p.cmd.Process.Pid }

// Log returns all that the process has printed.
func (p *Process) Log() string {
	log, _ := os.ReadFile(p.LogPath)
	return string(log)
}

func (p *Process) tail() string {
	log := p.Log()
	return log[max(0, len(log)-4096):]
}

// Stop sends SIGTERM, waits for the process to end, and returns its exit code.
func (p *Process) Stop() int { return p.end(syscall.SIGTERM) }

// Kill ends the process as kill -9 does, and waits for that.
func (p *Process) Kill() { p.end(os.Kill) }

func (p *Process) end(signal os.Signal) int {
	if p.cmd.Process.Signal(signal) != nil {
		_ = p.cmd.Process.Kill() // It has ended, or the system has no such signal.
	}
	select {
	case <-p.done:
	case <-time.After(patience):
		_ = p.cmd.Process.Kill()
		<-p.done
	}
	return p.cmd.ProcessState.ExitCode()
}

// WaitFor waits until the process has printed the text.
func (p *Process) WaitFor(text string) {
	p.t.Helper()
	Must(p.t, p.await(fmt.Sprintf("print %q", text), func() bool { return strings.Contains(p.Log(), text) }))
}

// WaitForPort waits until the process accepts connections on a loopback port.
func (p *Process) WaitForPort(port int) {
	p.t.Helper()
	address := "127.0.0.1:" + strconv.Itoa(port)
	Must(p.t, p.await("listen on "+address, func() bool {
		conn, err := net.Dial("tcp", address)
		return err == nil && conn.Close() == nil
	}))
}

func (p *Process) await(what string, ready func() bool) error {
	deadline := time.After(patience)
	for !ready() {
		select {
		case <-p.done:
			if ready() {
				return nil
			}
			return fmt.Errorf("%s ended (%s) and did not %s:\n%s", p.cmd, p.cmd.ProcessState, what, p.tail())
		case <-deadline:
			return fmt.Errorf("%s did not %s within %s:\n%s", p.cmd, what, patience, p.tail())
		case <-time.After(20 * time.Millisecond):
		}
	}
	return nil
}
