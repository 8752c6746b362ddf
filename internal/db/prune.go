package db

import (
	"context"

	"github.com/sojourn/sojourn/internal/value"
)

// Prune deletes the rows of a table whose expires_at has passed, in small transactions.
func (d *DB) Prune(ctx context.Context, table string) error {
	return d.PruneBefore(ctx, table, d.Now())
}

// PruneBefore is Prune for the rows that had expired by a time.
func (d *DB) PruneBefore(ctx context.Context, table string, cutoff value.Time) error {
	const batch = 1000
	for {
		ids, err := Column[string](ctx, d, `SELECT id FROM `+table+` WHERE expires_at <= $1 LIMIT $2`, cutoff, batch)
		if err != nil || len(ids) == 0 {
			return err
		}
		err = d.Write(ctx, func(tx *Tx) error {
			tx.Do(`DELETE FROM `+table+` WHERE id = ANY($1) AND expires_at <= $2`, ids, cutoff)
			return nil
		})
		if err != nil {
			return err
		}
	}
}
