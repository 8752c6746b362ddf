package session

import (
	"context"
	"slices"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/value"
)

// A transaction deletes at most this much, however long a chain is.
const (
	deleteSessionsBatch = 200
	deleteTokensBatch   = 1000
)

// DeleteEndedBefore deletes the sessions that ended before a time, archived or
// not, with their refresh tokens. Any number of nodes can run it at once.
func (e *Engine) DeleteEndedBefore(ctx context.Context, cutoff value.Time) error {
	for _, table := range []string{"ended_sessions", "archived_sessions"} {
		for {
			ids, err := db.Column[string](ctx, e.db, `SELECT id FROM `+table+` WHERE revoked_at < $1 LIMIT $2`, cutoff, deleteSessionsBatch)
			if err != nil {
				return err
			}
			if len(ids) == 0 {
				break
			}
			if err := e.db.Write(ctx, func(tx *db.Tx) error { return deleteEnded(ctx, tx, table, ids) }); err != nil {
				return err
			}
		}
	}
	return nil
}

// deleteEnded deletes one batch of the sessions' tokens, and the sessions too if no token is left.
func deleteEnded(ctx context.Context, tx *db.Tx, table string, ids []string) error {
	chains, err := db.Column[int64](ctx, tx, `SELECT id FROM refresh_chains WHERE session_id = ANY($1) ORDER BY id`, ids)
	if err != nil {
		return err
	}
	budget := deleteTokensBatch
	for _, chain := range chains {
		deleted, nextAt, err := deleteOldestTokens(ctx, tx, chain, endOfTime, budget)
		if err != nil || nextAt != 0 {
			return err
		}
		tx.Do(`DELETE FROM refresh_chains WHERE id = $1`, chain)
		budget -= deleted
	}
	tx.Do(`DELETE FROM `+table+` WHERE id = ANY($1)`, ids)
	return nil
}

const endOfTime = value.Time(1<<63 - 1)

// DeleteTokensBefore deletes the records of refresh tokens that were revoked
// before a time, also those of live sessions. Any number of nodes can run it at once.
func (e *Engine) DeleteTokensBefore(ctx context.Context, cutoff value.Time) error {
	for {
		chains, err := db.Column[int64](ctx, e.db, `SELECT id FROM refresh_chains WHERE oldest_at < $1 ORDER BY oldest_at LIMIT $2`, cutoff, deleteSessionsBatch)
		if err != nil || len(chains) == 0 {
			return err
		}
		if err := e.db.Write(ctx, func(tx *db.Tx) error { return trimChains(ctx, tx, chains, cutoff) }); err != nil {
			return err
		}
	}
}

// trimChains deletes one batch of tokens, and notes on each chain when it is due again.
func trimChains(ctx context.Context, tx *db.Tx, chains []int64, cutoff value.Time) error {
	budget := deleteTokensBatch
	for _, chain := range slices.Sorted(slices.Values(chains)) { // Nodes lock chains in the same order.
		deleted, nextAt, err := deleteOldestTokens(ctx, tx, chain, cutoff, budget)
		if err != nil {
			return err
		}
		if nextAt == 0 {
			// A live session keeps its chain, and will add to it no earlier than now.
			nextAt = tx.Now()
			tx.Do(`DELETE FROM refresh_chains WHERE id = $1
				AND NOT EXISTS (SELECT 1 FROM sessions WHERE sessions.id = refresh_chains.session_id)
				AND NOT EXISTS (SELECT 1 FROM refresh_history WHERE chain_id = $1)`, chain)
		}
		tx.Do(`UPDATE refresh_chains SET oldest_at = $2 WHERE id = $1`, chain, nextAt)
		if budget -= deleted; budget == 0 {
			break
		}
	}
	return nil
}

// deleteOldestTokens deletes, from the start of a chain, up to limit tokens that were
// revoked before cutoff. It returns when the next one was revoked, or 0 if there is none.
func deleteOldestTokens(ctx context.Context, tx *db.Tx, chain int64, cutoff value.Time, limit int) (deleted int, nextAt value.Time, err error) {
	first, err := db.Count(ctx, tx, `SELECT coalesce(min(position), 0) FROM refresh_history WHERE chain_id = $1`, chain)
	if err != nil {
		return 0, 0, err
	}
	// This reads only as far as the first token that stays.
	fields := func(t *RefreshToken) []any { return []any{&t.Position, &t.RevokedAt} }
	kept, err := db.One(ctx, tx, fields, `SELECT position, revoked_at FROM refresh_history
		WHERE chain_id = $1 AND (revoked_at >= $2 OR position + 0 >= $3) ORDER BY position LIMIT 1`, chain, cutoff, first+int64(limit))
	if err != nil {
		return 0, 0, err
	}
	end := first + int64(limit)
	if kept != nil {
		end, nextAt = int64(kept.Position), kept.RevokedAt
	}
	// The time is tested again because a refresh may have added a token meanwhile.
	rows, err := tx.Exec(`DELETE FROM refresh_history WHERE chain_id = $1 AND position < $2 AND revoked_at < $3`, chain, end, cutoff)
	return int(rows), nextAt, err
}
