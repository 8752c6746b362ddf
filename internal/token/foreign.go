package token

import (
	"context"

	"github.com/sojourn/sojourn/internal/db"
)

// OnlyForeignKeys reports whether the database has keys, but none of an accepted
// secret. As every start makes sure of one, no server has then run with this secret.
func (i *Issuer) OnlyForeignKeys(ctx context.Context) (bool, error) {
	found, err := db.Count(ctx, i.db, `SELECT count(*) FROM signing_keys
		WHERE NOT EXISTS (SELECT 1 FROM signing_keys WHERE secret_id = ANY($1))`, i.secrets.IDs())
	return found > 0, err
}
