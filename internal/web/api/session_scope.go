package api

import (
	"cmp"
	"encoding/json"
	"slices"

	"github.com/sojourn/sojourn/internal/access"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/scope"
	"github.com/sojourn/sojourn/internal/value"
	"github.com/sojourn/sojourn/internal/web"
)

func mountScope(g *web.Group) {
	web.Handle(g, web.Route{Pattern: "POST /api/session/active-scope/{tableSlug}", ID: "setActiveScope", Access: web.SignedIn,
		Summary: "Pick the record in context"}, setActiveScope)
	web.Handle(g, web.Route{Pattern: "GET /api/session/active-scope/{tableSlug}", ID: "getActiveScope", Access: web.SignedIn, Nullable: true,
		Summary: "Get the pick, or null"}, getActiveScope)
	web.Handle(g, web.Route{Pattern: "DELETE /api/session/active-scope/{tableSlug}", ID: "clearActiveScope", Access: web.SignedIn,
		Summary: "Clear the pick"}, clearActiveScope)
	web.Handle(g, web.Route{Pattern: "GET /api/session/current-user", ID: "getCurrentUser", Access: web.Identified,
		Summary: "Get what $currentUser stands for"}, currentUser)
	web.Handle(g, web.Route{Pattern: "POST /api/session/resolve", ID: "resolve", Access: web.Identified, Strict: true,
		Summary: "Turn a table's rule and a filter into bound SQL"}, resolve)
}

type tablePath struct {
	Table string `json:"-" path:"tableSlug"`
}

type setScopeInput struct {
	tablePath
	RecordID any `json:"recordId" required:"true" doc:"A string or a number."`
}

type activeScope struct {
	Table    string `json:"tableSlug"`
	RecordID string `json:"recordId"`
}

// scopeLifetime outlasts a sliding session, so that its scope does not change by itself.
const scopeLifetime = 365 * value.Day

func setActiveScope(c *web.Call, in setScopeInput) (*activeScope, error) {
	recordID, err := parseRecordID(in.RecordID)
	if err := cmp.Or(c.Config.Scope.RequireScopeTable(in.Table), err); err != nil {
		return nil, err
	}
	assigned, err := access.Get(c.Context(), c.DB, c.Caller.UserID, in.Table, recordID)
	if err != nil {
		return nil, err
	}
	if assigned == nil {
		return nil, fault.Forbidden.New("RECORD_NOT_ASSIGNED", "you are not assigned to that record of %s", in.Table)
	}
	lifetime := scopeLifetime
	if c.Caller.Transient() {
		lifetime = 0
	}
	c.SetCookie(c.ScopeCookie(in.Table), recordID, lifetime)
	return &activeScope{in.Table, recordID}, nil
}

// parseRecordID takes a number too, as that is what many tables' ids are.
func parseRecordID(given any) (id string, err error) {
	switch given := given.(type) {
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

func getActiveScope(c *web.Call, in tablePath) (*activeScope, error) {
	if err := c.Config.Scope.RequireScopeTable(in.Table); err != nil {
		return nil, err
	}
	chosen := c.Cookie(c.ScopeCookie(in.Table))
	u, err := c.CurrentUser(c.Caller.Live)
	if err != nil || !slices.Contains(u.Assignments[in.Table], chosen) {
		return nil, err
	}
	return &activeScope{in.Table, chosen}, nil
}

func clearActiveScope(c *web.Call, in tablePath) (web.NoContent, error) {
	err := c.Config.Scope.RequireScopeTable(in.Table)
	if err == nil {
		c.ClearCookie(c.ScopeCookie(in.Table))
	}
	return web.NoContent{}, err
}

func currentUser(c *web.Call, _ web.None) (scope.User, error) { return c.CurrentUser(c.Caller.Live) }

func resolve(c *web.Call, in scope.Query) (scope.Resolution, error) {
	u, err := c.CurrentUser(c.Caller.Live)
	if err != nil {
		return scope.Resolution{}, err
	}
	return c.Config.Scope.Resolve(u, in)
}
