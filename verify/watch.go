package verify

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"maps"
	"math/rand/v2"
	"slices"
	"sync"
	"time"
)

const (
	// maxSilence is how old the watcher's knowledge may be before the server is asked instead.
	maxSilence = 5 * time.Second

	// startupWait is how long after New a check waits for the stream rather than ask the server.
	startupWait = time.Second

	// The pause before a reconnection doubles from the first of these to the second.
	minReconnectPause = 100 * time.Millisecond
	maxReconnectPause = time.Second

	// pruneEvery is how often sessions whose tokens have all expired are forgotten.
	pruneEvery = time.Minute
)

var (
	errEnded   = invalid("its session has ended")
	errExpired = invalid("it has expired")
	errSilent  = fmt.Errorf("the stream has been silent or late for %s", maxSilence)
)

// watcher follows the server's stream of revocations.
type watcher struct {
	server *server
	stop   func()

	started     chan struct{} // closed once checks need no longer wait for the first connection
	markStarted func()

	mu         sync.RWMutex
	ended      map[string]int64 // by session id: when its last token expires, in Unix seconds
	knownUntil time.Time        // ended holds every end from before this moment
	latest     heartbeat
	prunedAt   time.Time
}

// heartbeat is the data of the events "ready" and "alive".
type heartbeat struct {
	Now       int64    `json:"now"`       // the server's time, in Unix seconds
	ElapsedMs *int64   `json:"elapsedMs"` // from the stream's opening to the read of the database
	Keys      []string `json:"keys"`      // the ids of the published keys
}

func startWatcher(s *server) *watcher {
	ctx, cancel := context.WithCancel(context.Background())
	w := &watcher{server: s, started: make(chan struct{}), ended: map[string]int64{}, prunedAt: time.Now()}
	w.markStarted = sync.OnceFunc(func() { close(w.started) })
	var running sync.WaitGroup
	running.Go(func() { w.run(ctx) })
	w.stop = func() {
		cancel()
		running.Wait()
		w.mu.Lock()
		defer w.mu.Unlock()
		w.knownUntil = time.Time{}
	}
	return w
}

// check refuses a token whose session is known to have ended. Otherwise it reports
// whether the session is known to be live. If it is not, the server must be asked.
func (w *watcher) check(ctx context.Context, token *signedToken) (live bool, err error) {
	select {
	case <-w.started:
	default:
		select {
		case <-w.started:
		case <-ctx.Done():
			return false, ctx.Err()
		}
	}
	w.mu.RLock()
	defer w.mu.RUnlock()
	if _, ended := w.ended[token.payload.SessionID]; ended {
		return false, errEnded
	}
	// The server does not list sessions whose tokens have expired by its own clock, which may be ahead of this one.
	if token.payload.Expiry.Time().Unix() <= w.latest.Now {
		return false, errExpired
	}
	// A key that is not listed has been withdrawn, or is newer than the last heartbeat.
	published := w.latest.Keys == nil || slices.Contains(w.latest.Keys, token.key.KeyID)
	return published && token.payload.SessionID != "" && time.Since(w.knownUntil) < maxSilence, nil
}

// run keeps a stream open until ctx is done.
func (w *watcher) run(ctx context.Context) {
	defer w.markStarted()
	defer time.AfterFunc(startupWait, w.markStarted).Stop()
	pause, warned := minReconnectPause, false
	for {
		wasReady, err := w.follow(ctx)
		w.markStarted()
		if ctx.Err() != nil {
			return
		}
		if wasReady {
			pause, warned = minReconnectPause, false
		} else if !warned {
			slog.Warn("cannot follow sojourn's revocations; tokens are checked by introspection until that works again", "error", err)
			warned = true
		}
		select {
		case <-ctx.Done():
			return
		case <-time.After(pause/2 + rand.N(pause/2)):
		}
		pause = min(2*pause, maxReconnectPause)
	}
}

// follow reads one stream until it fails or falls silent, and reports whether it got as far as "ready".
func (w *watcher) follow(ctx context.Context) (ready bool, err error) {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	silence := time.AfterFunc(maxSilence, func() { cancel(errSilent) })
	defer silence.Stop()

	clock := streamClock{local: time.Now()}
	err = w.server.revocations(ctx, func(name string, data []byte) error {
		switch {
		case name == "revoked":
			silence.Reset(maxSilence)
			return w.addRevocation(data)
		case name == "ready", name == "alive" && ready:
			silence.Reset(maxSilence)
			var beat heartbeat
			if len(data) > 0 {
				if err := json.Unmarshal(data, &beat); err != nil {
					return fmt.Errorf("reading %q: %w", name, err)
				}
			}
			readAt := clock.readTime(beat)
			w.addHeartbeat(beat, readAt)
			w.markStarted()
			ready = true
			if name == "alive" && time.Since(readAt) >= maxSilence {
				return errSilent
			}
		}
		return nil
	})
	if errors.Is(context.Cause(ctx), errSilent) {
		err = errSilent
	}
	return ready, err
}

// addRevocation fails on an event that it cannot read, because skipping it would leave a session trusted.
func (w *watcher) addRevocation(data []byte) error {
	var revoked struct {
		SessionID string `json:"sid"`
		Until     int64  `json:"until"`
	}
	if err := json.Unmarshal(data, &revoked); err != nil || revoked.SessionID == "" {
		return fmt.Errorf("a revocation cannot be read: %.100q", data)
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	w.ended[revoked.SessionID] = max(revoked.Until, w.ended[revoked.SessionID])
	return nil
}

func (w *watcher) addHeartbeat(beat heartbeat, readAt time.Time) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.latest, w.knownUntil = beat, readAt
	if now := time.Now(); now.Sub(w.prunedAt) >= pruneEvery {
		w.prunedAt = now
		cutoff := now.Add(-maxClockLag).Unix()
		maps.DeleteFunc(w.ended, func(_ string, until int64) bool { return until < cutoff })
	}
}

// streamClock works out when the server read the database for a heartbeat, on this
// machine's clock. The time of arrival would not do: a heartbeat may have waited in
// a proxy, or in the socket while this process was paused.
type streamClock struct {
	local   time.Time     // when the previous read happened, at the earliest
	elapsed time.Duration // the same moment, as the server counts from the stream's opening
}

func (c *streamClock) readTime(beat heartbeat) time.Time {
	now := time.Now()
	if beat.ElapsedMs == nil {
		return now
	}
	elapsed := time.Duration(*beat.ElapsedMs) * time.Millisecond
	step := elapsed - c.elapsed
	// The extra hundredth keeps a server whose clock runs slowly from seeming later and later.
	c.local, c.elapsed = c.local.Add(step+step/100), elapsed
	if c.local.After(now) {
		c.local = now
	}
	return c.local
}
