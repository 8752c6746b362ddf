package db

import (
	"context"
	"fmt"
	"slices"
	"strings"
)

const (
	versionTable = "schema_version"
	// spareVersionTable is used where another tool, such as Flyway, has taken the usual name.
	spareVersionTable = "sojourn_schema_version"
)

// markerTables tell sojourn's database from any other. Every version must keep them.
var markerTables = []string{"ended_sessions", "imported_rows"}

// contents is what an SQLite file or a PostgreSQL schema holds.
type contents struct {
	relations    []relation
	version      int    // of sojourn's tables; 0 if there are none
	versionTable string // where that is recorded, or is to be
}

// relation is a table, a view or an index, which all share one set of names.
type relation struct {
	name    string
	isTable bool
}

func (c *contents) has(name string) bool {
	return slices.ContainsFunc(c.relations, func(r relation) bool { return r.name == name })
}

// inspect finds out whose tables a database holds. It reads no table that is not sojourn's.
func inspect(ctx context.Context, q Querier, d dialect) (*contents, error) {
	relations, err := All(ctx, q, func(r *relation) []any { return []any{&r.name, &r.isTable} }, d.listRelations)
	if err != nil {
		return nil, err
	}
	c := &contents{relations: relations, versionTable: versionTable}
	installed := !slices.ContainsFunc(markerTables, func(name string) bool { return !c.has(name) })
	switch {
	case c.has(spareVersionTable):
		c.versionTable = spareVersionTable
	case !c.has(versionTable):
		return c, nil
	case !installed:
		c.versionTable = spareVersionTable
		return c, nil
	default:
		columns, err := Count(ctx, q, d.countColumns, versionTable)
		if err != nil {
			return nil, err
		}
		if columns != 1 { // The first release could record its version in another tool's table.
			c.version, c.versionTable = 1, spareVersionTable
			return c, nil
		}
	}
	if installed {
		version, err := Count(ctx, q, `SELECT coalesce(max(version), 0) FROM `+c.versionTable)
		if err != nil {
			return nil, err
		}
		c.version = int(version)
	}
	return c, nil
}

// ownNames returns the names of the relations that sojourn has created here.
func (c *contents) ownNames(migrations []migration) []string {
	names := []string{c.versionTable}
	for _, m := range migrations[:min(c.version, len(migrations))] {
		names = append(names, m.createdNames()...)
	}
	return names
}

// ownTables returns sojourn's tables.
func (c *contents) ownTables(migrations []migration) []string { return c.tables(migrations, true) }

// foreignTables returns the tables of other applications.
func (c *contents) foreignTables(migrations []migration) []string { return c.tables(migrations, false) }

func (c *contents) tables(migrations []migration, own bool) (names []string) {
	ownNames := c.ownNames(migrations)
	for _, r := range c.relations {
		if r.isTable && slices.Contains(ownNames, r.name) == own {
			names = append(names, r.name)
		}
	}
	return names
}

// checkMigratable refuses a database that the missing migrations could not be applied to, or would harm.
func (c *contents) checkMigratable(migrations []migration, d dialect) error {
	if c.version > len(migrations) {
		return fmt.Errorf("it is from a newer release of sojourn (schema version %d; this release knows up to %d): "+
			"upgrade sojourn, or restore a backup from before the upgrade", c.version, len(migrations))
	}
	ownNames := c.ownNames(migrations)
	for _, m := range migrations[c.version:] {
		for _, name := range m.createdNames() {
			if !c.has(name) || slices.Contains(ownNames, name) {
				continue
			}
			kind := "an index"
			if slices.Contains(c.foreignTables(migrations), name) {
				kind = "a table"
			}
			advice := d.separateAdvice
			if c.version > 0 {
				advice = "this release needs that name, so rename it or move it elsewhere. Until then the previous release still works"
			}
			return fmt.Errorf("it already has %s named %s that is not sojourn's: %s", kind, name, advice)
		}
	}
	return nil
}

// abbreviate lists the first few names.
func abbreviate(names []string) string {
	const shown = 3
	if len(names) <= shown {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:shown], ", "), len(names)-shown)
}
