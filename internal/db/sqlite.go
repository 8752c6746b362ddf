package db

import (
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"sync"
	"time"

	driver "modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"
)

// Pragmas go in the DSN so that every connection gets them.
const (
	// Every commit empties a reader's cache, so a large one costs more than it saves.
	readerPragmas = "_pragma=busy_timeout(4000)&_pragma=query_only(1)&_pragma=temp_store(MEMORY)&_pragma=cache_size(-500)"
	mappedPragmas = readerPragmas + "&_pragma=mmap_size(2147418112)"
	// The writer has no busy timeout, because retryBusy does its waiting. It checkpoints
	// every 16 MB rather than 4, so a page that changes often is copied less often.
	writerPragmas = "_pragma=foreign_keys(1)&_pragma=temp_store(MEMORY)&_pragma=wal_autocheckpoint(4000)"
)

// mapAfterIdle is how long after a commit reads go back to the mapped readers.
const mapAfterIdle = 200 * time.Millisecond

// sqlite has one writer and two pools of readers, which see the same data. Reads
// from a memory-mapped file are a fifth faster. But SQLite maps the file again
// after each commit, so they are three times slower while commits are frequent.
type sqlite struct {
	path          string
	plain, mapped *readers
	writer        *sqliteWriter
}

type readers struct {
	*statementCache
	pool *sql.DB
}

func openReaders(dsn string) (*readers, error) {
	pool, err := sql.Open("sqlite", dsn)
	if err != nil {
		return nil, err
	}
	size := max(8, runtime.GOMAXPROCS(0))
	pool.SetMaxOpenConns(size)
	pool.SetMaxIdleConns(size)
	return &readers{&statementCache{prepare: pool.PrepareContext}, pool}, nil
}

func openSQLite(ctx context.Context, opts Options, migrations []migration) (engine, error) {
	path, err := filepath.Abs(opts.URL)
	if err != nil {
		return nil, fmt.Errorf("cannot find the SQLite file %s: %w", opts.URL, err)
	}
	// The writer switches the file to WAL mode, so the file is examined first.
	if err := checkSQLiteFile(ctx, path, opts.Shared, migrations); err != nil {
		return nil, fmt.Errorf("cannot use the SQLite file %s: %w", path, explainStartError(err))
	}
	if err := createSQLiteFile(path); err != nil {
		return nil, fmt.Errorf("cannot create the SQLite file %s: %w; choose a folder that this user can write to, with SOJOURN_DATA or SOJOURN_DATABASE_URL", path, err)
	}
	dsn := sqliteURI(path)
	writer, err := startWriter(ctx, dsn+"?"+writerPragmas)
	if err != nil {
		return nil, fmt.Errorf("cannot use the SQLite file %s: %w", path, explainStartError(err))
	}
	plain, err := openReaders(dsn + "?" + readerPragmas)
	if err != nil {
		return nil, errors.Join(err, writer.close())
	}
	mapped, err := openReaders(dsn + "?" + mappedPragmas)
	if err != nil {
		return nil, errors.Join(err, plain.pool.Close(), writer.close())
	}
	return &sqlite{path, plain, mapped, writer}, nil
}

var sqliteDialect = dialect{
	name: "sqlite",
	now:  `SELECT CAST(unixepoch('subsec') * 1000 AS INTEGER)`,
	// SQLite ignores the case of names. Litestream adds two tables to any file that it copies.
	listRelations: `SELECT lower(name), type IN ('table', 'view') FROM sqlite_schema
		WHERE type <> 'trigger' AND name NOT GLOB 'sqlite_*' AND name NOT GLOB '_litestream_*' ORDER BY 1`,
	countColumns:   `SELECT count(*) FROM pragma_table_info($1)`,
	text:           `TEXT`,
	separateAdvice: "give sojourn a database of its own with SOJOURN_DATABASE_URL=sojourn-data/sojourn.db, which wins over DATABASE_URL",
}

func (s *sqlite) dialect() dialect { return sqliteDialect }

func (s *sqlite) location() string { return "the SQLite file " + s.path }

// beginMigration has nothing to do, as any transaction holds the file's only write lock.
func (s *sqlite) beginMigration(*Tx) error { return nil }

// closeToOtherRoles has nothing to do, as SQLite has no roles.
func (s *sqlite) closeToOtherRoles(*Tx, []string) ([]string, error) { return nil, nil }

func (s *sqlite) close() error {
	return errors.Join(s.plain.pool.Close(), s.mapped.pool.Close(), s.writer.close())
}

func (s *sqlite) query(ctx context.Context, stmt statement, into rowSink) error {
	if s.writer.idleFor() < mapAfterIdle {
		return s.plain.query(ctx, stmt, into)
	}
	return s.mapped.query(ctx, stmt, into)
}

func (s *sqlite) transact(ctx context.Context, fn func(conn) error) error {
	return s.writer.transact(ctx, fn)
}

// statementCache runs statements, translating and compiling each only once.
type statementCache struct {
	prepare func(context.Context, string) (*sql.Stmt, error)
	cache   sync.Map // SQL text to *sql.Stmt
}

var (
	anyOf   = regexp.MustCompile(`= ANY\((\$\d+)\)`)
	rowLock = regexp.MustCompile(`FOR (NO KEY )?UPDATE( OF \w+)?( SKIP LOCKED)?`)
)

func (p *statementCache) get(ctx context.Context, stmt statement) (*sql.Stmt, error) {
	for i, arg := range stmt.args {
		if list, ok := arg.([]string); ok {
			encoded, _ := json.Marshal(list)
			stmt.args[i] = string(encoded)
		}
	}
	if cached, ok := p.cache.Load(stmt.sql); ok {
		return cached.(*sql.Stmt), nil
	}
	translated := anyOf.ReplaceAllString(strings.ReplaceAll(stmt.sql, AmongKeys, ` = ANY($1)`), `IN (SELECT value FROM json_each($1))`)
	compiled, err := p.prepare(ctx, rowLock.ReplaceAllString(translated, ""))
	if err != nil {
		return nil, sqliteError(err)
	}
	cached, raced := p.cache.LoadOrStore(stmt.sql, compiled)
	if raced {
		_ = compiled.Close()
	}
	return cached.(*sql.Stmt), nil
}

func (p *statementCache) query(ctx context.Context, stmt statement, into rowSink) error {
	compiled, err := p.get(ctx, stmt)
	if err != nil {
		return err
	}
	rows, err := compiled.QueryContext(ctx, stmt.args...)
	if err != nil {
		return sqliteError(err)
	}
	defer rows.Close()
	for rows.Next() {
		if err := rows.Scan(into.fields...); err != nil {
			return sqliteError(err)
		}
		into.keep()
	}
	return sqliteError(rows.Err())
}

func (p *statementCache) exec(ctx context.Context, stmt statement) (int64, error) {
	compiled, err := p.get(ctx, stmt)
	if err != nil {
		return 0, err
	}
	result, err := compiled.ExecContext(ctx, stmt.args...)
	if err != nil {
		return 0, sqliteError(err)
	}
	return result.RowsAffected()
}

func (p *statementCache) close() {
	for _, compiled := range p.cache.Range {
		_ = compiled.(*sql.Stmt).Close()
	}
}

// sqliteCode returns the primary result code in err, or SQLITE_OK.
func sqliteCode(err error) int {
	if failure, ok := errors.AsType[*driver.Error](err); ok {
		return failure.Code() & 0xff
	}
	return sqlite3.SQLITE_OK
}

func sqliteDuplicate(err error) bool {
	failure, ok := errors.AsType[*driver.Error](err)
	return ok && failure.Code() == sqlite3.SQLITE_CONSTRAINT_UNIQUE
}

func sqliteError(err error) error {
	switch sqliteCode(err) {
	case sqlite3.SQLITE_OK:
		if !errors.Is(err, context.Canceled) && !errors.Is(err, context.DeadlineExceeded) {
			return err
		}
	case sqlite3.SQLITE_ERROR, sqlite3.SQLITE_CONSTRAINT, sqlite3.SQLITE_MISMATCH, sqlite3.SQLITE_TOOBIG, sqlite3.SQLITE_NOTADB:
		return err
	}
	return ErrUnavailable.Because(err)
}
