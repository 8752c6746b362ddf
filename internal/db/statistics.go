package db

import (
	"context"
	"strings"
)

// selectOutgrown finds the tables that have four times the pages that they had when they were last analyzed.
const selectOutgrown = `SELECT oid::regclass::text FROM pg_class
	WHERE oid IN (SELECT to_regclass(name) FROM unnest($1::text[]) name)
		AND pg_relation_size(oid) / current_setting('block_size')::int > 4 * greatest(relpages, 10)`

// NoteGrowth is for a caller that knows of many new rows. PostgreSQL keeps the plans
// that it made while a table was small, which read all of it, until the table is analyzed.
// Autovacuum would take up to a minute to do that. A failure only leaves the work to it.
func (d *DB) NoteGrowth(ctx context.Context, tables ...string) {
	if _, ok := d.engine.(*postgres); !ok {
		return
	}
	outgrown, err := Column[string](ctx, d, selectOutgrown, tables)
	if err != nil || len(outgrown) == 0 {
		return
	}
	_ = d.Write(ctx, func(tx *Tx) error {
		tx.Do(`ANALYZE (SKIP_LOCKED) ` + strings.Join(outgrown, ", "))
		return nil
	})
}
