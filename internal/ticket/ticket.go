// Package ticket keeps single-use tokens, such as the link in a mail, where
// every node can redeem them. Only their hashes are stored.
package ticket

import (
	"context"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/secret"
	"github.com/sojourn/sojourn/internal/value"
)

// Ticket is what a token stands for.
type Ticket struct {
	Purpose string
	Realm   string
	Subject string // usually a user's id
	Payload string // stored in the clear
}

// Issue stores t and returns its token.
func Issue(tx *db.Tx, t Ticket, lifetime value.Duration) string {
	token := secret.NewToken()
	Store(tx, token, t, lifetime)
	return token
}

// Store is Issue for a token that the caller has made, which must be as hard to guess as secret.NewToken.
func Store(tx *db.Tx, token string, t Ticket, lifetime value.Duration) {
	tx.Do(`INSERT INTO tickets (id, purpose, realm, subject, payload, expires_at) VALUES ($1, $2, $3, $4, $5, $6)`,
		secret.Hash(token), t.Purpose, t.Realm, t.Subject, t.Payload, tx.Now().Add(lifetime))
}

const columns = `purpose, realm, subject, payload`

func (t *Ticket) fields() []any { return []any{&t.Purpose, &t.Realm, &t.Subject, &t.Payload} }

// Peek returns the ticket that Redeem would, without using it up.
func Peek(ctx context.Context, d *db.DB, purpose, realm, token string) (*Ticket, error) {
	return Find(ctx, d, d.Now(), realm, token, purpose)
}

// Find is Peek for a token that may have any of several purposes, and for use within a transaction.
func Find(ctx context.Context, q db.Querier, now value.Time, realm, token string, purposes ...string) (*Ticket, error) {
	return db.One(ctx, q, (*Ticket).fields, `SELECT `+columns+` FROM tickets WHERE id = $1 AND purpose = ANY($2) AND realm = $3 AND expires_at > $4`,
		secret.Hash(token), purposes, realm, now)
}

// Redeem uses up a token, provided that tx commits. It returns nil for one that
// is unknown, used, expired or meant for something else.
func Redeem(ctx context.Context, tx *db.Tx, purpose, realm, token string) (*Ticket, error) {
	return db.One(ctx, tx, (*Ticket).fields, `DELETE FROM tickets WHERE id = $1 AND purpose = $2 AND realm = $3 AND expires_at > $4 RETURNING `+columns,
		secret.Hash(token), purpose, realm, tx.Now())
}

// Spend is Redeem in a transaction of its own, so the token is used up even if the caller fails afterwards.
func Spend(ctx context.Context, d *db.DB, purpose, realm, token string) (*Ticket, error) {
	return db.Transact(ctx, d, func(tx *db.Tx) (*Ticket, error) { return Redeem(ctx, tx, purpose, realm, token) })
}

// Revoke deletes all of a subject's tickets.
func Revoke(tx *db.Tx, subject string) { tx.Do(`DELETE FROM tickets WHERE subject = $1`, subject) }

// RevokeFor voids those of a subject's tickets that have a purpose.
func RevokeFor(tx *db.Tx, subject, purpose string) {
	tx.Do(`DELETE FROM tickets WHERE subject = $1 AND purpose = $2`, subject, purpose)
}

// MarkUsed records a token that someone else issued, and reports whether this is its first use.
// The record is kept until the given time, by which the token must have expired.
func MarkUsed(tx *db.Tx, purpose, token string, until value.Time) (first bool, err error) {
	added, err := tx.Exec(`INSERT INTO tickets (id, purpose, realm, subject, payload, expires_at) VALUES ($1, $2, '', '', '', $3)
		ON CONFLICT (id) DO NOTHING`, secret.Hash(purpose+" "+token), purpose, until)
	return added == 1, err
}

// Sweep deletes expired tickets.
func Sweep(ctx context.Context, d *db.DB) error { return d.Prune(ctx, "tickets") }
