package bench

import (
	"bytes"
	"fmt"
	"os"
	"strconv"
	"strings"
	"time"
)

func procFile(pid int, name string) []byte {
	data, _ := os.ReadFile(fmt.Sprintf("/proc/%d/%s", pid, name))
	return data
}

func megabytes(data []byte, field string) float64 {
	kib, _ := strconv.ParseFloat(strings.TrimSpace(between(data, field, "kB")), 64)
	return kib * 1024 / 1e6
}

// codeMB is a process's resident file pages but for those of a mapped database, which are the kernel's cache.
func codeMB(pid int) (total float64) {
	database := false
	for line := range bytes.Lines(procFile(pid, "smaps")) {
		name, _, _ := bytes.Cut(line, []byte(" "))
		switch {
		case !bytes.HasSuffix(name, []byte(":")): // a mapping's first line
			database = bytes.HasSuffix(line, []byte(".db\n"))
		case database:
		case string(name) == "Rss:":
			total += megabytes(line, "Rss:")
		case string(name) == "Anonymous:":
			total -= megabytes(line, "Anonymous:")
		}
	}
	return total
}

func heapMB(pid int) float64 { return megabytes(procFile(pid, "status"), "RssAnon:") }

// cpuTime is what a process has used so far, in the kernel too.
func cpuTime(pid int) time.Duration {
	stat := procFile(pid, "stat")
	fields := strings.Fields(string(stat[bytes.LastIndexByte(stat, ')')+1:]))
	user, _ := strconv.Atoi(fields[11])
	system, _ := strconv.Atoi(fields[12])
	return time.Duration(user+system) * 10 * time.Millisecond
}

// watch runs work, and returns a process's peak resident memory and its processor time meanwhile.
func watch(pid int, work func()) (peakMB float64, cpu time.Duration) {
	before, done := cpuTime(pid), make(chan struct{})
	go func() { defer close(done); work() }()
	for {
		select {
		case <-time.After(50 * time.Millisecond):
			peakMB = max(peakMB, heapMB(pid))
		case <-done:
			return max(peakMB, heapMB(pid)) + codeMB(pid), cpuTime(pid) - before
		}
	}
}
