package user

import (
	"context"

	"github.com/sojourn/sojourn/internal/db"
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
