package web

import (
	"net/url"
	"strings"

	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/token"
)

// Via says how a caller presented their session.
type Via int

// The ways to present a session.
const (
	ViaCookie Via = iota
	ViaBearer     // the cookie's value, in the Authorization header
	ViaJWT        // an access token
)

// Caller is the session that a request came with.
type Caller struct {
	*session.Live
	Via Via
}

// Delegated reports whether the caller came with the JWT of a cookie session.
// A browser shows that to other services, so its holder need not be the user.
func (c Caller) Delegated() bool { return c.Via == ViaJWT && c.Kind == session.Cookie }

// Bearer returns the credential in the Authorization header, or "".
func (c *Call) Bearer() string {
	scheme, credential, _ := strings.Cut(c.R.Header.Get("Authorization"), " ")
	if !strings.EqualFold(scheme, "Bearer") {
		return ""
	}
	return strings.TrimSpace(credential)
}

// Authenticate checks the request's session in the call's realm. With none it
// returns a fault.Unauthorized, which says why if the session has ended.
// A route needs it only where its Access is Anyone.
func (c *Call) Authenticate() (Caller, error) { return c.authenticateIn(c.Realm) }

// AuthenticateIfAny is Authenticate with no error for a visitor, whose Live is nil.
func (c *Call) AuthenticateIfAny() (Caller, error) {
	caller, err := c.Authenticate()
	if fault.Is(err, fault.Unauthorized) {
		return Caller{}, nil
	}
	return caller, err
}

func (c *Call) authenticateIn(realm *Realm) (Caller, error) {
	bearer := c.Bearer()
	if strings.Count(bearer, ".") == 2 {
		if l, _, err := c.Tokens.Check(c.Context(), realm.Name, bearer); !token.IsForeign(err) {
			return Caller{l, ViaJWT}, err
		}
	} else if signed := c.signedBearer(); signed != "" {
		l, err := c.Sessions.Check(c.Context(), realm.Name, signed)
		return Caller{l, ViaBearer}, err
	}
	// A bearer token that is not ours may be meant for the app behind a proxy.
	cookie := c.Cookie(realm.sessionCookie)
	if cookie == "" && bearer != "" {
		return Caller{}, token.ErrForeign
	}
	l, err := c.Sessions.Check(c.Context(), realm.Name, cookie)
	c.syncCookies(realm, l, err)
	return Caller{l, ViaCookie}, err
}

// signedBearer returns the bearer credential if it is a cookie's value, percent-encoded or not.
func (c *Call) signedBearer() string {
	signed, _ := url.PathUnescape(c.Bearer())
	if _, ok := c.Secrets.Verify(signed); ok {
		return signed
	}
	return ""
}

// syncCookies brings the browser's cookies in line with what a check found.
func (c *Call) syncCookies(realm *Realm, l *session.Live, err error) {
	switch {
	case err == nil:
		// Not only at the renewal itself: a back end may have made that check, and dropped the header.
		if l.Renewed() {
			c.writeCookie(realm.session(l))
		}
		// The hint ends with the browser, and the session may not.
		if c.R.Header["Sec-Fetch-Site"] != nil && c.Cookie(realm.hintCookie) == "" {
			c.writeCookie(realm.hint())
		}
		c.offerCSRFToken(realm)
	case session.ReasonOf(err) == session.Replaced, fault.As(err) == session.ErrTokenReplaced:
		// The request crossed a sign-in or a change of credentials, whose cookie the browser now holds under the same name.
	case session.ReasonOf(err) != "":
		c.clearSession(realm)
	case fault.Is(err, fault.Unauthorized) && c.Cookie(realm.hintCookie) != "":
		c.clearHint(realm) // a cookie of another secret stays, as that secret may come back
	}
}

// SignOut ends the sessions that the request came with, if any, and clears the cookies.
func (c *Call) SignOut() error {
	// The browser may hold the session's new token by now, which a stale tab must not remove.
	if replaced, err := c.Sessions.WasReplaced(c.Context(), c.Realm.Name, c.Cookie(c.Realm.sessionCookie)); replaced || err != nil {
		return err
	}
	held := c.Sessions.Holding(c.Cookie(c.Realm.sessionCookie))
	if c.Bearer() != "" {
		caller, err := c.AuthenticateIfAny()
		if err != nil {
			return err
		}
		if caller.Live != nil && caller.Via != ViaCookie && !caller.Delegated() {
			if err := c.Sessions.SignOut(c.Context(), session.Selection{IDs: []string{caller.ID}}); err != nil {
				return err
			}
		}
	}
	// An admin who signs out while impersonating leaves no session of their own behind.
	for _, which := range []session.Selection{held, c.Sessions.Holding(c.Cookie(c.Realm.AdminCookie))} {
		which.Realm = c.Realm.Name
		if err := c.Sessions.SignOut(c.Context(), which); err != nil {
			return err
		}
	}
	c.ClearSessionCookies()
	return nil
}
