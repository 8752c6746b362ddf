// Package access owns user_access: which records of the app's scope tables each user is assigned to.
package access

import (
	"cmp"
	"context"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
)

// Assignment is one user's access to one record.
type Assignment struct {
	UserID    string     `json:"userId"`
	Table     string     `json:"tableSlug"`
	RecordID  string     `json:"recordId"`
	CreatedAt value.Time `json:"createdAt"`
}

func (a *Assignment) fields() []any { return []any{&a.UserID, &a.Table, &a.RecordID, &a.CreatedAt} }

const selectAssignments = `SELECT user_id, table_slug, record_id, created_at FROM user_access WHERE user_id = $1`

// ValidateRecordID refuses an id that might not fit in a cookie.
func ValidateRecordID(id string) error {
	return cmp.Or(fault.Required("recordId", id), fault.Line("recordId", id, 256))
}

// Get returns an assignment, or nil.
func Get(ctx context.Context, q db.Querier, userID, table, recordID string) (*Assignment, error) {
	return db.One(ctx, q, (*Assignment).fields, selectAssignments+` AND table_slug = $2 AND record_id = $3`, userID, table, recordID)
}

// OfUser lists a user's assignments in the given tables, in the order in which they were granted.
func OfUser(ctx context.Context, q db.Querier, userID string, tables []string) ([]Assignment, error) {
	return db.All(ctx, q, (*Assignment).fields, selectAssignments+` AND table_slug = ANY($2) ORDER BY position`, userID, tables)
}

// Grant assigns a record to a locked user. If they already have it, nothing changes.
func Grant(ctx context.Context, tx *db.Tx, actor audit.Actor, u *user.User, table, recordID string) (*Assignment, error) {
	if err := ValidateRecordID(recordID); err != nil {
		return nil, err
	}
	if a, err := Get(ctx, tx, u.ID, table, recordID); a != nil || err != nil {
		return a, err
	}
	a := &Assignment{UserID: u.ID, Table: table, RecordID: recordID, CreatedAt: tx.Now()}
	tx.Do(`INSERT INTO user_access (user_id, table_slug, record_id, created_at, position)
		VALUES ($1, $2, $3, $4, (SELECT coalesce(max(position), 0) + 1 FROM user_access WHERE user_id = $1))`, a.fields()...)
	audit.Record(tx, u.Event("access.granted", actor, audit.Detail{"table": table, "recordId": recordID}))
	return a, nil
}

// Revoke removes a locked user's assignment, if there is one.
func Revoke(tx *db.Tx, actor audit.Actor, u *user.User, table, recordID string) error {
	removed, err := tx.Exec(`DELETE FROM user_access WHERE user_id = $1 AND table_slug = $2 AND record_id = $3`, u.ID, table, recordID)
	if removed > 0 {
		audit.Record(tx, u.Event("access.revoked", actor, audit.Detail{"table": table, "recordId": recordID}))
	}
	return err
}
