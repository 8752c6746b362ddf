package db

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"path/filepath"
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
	found, err := inspect(ctx, readerOf(source), sqliteDialect)
	if err != nil {
		return fmt.Errorf("it cannot be read as a database of sojourn's: %w", err)
	}
	if found.version == 0 {
		return errors.New("it cannot be read as a database of sojourn's: it has none of sojourn's tables")
	}
	if _, err := source.ExecContext(ctx, `VACUUM INTO $1`, to); err != nil {
		return err
	}

	copied, err := openReadOnly(to)
	if err != nil {
		return err
	}
	defer copied.Close()
	var result string
	if err := copied.QueryRowContext(ctx, `PRAGMA integrity_check(1)`).Scan(&result); err != nil {
		return err
	}
	if result != "ok" {
		return fmt.Errorf("it is damaged: %s", result)
	}
	return nil
}

func openReadOnly(path string) (*sql.DB, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	return sql.Open("sqlite", sqliteURI(path)+"?mode=ro&_pragma=busy_timeout(10000)")
}
