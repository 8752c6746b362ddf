package betterauth

import (
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/web"
)

func mountSessions(g *web.Group) {
	web.Handle(g, web.Route{Pattern: "GET /get-session", ID: "getSession", Access: web.MaybeIdentified, Nullable: true,
		Summary: "Get the session and its user, or null"}, getSession)
	web.Handle(g, web.Route{Pattern: "GET /list-sessions", ID: "listOwnSessions", Access: web.SignedIn,
		Summary: "List one's own live sessions"}, listSessions)
	web.Handle(g, web.Route{Pattern: "POST /revoke-session", ID: "revokeOwnSession", Access: web.SignedIn.FreshIfStrict(),
		Summary: "End one of one's own sessions, by id or token"}, revokeSession)
	web.Handle(g, web.Route{Pattern: "POST /revoke-other-sessions", ID: "revokeOtherSessions", Access: web.SignedIn.FreshIfStrict(),
		Summary: "End all of one's sessions but this"}, revokeOtherSessions)
	web.Handle(g, web.Route{Pattern: "POST /revoke-sessions", ID: "revokeOwnSessions", Access: web.SignedIn.FreshIfStrict(),
		Summary: "End all of one's sessions"}, revokeSessions)
	web.Handle(g, web.Route{Pattern: "POST /sign-out", ID: "signOut", Access: web.Anyone,
		Summary: "End the session of the cookie or the bearer token, if there is one"}, signOut)
}

func getSession(c *web.Call, _ web.None) (*web.Current, error) {
	if c.Caller.Live == nil {
		return nil, nil
	}
	if c.Config.JWTHeader {
		if err := setJWTHeader(c); err != nil {
			return nil, err
		}
	}
	return web.CurrentOf(c.Caller.Live), nil
}

func listSessions(c *web.Call, _ web.None) ([]web.SessionView, error) {
	sessions, err := c.Sessions.OfUser(c.Context(), c.Caller.UserID)
	return web.ViewsOf(sessions), err
}

type revokeInput struct {
	ID    string `json:"id"`
	Token string `json:"token"`
}

// revokeSession gives the same reply for someone else's session as for one that does not exist.
func revokeSession(c *web.Call, in revokeInput) (web.Status, error) {
	if in.ID == "" && in.Token == "" {
		return web.Status{}, fault.Field("id or token", "is required")
	}
	if in.ID != "" {
		return revokeOwn(c, session.Selection{IDs: []string{in.ID}})
	}
	return revokeOwn(c, c.Sessions.Named(in.Token))
}

func revokeSessions(c *web.Call, _ web.None) (web.Status, error) {
	return revokeOwn(c, session.Selection{})
}

func revokeOwn(c *web.Call, which session.Selection) (web.Status, error) {
	which.UserID = c.Caller.UserID
	ended, err := db.Transact(c.Context(), c.DB, func(tx *db.Tx) ([]session.Session, error) {
		return c.Sessions.End(c.Context(), tx, which, session.Cause{Reason: session.ManualRevoke, Actor: c.Caller.Actor()})
	})
	for _, s := range ended {
		if s.ID == c.Caller.ID && c.Caller.Via == web.ViaCookie {
			c.ClearSessionCookies()
		}
	}
	return web.Done(err)
}

func revokeOtherSessions(c *web.Call, _ web.None) (web.Status, error) {
	return web.Done(c.DB.Write(c.Context(), func(tx *db.Tx) error {
		return c.Sessions.EndOthers(c.Context(), tx, &c.Caller.Session, session.ManualRevoke)
	}))
}

func signOut(c *web.Call, _ web.None) (web.Success, error) { return web.Succeeded(c.SignOut()) }
