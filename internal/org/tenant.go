// Package org owns tenants, which Better Auth calls organizations, and who belongs to them.
package org

import (
	"cmp"
	"context"
	"regexp"
	"strings"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/value"
)

// What can be wrong with a tenant.
var (
	ErrNotFound  = fault.NotFound.New("TENANT_NOT_FOUND", "there is no tenant with that id")
	ErrSlugTaken = fault.Conflict.New("ORGANIZATION_ALREADY_EXISTS", "an organization with this slug already exists")
)

// Tenant is a customer's organization. Users of any realm can belong to it.
type Tenant struct {
	ID        string     `json:"id"`
	Name      string     `json:"name"`
	Slug      string     `json:"slug"`
	Logo      value.Text `json:"logo"`
	Metadata  value.Text `json:"metadata"` // JSON text
	CreatedAt value.Time `json:"createdAt"`
}

var tenantColumns = db.Names(`id name slug logo metadata created_at`)

func (t *Tenant) fields() []any {
	return []any{&t.ID, &t.Name, &t.Slug, &t.Logo, &t.Metadata, &t.CreatedAt}
}

func (t *Tenant) validate() error {
	return cmp.Or(validateName(t.Name), fault.Line("slug", t.Slug, 256), fault.Line("logo", string(t.Logo), 60_000))
}

var notSlug = regexp.MustCompile(`[^a-z0-9]+`)

// Create stores t under a new id. With no Slug it gets a free one made from its name.
func Create(tx *db.Tx, actor audit.Actor, t Tenant) (*Tenant, error) {
	if err := t.validate(); err != nil {
		return nil, err
	}
	t.ID, t.CreatedAt = value.NewID(), tx.Now()
	slugs := []string{t.Slug}
	if t.Slug == "" {
		stem := cmp.Or(strings.Trim(notSlug.ReplaceAllString(strings.ToLower(value.Clip(t.Name, 64)), "-"), "-"), "tenant")
		slugs = []string{stem, stem + "-" + t.ID[len(t.ID)-8:]}
	}
	for _, t.Slug = range slugs {
		added, err := tx.Exec(tenantColumns.Insert("tenants")+` ON CONFLICT (slug) DO NOTHING`, t.fields()...)
		if err != nil {
			return nil, err
		}
		if added > 0 {
			t.record(tx, "tenant.created", actor)
			return &t, nil
		}
	}
	return nil, ErrSlugTaken
}

func (t *Tenant) record(tx *db.Tx, kind string, actor audit.Actor) {
	audit.Record(tx, audit.Event{Type: kind, Actor: actor, TenantID: value.Text(t.ID), Detail: audit.Detail{"slug": t.Slug}})
}

// Get returns a tenant, or ErrNotFound.
func Get(ctx context.Context, q db.Querier, id string) (*Tenant, error) {
	return getTenant(ctx, q, `id = $1`, id)
}

// BySlug returns a tenant, or ErrNotFound.
func BySlug(ctx context.Context, q db.Querier, slug string) (*Tenant, error) {
	return getTenant(ctx, q, `slug = $1`, slug)
}

// Lock is Get for a transaction that changes the tenant, its members, its teams
// or its invitations. The users concerned are locked first.
func Lock(ctx context.Context, tx *db.Tx, id string) (*Tenant, error) {
	return getTenant(ctx, tx, `id = $1 FOR NO KEY UPDATE`, id)
}

func getTenant(ctx context.Context, q db.Querier, condition, key string) (*Tenant, error) {
	t, err := db.One(ctx, q, (*Tenant).fields, `SELECT `+tenantColumns.String()+` FROM tenants WHERE `+condition, key)
	if t == nil && err == nil {
		return nil, ErrNotFound
	}
	return t, err
}

// Save stores the changes made to a tenant that Lock returned.
func Save(tx *db.Tx, actor audit.Actor, t *Tenant) error {
	if err := cmp.Or(t.validate(), fault.Required("slug", t.Slug)); err != nil {
		return err
	}
	_, err := tx.Exec(`UPDATE tenants SET name = $2, slug = $3, logo = $4, metadata = $5 WHERE id = $1`, t.ID, t.Name, t.Slug, t.Logo, t.Metadata)
	if db.IsDuplicate(err) {
		return ErrSlugTaken
	}
	t.record(tx, "tenant.updated", actor)
	return err
}

// Delete removes a tenant that Lock returned, with its members, teams and
// invitations. Sessions are the caller's to deal with.
func Delete(tx *db.Tx, actor audit.Actor, t *Tenant) {
	tx.Do(`DELETE FROM tenants WHERE id = $1`, t.ID)
	t.record(tx, "tenant.deleted", actor)
}

// OfUser lists the tenants that a user belongs to, in the order they joined.
func OfUser(ctx context.Context, q db.Querier, userID string) ([]Tenant, error) {
	return db.All(ctx, q, (*Tenant).fields, `SELECT `+tenantColumns.Of("t")+`
		FROM members m JOIN tenants t ON t.id = m.tenant_id WHERE m.user_id = $1 ORDER BY m.created_at, m.id`, userID)
}
