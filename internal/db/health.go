package db

import (
	"context"
	"slices"
)

// TryWrite commits a change that leaves nothing behind. Only a real write finds a full disk.
func (d *DB) TryWrite(ctx context.Context) error {
	return d.Write(ctx, func(tx *Tx) error {
		tx.Do(`INSERT INTO ` + d.versionTable + ` (version) VALUES (0)`)
		tx.Do(`DELETE FROM ` + d.versionTable + ` WHERE version = 0`)
		return nil
	})
}

// Risks are the ways in which a database's set-up could expose or lose sojourn's data.
type Risks struct {
	// Readers are the other roles that can read a table, superusers aside. PUBLIC stands for every role.
	Readers []string
	// SettingsOff are those of fsync and synchronous_commit that are off.
	SettingsOff []string
	// AsyncFailover is set if the URL lists several hosts, and a commit waits for no standby.
	AsyncFailover bool
}

// selectReaders counts rights on single columns, and those that a role has through another.
// A role that lacks USAGE on the schema cannot reach its tables.
const selectReaders = `SELECT DISTINCT r.name FROM (
		SELECT rolname::text AS name FROM pg_roles WHERE NOT rolsuper AND rolname <> current_user AND rolname !~ '^pg_'
		UNION ALL SELECT 'public'
	) r, pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
	WHERE n.nspname = $1 AND c.relname = ANY($2::text[])
		AND has_schema_privilege(r.name, n.oid, 'USAGE') AND has_any_column_privilege(r.name, c.oid, 'SELECT')
	ORDER BY 1`

// Risks examines PostgreSQL's settings and privileges. It returns nil on SQLite, whose settings are sojourn's own.
func (d *DB) Risks(ctx context.Context) (*Risks, error) {
	p, ok := d.engine.(*postgres)
	if !ok {
		return nil, nil
	}
	found, err := inspect(ctx, d, p.dialect())
	if err != nil {
		return nil, err
	}
	risks := &Risks{}
	if risks.Readers, err = Column[string](ctx, d, selectReaders, p.schema, found.ownTables(releasedMigrations())); err != nil {
		return nil, err
	}
	if slices.Contains(risks.Readers, "public") {
		risks.Readers = []string{"PUBLIC"}
	}
	risks.SettingsOff, err = Column[string](ctx, d, `SELECT name FROM pg_settings WHERE name IN ('fsync', 'synchronous_commit') AND setting = 'off' ORDER BY 1`)
	if err != nil {
		return nil, err
	}
	async, err := Count(ctx, d, `SELECT 1 WHERE current_setting('synchronous_standby_names') = '' OR current_setting('synchronous_commit') = 'local'`)
	if err != nil {
		return nil, err
	}
	risks.AsyncFailover = p.severalHosts && async > 0
	return risks, nil
}
