package web

import (
	"net/http"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/secret"
)

const csrfHeader = "X-CSRF-Token"

var (
	errNullOrigin = fault.Forbidden.New("MISSING_OR_NULL_ORIGIN", "a browser must send the Origin of a trusted site with this request")
	errCSRFToken  = fault.Forbidden.New("INVALID_CSRF_TOKEN", "the %s header must repeat the csrf_token cookie", csrfHeader)
)

func safeMethod(method string) bool {
	return method == http.MethodGet || method == http.MethodHead || method == http.MethodOptions
}

// CheckCSRF refuses a state-changing request that another site may have made a browser send.
func (c *Call) CheckCSRF() error {
	if safeMethod(c.R.Method) {
		return nil
	}
	origin, site := c.R.Header.Get("Origin"), c.R.Header.Get("Sec-Fetch-Site")
	if origin == "null" || (origin == "" && (site == "cross-site" || site == "same-site")) {
		return errNullOrigin
	}
	if err := c.checkOrigin(origin); err != nil {
		return err
	}
	if !c.Config.CSRFToken || c.fromTrustedExpoApp() {
		return nil
	}
	// The management routes take the main realm's cookie whichever realm they act on.
	for _, realm := range []*Realm{c.Realm, c.mainRealm()} {
		if c.Cookie(realm.sessionCookie) != "" && c.repeatsCSRFCookie(realm) {
			return nil
		}
	}
	if c.Cookie(c.Realm.sessionCookie) == "" && (!c.RealmNamed || c.Cookie(c.mainRealm().sessionCookie) == "") {
		return nil
	}
	c.offerCSRFToken(c.Realm)
	return errCSRFToken
}

// repeatsCSRFCookie accepts any of the browser's cookies of that name, as a script cannot tell which is the newest.
func (c *Call) repeatsCSRFCookie(realm *Realm) bool {
	sent := c.R.Header.Get(csrfHeader)
	return slices.ContainsFunc(c.Cookies(realm.csrfCookie), func(token string) bool { return secret.Equal(sent, token) })
}

// checkOrigin refuses an origin that is not trusted. It accepts none at all, and the
// server's own pages under another of its names, as 127.0.0.1 is of localhost.
func (c *Call) checkOrigin(origin string) error {
	scheme, _, _ := strings.Cut(c.Config.BaseURL, "://")
	if origin == "" || c.TrustsURL(origin) || origin == scheme+"://"+c.R.Host {
		return nil
	}
	return fault.Forbidden.New("INVALID_ORIGIN", "the origin %.100q is not trusted: add it to trustedOrigins", origin)
}

// offerCSRFToken makes sure that the browser has a token. It is repeated in a
// header for apps on another origin, whose scripts cannot read the cookie.
func (c *Call) offerCSRFToken(realm *Realm) {
	if !c.Config.CSRFToken {
		return
	}
	token := c.Cookie(realm.csrfCookie)
	if token == "" {
		token = secret.NewToken()
		c.writeCookie(&http.Cookie{Name: realm.csrfCookie, Value: token})
	}
	c.W.Header().Set(csrfHeader, token)
}
