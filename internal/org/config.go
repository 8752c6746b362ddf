package org

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/policy"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
)

// Config is what a tenant decides about its sessions.
type Config struct {
	TenantID string
	Policy   policy.Tenant
	Modules  Modules
}

// Modules is a tenant's list of module names as stored. It is parsed apart
// from its row, so that a damaged list cannot fail a sign-in.
type Modules string

const maxModules = 100

// NewModules checks a list of names.
func NewModules(names []string) (Modules, error) {
	if len(names) > maxModules {
		return "", fault.Field("modules", "has more than %d names", maxModules)
	}
	for i, name := range names {
		field := fmt.Sprintf("modules[%d]", i)
		if err := fault.Line(field, name, 64); err != nil {
			return "", err
		}
		if name == "" || slices.Contains(names[:i], name) {
			return "", fault.Field(field, "is empty or repeats an earlier name")
		}
	}
	if len(names) == 0 {
		return "", nil
	}
	encoded, err := json.Marshal(names)
	return Modules(encoded), err
}

// Names returns the list, which is empty if it is damaged.
func (m Modules) Names() (value.List, error) {
	var names value.List
	if m == "" {
		return nil, nil
	}
	if err := json.Unmarshal([]byte(m), &names); err != nil {
		return nil, err
	}
	return names, nil
}

const configColumns = `t.id, t.policy, coalesce(t.modules, '')`

func (c *Config) fields() []any { return []any{&c.TenantID, &c.Policy, &c.Modules} }

// GetConfig returns a tenant's config, or ErrNotFound.
func GetConfig(ctx context.Context, q db.Querier, tenantID string) (*Config, error) {
	return getConfig(ctx, q, tenantID, "")
}

// LockConfig is GetConfig for a transaction that will call SaveConfig.
func LockConfig(ctx context.Context, tx *db.Tx, tenantID string) (*Config, error) {
	return getConfig(ctx, tx, tenantID, ` FOR NO KEY UPDATE`)
}

func getConfig(ctx context.Context, q db.Querier, tenantID, lock string) (*Config, error) {
	c, err := db.One(ctx, q, (*Config).fields, `SELECT `+configColumns+` FROM tenants t WHERE id = $1`+lock, tenantID)
	if c == nil && err == nil {
		return nil, ErrNotFound
	}
	return c, err
}

// SaveConfig stores the changes made to a config that LockConfig returned.
func SaveConfig(tx *db.Tx, c *Config) {
	tx.Do(`UPDATE tenants SET policy = $2, modules = $3 WHERE id = $1`, c.TenantID, c.Policy, value.Text(c.Modules))
}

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

// ManagedBy returns the configs of the tenants in which a user is an owner or an admin.
func ManagedBy(ctx context.Context, q db.Querier, userID string) ([]Config, error) {
	return db.All(ctx, q, (*Config).fields, `SELECT `+configColumns+` FROM members m JOIN tenants t ON t.id = m.tenant_id
		WHERE m.user_id = $1 AND NOT m.unconfirmed AND (`+hasRole(RoleOwner)+` OR `+hasRole(RoleAdmin)+`) ORDER BY m.created_at, m.id`, userID)
}
