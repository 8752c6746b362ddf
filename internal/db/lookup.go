package db

import (
	"context"
	"runtime"
	"sync"
)

// Lookup reads rows by a unique key. Callers that are waiting at the same
// moment share one query. Nobody joins a query that has begun, so an answer is
// never older than the call that asked for it.
type Lookup[T any] struct {
	db     *DB
	sql    string
	fields func(*T) []any
	key    func(*T) string
	slots  chan struct{} // bounds the queries in flight, which is what makes callers gather

	mu   sync.Mutex
	open *lookupBatch[T] // nil when nobody is waiting
}

type lookupBatch[T any] struct {
	keys []string
	done chan struct{}
	rows map[string]*T
	err  error
}

// maxBatch keeps one query short however many callers wait.
const maxBatch = 512

// NewLookup takes a query whose one condition is "key = ANY($1)".
func NewLookup[T any](d *DB, sql string, fields func(*T) []any, key func(*T) string) *Lookup[T] {
	slots := make(chan struct{}, max(1, runtime.GOMAXPROCS(0)/2))
	return &Lookup[T]{db: d, sql: sql, fields: fields, key: key, slots: slots}
}

// Get returns a shallow copy of the row with that key, or nil.
func (l *Lookup[T]) Get(key string) (*T, error) {
	l.mu.Lock()
	batch := l.open
	first := batch == nil || len(batch.keys) == maxBatch
	if first {
		batch = &lookupBatch[T]{done: make(chan struct{})}
		l.open = batch
	}
	batch.keys = append(batch.keys, key)
	l.mu.Unlock()

	if first {
		l.run(batch)
	}
	<-batch.done
	if row := batch.rows[key]; row != nil {
		return new(*row), nil
	}
	return nil, batch.err
}

// run belongs to no caller's context: one that leaves must not fail the rest.
func (l *Lookup[T]) run(batch *lookupBatch[T]) {
	defer close(batch.done)
	ctx, cancel := context.WithTimeout(context.Background(), readTimeout)
	defer cancel()
	select {
	case l.slots <- struct{}{}:
		defer func() { <-l.slots }()
	case <-ctx.Done(): // the query below fails at once
	}

	l.mu.Lock()
	if l.open == batch {
		l.open = nil
	}
	l.mu.Unlock()

	var rows []T
	rows, batch.err = All(ctx, l.db, l.fields, l.sql, batch.keys)
	batch.rows = make(map[string]*T, len(rows))
	for i := range rows {
		batch.rows[l.key(&rows[i])] = &rows[i]
	}
}
