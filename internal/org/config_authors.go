package org

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"slices"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/policy"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
)

// ConfigChanged is the type of the audit event whose detail holds a patch of a tenant's config.
const ConfigChanged = "tenant.config_changed"

// FindConfigAuthors completes the configs that the first release stored, which do not say who
// set each value. A value is the operator's unless the audit log shows that a tenant's admin set it.
func FindConfigAuthors(ctx context.Context, d *db.DB) error {
	ids, err := db.Column[string](ctx, d, `SELECT id FROM tenants WHERE policy IS NOT NULL AND policy NOT LIKE '%"setByTenant":[%'`)
	if err != nil {
		return err
	}
	for batch := range slices.Chunk(ids, 100) {
		err := d.Write(ctx, func(tx *db.Tx) error {
			for _, id := range batch {
				if err := findAuthors(ctx, tx, id); err != nil && !errors.Is(err, ErrNotFound) {
					return err
				}
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}

type configChange struct {
	at      value.Time
	actor   audit.Actor
	changes audit.Detail
}

func (c *configChange) fields() []any { return []any{&c.at, &c.actor.Type, &c.actor.ID, &c.changes} }

// findAuthors replays the changes of a tenant's config.
func findAuthors(ctx context.Context, tx *db.Tx, tenantID string) error {
	stored, err := LockConfig(ctx, tx, tenantID)
	if err != nil || stored.Policy.SetByTenant != nil { // Another node may have been quicker.
		return err
	}
	changes, err := db.All(ctx, tx, (*configChange).fields,
		`SELECT at, actor_type, actor_id, details FROM audit_events WHERE tenant_id = $1 AND type = $2 ORDER BY at, id`, tenantID, ConfigChanged)
	if err != nil {
		return err
	}
	replayed := policy.Tenant{SetByTenant: []string{}}
	for _, change := range changes {
		byTenant, err := wasTenantAdmin(ctx, tx, change.actor, change.at)
		if err != nil {
			return err
		}
		patch := policy.Patch{}
		for key, raw := range change.changes {
			patch[key] = json.RawMessage(raw)
		}
		delete(patch, "modules")
		if next, err := replayed.Patched(patch, byTenant); err == nil {
			replayed = next
		}
	}
	stored.Policy.SetByTenant = replayed.SetByTenant
	SaveConfig(tx, stored)
	return nil
}

type roleEvent struct {
	at     value.Time
	realm  value.Text
	detail audit.Detail
}

func (e *roleEvent) fields() []any { return []any{&e.at, &e.realm, &e.detail} }

// wasTenantAdmin tells a tenant's admin from a global one, whom the log records alike, by their role at the time.
func wasTenantAdmin(ctx context.Context, q db.Querier, actor audit.Actor, at value.Time) (bool, error) {
	if !actor.IsAdmin() {
		return false, nil
	}
	events, err := db.All(ctx, q, (*roleEvent).fields, `SELECT at, realm, details FROM audit_events
		WHERE user_id = $1 AND type IN ('user.created', 'user.role_changed') ORDER BY at, id`, actor.ID)
	if err != nil {
		return false, err
	}
	u, err := user.Get(ctx, q, string(actor.ID)) // An imported user may have no such events.
	if errors.Is(err, user.ErrNotFound) {
		u = &user.User{}
	} else if err != nil {
		return false, err
	}
	for _, e := range events {
		if u.Realm = string(e.realm); e.at > at {
			u.Role = e.detail["from"]
			break
		}
		u.Role = cmp.Or(e.detail["to"], e.detail["role"])
	}
	return u.Role != "" && !u.IsGlobalAdmin(), nil
}
