package guard

import (
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/value"
	"github.com/sojourn/sojourn/internal/web"
)

// Mount adds the check for reverse proxies and back ends.
func Mount(site *web.Site) { site.Route("GET /api/session/verify", verify) }

func verify(c *web.Call) error {
	rule, err := parseRule(c.Query)
	if err != nil {
		return err
	}
	caller, err := c.Caller()
	if fault.Is(err, fault.Unauthorized) && c.Query.Get("redirect") == "1" {
		return SendToSignIn(c, err, c.R.Header.Get("X-Forwarded-Host"), c.R.Header.Get("X-Forwarded-Uri"))
	}
	if err == nil {
		err = rule.Check(caller.Live)
	}
	if err != nil {
		return err
	}

	// All five, even when empty, so that a proxy always overwrites what the client sent.
	header := c.W.Header()
	header.Set("X-User-Id", caller.UserID)
	header.Set("X-User-Email", caller.User.Email)
	header.Set("X-User-Role", caller.User.Role)
	header.Set("X-Session-Id", caller.ID)
	header.Set("X-Organization-Id", string(caller.ActiveOrganizationID))
	// Proxies join several of these with commas, which spoils them all. The session's comes first.
	if cookies := header["Set-Cookie"]; len(cookies) > 1 {
		header["Set-Cookie"] = cookies[:1]
	}
	c.W.WriteHeader(http.StatusOK) // with no body, as nginx would not read it and so could not reuse the connection
	return nil
}

// parseRule fails on a condition that is empty, repeated or misspelt, as a slip
// in a proxy's config must not open the door. Other parameters may be the app's own.
func parseRule(query url.Values) (Rule, error) {
	for name := range query {
		lower := strings.ToLower(name)
		if name != "role" && name != "organization" && (strings.HasPrefix(lower, "role") || strings.HasPrefix(lower, "org")) {
			return Rule{}, fault.Field(value.Clip(name, 64), "is not a condition: write role or organization")
		}
	}
	for _, name := range []string{"role", "organization", "anonymous", "redirect", "realm"} {
		if values := query[name]; len(values) > 1 || slices.Contains(values, "") {
			return Rule{}, fault.Field(name, "must be given once, with a value")
		}
	}
	rule := Rule{Organization: query.Get("organization"), AllowAnonymous: query.Get("anonymous") == "allow"}
	if query.Has("role") {
		rule.Roles = strings.Split(query.Get("role"), ",")
	}
	return rule, nil
}
