package user

import (
	"cmp"
	"context"
	"slices"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/input"
	"github.com/sojourn/sojourn/internal/value"
)

// Columns and Fields let other packages join users to their own rows.
var Columns = db.Names(`id realm email email_verified name image role is_anonymous two_factor_enabled
	banned ban_reason ban_expires primary_tenant_id created_at updated_at app_fields`)

// Fields returns a pointer for each of Columns.
func (u *User) Fields() []any {
	return []any{&u.ID, &u.Realm, &u.Email, &u.EmailVerified, &u.Name, &u.Image, &u.Role, &u.IsAnonymous, &u.TwoFactorEnabled,
		&u.Banned, &u.BanReason, &u.BanExpires, &u.PrimaryTenantID, &u.CreatedAt, &u.UpdatedAt, &u.AppFields.Values}
}

var (
	selectUsers = `SELECT ` + Columns.String() + ` FROM users WHERE `
	insertUser  = slices.Concat(Columns, db.Names(`email_key`)).Insert("users") + ` ON CONFLICT DO NOTHING`
)

// Create stores u under a new id. Its Email must come from ParseEmail. A zero
// actor stands for the new user, who is signing up.
func Create(tx *db.Tx, actor audit.Actor, u User) (*User, error) {
	if err := u.validate(); err != nil {
		return nil, err
	}
	now := tx.Now()
	u.ID, u.Role, u.CreatedAt, u.UpdatedAt = value.NewID(), cmp.Or(u.Role, RoleUser), now, now
	u.Email = input.StoredEmail(u.Email)
	if err := checkEmailFree(tx, &u); err != nil {
		return nil, err
	}
	added, err := tx.Exec(insertUser, append(u.Fields(), emailKey(u.Email))...)
	if err != nil {
		return nil, err
	}
	if added == 0 {
		return nil, ErrTaken
	}
	audit.Record(tx, u.Event("user.created", cmp.Or(actor, audit.User(u.ID)), audit.Detail{"role": u.Role}))
	return &u, nil
}

// Get returns a user, or ErrNotFound.
func Get(ctx context.Context, q db.Querier, id string) (*User, error) {
	return orNotFound(db.One(ctx, q, (*User).Fields, selectUsers+`id = $1`, id))
}

// Lock returns a user, or ErrNotFound, and keeps other transactions from
// changing them, their memberships or the set of their sessions until tx ends.
// Users are locked before any other row, and several in the order of their ids.
func Lock(ctx context.Context, tx *db.Tx, id string) (*User, error) {
	return orNotFound(db.One(ctx, tx, (*User).Fields, selectUsers+`id = $1 FOR NO KEY UPDATE`, id))
}

// LockAll locks the users that match a condition.
func LockAll(tx *db.Tx, condition string, args ...any) {
	tx.Do(`SELECT 1 FROM users WHERE `+condition+` ORDER BY id FOR NO KEY UPDATE`, args...)
}

func orNotFound(u *User, err error) (*User, error) {
	if u == nil && err == nil {
		return nil, ErrNotFound
	}
	return u, err
}

// Save stores the changes made to a user that Lock returned.
func Save(tx *db.Tx, u *User) error {
	if err := u.validate(); err != nil {
		return err
	}
	u.UpdatedAt = tx.Now()
	tx.Do(`UPDATE users SET email_verified = $2, name = $3, image = $4, role = $5, banned = $6, ban_reason = $7,
		ban_expires = $8, primary_tenant_id = $9, updated_at = $10, app_fields = $11 WHERE id = $1`,
		u.ID, u.EmailVerified, u.Name, u.Image, u.Role, u.Banned, u.BanReason, u.BanExpires, u.PrimaryTenantID, u.UpdatedAt, u.AppFields.Values)
	return nil
}

// Delete removes a user who has no live session.
func Delete(tx *db.Tx, id string) { tx.Do(`DELETE FROM users WHERE id = $1`, id) }

// PasswordHash returns a user's hash, or "" if they have no password.
func PasswordHash(ctx context.Context, q db.Querier, id string) (string, error) {
	hashes, err := db.Column[value.Text](ctx, q, `SELECT password_hash FROM users WHERE id = $1`, id)
	if len(hashes) == 0 {
		return "", err
	}
	return string(hashes[0]), nil
}

// SetPasswordHash stores a hash; "" leaves the user with no password.
func SetPasswordHash(tx *db.Tx, id, hash string) {
	tx.Do(`UPDATE users SET password_hash = $2 WHERE id = $1`, id, value.Text(hash))
}
