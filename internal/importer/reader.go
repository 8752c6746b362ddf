package importer

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/stdlib"

	"github.com/sojourn/sojourn/internal/db"
)

// reader is one connection that cannot write. Unlike db.Open, it creates and
// migrates nothing, and it streams its rows.
type reader struct {
	pool     *sql.DB
	conn     *sql.Conn
	postgres bool
	tables   []string
}

// readMode says which moment a reader sees.
type readMode int

const (
	readSnapshot readMode = iota // the moment at which it was opened, whoever is writing
	readLatest                   // all that has been committed, which rules out a standby
)

// openReader returns fs.ErrNotExist for a missing SQLite file. Its errors hold no password.
func openReader(ctx context.Context, location string, mode readMode) (_ *reader, err error) {
	r := &reader{postgres: db.IsPostgres(location)}
	open, listTables := openSQLite, `SELECT name FROM sqlite_schema WHERE type IN ('table', 'view') AND name NOT GLOB 'sqlite_*' ORDER BY 1`
	if r.postgres {
		open, listTables = openPostgres, `SELECT c.relname FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
			WHERE c.relkind IN ('r', 'p', 'v') AND n.nspname = ANY(current_schemas(false)) AND pg_table_is_visible(c.oid) ORDER BY 1`
	}
	var setup []string
	if r.pool, setup, err = open(location, mode); err != nil {
		return nil, err
	}
	if r.conn, err = r.pool.Conn(ctx); err != nil {
		if r.postgres && !plainCredentials(location) {
			err = errors.New("cannot connect; percent-encode any @, /, ? or # in the password")
		}
		return nil, errors.Join(err, r.pool.Close())
	}
	for _, statement := range setup {
		if _, err := r.conn.ExecContext(ctx, statement); err != nil {
			r.close()
			return nil, err
		}
	}
	err = r.each(ctx, listTables, func(values []any) error {
		r.tables = append(r.tables, asText(values[0]))
		return nil
	})
	if err != nil {
		r.close()
		return nil, err
	}
	return r, nil
}

// plainCredentials reports whether no part of a URL's password can be taken for
// the host or the database, which the driver's errors quote.
var plainCredentials = regexp.MustCompile(`^\w+://([^@/?#]*@)?[^@]*$`).MatchString

// openPostgres also returns the statements that prepare a connection. They start a
// transaction, as a pooler keeps settings for no longer than one.
func openPostgres(location string, mode readMode) (pool *sql.DB, setup []string, err error) {
	parsed, err := db.ParsePostgresURL(location)
	if err != nil {
		return nil, nil, err
	}
	config := parsed.Pool.ConnConfig
	config.DefaultQueryExecMode = pgx.QueryExecModeExec // This leaves no statement behind in a pooler.
	setup = []string{`BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY`}
	if mode == readLatest {
		config.ValidateConnect = pgconn.ValidateConnectTargetSessionAttrsPrimary
		setup = []string{`BEGIN ISOLATION LEVEL READ COMMITTED READ ONLY`, db.RequirePrimary}
	}
	setup = append(setup,
		parsed.SetLocalSearchPath(),
		`SET LOCAL statement_timeout = 0`,
		`SET LOCAL idle_in_transaction_session_timeout = 0`,
		`SET LOCAL row_security = off`, // This gives an error where a policy would silently hide rows.
	)
	return stdlib.OpenDB(*config), setup, nil
}

func openSQLite(path string, mode readMode) (pool *sql.DB, setup []string, err error) {
	if mode == readSnapshot {
		setup = []string{`BEGIN`}
	}
	pool, err = openSQLiteFile(path)
	return pool, setup, err
}

func openSQLiteFile(path string) (*sql.DB, error) {
	path, err := filepath.Abs(path)
	if err == nil {
		path, err = filepath.EvalSymlinks(path) // The -wal and -journal files are beside the real file.
	}
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fs.ErrNotExist // The path is left out, as it may be a mistyped URL.
	} else if err != nil {
		return nil, errors.New("cannot reach the file: check its path and its permissions")
	}
	// A read-only connection leaves behind the -wal file that it creates, and a writable
	// one merges an existing -wal file into the database. Either would change the source.
	mode := "rw"
	for _, suffix := range []string{"-wal", "-journal"} {
		if _, err := os.Stat(path + suffix); err == nil {
			mode = "ro"
		}
	}
	uri := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}
	return sql.Open("sqlite", uri.String()+"?mode="+mode+"&_pragma=busy_timeout(10000)&_pragma=query_only(1)")
}

// close ignores errors, because nothing was written.
func (r *reader) close() {
	if r != nil {
		_, _ = r.conn.Close(), r.pool.Close()
	}
}

// each calls fn with every row, in a slice that it reuses. A nil reader is an empty database.
func (r *reader) each(ctx context.Context, query string, fn func(values []any) error, args ...any) error {
	if r == nil {
		return nil
	}
	rows, err := r.conn.QueryContext(ctx, query, args...)
	if err != nil {
		return err
	}
	defer rows.Close()
	columns, err := rows.Columns()
	if err != nil {
		return err
	}
	values, targets := make([]any, len(columns)), make([]any, len(columns))
	for i := range values {
		targets[i] = &values[i]
	}
	for rows.Next() {
		if err := rows.Scan(targets...); err != nil {
			return err
		}
		if err := fn(values); err != nil {
			return err
		}
	}
	return rows.Err()
}

// first returns the first row, or nil.
func (r *reader) first(ctx context.Context, query string, args ...any) (row []any, err error) {
	err = r.each(ctx, query+` LIMIT 1`, func(values []any) error {
		row = values
		return nil
	}, args...)
	return row, err
}

func (r *reader) columns(ctx context.Context, table string) ([]string, error) {
	rows, err := r.conn.QueryContext(ctx, `SELECT * FROM `+quote(table)+` LIMIT 0`)
	if err != nil {
		return nil, fmt.Errorf("table %s: %w", table, err)
	}
	defer rows.Close()
	return rows.Columns()
}

func quote(name string) string { return pgx.Identifier{name}.Sanitize() }
