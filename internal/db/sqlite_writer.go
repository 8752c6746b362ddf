package db

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"time"

	sqlite3 "modernc.org/sqlite/lib"
)

const (
	maxGroup = 128 // transactions to a commit

	// SQLite has no queue for its write lock. A writer that is never idle
	// lets go of it now and then, or a command beside it might never get a turn.
	busyPoll  = time.Millisecond
	restAfter = 250 * time.Millisecond
	restFor   = 3 * busyPoll
)

// sqliteWriter runs transactions one after another on one connection. Those
// that wait together share a commit, and so an fsync; each fails alone, and
// hears its outcome only after that commit.
type sqliteWriter struct {
	pool   *sql.DB
	conn   *sql.Conn
	stmts  *prepared
	writes chan *write
	stop   func()
	quit   chan struct{}
	done   chan struct{}

	finished atomic.Pointer[time.Time] // when the last commit did
}

type write struct {
	fn   func(conn) error
	err  error
	done chan struct{}
}

func startWriter(ctx context.Context, dsn string) (*sqliteWriter, error) {
	pool, err := sql.Open("sqlite", dsn)
	if err != nil {
		return nil, err
	}
	w := &sqliteWriter{pool: pool, writes: make(chan *write), quit: make(chan struct{}), done: make(chan struct{})}
	if w.conn, err = pool.Conn(ctx); err != nil {
		return nil, errors.Join(err, pool.Close())
	}
	err = retryBusy(func() error {
		return w.script(ctx, `PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA fullfsync = ON; PRAGMA journal_size_limit = 67108864`)
	})
	if err != nil {
		return nil, errors.Join(err, w.conn.Close(), pool.Close())
	}
	w.stmts = &prepared{prepare: w.conn.PrepareContext}
	w.stop = sync.OnceFunc(func() { close(w.quit) })
	w.finished.Store(new(time.Time))
	go w.serve()
	return w, nil
}

func (w *sqliteWriter) close() error {
	w.stop()
	<-w.done
	w.stmts.close()
	_ = w.conn.Close() // fails only if it is closed already
	return w.pool.Close()
}

func (w *sqliteWriter) transact(ctx context.Context, fn func(conn) error) error {
	job := &write{fn: fn, done: make(chan struct{})}
	select {
	case w.writes <- job:
		<-job.done
		return job.err
	case <-w.quit:
		return ErrUnavailable.Because(sql.ErrConnDone)
	case <-ctx.Done():
		return ErrUnavailable.Because(ctx.Err())
	}
}

func (w *sqliteWriter) idleFor() time.Duration { return time.Since(*w.finished.Load()) }

func (w *sqliteWriter) serve() {
	defer close(w.done)
	var rested time.Time
	for {
		select {
		case <-w.quit:
			return
		case first := <-w.writes:
			if w.idleFor() >= restFor {
				rested = time.Now()
			} else if time.Since(rested) > restAfter {
				time.Sleep(restFor)
				rested = time.Now()
			}
			group, err := w.commit(first)
			for _, job := range group {
				if err != nil { // even a refusal may rest on a write that is now undone
					job.err = ErrUnavailable.Because(err)
				}
				close(job.done)
			}
			w.finished.Store(new(time.Now()))
		}
	}
}

// commit runs first and whatever is waiting behind it in one SQLite transaction.
func (w *sqliteWriter) commit(first *write) (group []*write, err error) {
	group = []*write{first}
	if err := retryBusy(func() error { return w.control(`BEGIN IMMEDIATE`) }); err != nil {
		return group, err
	}
	// The first has nobody's work to spare, and so does without the cost of a savepoint.
	if first.err = w.call(first.fn); first.err != nil {
		_ = w.control(`ROLLBACK`) // after a full disk SQLite has done so itself
		return group, nil
	}
	for err == nil && len(group) < maxGroup {
		next := w.waiting()
		if next == nil {
			break
		}
		group = append(group, next)
		err = w.run(next)
	}
	if err == nil {
		err = w.control(`COMMIT`)
	}
	if err != nil {
		_ = w.control(`ROLLBACK`)
	}
	return group, err
}

func (w *sqliteWriter) waiting() *write {
	select {
	case job := <-w.writes:
		return job
	default:
		return nil
	}
}

// run returns an error only if the whole group is lost.
func (w *sqliteWriter) run(job *write) error {
	if err := w.control(`SAVEPOINT job`); err != nil {
		return err
	}
	if job.err = w.call(job.fn); job.err != nil {
		if w.control(`ROLLBACK TO job`) != nil {
			return job.err
		}
	}
	return w.control(`RELEASE job`)
}

// call keeps one transaction's panic from taking down the writer of all.
func (w *sqliteWriter) call(fn func(conn) error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic in a transaction: %v\n%s", cause, debug.Stack())
		}
	}()
	return fn(w)
}

func (w *sqliteWriter) control(sql string) error {
	return w.queue(context.Background(), statement{sql: sql})
}

// retryBusy waits for another process to finish writing. SQLite's own busy
// handler backs off to long sleeps, and would miss that writer's short rests.
func retryBusy(try func() error) error {
	for deadline := time.Now().Add(writeTimeout); ; time.Sleep(busyPoll) {
		if err := try(); sqliteCode(err) != sqlite3.SQLITE_BUSY || time.Now().After(deadline) {
			return err
		}
	}
}

// The writer is also the conn of each transaction. It ignores their contexts:
// to interrupt a statement would roll back the whole group.

func (w *sqliteWriter) query(_ context.Context, stmt statement, into sink) error {
	return w.stmts.query(context.Background(), stmt, into)
}

func (w *sqliteWriter) exec(_ context.Context, stmt statement) (int64, error) {
	return w.stmts.exec(context.Background(), stmt)
}

func (w *sqliteWriter) queue(ctx context.Context, stmt statement) error {
	_, err := w.exec(ctx, stmt)
	return err
}

func (w *sqliteWriter) script(_ context.Context, sql string) error {
	_, err := w.conn.ExecContext(context.Background(), sql)
	return sqliteError(err)
}
