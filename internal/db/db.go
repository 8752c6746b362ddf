// Package db runs one SQL code path on SQLite and PostgreSQL.
//
// Statements are written for PostgreSQL, with $1 placeholders, in the subset
// that SQLite shares. Two forms outside it are translated: "= ANY($1)" with a
// []string, and "FOR NO KEY UPDATE", which SQLite's single writer does not need.
// Outside a transaction, a statement must be a single SELECT.
package db

import (
	"context"
	"database/sql/driver"
	"fmt"
	"log/slog"
	"time"

	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/value"
)

// ErrUnavailable is every failure that lies with the database and may be temporary.
var ErrUnavailable = fault.Unavailable.New("DATABASE_UNAVAILABLE", "the database is not answering: try again shortly").After(2 * time.Second)

// These time-outs apply where the caller's context has no deadline of its own.
const (
	readTimeout  = 4 * time.Second
	writeTimeout = 10 * time.Second
)

// Options say which database to open.
type Options struct {
	URL string // a postgres:// URL or an SQLite path
	// Shared allows new tables in an SQLite file that holds another application's.
	Shared bool
	Log    *slog.Logger
	Now    func() time.Time // replaces the database's clock, for tests
}

// DB is an open, migrated database.
type DB struct {
	engine       engine
	clock        *clock
	versionTable string
}

// engine is what differs between SQLite and PostgreSQL.
type engine interface {
	query(ctx context.Context, stmt statement, into rowSink) error
	transact(ctx context.Context, fn func(conn) error) error
	dialect() dialect
	// location says where the tables are, for messages. It holds no password.
	location() string
	// beginMigration keeps other nodes from migrating until tx ends, and prepares for new tables.
	beginMigration(tx *Tx) error
	// closeToOtherRoles takes back what default privileges granted on these tables, and returns from whom.
	closeToOtherRoles(tx *Tx, tables []string) (roles []string, err error)
	close() error
}

// dialect is the SQL that has no form common to both databases.
type dialect struct {
	name          string // as in the names of migration files that are for one database alone
	now           string // selects Unix milliseconds
	listRelations string // selects the name of each table, view and index, and whether it is a table
	countColumns  string // counts the columns of the table named $1
	text          string // the column type that compares byte by byte
	// separateAdvice says how to keep sojourn's tables apart from another application's.
	separateAdvice string
}

// Open connects, brings the schema up to date and starts to follow the database's clock.
// When it fails, the database is as it was.
func Open(ctx context.Context, opts Options) (*DB, error) {
	return open(ctx, opts, releasedMigrations())
}

func open(ctx context.Context, opts Options, migrations []migration) (*DB, error) {
	var err error
	d := &DB{}
	if IsPostgres(opts.URL) {
		d.engine, err = openPostgres(ctx, opts)
	} else {
		d.engine, err = openSQLite(ctx, opts, migrations)
	}
	if err != nil {
		return nil, err
	}
	if err = d.migrate(ctx, migrations, opts.Log); err == nil {
		d.clock, err = followClock(ctx, d, opts)
	}
	if err != nil {
		_ = d.engine.close()
		return nil, fmt.Errorf("cannot use %s: %w", d.Location(), explainStartError(err))
	}
	opts.Log.Info("opened " + d.Location())
	return d, nil
}

// Location says which database this is, as in "the SQLite file /data/sojourn.db". It holds no password.
func (d *DB) Location() string { return d.engine.location() }

// Close waits for running transactions and disconnects.
func (d *DB) Close() error {
	d.clock.stop()
	return d.engine.close()
}

// Ping reports whether the database answers.
func (d *DB) Ping(ctx context.Context) error {
	_, err := Count(ctx, d, `SELECT count(*) FROM `+d.versionTable)
	return err
}

// Now returns the time on the database's clock.
func (d *DB) Now() value.Time { return d.clock.now() }

func (d *DB) query(ctx context.Context, sql string, args []any, into rowSink) error {
	stmt, err := bind(sql, args)
	if err != nil {
		return err
	}
	if _, ok := ctx.Deadline(); !ok {
		if ctx.Err() != nil {
			return ErrUnavailable.Because(ctx.Err())
		}
		// Interrupting a query closes its connection, so the query goes on even if the client hangs up.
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

// ErrUnstorable refuses text that a database cannot hold. This package does not know which field the text came from.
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
