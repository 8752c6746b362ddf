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
	return cmp.Or(
		fault.Required("name", strings.TrimSpace(t.Name)), fault.Line("name", t.Name, 256),
		fault.Line("slug", t.Slug, 256), fault.Line("logo", string(t.Logo), 60_000),
	)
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
			audit.Record(tx, audit.Event{Type: "tenant.created", Actor: actor, TenantID: value.Text(t.ID), Detail: audit.Detail{"slug": t.Slug}})
			return &t, nil
		}
	}
	return nil, ErrSlugTaken
}

// Get returns a tenant, or ErrNotFound.
func Get(ctx context.Context, q db.Querier, id string) (*Tenant, error) {
	t, err := db.One(ctx, q, (*Tenant).fields, `SELECT `+tenantColumns.String()+` FROM tenants WHERE id = $1`, id)
	if t == nil && err == nil {
		return nil, ErrNotFound
	}
	return t, err
}

// List returns a page of the tenants with these ids, or of all for nil, and the cursor of the next.
func List(ctx context.Context, q db.Querier, ids []string, page db.Page) ([]Tenant, value.Text, error) {
	var w db.Where
	w.In("id", ids)
	order := page.Seek(&w, "created_at", "id")
	tenants, err := db.All(ctx, q, (*Tenant).fields, `SELECT `+tenantColumns.String()+` FROM tenants WHERE `+w.String()+order, w.Args...)
	tenants, next := db.Cut(page, tenants, func(t *Tenant) (value.Time, string) { return t.CreatedAt, t.ID })
	return tenants, next, err
}
