package ticket

import (
	"context"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/secret"
	"github.com/sojourn/sojourn/internal/value"
)

// Find is Peek for a token that may have any of several purposes, and for use within a transaction.
func Find(ctx context.Context, q db.Querier, now value.Time, realm, token string, purposes ...string) (*Ticket, error) {
	return db.One(ctx, q, (*Ticket).fields, `SELECT `+columns+` FROM tickets WHERE id = $1 AND purpose = ANY($2) AND realm = $3 AND expires_at > $4`,
		secret.Hash(token), purposes, realm, now)
}

// RevokeFor voids those of a subject's tickets that have a purpose.
func RevokeFor(tx *db.Tx, subject, purpose string) {
	tx.Do(`DELETE FROM tickets WHERE subject = $1 AND purpose = $2`, subject, purpose)
}
