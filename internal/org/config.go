package org

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/policy"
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
