// Package db runs one SQL code path on SQLite and PostgreSQL.
//
// Statements are written for PostgreSQL, with $1 placeholders, in the subset
// that SQLite shares. Two forms outside it are translated: "= ANY($1)" with a
// []string, and "FOR NO KEY UPDATE", which SQLite's single writer does not need.
package db

import (
	"context"
	"database/sql/driver"
	"fmt"
	"log/slog"
	"strings"
	"time"

	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/value"
)

// ErrUnavailable stands for every failure that is the database's and may pass.
var ErrUnavailable = fault.Unavailable.New("DATABASE_UNAVAILABLE", "the database is not answering: try again shortly").After(2 * time.Second)

// These apply where the caller's context has no deadline of its own.
const (
	readTimeout  = 4 * time.Second
	writeTimeout = 10 * time.Second
)

// Options say which database to open.
type Options struct {
	URL string // a postgres:// URL or an SQLite path
	Log *slog.Logger
	Now func() time.Time // replaces the database's clock, for tests
}

// DB is an open, migrated database.
type DB struct {
	engine engine
	clock  *clock
}

// engine is what differs between SQLite and PostgreSQL.
type engine interface {
	query(ctx context.Context, stmt statement, into sink) error
	transact(ctx context.Context, fn func(conn) error) error
	dialect() dialect
	close() error
}

// dialect is the SQL that has no form common to both databases.
type dialect struct {
	now           string // selects Unix milliseconds
	migrationLock string // excludes other nodes until the transaction ends
	hasTable      string // counts the tables named $1
	text          string // the column type that compares byte by byte
}

// IsPostgres reports whether url names a PostgreSQL database.
func IsPostgres(url string) bool {
	return strings.HasPrefix(url, "postgres://") || strings.HasPrefix(url, "postgresql://")
}

// Open connects, brings the schema up to date and starts to follow the database's clock.
func Open(ctx context.Context, opts Options) (*DB, error) {
	open := openSQLite
	if IsPostgres(opts.URL) {
		open = openPostgres
	}
	engine, err := open(ctx, opts.URL)
	if err != nil {
		return nil, err
	}
	d := &DB{engine: engine}
	if err = d.migrate(ctx); err == nil {
		d.clock, err = followClock(ctx, d, opts)
	}
	if err != nil {
		_ = engine.close()
		return nil, err
	}
	return d, nil
}

// Close waits for running transactions and disconnects.
func (d *DB) Close() error {
	d.clock.stop()
	return d.engine.close()
}

// Ping reports whether the database answers.
func (d *DB) Ping(ctx context.Context) error {
	_, err := Count(ctx, d, `SELECT count(*) FROM schema_version`)
	return err
}

// Now returns the time on the database's clock.
func (d *DB) Now() value.Time { return d.clock.now() }

func (d *DB) query(ctx context.Context, sql string, args []any, into sink) error {
	stmt, err := bind(sql, args)
	if err != nil {
		return err
	}
	if _, ok := ctx.Deadline(); !ok {
		if ctx.Err() != nil {
			return ErrUnavailable.Because(ctx.Err())
		}
		// A client that hangs up must not cost a connection, as an interrupted query would.
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(context.WithoutCancel(ctx), readTimeout)
		defer cancel()
	}
	return d.engine.query(ctx, stmt, into)
}

// statement is SQL with arguments reduced to the types that both drivers take alike.
type statement struct {
	sql  string
	args []any
}

// ErrUnstorable refuses text that a database cannot hold. It cannot know which field that came in.
var ErrUnstorable = fault.Field("a value", "holds a NUL character or is not valid UTF-8")

func bind(sql string, args []any) (statement, error) {
	stmt := statement{sql: sql, args: make([]any, len(args))}
	for i, arg := range args {
		texts, isList := arg.([]string)
		if !isList {
			var err error
			if arg, err = driver.DefaultParameterConverter.ConvertValue(arg); err != nil {
				return stmt, fmt.Errorf("argument %d: %w", i+1, err)
			}
		} else if texts == nil {
			arg = []string{}
		}
		if text, ok := arg.(string); ok {
			texts = []string{text}
		}
		for _, text := range texts {
			if !value.Storable(text) {
				return stmt, ErrUnstorable
			}
		}
		stmt.args[i] = arg
	}
	return stmt, nil
}
