// Package betterauth serves the core of Better Auth's protocol: passwords, the user and their sessions.
package betterauth

import (
	"cmp"
	"net/http"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/signin/emailpassword"
	"github.com/sojourn/sojourn/internal/web"
)

// Mount adds the routes to every realm.
func Mount(site *web.Site, method emailpassword.Method) {
	p := passwords{method}
	site.Auth("POST /sign-up/email", p.signUp)
	site.Auth("POST /sign-in/email", p.signIn)
	site.Auth("POST /change-password", web.WithCaller(p.change))
	site.Auth("POST /update-user", web.WithCaller(updateUser))
	site.Auth("GET /get-session", getSession)
	site.Auth("GET /list-sessions", web.WithCaller(listSessions))
	site.Auth("POST /revoke-session", web.WithCaller(revokeSession))
	site.Auth("POST /revoke-other-sessions", web.WithCaller(revokeOtherSessions))
	site.Auth("POST /revoke-sessions", web.WithCaller(revokeSessions))
	site.Auth("POST /sign-out", signOut)
	site.Auth("GET /ok", func(c *web.Call) error { return c.OK(map[string]bool{"ok": true}) })
}

func getSession(c *web.Call) error {
	caller, err := c.MaybeCaller()
	if err != nil {
		return err
	}
	if caller.Live == nil {
		return c.OK(nil)
	}
	return c.Write(http.StatusOK, web.CurrentOf(caller.Live))
}

func listSessions(c *web.Call, caller web.Caller) error {
	sessions, err := c.Sessions.OfUser(c.Context(), caller.UserID)
	if err != nil {
		return err
	}
	return c.OK(web.ViewsOf(sessions))
}

// revokeSession says the same of a session that is someone else's as of one that does not exist.
func revokeSession(c *web.Call, caller web.Caller) error {
	var body struct {
		ID    string `json:"id"`
		Token string `json:"token"`
	}
	if err := c.Decode(&body); err != nil {
		return err
	}
	if err := fault.Required("id or token", cmp.Or(body.ID, body.Token)); err != nil {
		return err
	}
	id := cmp.Or(body.ID, session.IDFromHandle(body.Token))
	which := session.Selection{IDs: []string{id}}
	if id == "" { // what sign-in returned as the token will do as well
		which = c.Sessions.Holding(body.Token)
	}
	return revoke(c, caller, which)
}

func revokeSessions(c *web.Call, caller web.Caller) error {
	return revoke(c, caller, session.Selection{})
}

func revoke(c *web.Call, caller web.Caller, which session.Selection) error {
	which.UserID = caller.UserID
	ended, err := db.Transact(c.Context(), c.DB, func(tx *db.Tx) ([]session.Session, error) {
		return c.Sessions.End(c.Context(), tx, which, session.Cause{Reason: session.ManualRevoke, Actor: caller.Actor()})
	})
	if err != nil {
		return err
	}
	for _, s := range ended {
		if s.ID == caller.ID && caller.Via == web.ViaCookie {
			c.ClearSessionCookies()
		}
	}
	return c.OK(web.Status)
}

func revokeOtherSessions(c *web.Call, caller web.Caller) error {
	err := c.DB.Write(c.Context(), func(tx *db.Tx) error {
		return c.Sessions.EndOthers(c.Context(), tx, &caller.Session, session.ManualRevoke)
	})
	if err != nil {
		return err
	}
	return c.OK(web.Status)
}

func signOut(c *web.Call) error {
	if err := c.SignOut(); err != nil {
		return err
	}
	return c.OK(web.Success)
}
