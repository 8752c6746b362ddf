package org

import (
	"context"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/input"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
)

// The roles within a tenant.
const (
	RoleOwner  = "owner"
	RoleAdmin  = "admin"
	RoleMember = "member"
)

// ErrNotMember refuses a tenant to someone outside it.
var ErrNotMember = fault.Forbidden.New("USER_IS_NOT_A_MEMBER_OF_THE_ORGANIZATION", "the user is not a member of that organization")

// Member is one user's place in one tenant.
type Member struct {
	ID        string     `json:"id"`
	TenantID  string     `json:"organizationId"`
	UserID    string     `json:"userId"`
	Role      string     `json:"role"` // several are joined with commas
	CreatedAt value.Time `json:"createdAt"`
}

var memberColumns = db.Names(`id tenant_id user_id role created_at`)

func (m *Member) fields() []any { return []any{&m.ID, &m.TenantID, &m.UserID, &m.Role, &m.CreatedAt} }

// HasRole reports whether role is one of the member's.
func (m *Member) HasRole(role string) bool { return slices.Contains(strings.Split(m.Role, ","), role) }

// Manages reports whether the member is one of the tenant's owners and admins.
func (m *Member) Manages() bool { return m.HasRole(RoleOwner) || m.HasRole(RoleAdmin) }

// MayGrant reports whether the member may give these roles, or take them away: only owners make and unmake owners.
func (m *Member) MayGrant(roles string) bool {
	return m.HasRole(RoleOwner) || m.HasRole(RoleAdmin) && !slices.Contains(strings.Split(roles, ","), RoleOwner)
}

// ValidateRole refuses anything but a tenant's roles, joined with commas. declared are those that the config adds.
func ValidateRole(roles string, declared []string) error {
	known := append([]string{RoleOwner, RoleAdmin, RoleMember}, declared...)
	for role := range strings.SplitSeq(roles, ",") {
		if !slices.Contains(known, role) {
			return fault.Invalid.New("ROLE_NOT_FOUND", "role must be one of %s, not %.40q", strings.Join(known, ", "), role)
		}
	}
	return nil
}

// PutMember adds a locked user to a tenant, or changes their role in it.
func PutMember(ctx context.Context, tx *db.Tx, actor audit.Actor, tenantID string, u *user.User, role string) (*Member, error) {
	// The lock keeps the tenant from being deleted before the member is in.
	if _, err := Lock(ctx, tx, tenantID); err != nil {
		return nil, err
	}
	added := Member{ID: value.NewID(), TenantID: tenantID, UserID: u.ID, Role: role, CreatedAt: tx.Now()}
	m, err := db.One(ctx, tx, (*Member).fields, memberColumns.Insert("members")+`
		ON CONFLICT (tenant_id, user_id) DO UPDATE SET role = excluded.role RETURNING `+memberColumns.String(), added.fields()...)
	if err != nil {
		return nil, err
	}
	kind := "member.role_changed"
	if m.ID == added.ID {
		kind = "member.added"
	}
	m.record(tx, kind, actor, u)
	return m, nil
}

// DeleteMember takes a locked user out of a tenant and its teams, and returns nil
// if they were not in it. Their sessions are the caller's to deal with.
func DeleteMember(ctx context.Context, tx *db.Tx, actor audit.Actor, tenantID string, u *user.User) (*Member, error) {
	m, err := db.One(ctx, tx, (*Member).fields,
		`DELETE FROM members WHERE tenant_id = $1 AND user_id = $2 RETURNING `+memberColumns.String(), tenantID, u.ID)
	if m != nil {
		// An invitation from before they joined must not be a way back in.
		tx.Do(`UPDATE invitations SET status = 'canceled' WHERE email = ANY($1) AND realm = $2 AND status = 'pending' AND tenant_id = $3`,
			input.EmailSpellings(u.Email), u.Realm, tenantID)
		m.record(tx, "member.removed", actor, u)
	}
	return m, err
}

func (m *Member) record(tx *db.Tx, kind string, actor audit.Actor, u *user.User) {
	event := u.Event(kind, actor, audit.Detail{"role": m.Role})
	event.TenantID = value.Text(m.TenantID)
	audit.Record(tx, event)
}

// GetMember returns a user's place in a tenant, or nil.
func GetMember(ctx context.Context, q db.Querier, tenantID, userID string) (*Member, error) {
	return db.One(ctx, q, (*Member).fields,
		`SELECT `+memberColumns.String()+` FROM members WHERE tenant_id = $1 AND user_id = $2`, tenantID, userID)
}

// Memberships returns a user's memberships, oldest first.
func Memberships(ctx context.Context, q db.Querier, userID string) ([]Member, error) {
	return db.All(ctx, q, (*Member).fields,
		`SELECT `+memberColumns.String()+` FROM members WHERE user_id = $1 ORDER BY created_at, id`, userID)
}
