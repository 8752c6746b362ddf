package org

import (
	"context"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
)

// MemberWithUser is a member as the others see them. They see those of their own realm alone.
type MemberWithUser struct {
	Member
	User struct {
		ID    string     `json:"id"`
		Name  string     `json:"name"`
		Email string     `json:"email"`
		Image value.Text `json:"image"`
	} `json:"user"`
}

func (c *MemberWithUser) fields() []any {
	return append(c.Member.fields(), &c.User.ID, &c.User.Name, &c.User.Email, &c.User.Image)
}

var roster = db.Source[MemberWithUser]{
	Select: memberColumns.Of("m") + `, u.id, u.name, u.email, u.image`,
	From:   `members m JOIN users u ON u.id = m.user_id`,
	Fields: (*MemberWithUser).fields,
	Attributes: db.Attributes{
		"id":             {Column: "m.id", Type: ""},
		"organizationId": {Column: "m.tenant_id", Type: ""},
		"userId":         {Column: "m.user_id", Type: ""},
		"role":           {Column: "m.role", Type: ""},
		"createdAt":      {Column: "m.created_at", Type: value.Time(0)},
		"name":           {Column: "u.name", Type: ""},
		"email":          {Column: "u.email", Type: ""},
	},
}

// Roster is the members that one tenant has in one realm.
type Roster struct{ TenantID, Realm string }

func (r Roster) where() (w db.Where) {
	w.And("m.tenant_id = ? AND u.realm = ?", r.TenantID, r.Realm)
	return w
}

// Search returns the members that s asks for, and how many match in all.
func (r Roster) Search(ctx context.Context, q db.Querier, s db.Search) ([]MemberWithUser, int64, error) {
	return roster.Find(ctx, q, r.where(), s)
}

// Find returns the member whose id, userId or email (as attribute says) is key, or nil.
func (r Roster) Find(ctx context.Context, q db.Querier, attribute, key string) (*MemberWithUser, error) {
	if attribute == "email" {
		u, err := user.ByEmail(ctx, q, r.Realm, key)
		if err != nil || u == nil {
			return nil, err
		}
		attribute, key = "userId", u.ID
	}
	w := r.where()
	w.And(roster.Attributes[attribute].Column+" = ?", key)
	return db.One(ctx, q, roster.Fields, `SELECT `+roster.Select+` FROM `+roster.From+` WHERE `+w.String(), w.Args...)
}

// Shared reports whether the tenant has members in another realm too.
func (r Roster) Shared(ctx context.Context, q db.Querier) (bool, error) {
	found, err := db.Count(ctx, q, `SELECT 1 FROM `+roster.From+` WHERE m.tenant_id = $1 AND u.realm <> $2 LIMIT 1`, r.TenantID, r.Realm)
	return found > 0, err
}

// UserIDs lists a tenant's members, of every realm.
func UserIDs(ctx context.Context, q db.Querier, tenantID string) ([]string, error) {
	return db.Column[string](ctx, q, `SELECT user_id FROM members WHERE tenant_id = $1`, tenantID)
}
