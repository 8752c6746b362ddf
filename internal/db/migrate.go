package db

import (
	"context"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"log/slog"
	"path"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/sojourn/sojourn/internal/fault"
)

// Each folder is one version of the schema, and its files run in the order of their
// names. A file named *.postgres.sql or *.sqlite.sql runs on that database alone.
//
//go:embed migrations
var migrationFiles embed.FS

// migration takes the schema from one version to the next.
type migration []script

type script struct{ file, sql string }

var releasedMigrations = sync.OnceValue(func() (migrations []migration) {
	// Reading embedded files cannot fail.
	folders, _ := fs.Glob(migrationFiles, "migrations/*")
	for _, folder := range folders {
		var m migration
		files, _ := fs.Glob(migrationFiles, folder+"/*.sql")
		for _, file := range files {
			sql, _ := migrationFiles.ReadFile(file)
			m = append(m, script{file, string(sql)})
		}
		migrations = append(migrations, m)
	}
	return migrations
})

func (s script) runsOn(d dialect) bool {
	only := path.Ext(strings.TrimSuffix(s.file, ".sql"))
	return only == "" || only == "."+d.name
}

var createdName = regexp.MustCompile(`(?:CREATE (?:TABLE|VIEW|SEQUENCE|INDEX|UNIQUE INDEX)(?: IF NOT EXISTS)?|RENAME TO) (\w+)`)

// createdNames returns the names that m gives to tables and indexes.
func (m migration) createdNames() (names []string) {
	for _, s := range m {
		for _, match := range createdName.FindAllStringSubmatch(s.sql, -1) {
			names = append(names, match[1])
		}
	}
	return names
}

const migrationTimeout = time.Hour

// migrate applies what is missing in one transaction, under a lock that ends
// with it. Nodes that start together wait for the first, also through PgBouncer.
func (d *DB) migrate(ctx context.Context, migrations []migration, log *slog.Logger) error {
	// The usual start only reads, and so works on a full disk too.
	before, err := d.inspectMigratable(ctx, d, migrations)
	if err != nil {
		return err
	}
	d.versionTable = before.versionTable
	if before.version == len(migrations) {
		return nil
	}

	ctx, cancel := context.WithTimeout(ctx, migrationTimeout)
	defer cancel()
	var lockedOut []string
	err = d.Write(ctx, func(tx *Tx) error {
		if err := d.engine.beginMigration(tx); err != nil {
			return err
		}
		// Another node may have done the work while this one waited for the lock.
		if before, err = d.inspectMigratable(ctx, tx, migrations); err != nil {
			return err
		}
		d.versionTable = before.versionTable
		if before.version == len(migrations) {
			return nil
		}
		if err := d.apply(tx, before, migrations); err != nil {
			return err
		}
		lockedOut, err = d.closeNewTables(tx, before, migrations)
		return err
	})
	if err != nil {
		return err
	}
	if others := before.foreignTables(migrations); before.version == 0 && len(others) > 0 {
		log.Warn("sojourn has put its tables beside another application's, whose migration tool may drop tables that it does not know: "+
			d.engine.dialect().separateAdvice, "others", abbreviate(others))
	}
	if before.version > 0 && len(lockedOut) > 0 {
		log.Warn("default privileges had opened sojourn's tables to other roles, and the upgrade closed them: grant again what a role needs",
			"roles", strings.Join(lockedOut, ", "))
	}
	return nil
}

func (d *DB) inspectMigratable(ctx context.Context, q Querier, migrations []migration) (*contents, error) {
	found, err := inspect(ctx, q, d.engine.dialect())
	if err != nil {
		return nil, err
	}
	return found, found.checkMigratable(migrations, d.engine.dialect())
}

func (d *DB) apply(tx *Tx, before *contents, migrations []migration) error {
	if !before.has(d.versionTable) {
		if err := tx.conn.script(tx.ctx, `CREATE TABLE `+d.versionTable+` (version INTEGER PRIMARY KEY)`); err != nil {
			return fmt.Errorf("creating the tables: %w", err)
		}
	}
	dialect := d.engine.dialect()
	for version := before.version + 1; version <= len(migrations); version++ {
		for _, s := range migrations[version-1] {
			if !s.runsOn(dialect) {
				continue
			}
			if err := tx.conn.script(tx.ctx, strings.ReplaceAll(s.sql, " TEXT", " "+dialect.text)); err != nil {
				return fmt.Errorf("applying %s: %w", s.file, err)
			}
		}
		tx.Do(`INSERT INTO `+d.versionTable+` (version) VALUES ($1)`, version)
	}
	return nil
}

// closeNewTables undoes default privileges on the tables that were just created, and
// on those of version 1, which never had that done. Later grants are the operator's, and stay.
func (d *DB) closeNewTables(tx *Tx, before *contents, migrations []migration) (roles []string, err error) {
	after, err := inspect(tx.ctx, tx, d.engine.dialect())
	if err != nil {
		return nil, err
	}
	tables := after.ownTables(migrations)
	if before.version > 1 {
		tables = slices.DeleteFunc(tables, before.has)
	}
	return d.engine.closeToOtherRoles(tx, tables)
}

// explainStartError gives the cause of an error at start, and what to do about it.
// "Try again shortly" is for clients, and would hide a fault that needs the operator.
func explainStartError(err error) error {
	if errors.Is(err, ErrUnavailable) && fault.As(err).Cause != nil {
		err = fault.As(err).Cause
	}
	if advice := sqliteAdvice(err) + postgresAdvice(err); advice != "" {
		return fmt.Errorf("%w: %s", err, advice)
	}
	return err
}
