package ticket

import (
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/secret"
	"github.com/sojourn/sojourn/internal/value"
)

// MarkUsed records a token that someone else issued, and reports whether this is its first use.
// The record is kept until the given time, by which the token must have expired.
func MarkUsed(tx *db.Tx, purpose, token string, until value.Time) (first bool, err error) {
	added, err := tx.Exec(`INSERT INTO tickets (id, purpose, realm, subject, payload, expires_at) VALUES ($1, $2, '', '', '', $3)
		ON CONFLICT (id) DO NOTHING`, secret.Hash(purpose+" "+token), purpose, until)
	return added == 1, err
}
