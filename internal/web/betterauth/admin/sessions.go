package admin

import (
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/web"
)

func mountSessions(g *web.Group) {
	web.Handle(g, web.Route{Pattern: "POST /admin/list-user-sessions", ID: "adminListSessions", Access: adminsOnly("LIST_USERS_SESSIONS"),
		Summary: "List a user's live sessions"}, listSessions)
	web.Handle(g, web.Route{Pattern: "POST /admin/revoke-user-session", ID: "adminRevokeSession", Access: adminsOnly("REVOKE_USERS_SESSIONS"),
		Summary: "End a session"}, revokeSession)
	web.Handle(g, web.Route{Pattern: "POST /admin/revoke-user-sessions", ID: "adminRevokeSessions", Access: adminsOnly("REVOKE_USERS_SESSIONS"),
		Summary: "End a user's sessions"}, revokeSessions)
}

type sessionList struct {
	Sessions []web.SessionView `json:"sessions"`
}

// listSessions includes the impersonated ones, which the user's own list leaves out.
func listSessions(c *web.Call, in userRef) (*sessionList, error) {
	u, err := in.find(c)
	if err != nil {
		return nil, err
	}
	sessions, _, err := c.Sessions.List(c.Context(), session.Filter{Users: []string{u.ID}}, db.Page{Limit: db.MaxPageSize})
	return &sessionList{web.ViewsOf(sessions)}, err
}

type revokeInput struct {
	Token string `json:"sessionToken" required:"true"`
}

func revokeSession(c *web.Call, in revokeInput) (web.Success, error) {
	if err := fault.Required("sessionToken", in.Token); err != nil {
		return web.Success{}, err
	}
	return revoke(c, c.Sessions.Named(in.Token))
}

func revokeSessions(c *web.Call, in userRef) (web.Success, error) {
	u, err := in.find(c)
	if err != nil {
		return web.Success{}, err
	}
	return revoke(c, session.Selection{UserID: u.ID})
}

func revoke(c *web.Call, which session.Selection) (web.Success, error) {
	which.Realm = c.Realm.Name
	_, err := c.Sessions.EndAll(c.Context(), which, session.Cause{Reason: session.ManualRevoke, Actor: actor(c)})
	return web.Succeeded(err)
}
