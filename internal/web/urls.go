package web

import (
	"maps"
	"net/url"
	"strings"

	"github.com/sojourn/sojourn/internal/config"
)

// RoutesURL returns the public address of the realm's Better Auth routes.
func (c *Call) RoutesURL() string { return c.Config.BaseURL + c.Realm.BasePath }

// RootPagePath returns the path of a page outside any realm's base path. It names the call's realm in its query.
func (c *Call) RootPagePath(path string) string {
	if c.Realm.Name == config.MainRealm {
		return path
	}
	return WithQuery(path, url.Values{"realm": {c.Realm.Name}})
}

// LandingPath returns where a sign-in leads if the request does not say.
func (c *Call) LandingPath() string { return c.RootPagePath(c.Config.LandingPath) }

// WithQuery adds parameters to a target, and leaves the rest of it as it was written.
func WithQuery(target string, params url.Values) string {
	address, fragment, hasFragment := strings.Cut(target, "#")
	if strings.Contains(address, "?") {
		address += "&" + EncodeQuery(params)
	} else {
		address += "?" + EncodeQuery(params)
	}
	if hasFragment {
		address += "#" + fragment
	}
	return address
}

// longQuery is the length from which a query is worth shortening.
const longQuery = 1024

// optionalEscapes undoes the escapes that a value in a query does not need.
var optionalEscapes = strings.NewReplacer("%2F", "/", "%2C", ",", "%3A", ":", "%3F", "?", "%40", "@", "%24", "$", "%21", "!", "%2A", "*", "%28", "(", "%29", ")")

// EncodeQuery is url.Values.Encode, except that a long query is escaped only where it must be.
// A link within it could otherwise triple in length, and no longer fit a proxy's buffers.
func EncodeQuery(params url.Values) string {
	query := params.Encode()
	if len(query) < longQuery {
		return query
	}
	return optionalEscapes.Replace(query)
}

// StepPath returns the path of a page that is a step on the way to target. It lies below
// the realm's base path, so it is reachable wherever the route that leads to it is.
func (c *Call) StepPath(page, target string, params url.Values) string {
	query := url.Values{}
	maps.Copy(query, params)
	if target != "" {
		query.Set("callbackURL", target)
	}
	if len(query) == 0 {
		return c.Realm.PagePath(page)
	}
	return WithQuery(c.Realm.PagePath(page), query)
}
