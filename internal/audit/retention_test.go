package audit_test

import (
	"slices"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/value"
)

func (f *fixture) deleteOlderThan(age value.Duration) {
	f.t.Helper()
	f.check(f.log.DeleteBefore(f.t.Context(), f.db.Now().Add(-age)))
}

func TestCursorGoesOnFromTheOldestEventThatIsKept(t *testing.T) {
	each(t, func(t *testing.T, f *fixture) {
		f.record("read")
		f.expect(10, "read")
		f.record(slices.Repeat([]string{"never read"}, 1500)...)
		f.check(f.log.Sweep(t.Context()))
		f.advance(48 * time.Hour)
		f.record("kept")
		f.deleteOlderThan(value.Day)
		f.expect(10, "kept")

		// Positions are not used again, even once the log has been empty.
		f.advance(48 * time.Hour)
		f.deleteOlderThan(value.Day)
		f.expect(10)
		f.record("next")
		f.expect(10, "next")
		f.cursor = ""
		f.expect(10, "next")
	})
}

func TestEventsThatSojournStillNeedsAreKept(t *testing.T) {
	each(t, func(t *testing.T, f *fixture) {
		f.expect(10)
		f.write(func(tx *db.Tx) {
			for _, id := range []string{"imported", "native"} {
				tx.Do(`INSERT INTO users (id, realm, email, email_verified, name, role, is_anonymous, banned, created_at, updated_at)
					VALUES ($1, 'main', $1, TRUE, '', 'user', FALSE, FALSE, 1, 1)`, id)
				audit.Record(tx, audit.Event{Type: "user.password_reset", Actor: audit.System, UserID: value.Text(id), Reason: value.Text(id)})
			}
			tx.Do(`INSERT INTO imported_rows (kind, id, realm, digest) VALUES ('users', 'imported', 'main', 0)`)
			audit.Record(tx, audit.Event{Type: audit.SessionEnded, Actor: audit.System, Reason: "token still good", RevokedUntil: tx.Now().Add(3 * value.Day)})
		})
		end, err := f.log.End(t.Context())
		f.check(err)
		f.write(func(tx *db.Tx) {
			tx.Do(`INSERT INTO audit_webhooks (id, position, configured_at) VALUES ('hook', $1, 1)`, end)
		})
		f.record("not yet queued")
		f.advance(48 * time.Hour)
		f.deleteOlderThan(value.Day)
		f.expect(10, "imported", "token still good", "not yet queued")
	})
}
