package testkit

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"syscall"
)

// Freeze stops all of the cluster's processes, as if its machine hung. The kernel
// still accepts connections, on which nothing is then said. They go on at thaw, or when the test ends.
func (pg *Postgres) Freeze() (thaw func()) {
	pg.t.Helper()
	postmaster := pg.process.PID()
	Must(pg.t, syscall.Kill(postmaster, syscall.SIGSTOP))
	// Once it has stopped, it starts no more children.
	Must(pg.t, pg.process.await("stop", func() bool {
		state, _ := stateAndParent(postmaster)
		return state == "T"
	}))
	children := childrenOf(postmaster)
	for _, pid := range children {
		_ = syscall.Kill(pid, syscall.SIGSTOP) // It may have just ended.
	}
	thaw = sync.OnceFunc(func() {
		for _, pid := range append(children, postmaster) {
			_ = syscall.Kill(pid, syscall.SIGCONT)
		}
	})
	pg.t.Cleanup(thaw)
	return thaw
}

func childrenOf(parent int) (children []int) {
	dirs, _ := filepath.Glob("/proc/[0-9]*")
	for _, dir := range dirs {
		pid, _ := strconv.Atoi(filepath.Base(dir))
		if _, itsParent := stateAndParent(pid); itsParent == parent {
			children = append(children, pid)
		}
	}
	return children
}

// stateAndParent returns zero values for a process that has ended.
func stateAndParent(pid int) (state string, parent int) {
	stat, _ := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	// The two fields follow the program's name, which is in parentheses and may hold spaces.
	_, _ = fmt.Sscan(string(stat)[strings.LastIndexByte(string(stat), ')')+1:], &state, &parent)
	return state, parent
}
