package admin

import (
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
	"github.com/sojourn/sojourn/internal/web"
)

const impersonateUsers = "IMPERSONATE_USERS"

var (
	errTargetIsAdmin    = fault.Forbidden.New("YOU_CANNOT_IMPERSONATE_ADMINS", "an admin cannot be impersonated")
	errNeedsCookie      = fault.Forbidden.New("COOKIE_SESSION_REQUIRED", "impersonation needs a cookie session to return to, not an access token")
	errNotImpersonating = fault.Invalid.New("NOT_IMPERSONATING", "this session is not impersonating anyone")
)

// impersonate gives the browser a session of the user, and keeps the admin's own in a second cookie.
func impersonate(c call, target *user.User) error {
	if c.admin.Via == web.ViaJWT {
		return errNeedsCookie
	}
	req := c.CookieRequest()
	req.UserID, req.Method, req.Impersonator, req.Replaces = target.ID, session.MethodImpersonation, &c.admin.Session, ""
	borrowed, err := db.Transact(c.Context(), c.DB, func(tx *db.Tx) (*session.Live, error) {
		borrowed, err := c.Sessions.Open(c.Context(), tx, req)
		if err != nil {
			return nil, err
		}
		// Both users are locked now, so a change of either's role comes before this or ends the session.
		admin, err := user.Get(c.Context(), tx, c.admin.UserID)
		switch {
		case err != nil:
			return nil, err
		case !admin.HasRole(user.RoleAdmin):
			return nil, notAllowedTo(impersonateUsers)
		case borrowed.User.HasRole(user.RoleAdmin):
			return nil, errTargetIsAdmin
		}
		return borrowed, nil
	})
	if err != nil {
		return err
	}
	var lifetime value.Duration
	if !c.admin.Transient() {
		lifetime = c.admin.ExpiresAt.Sub(c.admin.At)
	}
	c.SetCookie(c.Realm.AdminCookie, c.admin.Credential, lifetime)
	c.SetSessionCookies(borrowed)
	return c.OK(web.CurrentOf(borrowed))
}

// stopImpersonating also brings an admin back whose borrowed session has already run out.
func stopImpersonating(c *web.Call) error {
	borrowed, err := c.MaybeCaller()
	if err != nil {
		return err
	}
	if borrowed.Live != nil && borrowed.ImpersonatedBy == "" {
		return errNotImpersonating
	}
	own, ownErr := c.Sessions.Check(c.Context(), c.Realm.Name, c.Cookie(c.Realm.AdminCookie))
	if ownErr != nil && !fault.Is(ownErr, fault.Unauthorized) {
		return ownErr
	}
	if borrowed.Live != nil {
		if err := c.Sessions.SignOut(c.Context(), session.Selection{IDs: []string{borrowed.ID}}); err != nil {
			return err
		}
		c.ClearSessionCookies()
	}
	if ownErr != nil {
		c.DropCookie(c.Realm.AdminCookie)
		return ownErr
	}
	c.SetSessionCookies(own)
	return c.OK(web.CurrentOf(own))
}
