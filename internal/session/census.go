package session

import (
	"context"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/value"
)

// Census counts sessions across all realms and nodes.
type Census struct {
	Unexpired int64 // of any secret
	Unswept   int64 // expired, and not yet recorded as ended
	Ended     map[Reason]int64
}

type reasonCount struct {
	reason Reason
	count  int64
}

func (r *reasonCount) fields() []any { return []any{&r.reason, &r.count} }

// Census counts the sessions there are, and those that ended within the last while.
func (e *Engine) Census(ctx context.Context, while value.Duration) (c Census, err error) {
	now := e.db.Now()
	if c.Unexpired, err = db.Count(ctx, e.db, `SELECT count(*) FROM sessions WHERE deadline > $1`, now); err != nil {
		return c, err
	}
	if c.Unswept, err = db.Count(ctx, e.db, `SELECT count(*) FROM sessions WHERE deadline <= $1`, now); err != nil {
		return c, err
	}
	rows, err := db.All(ctx, e.db, (*reasonCount).fields,
		`SELECT revoke_reason, count(*) FROM ended_sessions WHERE revoked_at > $1 GROUP BY revoke_reason`, now.Add(-while))
	c.Ended = map[Reason]int64{}
	for _, row := range rows {
		c.Ended[row.reason] = row.count
	}
	return c, err
}
