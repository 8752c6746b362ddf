package org

import (
	"context"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
)

// hasRole returns an SQL condition on the members table, as m.
func hasRole(role string) string { return `',' || m.role || ',' LIKE '%,` + role + `,%'` }

// IsOnlyOwner reports whether a member's tenant would have no owner without them.
func IsOnlyOwner(ctx context.Context, q db.Querier, member *Member) (bool, error) {
	if !member.HasRole(RoleOwner) {
		return false, nil
	}
	others, err := db.Count(ctx, q, `SELECT 1 FROM members m WHERE m.tenant_id = $1 AND m.id <> $2 AND `+hasRole(RoleOwner)+` LIMIT 1`,
		member.TenantID, member.ID)
	return others == 0, err
}

// OwnedBy returns the ids of the tenants that a user owns, in order. Those of unconfirmed memberships are left out.
func OwnedBy(ctx context.Context, q db.Querier, userID string) ([]string, error) {
	return db.Column[string](ctx, q,
		`SELECT m.tenant_id FROM members m WHERE m.user_id = $1 AND NOT m.unconfirmed AND `+hasRole(RoleOwner)+` ORDER BY m.tenant_id`, userID)
}

// OwnerLimit is the most organizations that one user may own. Zero is no limit.
type OwnerLimit int

// Check refuses a role that would make a locked user the owner of one organization too many.
func (limit OwnerLimit) Check(ctx context.Context, tx *db.Tx, tenantID, userID, role string) error {
	if limit == 0 || !slices.Contains(strings.Split(role, ","), RoleOwner) {
		return nil
	}
	owned, err := OwnedBy(ctx, tx, userID)
	if err != nil {
		return err
	}
	if len(owned) >= int(limit) && !slices.Contains(owned, tenantID) {
		return fault.Forbidden.New("YOU_HAVE_REACHED_THE_MAXIMUM_NUMBER_OF_ORGANIZATIONS", "a user can own at most %d organizations", limit)
	}
	return nil
}

// NeedsUserAsOwner reports whether a tenant has other members than a user, and no owner among them.
func NeedsUserAsOwner(ctx context.Context, q db.Querier, tenantID, userID string) (bool, error) {
	const others = `SELECT 1 FROM members m WHERE m.tenant_id = $1 AND m.user_id <> $2`
	needed, err := db.Count(ctx, q, others+` AND NOT EXISTS (`+others+` AND `+hasRole(RoleOwner)+`) LIMIT 1`, tenantID, userID)
	return needed > 0, err
}

// Ownerless returns the slugs of some tenants that have members and no owner.
func Ownerless(ctx context.Context, q db.Querier, limit int) ([]string, error) {
	const members = `SELECT 1 FROM members m WHERE m.tenant_id = t.id`
	return db.Column[string](ctx, q, `SELECT t.slug FROM tenants t
		WHERE EXISTS (`+members+`) AND NOT EXISTS (`+members+` AND `+hasRole(RoleOwner)+`) ORDER BY t.slug LIMIT $1`, limit)
}
