package db

import (
	"context"
	"log/slog"
	"sync/atomic"
	"time"

	"github.com/sojourn/sojourn/internal/value"
)

const (
	clockSyncEvery = 5 * time.Second

	// MaxSkew is how far a node's clock may be from the database's without a warning.
	MaxSkew = time.Minute
)

// clock tells the database's time without a query: it reads it every few seconds,
// and adds the time that has passed on the monotonic clock. The node's wall clock
// is not used, so a wrong one cannot expire a session.
type clock struct {
	fixed  func() time.Time
	start  time.Time
	origin atomic.Int64 // the database's time at start, in Unix nanoseconds
	stop   func()
}

func followClock(ctx context.Context, d *DB, opts Options) (*clock, error) {
	c := &clock{fixed: opts.Now, start: time.Now()}
	if err := c.sync(ctx, d); err != nil {
		return nil, err
	}
	ctx, cancel := context.WithCancel(context.WithoutCancel(ctx))
	done := make(chan struct{})
	c.stop = func() { cancel(); <-done }
	warned := c.warnOfSkew(opts.Log, false)
	go func() {
		defer close(done)
		for {
			select {
			case <-ctx.Done():
				return
			case <-time.After(clockSyncEvery):
				_ = c.sync(ctx, d) // During an outage the last reading stays in use.
				warned = c.warnOfSkew(opts.Log, warned)
			}
		}
	}()
	return c, nil
}

// sync corrects origin with one reading. The database read its clock at some point
// between the query and its reply, which gives a lower and an upper bound. origin
// moves only if it is outside them, so a slow reply does no harm.
func (c *clock) sync(ctx context.Context, d *DB) error {
	asked := time.Since(c.start)
	ms, err := Count(ctx, d, d.engine.dialect().now)
	if err != nil {
		return err
	}
	reading := time.Duration(ms) * time.Millisecond
	earliest, latest := reading-time.Since(c.start), reading+time.Millisecond-asked
	c.origin.Store(min(max(c.origin.Load(), int64(earliest)), int64(latest)))
	return nil
}

func (c *clock) now() value.Time {
	if c.fixed != nil {
		return value.TimeOf(c.fixed())
	}
	return value.TimeOf(time.Unix(0, c.origin.Load()).Add(time.Since(c.start)))
}

func (c *clock) skew() time.Duration { return time.Since(c.now().Std()) }

// warnOfSkew warns when the clocks begin to differ, and reports whether they differ now.
func (c *clock) warnOfSkew(log *slog.Logger, warned bool) bool {
	skew := c.skew()
	apart := skew.Abs() > MaxSkew
	if apart && !warned {
		log.Warn("this node's clock differs from the database's; sessions follow the database's", "skew", skew.Round(time.Second))
	}
	return apart
}

// Skew returns how far this machine's clock is ahead of the database's.
func (d *DB) Skew() time.Duration { return d.clock.skew() }
