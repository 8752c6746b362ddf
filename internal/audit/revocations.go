package audit

import (
	"context"
	"time"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/value"
)

// SessionEnded is the type of the event that records a session's end.
const SessionEnded = "session.ended"

// Revocation says that a session has ended, and by when all its access tokens will have expired.
type Revocation struct {
	SessionID string
	Until     value.Time
}

// Revocation returns what a session.ended event means for access tokens. The first
// release did not record their expiry, so for its events they are taken to last for lifetime.
func (e *Event) Revocation(lifetime value.Duration) Revocation {
	if e.RevokedUntil == 0 {
		return Revocation{string(e.SessionID), e.At.Add(lifetime)}
	}
	return Revocation{string(e.SessionID), e.RevokedUntil}
}

const (
	revocationsPage = 1000

	// revocationsTimeout allows for a page that has to pass over many other events.
	revocationsTimeout = time.Minute
)

// Revocations visits the ended sessions whose access tokens may not have
// expired, a page at a time. lifetime is as for Event.Revocation.
func (l Log) Revocations(ctx context.Context, lifetime value.Duration, visit func([]Revocation)) error {
	if err := l.revocationsBy(ctx, "revoked_until", `revoked_until IS NOT NULL`, 0, visit); err != nil {
		return err
	}
	return l.revocationsBy(ctx, "at", `revoked_until IS NULL AND type = '`+SessionEnded+`'`, lifetime, visit)
}

// revocationsBy visits the events that meet a condition and are still in force, which they are until timeColumn plus lifetime.
func (l Log) revocationsBy(ctx context.Context, timeColumn, condition string, lifetime value.Duration, visit func([]Revocation)) error {
	type row struct {
		sessionID, id string
		at            value.Time
	}
	fields := func(r *row) []any { return []any{&r.sessionID, &r.at, &r.id} }
	query := `SELECT session_id, ` + timeColumn + `, id FROM audit_events
		WHERE ` + condition + ` AND (` + timeColumn + `, id) > ($1, $2) ORDER BY ` + timeColumn + `, id LIMIT $3`
	for last := (row{at: l.db.Now().Add(-lifetime) + 1}); ; {
		pageCtx, cancel := context.WithTimeout(ctx, revocationsTimeout)
		rows, err := db.All(pageCtx, l.db, fields, query, int64(last.at), last.id, revocationsPage)
		cancel()
		if err != nil {
			return err
		}
		page := make([]Revocation, len(rows))
		for i, r := range rows {
			page[i] = Revocation{r.sessionID, r.at.Add(lifetime)}
		}
		if visit(page); len(rows) < revocationsPage {
			return nil
		}
		last = rows[len(rows)-1]
	}
}
