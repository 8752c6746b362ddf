package db

import (
	"context"
	"runtime"
	"sync"
	"time"
)

// Batcher lets callers that are waiting at the same moment share one query or
// transaction. Nobody joins a batch that has begun, so an answer is never older than
// the call that asked for it. A lone caller does not wait for others.
type Batcher[In, Out any] struct {
	serve   func(context.Context, []In) ([]Out, error)
	timeout time.Duration
	slots   chan struct{} // limits the batches under way; callers collect in the open one meanwhile

	mu   sync.Mutex
	open *batch[In, Out] // nil when nobody is waiting
}

type batch[In, Out any] struct {
	in   []In
	out  []Out
	err  error
	full chan struct{}
	done chan struct{}
}

// maxBatch keeps a batch quick however many callers wait.
const maxBatch = 32

func newBatcher[In, Out any](timeout time.Duration, serve func(context.Context, []In) ([]Out, error)) *Batcher[In, Out] {
	return &Batcher[In, Out]{serve: serve, timeout: timeout, slots: make(chan struct{}, max(1, runtime.GOMAXPROCS(0)/2))}
}

// AmongKeys follows a column to compare it with the list $1, as "= ANY($1)" does, for the statements that run most.
//
// The subquery hides the list's length from PostgreSQL, which therefore keeps one plan. Otherwise
// it finds that short lists deserve a plan of their own, and planning takes longer than the look-up.
const AmongKeys = ` = ANY((SELECT $1::text[])::text[])`

// NewLookup reads rows by a unique key, with a query whose one condition is that
// key and AmongKeys. Each caller gets a shallow copy of their row, or nil.
func NewLookup[T any](d *DB, sql string, fields func(*T) []any, keyOf func(*T) string) *Batcher[string, *T] {
	return newBatcher(readTimeout, func(ctx context.Context, keys []string) ([]*T, error) {
		rows := make([]*T, len(keys))
		return rows, scan(ctx, d, fields, func(row *T) {
			found := keyOf(row)
			for i, key := range keys {
				if key == found {
					rows[i] = new(*row)
				}
			}
		}, sql, keys)
	})
}

// NewBatchWriter runs fn as Write does, for many callers at once. fn returns a
// result for each. The callers succeed or fail together, so fn should not wait for locks.
func NewBatchWriter[In, Out any](d *DB, fn func(context.Context, *Tx, []In) ([]Out, error)) *Batcher[In, Out] {
	return newBatcher(writeTimeout, func(ctx context.Context, in []In) ([]Out, error) {
		return Transact(ctx, d, func(tx *Tx) ([]Out, error) { return fn(ctx, tx, in) })
	})
}

// Do returns one caller's result.
func (b *Batcher[In, Out]) Do(in In) (out Out, err error) {
	b.mu.Lock()
	if b.open == nil {
		b.open = &batch[In, Out]{full: make(chan struct{}), done: make(chan struct{})}
	}
	joined, place := b.open, len(b.open.in)
	if joined.in = append(joined.in, in); len(joined.in) == maxBatch {
		b.open = nil
		close(joined.full)
	}
	b.mu.Unlock()

	if place == 0 {
		b.run(joined)
	}
	if <-joined.done; joined.err != nil {
		return out, joined.err
	}
	return joined.out[place], nil
}

// run uses no caller's context, as a caller that goes away must not fail the others.
func (b *Batcher[In, Out]) run(next *batch[In, Out]) {
	defer close(next.done)
	ctx, cancel := context.WithTimeout(context.Background(), b.timeout)
	defer cancel()
	select {
	case b.slots <- struct{}{}:
		defer func() { <-b.slots }()
		runtime.Gosched() // requests that have already arrived get to join
	case <-next.full: // A full batch needs no slot, so latency to the database does not cap throughput.
	case <-ctx.Done(): // The call below fails at once.
	}

	b.mu.Lock()
	if b.open == next {
		b.open = nil
	}
	b.mu.Unlock()
	next.out, next.err = b.serve(ctx, next.in)
}
