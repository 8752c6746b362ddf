package web

import (
	"slices"

	"github.com/sojourn/sojourn/internal/access"
	"github.com/sojourn/sojourn/internal/scope"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/value"
)

// ScopeCookie names the cookie that holds the record a user has in context. It
// only picks among the user's rows of user_access, so it needs no signature.
func (c *Call) ScopeCookie(table string) string {
	return c.Realm.CookieStem + "_active_assignment_" + table
}

// CurrentUser returns what $currentUser stands for in a call. A cookie that
// names none of the user's records is dropped, and their first-granted one stands in.
func (c *Call) CurrentUser(l *session.Live) (scope.User, error) {
	u := scope.User{
		ID: l.UserID, Email: l.User.Email, Role: l.User.Role,
		Assignments: map[string][]string{}, ActiveAssignment: map[string]value.Text{},
	}
	tables := c.Config.Scope.ScopeTables()
	assignments, err := access.OfUser(c.Context(), c.DB, l.UserID, tables)
	if err != nil {
		return scope.User{}, err
	}
	for _, a := range assignments {
		u.Assignments[a.Table] = append(u.Assignments[a.Table], a.RecordID)
	}
	for _, table := range tables {
		records, active := u.Assignments[table], c.Cookie(c.ScopeCookie(table))
		if !slices.Contains(records, active) {
			c.DropCookie(c.ScopeCookie(table))
			if active = ""; len(records) > 0 {
				active = records[0]
			}
		}
		u.Assignments[table], u.ActiveAssignment[table] = append([]string{}, records...), value.Text(active)
	}
	return u, nil
}
