package org

import (
	"context"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/policy"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
)

// This file finds the configs that apply to a user, or to any.

// ConfigAtSignIn returns the config of the tenant that a new session of u
// belongs to: the one named, else their primary one, else their oldest. An
// unconfirmed membership counts only if it is named. The Config is zero for a global
// admin and for a user with no membership.
func ConfigAtSignIn(ctx context.Context, q db.Querier, u *user.User, named string) (Config, error) {
	if u.IsGlobalAdmin() {
		if named != "" {
			return Config{}, fault.Invalid.New("GLOBAL_ADMIN_HAS_NO_TENANT", "a global admin's session has no tenant: leave out tenantId")
		}
		return Config{}, nil
	}
	preferred := named
	if named == "" {
		preferred = string(u.PrimaryTenantID)
	}
	c, err := db.One(ctx, q, (*Config).fields, `SELECT `+configColumns+` FROM members m JOIN tenants t ON t.id = m.tenant_id
		WHERE m.user_id = $1 AND (NOT m.unconfirmed OR t.id = $3) ORDER BY t.id = $2 DESC, m.created_at, m.id LIMIT 1`, u.ID, preferred, named)
	switch {
	case err != nil:
		return Config{}, err
	case named != "" && (c == nil || c.TenantID != named):
		return Config{}, fault.Forbidden.New(ErrNotMember.Code, "tenantId is not one of the user's tenants")
	case c == nil:
		return Config{}, nil
	}
	return *c, nil
}

// PrimaryConfigs returns, by user id, the config of each user's primary tenant, or else of their oldest.
func PrimaryConfigs(ctx context.Context, q db.Querier, userIDs []string) (map[string]Config, error) {
	type membership struct {
		userID string
		Config
	}
	fields := func(m *membership) []any { return append(m.fields(), &m.userID) }
	worstFirst, err := db.All(ctx, q, fields, `SELECT `+configColumns+`, m.user_id
		FROM members m JOIN tenants t ON t.id = m.tenant_id JOIN users u ON u.id = m.user_id WHERE m.user_id = ANY($1) AND NOT m.unconfirmed
		ORDER BY t.id = coalesce(u.primary_tenant_id, ''), m.created_at DESC, m.id DESC`, userIDs)
	configs := make(map[string]Config, len(userIDs))
	for _, m := range worstFirst {
		configs[m.userID] = m.Config
	}
	return configs, err
}

// ManagedBy returns the configs of the tenants in which a user is an owner or an admin.
func ManagedBy(ctx context.Context, q db.Querier, userID string) ([]Config, error) {
	return db.All(ctx, q, (*Config).fields, `SELECT `+configColumns+` FROM members m JOIN tenants t ON t.id = m.tenant_id
		WHERE m.user_id = $1 AND NOT m.unconfirmed AND (`+hasRole(RoleOwner)+` OR `+hasRole(RoleAdmin)+`) ORDER BY m.created_at, m.id`, userID)
}

// LongestAccessLifetime returns the longest accessTokenExpiresIn that any tenant sets, or zero.
func LongestAccessLifetime(ctx context.Context, q db.Querier) (value.Duration, error) {
	overrides, err := db.Column[policy.Tenant](ctx, q, `SELECT DISTINCT policy FROM tenants WHERE policy LIKE '%accessTokenExpiresIn%'`)
	var longest value.Duration
	for _, override := range overrides {
		if override.AccessTokenExpiresIn != nil {
			longest = max(longest, *override.AccessTokenExpiresIn)
		}
	}
	return longest, err
}
