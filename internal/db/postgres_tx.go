package db

import (
	"context"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"
)

func (p *postgres) transact(ctx context.Context, fn func(conn) error) error {
	select {
	case p.writers <- struct{}{}:
		defer func() { <-p.writers }()
	case <-ctx.Done():
		return ErrUnavailable.Because(ctx.Err())
	}
	for {
		err := p.pool.use(ctx, func(conn *pgxpool.Conn) error { return p.transactOnce(ctx, conn.Conn(), fn) })
		if sqlState(err) != deadlockDetected {
			return err
		}
	}
}

// limitIdleTime keeps a node that stalls from holding its locks. It has the
// guard, because a transaction may read and then answer without writing.
const limitIdleTime = `SELECT pg_catalog.set_config('idle_in_transaction_session_timeout', '5s', true) WHERE ` + primaryOnly

func (p *postgres) transactOnce(ctx context.Context, conn *pgx.Conn, fn func(conn) error) error {
	tx := &postgresTx{conn: conn, pending: &pgx.Batch{}}
	// The locks rely on each statement seeing what committed before it.
	tx.pending.Queue(`BEGIN ISOLATION LEVEL READ COMMITTED`)
	tx.pending.Queue(limitIdleTime)
	if p.localSearchPath != "" {
		tx.pending.Queue(setLocalSearchPath, p.localSearchPath)
	}
	err := fn(tx)
	if err == nil {
		_, err = tx.exec(ctx, statement{sql: `COMMIT`})
	}
	if inTransaction := conn.PgConn().TxStatus() != 'I'; err != nil && inTransaction {
		_, _ = conn.Exec(ctx, `ROLLBACK`)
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

func (t *postgresTx) query(ctx context.Context, stmt statement, into rowSink) error {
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
