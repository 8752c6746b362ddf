package webhook

import (
	"context"
	"log/slog"
	"sync"
	"sync/atomic"
	"time"

	"github.com/sojourn/sojourn/internal/value"
)

const (
	// pauseBetweenRounds counts from the end of a round, however long that waited for the database.
	// The senders finish within it, and what they have finished need not be stored.
	pauseBetweenRounds = 200 * time.Millisecond

	// sendersPerEndpoint bounds the requests that one node has open to one endpoint.
	sendersPerEndpoint = 32

	// maxHeld bounds the deliveries that one node holds for one endpoint. The events
	// beyond them wait in the log, where an endpoint that hangs costs nothing.
	maxHeld = 512

	// minLeaseLeft is the least of its lease with which a delivery is still sent:
	// enough for the request, and to store the outcome.
	minLeaseLeft = value.Duration(requestTimeout) + 2*value.Second

	// shutdownGrace is how long requests under way may go on when the node stops.
	shutdownGrace = 2 * time.Second
)

// worker sends one endpoint's deliveries from one node.
type worker struct {
	queue
	log *slog.Logger

	waiting    chan Delivery // taken, and waiting for a sender
	outcomes   chan outcome
	unfinished atomic.Int64  // taken, and with no outcome yet
	drained    chan struct{} // unfinished has fallen to zero
	delivered  atomic.Int64
	failed     atomic.Int64

	// Only the run goroutine touches these fields.
	held    int       // taken, and not yet saved
	claim   *claim    // until the next round
	unsaved []outcome // kept through an outage of the database
	failing bool
}

func newWorker(q queue, log *slog.Logger) *worker {
	return &worker{
		queue: q, log: log.With("webhook", q.endpoint.URL),
		waiting: make(chan Delivery, maxHeld), outcomes: make(chan outcome, maxHeld), drained: make(chan struct{}, 1),
	}
}

// run works until ctx is done, and then gives back what it has not sent.
func (w *worker) run(ctx context.Context) {
	requests, abort := context.WithCancel(context.WithoutCancel(ctx))
	defer abort()
	var senders sync.WaitGroup
	for range sendersPerEndpoint {
		senders.Go(func() {
			for delivery := range w.waiting {
				w.outcomes <- w.send(ctx, requests, delivery)
				if w.unfinished.Add(-1) == 0 {
					select {
					case w.drained <- struct{}{}:
					default:
					}
				}
			}
		})
	}

	w.poll(ctx)

	close(w.waiting)
	defer time.AfterFunc(shutdownGrace, abort).Stop()
	senders.Wait()
	w.endpoint.transport.CloseIdleConnections()
	last, cancel := context.WithTimeout(context.WithoutCancel(ctx), shutdownGrace)
	defer cancel()
	_ = w.saveOutcomes(last) // If this fails, the leases run out instead.
}

func (w *worker) poll(ctx context.Context) {
	for waitingForDatabase := false; ctx.Err() == nil; {
		more, err := w.round(ctx)
		if err != nil && !waitingForDatabase && ctx.Err() == nil {
			w.log.Warn("webhook deliveries are waiting for the database", "error", err)
		}
		waitingForDatabase = err != nil

		w.pause(ctx, more)
	}
}

// pause waits for the next round. With a backlog, that begins as soon as the senders are done.
func (w *worker) pause(ctx context.Context, backlog bool) {
	over := time.After(pauseBetweenRounds)
	for !backlog || w.unfinished.Load() > 0 {
		select {
		case <-ctx.Done():
			return
		case <-over:
			return
		case <-w.drained: // The signal may be left from an earlier round, so the loop looks at the count.
		}
	}
}

// round stores what the senders have finished and gives them more. It reports whether work is left over.
func (w *worker) round(ctx context.Context) (more bool, err error) {
	if err := w.saveOutcomes(ctx); err != nil {
		return false, err
	}
	if len(w.waiting) > maxHeld/2 {
		return true, nil
	}
	state, err := w.state(ctx)
	if err != nil {
		return false, err
	}
	if state.hasRetries {
		// Retries get half of the room, so that neither they nor new events can starve the others.
		limit := (maxHeld - w.held) / 2
		retries, err := w.takeRetries(ctx, limit)
		if err != nil {
			return false, err
		}
		w.hold(retries)
		more = len(retries) == limit && limit > 0
	}
	if w.held == maxHeld {
		return false, nil
	}
	if state.claimed {
		return more, nil
	}
	var moreEvents bool
	if w.claim, moreEvents, err = w.claimNew(ctx, state.position, maxHeld-w.held); err != nil {
		return false, err
	}
	if w.claim != nil {
		w.hold(w.claim.deliveries)
	}
	return more || moreEvents, nil
}

func (w *worker) hold(deliveries []Delivery) {
	w.held += len(deliveries)
	w.unfinished.Add(int64(len(deliveries)))
	for _, delivery := range deliveries {
		w.waiting <- delivery
	}
}

// send makes one attempt, unless the node is stopping or the delivery has waited for most of its lease.
func (w *worker) send(running, requests context.Context, d Delivery) outcome {
	if running.Err() != nil || d.NextTryAt.Sub(w.db.Now()) < minLeaseLeft {
		return outcome{Delivery: d}
	}
	err := w.endpoint.post(requests, d.EventID, d.body, w.db.Now().Std())
	switch {
	case err == nil:
		w.delivered.Add(1)
	case requests.Err() != nil:
		return outcome{Delivery: d}
	default:
		w.failed.Add(1)
	}
	return outcome{Delivery: d, triedAt: w.db.Now(), failure: err}
}

func (w *worker) saveOutcomes(ctx context.Context) error {
	for len(w.outcomes) > 0 {
		w.unsaved = append(w.unsaved, <-w.outcomes)
	}
	if len(w.unsaved) == 0 && w.claim == nil {
		return nil
	}
	if err := w.save(ctx, w.claim, w.unsaved); err != nil {
		return err
	}
	w.logChanges(w.unsaved)
	w.held, w.unsaved, w.claim = w.held-len(w.unsaved), nil, nil
	return nil
}

// logChanges writes at most a few lines for a round, however many deliveries failed in it.
func (w *worker) logChanges(outcomes []outcome) {
	var (
		failure        error
		tried, givenUp int
	)
	for _, o := range outcomes {
		if o.triedAt != 0 {
			tried++
		}
		if o.failure != nil {
			failure = o.failure
			if nextTry(o.CreatedAt, o.triedAt, o.Failures+1) == 0 {
				givenUp++
			}
		}
	}
	switch {
	case tried == 0:
		return
	case failure != nil && !w.failing:
		w.log.Warn("a webhook is failing, and its deliveries will be retried", "error", failure)
	case failure == nil && w.failing:
		w.log.Info("a webhook is working again")
	}
	w.failing = failure != nil
	if givenUp > 0 {
		w.log.Error("gave up webhook deliveries after three days; an admin can send them again", "count", givenUp, "error", failure)
	}
}
