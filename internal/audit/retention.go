package audit

import (
	"context"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/value"
)

const deleteBatch = 1000

// CredentialChanges is an SQL condition for the events that show that a user has secured
// their account. A later import reads them, so as not to bring back an intruder's credentials.
const CredentialChanges = `type IN ('user.password_changed', 'user.password_reset', 'user.credentials_dropped')`

const neededByImport = `(` + CredentialChanges + `
	AND EXISTS (SELECT 1 FROM imported_rows i WHERE i.kind = 'users' AND i.id = audit_events.user_id)
	AND EXISTS (SELECT 1 FROM users u WHERE u.id = audit_events.user_id))`

// StillNeeded returns an SQL condition for the events that must not be deleted
// yet: the ends of sessions whose access tokens may not have expired, and events
// that a webhook has still to queue. now is the placeholder of the current time.
func StillNeeded(now string) string {
	return `(coalesce(revoked_until, 0) > ` + now + ` OR EXISTS (
		SELECT 1 FROM audit_webhooks w, audit_numbering l
		WHERE audit_events.position > w.position OR (audit_events.position IS NULL AND audit_events.at >= l.numbered_from)))`
}

// DeleteBefore deletes the events from before a time, except those that sojourn itself
// still needs. Cursors stay valid, and pass over what is gone. Any number of nodes can run it at once.
func (l Log) DeleteBefore(ctx context.Context, cutoff value.Time) error {
	var last Event
	for {
		events, err := db.All(ctx, l.db, func(e *Event) []any { return []any{&e.At, &e.ID} },
			`SELECT at, id FROM audit_events WHERE (at, id) > ($1, $2) AND at < $3 ORDER BY at, id LIMIT $4`, int64(last.At), last.ID, cutoff, deleteBatch)
		if err != nil || len(events) == 0 {
			return err
		}
		ids := make([]string, len(events))
		for i, e := range events {
			ids[i] = e.ID
		}
		err = l.db.Write(ctx, func(tx *db.Tx) error {
			tx.Do(`DELETE FROM audit_events WHERE id = ANY($1) AND NOT `+StillNeeded("$2")+` AND NOT `+neededByImport, ids, tx.Now())
			return nil
		})
		if err != nil {
			return err
		}
		last = events[len(events)-1]
	}
}
