// Package methods serves every way of signing in but the password itself, for
// browsers under Better Auth's paths and for apps under /api/v1/login.
package methods

import (
	"net/http"
	"net/url"
	"strings"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/secret"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/signin"
	"github.com/sojourn/sojourn/internal/signin/anonymous"
	"github.com/sojourn/sojourn/internal/signin/emailotp"
	"github.com/sojourn/sojourn/internal/signin/emailpassword"
	"github.com/sojourn/sojourn/internal/signin/sso"
	"github.com/sojourn/sojourn/internal/value"
	"github.com/sojourn/sojourn/internal/web"
	"github.com/sojourn/sojourn/internal/web/api"
)

// Mount adds the routes. Those of a method that is off are there too, and say how to turn it on.
func Mount(site *web.Site, door *signin.Service, providers sso.Providers) {
	accounts{emailpassword.Method{Service: door}}.mount(site)
	codes{emailotp.Method{Service: door}}.mount(site)
	guests{anonymous.Method{Service: door}}.mount(site)
	newPasskeys(site, door).mount(site)
	federation{sso.Method{Service: door, Providers: providers}}.mount(site)

	site.Auth("GET /token", web.WithCaller(issueJWT))
	site.Auth("GET /jwks", api.KeySet)
}

// replyTokens ends a login by an app.
func replyTokens(c *web.Call, l *session.Live, err error) error {
	if err != nil {
		return err
	}
	return c.ReplyTokens(http.StatusOK, l)
}

// browserSecret ties the steps of a sign-in to one browser, through one of Better
// Auth's cookies. It keeps the value that is there, so that two tabs do not undo each other.
func browserSecret(c *web.Call, cookie string, lifetime value.Duration) string {
	name, text := c.Realm.CookieName(cookie), secret.NewToken()
	if held := c.Cookie(name); len(held) == len(text) {
		text = held
	}
	c.SetCookie(name, text, lifetime)
	return text
}

// routesURL is the public address of the realm's Better Auth routes.
func routesURL(c *web.Call) string { return c.Config.BaseURL + c.Realm.BasePath }

// page returns the path of a built-in page for the call's realm.
func page(c *web.Call, path string) string {
	if c.Realm.Name == config.MainRealm {
		return path
	}
	return withQuery(path, url.Values{"realm": {c.Realm.Name}})
}

// withQuery adds parameters to a target, and leaves the rest of it as it was written.
func withQuery(target string, params url.Values) string {
	address, fragment, hasFragment := strings.Cut(target, "#")
	if strings.Contains(address, "?") {
		address += "&" + params.Encode()
	} else {
		address += "?" + params.Encode()
	}
	if hasFragment {
		address += "#" + fragment
	}
	return address
}

// isRefusal reports whether err is the request's fault, which a page can explain, and no failure of the server's.
func isRefusal(err error) bool {
	return fault.As(err) != nil && !fault.Is(err, fault.Unavailable) && !fault.Is(err, fault.Internal)
}
