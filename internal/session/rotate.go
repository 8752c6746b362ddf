package session

import (
	"context"
	"slices"

	"github.com/sojourn/sojourn/internal/db"
)

// exchange asks for a refresh token to be replaced by its successor.
type exchange struct{ realm, tokenHash, successor, key string }

// The lock puts racing refreshes and ends in a row. Whoever waited for it finds
// the token changed, or the row gone.
var (
	lockRotating       = selectLive + `s.token_hash` + db.AmongKeys + ` FOR NO KEY UPDATE OF s`
	lockRotatingIfFree = lockRotating + ` SKIP LOCKED`
)

// rotate returns nil if the token is not a live one. Refreshes that wait together
// share a transaction, which passes over a session that another has locked. That
// one then waits for its lock alone, and so holds up nobody else.
func (e *Engine) rotate(ctx context.Context, x exchange) (*Live, error) {
	shared, err := e.rotations.Do(x)
	if err != nil {
		return nil, err
	}
	if shared != (rotation{}) {
		return shared.live, shared.refusal
	}
	alone, err := db.Transact(ctx, e.db, func(tx *db.Tx) ([]rotation, error) { return e.rotateAll(ctx, tx, lockRotating, []exchange{x}) })
	if err != nil {
		return nil, err
	}
	return alone[0].live, alone[0].refusal
}

// rotation is the outcome of one exchange. It is empty if the token is not a live one.
type rotation struct {
	live    *Live
	refusal error
}

func (e *Engine) rotateFree(ctx context.Context, tx *db.Tx, exchanges []exchange) ([]rotation, error) {
	return e.rotateAll(ctx, tx, lockRotatingIfFree, exchanges)
}

// rotateAll returns the outcome of each exchange. Of several with one token, only the first can succeed.
func (e *Engine) rotateAll(ctx context.Context, tx *db.Tx, lock string, exchanges []exchange) ([]rotation, error) {
	hashes := make([]string, len(exchanges))
	for i, x := range exchanges {
		hashes[i] = x.tokenHash
	}
	rows, err := db.All(ctx, tx, (*Live).fields, lock, hashes)
	rotated := make([]rotation, len(exchanges))
	var (
		spent   spendings
		updates [][]any
	)
	for i := range rows {
		l := &rows[i]
		first := slices.Index(hashes, l.tokenHash)
		if l.At = tx.Now(); l.Kind != Token || l.Realm != exchanges[first].realm || e.secrets.Find(l.secretID) == nil || l.expired(l.At) {
			continue
		}
		if !l.acceptsKey(exchanges[first].key) {
			continue // Engine.replay refuses it. An exchange with the key in the same batch is tried again alone.
		}
		wait, err := e.refreshWait(ctx, tx, l)
		if err != nil {
			return nil, err
		}
		if wait > 0 {
			rotated[first].refusal = tooManyRefreshes(wait)
			continue
		}
		terms := l.terms()
		spent.add(&l.Session, terms, TokenRotation, l.At)
		l.refreshes++
		l.touch(terms, l.At)
		l.applyTenantRules()
		e.issue(l, exchanges[first].successor)
		updates = append(updates, []any{l.ID, l.tokenHash, l.secretID, l.refreshes, l.Modules, l.At, l.deadline, l.rawTerms})
		rotated[first].live = l
	}
	spent.write(tx)
	tx.DoForEach(`UPDATE sessions SET token_hash = $2, secret_id = $3, refreshes = $4, modules = $5, updated_at = $6, last_active_at = $6,
		deadline = $7, terms = $8 WHERE id = $1`, updates)
	return rotated, err
}
