package org

import (
	"context"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/input"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
)

// UsersAmong returns the users with these ids who belong to one of the tenants, or all of them for nil.
func UsersAmong(ctx context.Context, q db.Querier, ids, tenants []string) ([]user.User, error) {
	var w db.Where
	w.And("u.id = ANY(?)", ids)
	if tenants != nil {
		w.And("EXISTS (SELECT 1 FROM members m WHERE m.user_id = u.id AND m.tenant_id = ANY(?))", tenants)
	}
	return db.All(ctx, q, (*user.User).Fields, `SELECT `+user.Columns.Of("u")+` FROM users u WHERE `+w.String(), w.Args...)
}

// List returns a page of the tenants with these ids, or of all for nil, and the
// cursor of the next. A text that is not empty must be in the name or the slug.
func List(ctx context.Context, q db.Querier, ids []string, text string, page db.Page) ([]Tenant, value.Text, error) {
	var w db.Where
	w.In("id", ids)
	if text = input.Trim(text); text != "" {
		w.And(`id IN (` + w.Bind(text) + `, ` + w.Bind(input.ID(text)) + `) OR ` + w.Contains(text, `lower(name || ' ' || slug)`))
	}
	order := page.Seek(&w, "created_at", "id")
	tenants, err := db.All(ctx, q, (*Tenant).fields, `SELECT `+tenantColumns.String()+` FROM tenants WHERE `+w.String()+order, w.Args...)
	tenants, next := db.Cut(page, tenants, func(t *Tenant) (value.Time, string) { return t.CreatedAt, t.ID })
	return tenants, next, err
}
