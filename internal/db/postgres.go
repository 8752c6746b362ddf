package db

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"
)

type postgres struct {
	pool *pgxpool.Pool
	// writers leaves part of the pool to reads, so that transactions queued
	// behind one user's lock cannot keep checks from a connection.
	writers chan struct{}
	// lastReset is when the pool was last emptied.
	lastReset atomic.Pointer[time.Time]
}

func openPostgres(ctx context.Context, url string) (engine, error) {
	cfg, err := pgxpool.ParseConfig(url)
	if err != nil { // its text can quote the password
		return nil, errors.New("DATABASE_URL is not a valid PostgreSQL URL: check its parameters, and percent-encode special characters in the password")
	}
	if !strings.Contains(url, "pool_max_conns") {
		cfg.MaxConns = int32(min(max(16, 2*runtime.GOMAXPROCS(0)), 32))
	}
	if cfg.ConnConfig.ConnectTimeout == 0 {
		cfg.ConnConfig.ConnectTimeout = 5 * time.Second
	}
	if cfg.ConnConfig.ValidateConnect == nil { // a standby lags, and would accept sessions that have ended
		cfg.ConnConfig.ValidateConnect = pgconn.ValidateConnectTargetSessionAttrsPrimary
	}
	cfg.PingTimeout = cmp.Or(cfg.PingTimeout, 2*time.Second)
	pooled, err := behindPooler(ctx, cfg.ConnConfig)
	if err != nil {
		return nil, fmt.Errorf("connecting to PostgreSQL: %w", err)
	}
	if pooled {
		cfg.ConnConfig.DefaultQueryExecMode = pgx.QueryExecModeCacheDescribe
	}
	pool, err := pgxpool.NewWithConfig(ctx, cfg)
	if err != nil {
		return nil, err
	}
	return &postgres{pool: pool, writers: make(chan struct{}, max(1, cfg.MaxConns*3/4))}, nil
}

// behindPooler detects PgBouncer and its like, which answer the start-up with
// a process id of their own. Named statements would not survive them.
func behindPooler(ctx context.Context, cfg *pgx.ConnConfig) (bool, error) {
	ctx, cancel := context.WithTimeout(ctx, writeTimeout)
	defer cancel()
	conn, err := pgx.ConnectConfig(ctx, cfg)
	if err != nil {
		return false, err
	}
	defer conn.Close(ctx)
	var pid int64
	err = conn.QueryRow(ctx, `SELECT pg_backend_pid()`, pgx.QueryExecModeExec).Scan(&pid)
	return pid != int64(conn.PgConn().PID()), err
}

func (p *postgres) dialect() dialect {
	return dialect{
		now:           `SELECT floor(extract(epoch FROM clock_timestamp()) * 1000)::bigint`,
		migrationLock: `SELECT pg_advisory_xact_lock(hashtext('sojourn migrations'))`,
		hasTable:      `SELECT count(*) FROM pg_tables WHERE schemaname = current_schema() AND tablename = $1`,
		text:          `TEXT COLLATE "C"`,
	}
}

func (p *postgres) close() error {
	p.pool.Close()
	return nil
}

func (p *postgres) query(ctx context.Context, stmt statement, into sink) error {
	rows, _ := p.pool.Query(ctx, stmt.sql, stmt.args...) // rows carries the error
	return p.heal(postgresError(scanPostgres(rows, into)))
}

// heal passes err on, and empties the pool if err suggests that all its
// connections lead nowhere, as after a failover. Each would otherwise cost a request its time-out.
func (p *postgres) heal(err error) error {
	if sqlState(err) != readOnly && !errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	if last := p.lastReset.Load(); (last == nil || time.Since(*last) > readTimeout) && p.lastReset.CompareAndSwap(last, new(time.Now())) {
		p.pool.Reset()
	}
	return err
}

func scanPostgres(rows pgx.Rows, into sink) error {
	defer rows.Close()
	for rows.Next() {
		if err := rows.Scan(into.fields...); err != nil {
			return err
		}
		into.keep()
	}
	return rows.Err()
}

func (p *postgres) transact(ctx context.Context, fn func(conn) error) error {
	select {
	case p.writers <- struct{}{}:
		defer func() { <-p.writers }()
	case <-ctx.Done():
		return ErrUnavailable.Because(ctx.Err())
	}
	for {
		if err := p.attempt(ctx, fn); sqlState(err) != deadlockDetected {
			return p.heal(err)
		}
	}
}

func (p *postgres) attempt(ctx context.Context, fn func(conn) error) error {
	pooled, err := p.pool.Acquire(ctx)
	if err != nil {
		return postgresError(err)
	}
	defer pooled.Release() // which closes a connection that is still in a transaction

	tx := &postgresTx{conn: pooled.Conn(), pending: &pgx.Batch{}}
	// The locks rely on each statement seeing what committed before it.
	tx.pending.Queue(`BEGIN ISOLATION LEVEL READ COMMITTED`)
	// A node that stalls must not keep its locks from the others.
	tx.pending.Queue(`SET LOCAL idle_in_transaction_session_timeout = '5s'`)
	if err = fn(tx); err == nil {
		_, err = tx.exec(ctx, statement{sql: `COMMIT`})
	}
	if err != nil && tx.conn.PgConn().TxStatus() != 'I' {
		_, _ = tx.conn.Exec(ctx, `ROLLBACK`)
	}
	return err
}

// postgresTx sends queued statements together with the next one that needs an answer.
type postgresTx struct {
	conn    *pgx.Conn
	pending *pgx.Batch
}

func (t *postgresTx) flush(ctx context.Context) error {
	batch := t.pending
	t.pending = &pgx.Batch{}
	return postgresError(t.conn.SendBatch(ctx, batch).Close())
}

func (t *postgresTx) queue(_ context.Context, stmt statement) error {
	t.pending.Queue(stmt.sql, stmt.args...)
	return nil
}

func (t *postgresTx) query(ctx context.Context, stmt statement, into sink) error {
	t.pending.Queue(stmt.sql, stmt.args...).Query(func(rows pgx.Rows) error { return scanPostgres(rows, into) })
	return t.flush(ctx)
}

func (t *postgresTx) exec(ctx context.Context, stmt statement) (rows int64, err error) {
	t.pending.Queue(stmt.sql, stmt.args...).Exec(func(tag pgconn.CommandTag) error {
		rows = tag.RowsAffected()
		return nil
	})
	err = t.flush(ctx)
	return rows, err
}

func (t *postgresTx) script(ctx context.Context, sql string) error {
	if err := t.flush(ctx); err != nil {
		return err
	}
	_, err := t.conn.Exec(ctx, sql)
	return postgresError(err)
}

const (
	deadlockDetected = "40P01"
	readOnly         = "25006"
	uniqueViolation  = "23505"
)

// sqlState returns the code of an error that PostgreSQL sent, or "".
func sqlState(err error) string {
	if failure, ok := errors.AsType[*pgconn.PgError](err); ok {
		return failure.Code
	}
	return ""
}

// statementFaults are the SQLSTATE classes in which the statement is to blame:
// unsupported, cardinality, data, constraint, syntax or privilege, and size limits.
var statementFaults = []string{"0A", "21", "22", "23", "42", "54"}

func postgresError(err error) error {
	if _, ours := errors.AsType[pgx.ScanArgError](err); ours || err == nil {
		return err
	}
	if state := sqlState(err); len(state) > 2 && slices.Contains(statementFaults, state[:2]) {
		return err
	}
	return ErrUnavailable.Because(err)
}
