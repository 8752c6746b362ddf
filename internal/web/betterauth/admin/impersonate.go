package admin

import (
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/value"
	"github.com/sojourn/sojourn/internal/web"
)

func mountImpersonation(g *web.Group) {
	web.Handle(g, web.Route{Pattern: "POST /admin/impersonate-user", ID: "impersonate",
		Access: adminsOnly("IMPERSONATE_USERS").WithoutJWT(errNeedsCookie), Summary: "Act as a user"}, impersonate)
	web.Handle(g, web.Route{Pattern: "POST /admin/stop-impersonating", ID: "stopImpersonating", Access: web.MaybeSignedIn,
		Summary: "Return to the admin's own session"}, stopImpersonating)
}

var (
	errNeedsCookie      = fault.Forbidden.New("COOKIE_SESSION_REQUIRED", "impersonation needs a cookie session to return to, not an access token")
	errNotImpersonating = fault.Invalid.New("NOT_IMPERSONATING", "this session is not impersonating anyone")
)

// impersonate gives the browser a session of the user, and keeps the admin's own in a second cookie.
func impersonate(c *web.Call, in userRef) (*web.Current, error) {
	target, err := in.find(c)
	if err != nil {
		return nil, err
	}
	impersonated, err := c.Accounts.Impersonate(c.Context(), &c.Caller.Session, target.ID, c.CookieRequest())
	if err != nil {
		return nil, err
	}
	var lifetime value.Duration
	if !c.Caller.Transient() {
		lifetime = c.Caller.ExpiresAt.Sub(c.Caller.At)
	}
	c.SetCookie(c.Realm.AdminCookie, c.Caller.Credential, lifetime)
	c.SetSessionCookies(impersonated)
	return web.CurrentOf(impersonated), nil
}

// stopImpersonating also brings back an admin whose impersonated session has already expired.
func stopImpersonating(c *web.Call, _ web.None) (*web.Current, error) {
	if c.Caller.Live != nil && c.Caller.ImpersonatedBy == "" {
		return nil, errNotImpersonating
	}
	own, ownErr := c.AdminSession()
	if ownErr != nil && !fault.Is(ownErr, fault.Unauthorized) {
		return nil, ownErr
	}
	if c.Caller.Live != nil {
		if err := c.Sessions.SignOut(c.Context(), session.Selection{IDs: []string{c.Caller.ID}}); err != nil {
			return nil, err
		}
		c.ClearSessionCookies()
	}
	if ownErr != nil {
		c.DropCookie(c.Realm.AdminCookie)
		return nil, ownErr
	}
	c.SetSessionCookies(own)
	return web.CurrentOf(own), nil
}
