package user

import (
	"context"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/input"
	"github.com/sojourn/sojourn/internal/value"
)

var searchable = db.Source[User]{Select: Columns.String(), From: "users", Fields: (*User).Fields, Attributes: db.Attributes{
	"id":            {Column: "id", Type: ""},
	"email":         {Column: "email", Type: ""},
	"name":          {Column: "name", Type: ""},
	"role":          {Column: "role", Type: ""},
	"banReason":     {Column: "ban_reason", Type: ""},
	"emailVerified": {Column: "email_verified", Type: false},
	"isAnonymous":   {Column: "is_anonymous", Type: false},
	"banned":        {Column: "banned", Type: false},
	"banExpires":    {Column: "ban_expires", Type: value.Time(0)},
	"createdAt":     {Column: "created_at", Type: value.Time(0)},
	"updatedAt":     {Column: "updated_at", Type: value.Time(0)},
}}

// Search returns the users of a realm that s asks for, and how many match in all.
func Search(ctx context.Context, q db.Querier, realm string, s db.Search) ([]User, int64, error) {
	var w db.Where
	w.And("realm = ?", realm)
	return searchable.Find(ctx, q, w, s)
}

// Filter narrows a list of users; an empty field matches everything.
type Filter struct {
	Realm   string
	Email   string   // from ParseEmail; it needs Realm
	Search  string   // part of an address or a name, or a whole id
	Tenants []string // only the members of these tenants
}

// List returns a page of users and the cursor of the next.
func List(ctx context.Context, q db.Querier, f Filter, page db.Page) ([]User, value.Text, error) {
	var w db.Where
	if f.Email == "" {
		w.Equal("realm", f.Realm)
	} else { // With the realm as a condition, the planner would pass over all its users.
		holders, err := allByEmail(ctx, q, f.Realm, f.Email)
		if err != nil {
			return nil, "", err
		}
		ids := []string{}
		for _, holder := range holders {
			ids = append(ids, holder.ID)
		}
		w.In("id", ids)
	}
	if f.Tenants != nil {
		w.And("id IN (SELECT user_id FROM members WHERE tenant_id = ANY(?))", f.Tenants)
	}
	if search := input.Trim(f.Search); search != "" {
		// Ids are looked up first, to spare each row of the pass a comparison.
		ids, err := db.Column[string](ctx, q, `SELECT id FROM users WHERE id IN ($1, $2)`, search, input.ID(search))
		if err != nil {
			return nil, "", err
		}
		matches := w.Contains(search, "search_text")
		if len(ids) > 0 {
			matches += ` OR id = ANY(` + w.Bind(ids) + `)`
		}
		w.And(matches)
	}
	order := page.Seek(&w, "created_at", "id")
	// The inner query needs only what the index users_by_age holds.
	users, err := db.All(ctx, q, (*User).Fields, selectUsers+`id IN (SELECT id FROM users WHERE `+w.String()+order+`) ORDER BY created_at DESC, id DESC`, w.Args...)
	users, next := db.Cut(page, users, func(u *User) (value.Time, string) { return u.CreatedAt, u.ID })
	return users, next, err
}
