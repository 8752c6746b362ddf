package web

import (
	"cmp"
	"net/url"
	"slices"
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
func (c *Call) Bearer() string { return c.credentialOf("Bearer") }

// credentialOf returns the credential in the Authorization header if it has that scheme, or "".
func (c *Call) credentialOf(scheme string) string {
	given, credential, _ := strings.Cut(c.R.Header.Get("Authorization"), " ")
	if !strings.EqualFold(given, scheme) {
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
	bound := c.dpopToken()
	bearer := cmp.Or(bound, c.Bearer())
	if strings.Count(bearer, ".") == 2 {
		if caller, err := c.authenticateByJWT(realm, bearer, bound != ""); !token.IsForeign(err) {
			return caller, err
		}
	} else if signed := c.signedBearer(); signed != "" {
		l, err := c.checkCookie(realm, signed)
		if err != nil {
			return Caller{}, err
		}
		return Caller{l, ViaBearer}, nil
	}
	// A bearer token that is not ours may be meant for the app behind a proxy.
	cookies := c.Cookies(realm.sessionCookie)
	if len(cookies) == 0 && bearer != "" {
		return Caller{}, token.ErrForeign
	}
	return c.authenticateByCookie(realm, cookies)
}

// signedBearer returns the bearer credential if it is a cookie's value, percent-encoded or not.
func (c *Call) signedBearer() string {
	signed, _ := url.PathUnescape(c.Bearer())
	if _, ok := c.Secrets.Verify(signed); ok {
		return signed
	}
	return ""
}

// SignOut ends the sessions that the request came with, if any, and clears the cookies.
func (c *Call) SignOut() error {
	// The browser may hold the session's new token by now, which a stale tab must not remove.
	if stale, err := c.holdsOnlyReplacedTokens(); stale || err != nil {
		return err
	}
	if c.Bearer() != "" || c.dpopToken() != "" {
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
	// This includes an admin's own session, if they sign out while impersonating.
	held := c.Sessions.Holding(c.heldSessions()...)
	held.Realm = c.Realm.Name
	if err := c.Sessions.SignOut(c.Context(), held); err != nil {
		return err
	}
	c.ClearSessionCookies()
	return nil
}

// holdsOnlyReplacedTokens reports whether the request has a session cookie, and each has since been given a new token.
func (c *Call) holdsOnlyReplacedTokens() (bool, error) {
	cookies := slices.DeleteFunc(c.Cookies(c.Realm.sessionCookie), c.isUnsigned)
	for _, cookie := range cookies[:min(len(cookies), maxCookiesChecked)] {
		if replaced, err := c.Sessions.WasReplaced(c.Context(), c.Realm.Name, cookie); !replaced || err != nil {
			return false, err
		}
	}
	return len(cookies) > 0, nil
}
