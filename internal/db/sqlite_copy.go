package db

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"
)

// CopySQLite writes a snapshot of a database, which may be in use, to a new file
// that only its owner can read. The file appears once it is whole and checked.
// The source is neither migrated nor otherwise changed.
func CopySQLite(ctx context.Context, from, to string) error {
	if _, err := os.Stat(from); err != nil {
		return err
	}
	// SQLite would replay a leftover log into the copy.
	for _, path := range []string{to, to + "-wal", to + "-journal"} {
		if _, err := os.Lstat(path); err == nil {
			return fmt.Errorf("%s already exists: move it away, or choose another name", path)
		}
	}
	dir, err := filepath.Abs(filepath.Dir(to))
	if err != nil {
		return err
	}
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return err
	}
	partial, err := os.CreateTemp(dir, ".sojourn-copy-*")
	if err != nil {
		return err
	}
	defer os.Remove(partial.Name())
	err = snapshot(ctx, from, partial.Name())
	if err := errors.Join(err, partial.Sync(), partial.Close()); err != nil {
		return fmt.Errorf("copying %s: %w", from, err)
	}
	if err := os.Rename(partial.Name(), to); err != nil {
		return err
	}
	if folder, err := os.Open(dir); err == nil {
		_ = folder.Sync() // Windows cannot sync a folder
		_ = folder.Close()
	}
	return nil
}

func snapshot(ctx context.Context, from, to string) error {
	source, err := openReadOnly(from)
	if err != nil {
		return err
	}
	defer source.Close()
	var version int
	if err := source.QueryRowContext(ctx, `SELECT max(version) FROM schema_version`).Scan(&version); err != nil {
		return fmt.Errorf("it cannot be read as a database of sojourn's: %w", err)
	}
	if _, err := source.ExecContext(ctx, `VACUUM INTO $1`, to); err != nil {
		return err
	}

	copied, err := openReadOnly(to)
	if err != nil {
		return err
	}
	defer copied.Close()
	var verdict string
	if err := copied.QueryRowContext(ctx, `PRAGMA integrity_check(1)`).Scan(&verdict); err != nil || verdict == "ok" {
		return err
	}
	return fmt.Errorf("it is damaged: %s", verdict)
}

func openReadOnly(path string) (*sql.DB, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	uri := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/"), RawQuery: "mode=ro&_pragma=busy_timeout(10000)"}
	return sql.Open("sqlite", uri.String())
}
