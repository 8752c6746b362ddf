// Package activescope serves the record that a user has in context, and the
// filters that follow from it. The choice is a cookie and the right is a row of
// user_access: the cookie is only ever a pick among the rows, so it needs no signature.
package activescope

import (
	"encoding/json"
	"slices"

	"github.com/sojourn/sojourn/internal/access"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/scope"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/value"
	"github.com/sojourn/sojourn/internal/web"
)

// Mount adds the routes.
func Mount(site *web.Site) {
	site.Route("POST /api/session/active-scope/{tableSlug}", onTable(choose))
	site.Route("GET /api/session/active-scope/{tableSlug}", onTable(show))
	site.Route("DELETE /api/session/active-scope/{tableSlug}", onTable(forget))
	site.Route("GET /api/session/current-user", web.WithCaller(showUser))
	site.Route("POST /api/session/resolve", web.WithCaller(resolve))
}

func cookieName(c *web.Call, table string) string {
	return c.Realm.CookieStem + "_active_assignment_" + table
}

// CurrentUser returns what $currentUser stands for in a call. A cookie that
// names none of the user's records is dropped, and their first-granted one stands in.
func CurrentUser(c *web.Call, l *session.Live) (scope.User, error) {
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
		records, active := u.Assignments[table], c.Cookie(cookieName(c, table))
		if !slices.Contains(records, active) {
			c.DropCookie(cookieName(c, table))
			if active = ""; len(records) > 0 {
				active = records[0]
			}
		}
		u.Assignments[table], u.ActiveAssignment[table] = append([]string{}, records...), value.Text(active)
	}
	return u, nil
}

func showUser(c *web.Call, caller web.Caller) error {
	u, err := CurrentUser(c, caller.Live)
	if err != nil {
		return err
	}
	return c.OK(u)
}

func resolve(c *web.Call, caller web.Caller) error {
	var query scope.Query
	if err := c.DecodeStrict(&query); err != nil {
		return err
	}
	u, err := CurrentUser(c, caller.Live)
	if err != nil {
		return err
	}
	resolution, err := c.Config.Scope.Resolve(u, query)
	if err != nil {
		return err
	}
	return c.OK(resolution)
}

func onTable(h func(c *web.Call, caller web.Caller, table string) error) web.Handler {
	return web.WithCaller(func(c *web.Call, caller web.Caller) error {
		table := c.R.PathValue("tableSlug")
		if err := c.Config.Scope.RequireScopeTable(table); err != nil {
			return err
		}
		return h(c, caller, table)
	})
}

type choice struct {
	Table    string `json:"tableSlug"`
	RecordID string `json:"recordId"`
}

// choiceLifetime outlasts a sliding session, so that its scope does not change by itself.
const choiceLifetime = 365 * value.Day

func choose(c *web.Call, caller web.Caller, table string) error {
	recordID, err := decodeRecordID(c)
	if err != nil {
		return err
	}
	assigned, err := access.Get(c.Context(), c.DB, caller.UserID, table, recordID)
	if err != nil {
		return err
	}
	if assigned == nil {
		return fault.Forbidden.New("RECORD_NOT_ASSIGNED", "you are not assigned to that record of %s", table)
	}
	lifetime := choiceLifetime
	if caller.Transient() {
		lifetime = 0
	}
	c.SetCookie(cookieName(c, table), recordID, lifetime)
	return c.OK(choice{table, recordID})
}

// decodeRecordID takes a number too, as that is what many tables' ids are.
func decodeRecordID(c *web.Call) (id string, err error) {
	var body struct {
		RecordID any `json:"recordId"`
	}
	if err := c.Decode(&body); err != nil {
		return "", err
	}
	switch given := body.RecordID.(type) {
	case nil:
	case string:
		id = given
	case json.Number:
		id = given.String()
	default:
		return "", fault.Field("recordId", "must be a string or a number")
	}
	return id, access.ValidateRecordID(id)
}

func show(c *web.Call, caller web.Caller, table string) error {
	chosen := c.Cookie(cookieName(c, table))
	u, err := CurrentUser(c, caller.Live)
	if err != nil {
		return err
	}
	if !slices.Contains(u.Assignments[table], chosen) {
		return c.OK(nil)
	}
	return c.OK(choice{table, chosen})
}

func forget(c *web.Call, _ web.Caller, table string) error {
	c.ClearCookie(cookieName(c, table))
	return c.NoContent()
}
