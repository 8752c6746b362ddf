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
	"time"

	"github.com/jackc/pgx/v5"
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

// openReader returns fs.ErrNotExist for a missing SQLite file. Its errors hold no password.
func openReader(ctx context.Context, location string) (_ *reader, err error) {
	r := &reader{postgres: db.IsPostgres(location)}
	open, listTables := openSQLite, `SELECT name FROM sqlite_schema WHERE type IN ('table', 'view') AND name NOT GLOB 'sqlite_*' ORDER BY 1`
	if r.postgres {
		open, listTables = openPostgres, `SELECT c.relname FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
			WHERE c.relkind IN ('r', 'p', 'v') AND n.nspname = ANY(current_schemas(false)) AND pg_table_is_visible(c.oid) ORDER BY 1`
	}
	if r.pool, err = open(location); err != nil {
		return nil, err
	}
	if r.conn, err = r.pool.Conn(ctx); err != nil {
		if r.postgres && !plainCredentials(location) {
			err = errors.New("cannot connect; percent-encode any @, /, ? or # in the password")
		}
		return nil, errors.Join(err, r.pool.Close())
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

func openPostgres(location string) (*sql.DB, error) {
	cfg, err := pgx.ParseConfig(location)
	if err != nil { // its text can quote the password
		return nil, errors.New("not a valid PostgreSQL URL: check its parameters, and percent-encode special characters in the password")
	}
	if schema, ok := cfg.RuntimeParams["schema"]; ok { // as Prisma writes it
		cfg.RuntimeParams["search_path"] = quote(schema)
		delete(cfg.RuntimeParams, "schema")
	}
	if cfg.ConnectTimeout == 0 {
		cfg.ConnectTimeout = 10 * time.Second
	}
	cfg.DefaultQueryExecMode = pgx.QueryExecModeExec // leaves no statement behind in a pooler
	return stdlib.OpenDB(*cfg), nil
}

func openSQLite(path string) (*sql.DB, error) {
	path, err := filepath.Abs(path)
	if err == nil {
		path, err = filepath.EvalSymlinks(path) // The -wal and -journal files are beside the real file.
	}
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fs.ErrNotExist // without the path, which may be a mistyped URL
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

// beginSnapshot makes every later read see the same moment, whoever is writing.
func (r *reader) beginSnapshot(ctx context.Context) error {
	statements := []string{`BEGIN`}
	if r.postgres {
		statements = []string{
			`BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY`,
			`SET LOCAL statement_timeout = 0`,
			`SET LOCAL idle_in_transaction_session_timeout = 0`,
			`SET LOCAL row_security = off`, // This gives an error where a policy would silently hide rows.
		}
	}
	for _, statement := range statements {
		if _, err := r.conn.ExecContext(ctx, statement); err != nil {
			return err
		}
	}
	return nil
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
