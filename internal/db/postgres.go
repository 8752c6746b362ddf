package db

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
)

type postgres struct {
	pool *primaryPool
	// writers leaves part of the pool to reads, so that transactions queued
	// behind one user's lock cannot keep checks from a connection.
	writers chan struct{}

	database, schema string
	severalHosts     bool
	// localSearchPath is set behind a pooler, where each transaction may get
	// another server connection and must set the search path for itself.
	localSearchPath string
}

func openPostgres(ctx context.Context, opts Options) (engine, error) {
	url, err := ParsePostgresURL(opts.URL)
	if err != nil {
		return nil, fmt.Errorf("cannot use the database's URL (SOJOURN_DATABASE_URL or DATABASE_URL): %w", err)
	}
	if url.wantStandby {
		return nil, errors.New("the database's target_session_attrs asks for a standby, which would accept sessions that have ended: remove it, or set it to primary")
	}
	p, err := connectPostgres(ctx, url, opts)
	if err == nil {
		return p, nil
	}
	if url.ambiguous { // The driver's error quotes the host and the database.
		return nil, fmt.Errorf("cannot connect to PostgreSQL%s: %s", serverReason(err), encodePasswordAdvice)
	}
	return nil, fmt.Errorf("cannot use PostgreSQL: %w", explainStartError(err))
}

func connectPostgres(ctx context.Context, url *PostgresURL, opts Options) (*postgres, error) {
	config := url.Pool
	config.ConnConfig.ValidateConnect = refuseStandby(config.ConnConfig.ValidateConnect)
	finder := newPrimaryFinder(config.ConnConfig)
	primary, err := finder.find(ctx, endpoint{})
	if err != nil {
		return nil, err
	}
	server, err := describeServer(ctx, finder.configFor(primary))
	if err != nil {
		return nil, err
	}
	server.pooled = server.pooled || url.pooled
	schema, searchPath, err := chooseSchema(url, server)
	if err != nil {
		return nil, err
	}

	p := &postgres{
		writers:  make(chan struct{}, max(1, config.MaxConns*3/4)),
		database: server.database, schema: schema, severalHosts: len(finder.hosts) > 1,
	}
	if server.pooled {
		// The other modes prepare a statement in a round trip of its own, where the search path would not hold.
		config.ConnConfig.DefaultQueryExecMode = pgx.QueryExecModeExec
		p.localSearchPath = searchPath
	} else {
		config.AfterConnect = func(ctx context.Context, conn *pgx.Conn) error {
			ctx, cancel := context.WithTimeout(ctx, readTimeout)
			defer cancel()
			_, err := conn.Exec(ctx, `SELECT pg_catalog.set_config('search_path', $1, false)`, pgx.QueryExecModeExec, searchPath)
			return err
		}
	}
	if p.pool, err = newPrimaryPool(config, finder, primary, opts.Log); err != nil {
		return nil, err
	}
	return p, nil
}

func (p *postgres) dialect() dialect {
	inSchema := `relnamespace = (SELECT oid FROM pg_namespace WHERE nspname = ` + quoteText(p.schema) + `)`
	return dialect{
		name:          "postgres",
		now:           `SELECT floor(extract(epoch FROM clock_timestamp()) * 1000)::bigint`,
		listRelations: `SELECT relname::text, relkind NOT IN ('i', 'I', 'S') FROM pg_class WHERE ` + inSchema + ` ORDER BY 1`,
		countColumns: `SELECT count(*) FROM pg_attribute WHERE attnum > 0 AND NOT attisdropped
			AND attrelid = (SELECT oid FROM pg_class WHERE relname = $1 AND ` + inSchema + `)`,
		text:           `TEXT COLLATE "C"`,
		separateAdvice: "give sojourn a database or a schema of its own, as with SOJOURN_DATABASE_URL=postgres://...?schema=sojourn",
	}
}

func (p *postgres) location() string {
	where := fmt.Sprintf("the PostgreSQL database %s at %s, schema %s", p.database, p.pool.current.Load().endpoint.host, p.schema)
	if p.localSearchPath != "" {
		return where + ", through a pooler"
	}
	return where
}

func (p *postgres) close() error {
	p.pool.close()
	return nil
}

// primaryOnly is a condition that holds on a primary and raises an error on a
// standby, which cannot assign a transaction id. PostgreSQL evaluates it once,
// before it reads any row, so a query that would find nothing fails too.
//
// A standby lags, and would accept sessions that have ended. A check of the
// connection cannot rule one out, because a pooler may send each statement elsewhere.
const primaryOnly = `(SELECT CASE WHEN pg_catalog.pg_is_in_recovery() THEN pg_catalog.txid_current() END) IS NULL`

// RequirePrimary is a statement that fails on a standby, for a connection that this package does not manage.
const RequirePrimary = `SELECT WHERE ` + primaryOnly

// guard adds primaryOnly to a SELECT.
func guard(sql string) string {
	// A check's look-up has this form, and is cheaper to plan without an outer query.
	if strings.HasSuffix(sql, AmongKeys) {
		return sql + " AND " + primaryOnly
	}
	// The outer query only passes rows on, so they keep their order.
	return "SELECT * FROM (" + sql + "\n) answer WHERE " + primaryOnly
}

// setLocalSearchPath holds until the transaction ends.
const setLocalSearchPath = `SELECT pg_catalog.set_config('search_path', $1, true)`

func (p *postgres) query(ctx context.Context, stmt statement, into rowSink) error {
	guarded := guard(stmt.sql)
	return p.pool.use(ctx, func(conn *pgxpool.Conn) error {
		if p.localSearchPath == "" {
			rows, _ := conn.Query(ctx, guarded, stmt.args...) // The error comes with rows.
			return postgresError(scanPostgres(rows, into))
		}
		// A batch is one round trip and one transaction.
		batch := &pgx.Batch{}
		batch.Queue(setLocalSearchPath, p.localSearchPath)
		batch.Queue(guarded, stmt.args...).Query(func(rows pgx.Rows) error { return scanPostgres(rows, into) })
		return postgresError(conn.SendBatch(ctx, batch).Close())
	})
}

func scanPostgres(rows pgx.Rows, into rowSink) error {
	defer rows.Close()
	for rows.Next() {
		if err := rows.Scan(into.fields...); err != nil {
			return err
		}
		into.keep()
	}
	return rows.Err()
}
