package db

import (
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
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
	// A reader's cache is emptied by every commit, so a large one costs more than it saves.
	readerPragmas = "_pragma=busy_timeout(4000)&_pragma=query_only(1)&_pragma=temp_store(MEMORY)&_pragma=cache_size(-500)"
	mappedPragmas = readerPragmas + "&_pragma=mmap_size(2147418112)"
	// The writer waits for other processes itself: see retryBusy. It copies the log
	// into the file every 16 MB rather than 4, by when many pages have changed twice.
	writerPragmas = "_pragma=foreign_keys(1)&_pragma=temp_store(MEMORY)&_pragma=wal_autocheckpoint(4000)"
)

// calmAfter is how long after a commit reads go back to the mapped readers.
const calmAfter = 200 * time.Millisecond

// sqlite has one writer and two pools of readers. To read from a mapped file is a
// fifth faster, but SQLite maps it anew after each commit, which makes it three
// times slower while commits are frequent. Both pools see the same data.
type sqlite struct {
	plain, mapped *readers
	writer        *sqliteWriter
}

type readers struct {
	*prepared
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
	return &readers{&prepared{prepare: pool.PrepareContext}, pool}, nil
}

func openSQLite(ctx context.Context, path string) (engine, error) {
	dsn, err := sqliteFile(path)
	if err != nil {
		return nil, fmt.Errorf("opening the SQLite database: %w", err)
	}
	writer, err := startWriter(ctx, dsn+"?"+writerPragmas)
	if err != nil {
		return nil, fmt.Errorf("opening the SQLite database %s: %w", path, err)
	}
	plain, err := openReaders(dsn + "?" + readerPragmas)
	if err != nil {
		return nil, errors.Join(err, writer.close())
	}
	mapped, err := openReaders(dsn + "?" + mappedPragmas)
	if err != nil {
		return nil, errors.Join(err, plain.pool.Close(), writer.close())
	}
	return &sqlite{plain, mapped, writer}, nil
}

// sqliteFile creates the file for its owner alone, a mode that SQLite passes
// on to its side files, and returns its URI.
func sqliteFile(path string) (string, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return "", err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return "", err
	}
	// Never an existing file: closing it would drop this process's locks on it.
	file, err := os.OpenFile(path, os.O_CREATE|os.O_EXCL|os.O_WRONLY, 0o600)
	if err == nil {
		err = file.Close()
	}
	if err != nil && !errors.Is(err, fs.ErrExist) {
		return "", err
	}
	uri := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}
	return uri.String(), nil
}

func (s *sqlite) dialect() dialect {
	return dialect{
		now:      `SELECT CAST(unixepoch('subsec') * 1000 AS INTEGER)`,
		hasTable: `SELECT count(*) FROM sqlite_schema WHERE type = 'table' AND name = $1`,
		text:     `TEXT`,
	}
}

func (s *sqlite) close() error {
	return errors.Join(s.plain.pool.Close(), s.mapped.pool.Close(), s.writer.close())
}

func (s *sqlite) query(ctx context.Context, stmt statement, into sink) error {
	if s.writer.idleFor() < calmAfter {
		return s.plain.query(ctx, stmt, into)
	}
	return s.mapped.query(ctx, stmt, into)
}

func (s *sqlite) transact(ctx context.Context, fn func(conn) error) error {
	return s.writer.transact(ctx, fn)
}

// prepared runs statements, translating and compiling each only once.
type prepared struct {
	prepare func(context.Context, string) (*sql.Stmt, error)
	cache   sync.Map // SQL text to *sql.Stmt
}

var (
	anyOf   = regexp.MustCompile(`= ANY\((\$\d+)\)`)
	rowLock = regexp.MustCompile(`FOR (NO KEY )?UPDATE( OF \w+)?( SKIP LOCKED)?`)
)

func (p *prepared) get(ctx context.Context, stmt statement) (*sql.Stmt, error) {
	for i, arg := range stmt.args {
		if list, ok := arg.([]string); ok {
			encoded, _ := json.Marshal(list)
			stmt.args[i] = string(encoded)
		}
	}
	if cached, ok := p.cache.Load(stmt.sql); ok {
		return cached.(*sql.Stmt), nil
	}
	translated := anyOf.ReplaceAllString(stmt.sql, `IN (SELECT value FROM json_each($1))`)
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

func (p *prepared) query(ctx context.Context, stmt statement, into sink) error {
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

func (p *prepared) exec(ctx context.Context, stmt statement) (int64, error) {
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

func (p *prepared) close() {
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
