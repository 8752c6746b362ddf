package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

// Go lets garbage grow to the size of what is in use. That is too little for a busy node with a
// small heap, which would collect every few hundred checks, and too much beside a password's 19 MB.
// The ballast counts as in use, so that a small percentage of the whole is a steady amount.
const (
	ballastSize = 64 << 20
	minGarbage  = 4 << 20
	maxGarbage  = 8 << 20

	// Between those two amounts, garbage is collected this often. The setting is renewed as often.
	collectEvery = 200 * time.Millisecond
)

// tuneGC gives a busy node more room for garbage than a quiet one, unless the operator has made a choice.
func tuneGC() (stop func()) {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return func() {}
	}
	ballast := make([]byte, ballastSize) // It is never touched, so it takes no memory.
	done := make(chan struct{})
	go func() {
		defer runtime.KeepAlive(ballast)
		allocated := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
		var pace uint64 // bytes in collectEvery
		before, percent := uint64(ballastSize), 0
		for ticks := time.Tick(collectEvery); ; {
			metrics.Read(allocated)
			now := allocated[0].Value.Uint64()
			// The pace falls slowly, so a load that comes in bursts keeps its room between them.
			pace, before = max(now-before, pace*19/20), now
			if next := gcPercent(pace); next != percent { // A change pauses the program for a moment.
				debug.SetGCPercent(next)
				percent = next
			}
			select {
			case <-ticks:
			case <-done:
				return
			}
		}
	}()
	return func() { close(done) }
}

// gcPercent returns the setting for a node that allocates so many bytes in collectEvery.
func gcPercent(allocated uint64) int {
	garbage := min(max(allocated, minGarbage), maxGarbage)
	return int(100 * garbage / ballastSize)
}
