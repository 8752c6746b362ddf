package session

import (
	"context"
	"slices"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/value"
)

// exchange asks for a refresh token to be replaced by its successor.
type exchange struct{ realm, tokenHash, successor string }

// The lock puts racing refreshes and ends in a row. Whoever waited for it finds
// the token changed, or the row gone.
var (
	lockRotating       = selectLive + `s.token_hash = ANY($1) FOR NO KEY UPDATE OF s`
	lockRotatingIfFree = lockRotating + ` SKIP LOCKED`
)

// rotate returns nil if the token is not a live one. Refreshes that wait together
// share a transaction, which passes over a session that another has locked. That
// one then waits for its lock alone, and so holds up nobody else.
func (e *Engine) rotate(ctx context.Context, x exchange) (*Live, error) {
	if l, err := e.rotations.Do(x); l != nil || err != nil {
		return l, err
	}
	rotated, err := db.Transact(ctx, e.db, func(tx *db.Tx) ([]*Live, error) { return e.rotateAll(ctx, tx, lockRotating, []exchange{x}) })
	if err != nil {
		return nil, err
	}
	return rotated[0], nil
}

func (e *Engine) rotateFree(ctx context.Context, tx *db.Tx, exchanges []exchange) ([]*Live, error) {
	return e.rotateAll(ctx, tx, lockRotatingIfFree, exchanges)
}

// rotateAll returns a session or nil for each exchange. Of several with one token, only the first can get it.
func (e *Engine) rotateAll(ctx context.Context, tx *db.Tx, lock string, exchanges []exchange) ([]*Live, error) {
	hashes := make([]string, len(exchanges))
	for i, x := range exchanges {
		hashes[i] = x.tokenHash
	}
	rows, err := db.All(ctx, tx, (*Live).fields, lock, hashes)
	rotated := make([]*Live, len(exchanges))
	for i := range rows {
		l := &rows[i]
		first := slices.Index(hashes, l.tokenHash)
		if l.At = tx.Now(); l.Kind != Token || l.Realm != exchanges[first].realm || e.secrets.Find(l.secretID) == nil || l.expired(l.At) {
			continue
		}
		l.spendToken(tx, TokenRotation, l.At)
		l.refreshes++
		l.touch(l.terms(), l.At)
		l.applyTenantRules()
		e.issue(l, exchanges[first].successor)
		tx.Do(`UPDATE sessions SET token_hash = $2, secret_id = $3, refreshes = $4, modules = $5, updated_at = $6, last_active_at = $6, deadline = $7,
			terms = $8 WHERE id = $1`, l.ID, l.tokenHash, l.secretID, l.refreshes, l.Modules, l.At, l.deadline, l.rawTerms)
		rotated[first] = l
	}
	return rotated, err
}

// spendToken records the session's live refresh token as revoked.
func (s *Session) spendToken(tx *db.Tx, reason Reason, at value.Time) {
	tx.Do(`INSERT INTO spent_tokens (token_hash, session_id, position, created_at, expires_at, revoked_at, revoke_reason)
		VALUES ($1, $2, $3, $4, $5, $6, $7)`, s.tokenHash, s.ID, s.refreshes, s.LastActiveAt, s.refreshExpiry(s.terms()), at, reason)
}
