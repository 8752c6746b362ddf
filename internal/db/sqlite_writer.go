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
	// pauses now and then, or another process might never get the lock.
	busyPoll   = time.Millisecond
	pauseEvery = 250 * time.Millisecond
	pauseFor   = 3 * busyPoll
)

// sqliteWriter runs transactions one after another on one connection. Those
// that wait together share a commit, and so an fsync. One that fails does not
// affect the others, and none returns before that commit.
type sqliteWriter struct {
	pool   *sql.DB
	conn   *sql.Conn
	stmts  *statementCache
	writes chan *write
	stop   func()
	quit   chan struct{}
	done   chan struct{}

	finished atomic.Pointer[time.Time] // when the last commit ended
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
	w.stmts = &statementCache{prepare: w.conn.PrepareContext}
	w.stop = sync.OnceFunc(func() { close(w.quit) })
	w.finished.Store(new(time.Time))
	go w.serve()
	return w, nil
}

func (w *sqliteWriter) close() error {
	w.stop()
	<-w.done
	w.stmts.close()
	_ = w.conn.Close() // It fails only if it is closed already.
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
	var lastPause time.Time
	for {
		select {
		case <-w.quit:
			return
		case first := <-w.writes:
			if w.idleFor() >= pauseFor {
				lastPause = time.Now()
			} else if time.Since(lastPause) > pauseEvery {
				time.Sleep(pauseFor)
				lastPause = time.Now()
			}
			group, err := w.commit(first)
			for _, job := range group {
				if err != nil { // Even a job's own error may depend on a write that is now undone.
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
	if err := retryBusy(func() error { return w.execControl(`BEGIN IMMEDIATE`) }); err != nil {
		return group, err
	}
	// The first job needs no savepoint, as rolling it back undoes nobody else's work.
	if first.err = w.callRecovering(first.fn); first.err != nil {
		_ = w.execControl(`ROLLBACK`) // After a full disk SQLite has done so itself.
		return group, nil
	}
	for err == nil && len(group) < maxGroup {
		next := w.nextWaiting()
		if next == nil {
			break
		}
		group = append(group, next)
		err = w.runInSavepoint(next)
	}
	if err == nil {
		err = w.execControl(`COMMIT`)
	}
	if err != nil {
		_ = w.execControl(`ROLLBACK`)
	}
	return group, err
}

func (w *sqliteWriter) nextWaiting() *write {
	select {
	case job := <-w.writes:
		return job
	default:
		return nil
	}
}

// runInSavepoint returns an error only if the whole group is lost.
func (w *sqliteWriter) runInSavepoint(job *write) error {
	if err := w.execControl(`SAVEPOINT job`); err != nil {
		return err
	}
	if job.err = w.callRecovering(job.fn); job.err != nil {
		if w.execControl(`ROLLBACK TO job`) != nil {
			return job.err
		}
	}
	return w.execControl(`RELEASE job`)
}

// callRecovering keeps one transaction's panic from stopping the writer that all share.
func (w *sqliteWriter) callRecovering(fn func(conn) error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic in a transaction: %v\n%s", cause, debug.Stack())
		}
	}()
	return fn(w)
}

func (w *sqliteWriter) execControl(sql string) error {
	return w.queue(context.Background(), statement{sql: sql})
}

// retryBusy waits for another process to finish writing. SQLite's own busy
// handler backs off to long sleeps, and would miss that writer's short pauses.
func retryBusy(try func() error) error {
	for deadline := time.Now().Add(writeTimeout); ; time.Sleep(busyPoll) {
		if err := try(); sqliteCode(err) != sqlite3.SQLITE_BUSY || time.Now().After(deadline) {
			return err
		}
	}
}

// The writer is also the conn of each transaction. It ignores their contexts,
// because interrupting a statement would roll back the whole group.

func (w *sqliteWriter) query(_ context.Context, stmt statement, into rowSink) error {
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
