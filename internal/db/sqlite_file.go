package db

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"strings"

	sqlite3 "modernc.org/sqlite/lib"
)

// sqliteURI takes an absolute path.
func sqliteURI(path string) string {
	uri := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}
	return uri.String()
}

// createSQLiteFile creates a missing file for its owner alone. SQLite gives its side files the same mode.
func createSQLiteFile(path string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	// It must never open an existing file: closing it would drop this process's locks on it.
	file, err := os.OpenFile(path, os.O_CREATE|os.O_EXCL|os.O_WRONLY, 0o600)
	if errors.Is(err, fs.ErrExist) {
		return nil
	}
	if err != nil {
		return err
	}
	return file.Close()
}

// CheckSQLite returns the reason why Open would refuse an SQLite file, and changes nothing.
func CheckSQLite(ctx context.Context, path string, shared bool) error {
	path, err := filepath.Abs(path)
	if err != nil {
		return err
	}
	if err := checkSQLiteFile(ctx, path, shared, releasedMigrations()); err != nil {
		return fmt.Errorf("cannot use the SQLite file %s: %w", path, explainStartError(err))
	}
	return nil
}

func checkSQLiteFile(ctx context.Context, path string, shared bool, migrations []migration) error {
	info, err := os.Stat(path)
	if err != nil {
		return nil //nolint:nilerr // There is nothing to harm, and creating the file will report any obstacle.
	}
	if info.IsDir() {
		return errors.New("it is a folder: name a file in it, or set SOJOURN_DATA to the folder instead")
	}
	found, err := inspectSQLiteFile(ctx, path)
	if err != nil {
		return err
	}
	if err := found.checkMigratable(migrations, sqliteDialect); err != nil {
		return err
	}
	if others := found.foreignTables(migrations); found.version == 0 && len(others) > 0 && !shared {
		return fmt.Errorf("it holds another application's tables (%s), and was left untouched: %s. "+
			"To add sojourn's tables to this file, set SOJOURN_DATABASE_URL=file:%s?shared=true",
			abbreviate(others), sqliteDialect.separateAdvice, path)
	}
	return nil
}

// inspectSQLiteFile leaves the file and its folder as they were.
func inspectSQLiteFile(ctx context.Context, path string) (*contents, error) {
	path, err := filepath.EvalSymlinks(path) // The side files are beside the real one.
	if err != nil {
		return nil, err
	}
	// On closing, a read-write connection folds an existing write-ahead log into the
	// file, and a read-only one leaves behind the log that it had to create.
	mode := "rw"
	if _, err := os.Stat(path + "-wal"); err == nil {
		mode = "ro"
	}
	pool, err := sql.Open("sqlite", sqliteURI(path)+"?mode="+mode+"&_pragma=busy_timeout(10000)&_pragma=query_only(1)")
	if err != nil {
		return nil, err
	}
	defer pool.Close()
	return inspect(ctx, readerOf(pool), sqliteDialect)
}

// sqliteReader is a Querier for a file that has not been opened as a DB.
type sqliteReader struct{ statements *statementCache }

func readerOf(pool *sql.DB) Querier {
	return sqliteReader{&statementCache{prepare: pool.PrepareContext}}
}

func (r sqliteReader) query(ctx context.Context, sql string, args []any, into rowSink) error {
	return r.statements.query(ctx, statement{sql, args}, into)
}

// sqliteAdvice says what to do about an error at start, or returns "".
func sqliteAdvice(err error) string {
	switch sqliteCode(err) {
	case sqlite3.SQLITE_NOTADB:
		return "check the path in SOJOURN_DATABASE_URL or DATABASE_URL"
	case sqlite3.SQLITE_CORRUPT:
		return "move the file away, and put a backup in its place with `sojourn restore`"
	case sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_READONLY, sqlite3.SQLITE_PERM:
		return "let this user read and write both the file and its folder"
	case sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR:
		return "check that the disk is local and has room"
	case sqlite3.SQLITE_BUSY:
		return "close the program that holds it locked, and start again"
	}
	return ""
}
