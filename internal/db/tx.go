package db

import (
	"context"
	"time"

	"github.com/sojourn/sojourn/internal/value"
)

// conn is a connection inside a transaction.
type conn interface {
	query(ctx context.Context, stmt statement, into rowSink) error
	exec(ctx context.Context, stmt statement) (rows int64, err error)
	// queue may hold stmt back until the next statement or the commit is sent.
	queue(ctx context.Context, stmt statement) error
	script(ctx context.Context, sql string) error
}

// Tx is a transaction. After a statement has failed, every later one and the
// commit fail with the same error.
type Tx struct {
	db   *DB
	conn conn
	ctx  context.Context
	err  error

	afterCommit []func()
}

// Write runs fn in a transaction, which is durable once Write has returned nil.
// A caller that goes away does not interrupt it.
//
// fn runs again if PostgreSQL aborts it to break a deadlock, so anything that it
// does outside the database must be safe to repeat. On SQLite it holds the only
// writer, so it must be quick and must not call Write.
func (d *DB) Write(ctx context.Context, fn func(*Tx) error) error {
	deadline, ok := ctx.Deadline()
	if !ok {
		deadline = time.Now().Add(writeTimeout)
	}
	ctx, cancel := context.WithDeadline(context.WithoutCancel(ctx), deadline)
	defer cancel()
	var tx *Tx
	err := d.engine.transact(ctx, func(c conn) error {
		tx = &Tx{db: d, conn: c, ctx: ctx}
		if err := fn(tx); err != nil {
			return err
		}
		return tx.err
	})
	if err != nil {
		return err
	}
	for _, run := range tx.afterCommit {
		run()
	}
	return nil
}

// AfterCommit has Write call run once the transaction has committed, and not if it fails.
func (tx *Tx) AfterCommit(run func()) { tx.afterCommit = append(tx.afterCommit, run) }

// Transact is Write for a function with a result.
func Transact[T any](ctx context.Context, d *DB, fn func(*Tx) (T, error)) (result T, err error) {
	err = d.Write(ctx, func(tx *Tx) (err error) {
		result, err = fn(tx)
		return err
	})
	if err != nil {
		var zero T
		return zero, err
	}
	return result, nil
}

// Now returns the time on the database's clock.
func (tx *Tx) Now() value.Time { return tx.db.Now() }

// Do runs a statement whose result is not needed. On PostgreSQL it is sent with
// the next one, to save a round trip, so its failure is reported by a later
// statement or by Write.
func (tx *Tx) Do(sql string, args ...any) {
	_ = tx.run(sql, args, func(stmt statement) error { return tx.conn.queue(tx.ctx, stmt) })
}

// Exec runs a statement and returns how many rows it changed.
func (tx *Tx) Exec(sql string, args ...any) (rows int64, err error) {
	err = tx.run(sql, args, func(stmt statement) (err error) {
		rows, err = tx.conn.exec(tx.ctx, stmt)
		return err
	})
	return rows, err
}

func (tx *Tx) query(_ context.Context, sql string, args []any, into rowSink) error {
	return tx.run(sql, args, func(stmt statement) error { return tx.conn.query(tx.ctx, stmt, into) })
}

func (tx *Tx) run(sql string, args []any, send func(statement) error) error {
	if tx.err != nil {
		return tx.err
	}
	var stmt statement
	if stmt, tx.err = bind(sql, args); tx.err == nil {
		tx.err = send(stmt)
	}
	return tx.err
}

// IsDuplicate reports whether a statement broke a unique constraint. It is for
// UPDATE, which has no ON CONFLICT; the transaction cannot go on after it.
func IsDuplicate(err error) bool { return sqlState(err) == uniqueViolation || sqliteDuplicate(err) }
