package web

import (
	"net/http"
	"net/url"
	"strings"

	"github.com/rs/cors"

	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/secret"
)

const csrfHeader = "X-CSRF-Token"

var (
	errNullOrigin = fault.Forbidden.New("MISSING_OR_NULL_ORIGIN", "a browser must send the Origin of a trusted site with this request")
	errCSRFToken  = fault.Forbidden.New("INVALID_CSRF_TOKEN", "the %s header must repeat the csrf_token cookie", csrfHeader)
)

func newCORS(s *Site) *cors.Cors {
	return cors.New(cors.Options{
		AllowOriginFunc:  s.TrustsURL,
		AllowedMethods:   methods,
		AllowedHeaders:   []string{"*"},
		ExposedHeaders:   []string{"Set-Auth-Token", "Set-Auth-Jwt", "Retry-After", csrfHeader},
		AllowCredentials: true,
		MaxAge:           600,
	})
}

// TrustsURL parses an absolute URL and compares its scheme, host and port with
// those of the server and of trustedOrigins.
func (s *Site) TrustsURL(text string) bool {
	u, err := url.Parse(text)
	if err != nil || u.Scheme == "" || u.User != nil || u.Opaque != "" {
		return false
	}
	host := strings.ToLower(u.Host)
	if port := u.Port(); (u.Scheme == "https" && port == "443") || (u.Scheme == "http" && port == "80") {
		host = strings.TrimSuffix(host, ":"+port)
	}
	if u.Scheme+"://"+host == s.Config.BaseURL {
		return true
	}
	for _, origin := range s.Config.TrustedOrigins {
		scheme, trusted, _ := strings.Cut(origin, "://")
		parent, wildcard := strings.CutPrefix(trusted, "*")
		// An app's own scheme, as in myapp://, has no host to compare.
		if scheme == u.Scheme && (trusted == "" || host == trusted || (wildcard && strings.HasSuffix(host, parent))) {
			return true
		}
	}
	return false
}

// CheckRedirect refuses a target that is neither a path here nor on a trusted
// origin, under a code such as INVALID_CALLBACK_URL. An empty target passes.
func (s *Site) CheckRedirect(field, code, target string) error {
	// Browsers read a backslash as a slash, and drop tabs and line ends.
	plain := !strings.Contains(target, `\`) && fault.Line(field, target, 2048) == nil
	local := strings.HasPrefix(target, "/") && !strings.HasPrefix(target, "//")
	if target == "" || (plain && (local || s.TrustsURL(target))) {
		return nil
	}
	return fault.Forbidden.New(code, "%s must be a path that starts with / or a URL on one of trustedOrigins", field)
}

// CheckCallback is CheckRedirect for the field callbackURL.
func (s *Site) CheckCallback(target string) error {
	return s.CheckRedirect("callbackURL", "INVALID_CALLBACK_URL", target)
}

func safeMethod(method string) bool {
	return method == http.MethodGet || method == http.MethodHead || method == http.MethodOptions
}

// CheckCSRF refuses a state-changing request that another site may have made a browser send.
func (c *Call) CheckCSRF() error {
	if safeMethod(c.R.Method) {
		return nil
	}
	origin, site := c.R.Header.Get("Origin"), c.R.Header.Get("Sec-Fetch-Site")
	switch {
	case origin == "null", origin == "" && (site == "cross-site" || site == "same-site"):
		return errNullOrigin
	case origin != "" && !c.TrustsURL(origin) && !c.isOwnOrigin(origin):
		return fault.Forbidden.New("INVALID_ORIGIN", "the origin %.100q is not trusted: add it to trustedOrigins", origin)
	}
	if !c.Config.CSRFToken {
		return nil
	}
	// The management routes take the main realm's cookie whichever realm they act on.
	for _, realm := range []*Realm{c.Realm, c.mainRealm()} {
		if c.Cookie(realm.sessionCookie) != "" && secret.Equal(c.R.Header.Get(csrfHeader), c.Cookie(realm.csrfCookie)) {
			return nil
		}
	}
	if c.Cookie(c.Realm.sessionCookie) == "" && (!c.RealmNamed || c.Cookie(c.mainRealm().sessionCookie) == "") {
		return nil
	}
	c.offerCSRFToken(c.Realm)
	return errCSRFToken
}

// isOwnOrigin recognises the server's own pages under another of its names, as 127.0.0.1 is of localhost.
func (c *Call) isOwnOrigin(origin string) bool {
	scheme, _, _ := strings.Cut(c.Config.BaseURL, "://")
	return origin == scheme+"://"+c.R.Host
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
