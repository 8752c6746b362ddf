package session

import (
	"cmp"
	"context"
	"math"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/value"
)

type archivedRow struct {
	revokedAt  int64
	id, record string
}

func (r *archivedRow) fields() []any { return []any{&r.revokedAt, &r.id, &r.record} }

// Archived visits the archived sessions that ended from since up to before, in
// the order in which they ended. Zero is no bound. It holds only a batch at a time.
// The records come without their refresh tokens, which ArchivedTokens reads.
func (e *Engine) Archived(ctx context.Context, since, before value.Time, visit func(*Record) error) error {
	const batch = 200
	last := archivedRow{revokedAt: int64(since)}
	for {
		rows, err := db.All(ctx, e.db, (*archivedRow).fields, `SELECT revoked_at, id, record FROM archived_sessions
			WHERE (revoked_at, id) > ($1, $2) AND revoked_at < $3 ORDER BY revoked_at, id LIMIT $4`,
			last.revokedAt, last.id, cmp.Or(before, math.MaxInt64), batch)
		if len(rows) == 0 {
			return err
		}
		for _, last = range rows {
			record, err := decodeArchived(last.record)
			if err != nil {
				return err
			}
			if err := visit(record); err != nil {
				return err
			}
		}
	}
}
