package app

import (
	"context"
	"errors"
	"fmt"
	"time"
)

// chore is one part of the sweep. It works in small batches, and is safe on many nodes at once.
type chore struct {
	name string
	run  func(context.Context) error
}

func (a *App) sweepAlso(name string, run func(context.Context) error) {
	a.chores = append(a.chores, chore{name, run})
}

// Sweep does each chore once.
func (a *App) Sweep(ctx context.Context) (err error) {
	for _, chore := range a.chores {
		if failure := chore.run(ctx); failure != nil {
			err = errors.Join(err, fmt.Errorf("%s: %w", chore.name, failure))
		}
	}
	return err
}

func (a *App) sweepForever(ctx context.Context) {
	for {
		select {
		case <-ctx.Done():
			return
		case <-time.After(a.Config.SweepEvery.Std()):
			if err := a.Sweep(ctx); err != nil && ctx.Err() == nil {
				a.Log.Warn("the sweep failed and will be tried again", "error", err)
			}
		}
	}
}
