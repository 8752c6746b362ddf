package web

import (
	"net/url"
	"strings"

	"github.com/sojourn/sojourn/internal/config"
)

// RoutesURL returns the public address of the realm's Better Auth routes.
func (c *Call) RoutesURL() string { return c.Config.BaseURL + c.Realm.BasePath }

// PagePath returns the path of a built-in page for the call's realm.
func (c *Call) PagePath(path string) string {
	if c.Realm.Name == config.MainRealm {
		return path
	}
	return WithQuery(path, url.Values{"realm": {c.Realm.Name}})
}

// LandingPath returns where a sign-in leads if the request does not say.
func (c *Call) LandingPath() string { return c.PagePath(c.Config.LandingPath) }

// WithQuery adds parameters to a target, and leaves the rest of it as it was written.
func WithQuery(target string, params url.Values) string {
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
