package admin

import (
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/web"
)

// listSessions includes the impersonated ones, which the user's own list leaves out.
func listSessions(c call, u *user.User) error {
	sessions, _, err := c.Sessions.List(c.Context(), session.Filter{Users: []string{u.ID}}, db.Page{Limit: db.MaxPageSize})
	if err != nil {
		return err
	}
	return c.OK(struct {
		Sessions []web.SessionView `json:"sessions"`
	}{web.ViewsOf(sessions)})
}

func revokeSession(c call) error {
	var body struct {
		Token string `json:"sessionToken"`
	}
	if err := c.Decode(&body); err != nil {
		return err
	}
	if err := fault.Required("sessionToken", body.Token); err != nil {
		return err
	}
	if id := session.IDFromHandle(body.Token); id != "" {
		return revoke(c, session.Selection{IDs: []string{id}})
	}
	return revoke(c, c.Sessions.Holding(body.Token))
}

func revokeSessions(c call, u *user.User) error { return revoke(c, session.Selection{UserID: u.ID}) }

func revoke(c call, which session.Selection) error {
	which.Realm = c.Realm.Name
	if _, err := c.Sessions.EndAll(c.Context(), which, session.Cause{Reason: session.ManualRevoke, Actor: c.actor()}); err != nil {
		return err
	}
	return c.OK(web.Success)
}
