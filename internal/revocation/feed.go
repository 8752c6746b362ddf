// Package revocation tells services that verify access tokens themselves which sessions have ended.
//
// Each node has one Feed, which reads the event log and keeps one list of
// revocations in memory. A Stream is only a place in that list, so streams add
// no queries, and nothing is buffered for one that is slow.
package revocation

import (
	"context"
	"errors"
	"log/slog"
	"slices"
	"sync"
	"time"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/org"
	"github.com/sojourn/sojourn/internal/token"
	"github.com/sojourn/sojourn/internal/value"
)

const (
	pollEvery     = 100 * time.Millisecond
	eventsPerRead = 500

	// heartbeatEvery is a little under a second, because a heartbeat waits for the next poll.
	heartbeatEvery = time.Second - pollEvery/2

	// idleAfter is how long the feed keeps reading with no stream open, in case one reconnects.
	idleAfter = 30 * time.Second

	// pruneEvery is how often revocations whose tokens have expired are dropped from memory.
	pruneEvery = value.Minute
)

// Options are what a Feed reads.
type Options struct {
	DB     *db.DB
	Tokens *token.Issuer
	// AccessLifetime is the longest accessTokenExpiresIn of any realm.
	AccessLifetime value.Duration
	Log            *slog.Logger
}

// Feed is a node's one reader of revocations. It reads nothing while no stream is open.
type Feed struct {
	options Options
	events  audit.Log
	wanted  chan struct{} // tells Run that a stream is waiting

	mu        sync.Mutex
	current   *view
	streams   int
	lastClose time.Time
}

// view is what the feed knew at one moment. It is never changed once it is published.
type view struct {
	batches    []batch // in the order of their serials
	checkpoint checkpoint
	failure    error     // of the latest read
	triedAt    time.Time // when the latest read began
	restarts   int       // changes when the batches have been thrown away

	replaced chan struct{} // closed when a newer view is published
}

// checkpoint says that the batches hold every end that was committed before readAt.
type checkpoint struct {
	readAt time.Time  // on this node's monotonic clock
	now    value.Time // the same moment on the database's clock
	keyIDs []string   // of the published signing keys
}

// NewFeed returns a Feed, which does nothing until it is Run.
func NewFeed(o Options) *Feed {
	return &Feed{options: o, events: audit.NewLog(o.DB), wanted: make(chan struct{}, 1), current: &view{replaced: make(chan struct{})}}
}

// Streams returns how many streams are open on this node.
func (f *Feed) Streams() int {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.streams
}

func (f *Feed) latest() *view {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.current
}

func (f *Feed) publish(next view) {
	f.mu.Lock()
	defer f.mu.Unlock()
	close(f.current.replaced)
	next.replaced = make(chan struct{})
	f.current = &next
}

func (f *Feed) idle() bool {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.streams == 0 && time.Since(f.lastClose) > idleAfter
}

// Run follows the log whenever streams are open, until ctx is done.
func (f *Feed) Run(ctx context.Context) {
	for ctx.Err() == nil {
		select {
		case <-ctx.Done():
		case <-f.wanted:
			f.follow(ctx)
			f.publish(view{restarts: f.latest().restarts + 1})
		}
	}
}

// follow polls until the feed is idle, or its batches can no longer be trusted.
func (f *Feed) follow(ctx context.Context) {
	r := reader{Feed: f, view: view{restarts: f.latest().restarts}}
	ticker := time.NewTicker(pollEvery)
	defer ticker.Stop()
	for streamWaiting := true; ; {
		r.triedAt = time.Now()
		err := r.poll(ctx, streamWaiting)
		if ctx.Err() != nil {
			return
		}
		if errors.Is(err, audit.ErrCursorAhead) {
			f.options.Log.Warn("the event log has gone back, as it does after a restore; revocation streams will start again")
			return
		}
		if err != nil {
			if r.failure == nil {
				f.options.Log.Warn("revocation streams are waiting for the database", "error", err)
			}
			r.failure = err
			f.publish(r.view)
		}
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
		select {
		case <-f.wanted:
			streamWaiting = true
		default:
			streamWaiting = false
		}
		if f.idle() {
			return
		}
	}
}

// reader is the state of one spell of reading. Only the Run goroutine touches it.
type reader struct {
	*Feed
	view

	loaded         bool
	position       int64
	serial         int64
	accessLifetime value.Duration
	keysChanged    bool
	prunedAt       value.Time
}

// poll reads the log to its end. It publishes new revocations at once, and a
// checkpoint when one is due or a new stream is waiting for it.
func (r *reader) poll(ctx context.Context, streamWaiting bool) error {
	if !r.loaded {
		if err := r.load(ctx); err != nil {
			return err
		}
	}
	var reached checkpoint
	for complete := false; !complete; {
		reached = checkpoint{readAt: time.Now(), now: r.options.DB.Now()}
		batch, err := r.events.After(ctx, r.position, eventsPerRead)
		if err != nil {
			return err
		}
		r.position, complete = batch.Position, batch.Complete
		if r.apply(batch.Events) {
			r.publish(r.view)
		}
	}
	due := reached.readAt.Sub(r.checkpoint.readAt) >= heartbeatEvery
	if !due && !streamWaiting && !r.keysChanged && r.failure == nil {
		return nil
	}
	keys, err := r.options.Tokens.Keys(ctx)
	if err != nil {
		return err
	}
	for _, key := range keys {
		reached.keyIDs = append(reached.keyIDs, key.ID)
	}
	r.checkpoint, r.keysChanged, r.failure = reached, false, nil
	r.prune()
	r.publish(r.view)
	return nil
}

// load reads the revocations that are in force. The position is taken first, so
// a session that ends meanwhile may be listed twice but cannot be missed.
func (r *reader) load(ctx context.Context) error {
	position, err := r.events.End(ctx)
	if err != nil {
		return err
	}
	ofTenants, err := org.LongestAccessLifetime(ctx, r.options.DB)
	if err != nil {
		return err
	}
	r.accessLifetime = max(r.options.AccessLifetime, ofTenants)
	r.batches = nil
	if err := r.events.Revocations(ctx, r.accessLifetime, r.add); err != nil {
		return err
	}
	r.position, r.loaded = position, true
	return nil
}

// apply reports whether the events added a revocation.
func (r *reader) apply(events []audit.Event) (added bool) {
	var revocations []audit.Revocation
	for i := range events {
		switch events[i].Type {
		case audit.SessionEnded:
			revocations = append(revocations, events[i].Revocation(r.accessLifetime))
		case token.KeyCreated:
			r.keysChanged = true
		}
	}
	r.add(revocations)
	return len(revocations) > 0
}

// add appends beyond the end of every published view, so streams need no lock to read theirs.
func (r *reader) add(revocations []audit.Revocation) {
	if len(revocations) > 0 {
		r.serial++
		r.batches = append(r.batches, newBatch(r.serial, revocations))
	}
}

// prune works on a copy, because streams may be reading the batches.
func (r *reader) prune() {
	now := r.checkpoint.now
	if now.Sub(r.prunedAt) < pruneEvery {
		return
	}
	r.prunedAt = now
	cutoff := now.Add(-pruneEvery)
	expired := func(b batch) bool { return b.until < cutoff }
	if slices.ContainsFunc(r.batches, expired) {
		r.batches = slices.Clone(slices.DeleteFunc(slices.Clone(r.batches), expired))
	}
}
