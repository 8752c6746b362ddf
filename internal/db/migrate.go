package db

import (
	"context"
	"embed"
	"fmt"
	"io/fs"
	"regexp"
	"strings"
	"time"
)

// Each folder is one version of the schema; its files run in the order of their names.
// A file named *.postgres.sql runs on PostgreSQL alone.
//
//go:embed migrations
var migrations embed.FS

const migrationTimeout = time.Hour

var createTable = regexp.MustCompile(`CREATE TABLE (\w+)`)

// migrate applies what is missing in one transaction, under a lock that ends
// with it. Nodes that start together wait for the first, also through PgBouncer.
func (d *DB) migrate(ctx context.Context) error {
	versions, err := fs.Glob(migrations, "migrations/*")
	if err != nil {
		return err
	}
	// The usual start only reads, and so works on a full disk too.
	if current, err := d.version(ctx, d, len(versions)); err != nil || current == len(versions) {
		return err
	}
	ctx, cancel := context.WithTimeout(ctx, migrationTimeout)
	defer cancel()
	return d.Write(ctx, func(tx *Tx) error {
		if lock := d.engine.dialect().migrationLock; lock != "" {
			tx.Do(lock)
		}
		if _, err := tx.Exec(`CREATE TABLE IF NOT EXISTS schema_version (version INTEGER PRIMARY KEY)`); err != nil {
			return fmt.Errorf("creating the schema: %w", err)
		}
		current, err := d.version(ctx, tx, len(versions))
		for ; err == nil && current < len(versions); current++ {
			err = d.apply(ctx, tx, versions[current])
			tx.Do(`INSERT INTO schema_version (version) VALUES ($1)`, current+1)
		}
		return err
	})
}

func (d *DB) version(ctx context.Context, q Querier, newest int) (int, error) {
	if found, err := Count(ctx, q, d.engine.dialect().hasTable, "schema_version"); found == 0 {
		return 0, err
	}
	version, err := Count(ctx, q, `SELECT coalesce(max(version), 0) FROM schema_version`)
	if int(version) > newest {
		return 0, fmt.Errorf("the database is from a newer release of sojourn (schema version %d; this release knows up to %d): upgrade sojourn", version, newest)
	}
	return int(version), err
}

func (d *DB) apply(ctx context.Context, tx *Tx, folder string) error {
	files, err := fs.Glob(migrations, folder+"/*.sql")
	if err != nil {
		return err
	}
	dialect := d.engine.dialect()
	for _, file := range files {
		if strings.HasSuffix(file, ".postgres.sql") && tx.onSQLite() {
			continue
		}
		script, err := fs.ReadFile(migrations, file)
		if err != nil {
			return err
		}
		for _, match := range createTable.FindAllSubmatch(script, -1) {
			if found, _ := Count(ctx, tx, dialect.hasTable, string(match[1])); found > 0 {
				return fmt.Errorf("the database already has a table named %s that is not sojourn's: give sojourn a database of its own", match[1])
			}
		}
		if err := tx.conn.script(tx.ctx, strings.ReplaceAll(string(script), " TEXT", " "+dialect.text)); err != nil {
			return fmt.Errorf("applying %s: %w", file, err)
		}
	}
	return nil
}
