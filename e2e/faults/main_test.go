//go:build linux

// Package faults runs the built command while things around it break, and
// checks what clients were told. See docs/reliability.md.
//
// No test here fails for being slow: each waits for progress, not for time to pass.
package faults

import (
	"flag"
	"sync"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/testkit"
)

var (
	long = flag.Bool("long", false, "run the long form, which takes several minutes")
	seed = flag.Uint64("seed", 1, "chooses the operations and the faults")
)

func TestMain(m *testing.M) { testkit.Main(m) }

// byForm returns the value for the form that is running.
func byForm[T any](inShort, inLong T) T {
	if *long {
		return inLong
	}
	return inShort
}

// patience only ends a test that has already failed.
const patience = 2 * time.Minute

// together runs subtests that mostly wait all at once, whatever -parallel allows.
func together(t *testing.T, tests map[string]func(*testing.T)) {
	var running sync.WaitGroup
	for name, test := range tests {
		running.Go(func() { t.Run(name, test) })
	}
	running.Wait()
}
