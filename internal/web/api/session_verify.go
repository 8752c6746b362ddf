package api

import (
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/value"
	"github.com/sojourn/sojourn/internal/web"
)

func mountVerify(g *web.Group) {
	web.Handle(g, web.Route{
		Pattern: "GET /api/session/verify", ID: "verify", Access: web.SignedIn, OnError: refuseVerify,
		Responses: []web.Response{
			{Status: http.StatusOK, Description: "Admitted. X-Organization-Id may be empty.", Headers: identityHeaders},
			{Status: http.StatusFound, Description: "To the sign-in page", Headers: []string{"Location"}},
		},
		Summary: "Check a request for a reverse proxy or a back end",
	}, verify)
}

var identityHeaders = []string{"X-User-Id", "X-User-Email", "X-User-Role", "X-Session-Id", "X-Organization-Id"}

// verifyInput describes what parseRule and refuseVerify read.
type verifyInput struct {
	Role         string `query:"role" doc:"The user must have it, or one of several joined with commas."`
	Organization string `query:"organization" doc:"The id that must be active, or * for any."`
	Anonymous    string `query:"anonymous" enum:"allow"`
	Redirect     string `query:"redirect" enum:"1" doc:"A 302 in place of a 401."`
	Host         string `header:"X-Forwarded-Host"`
	URI          string `header:"X-Forwarded-Uri" doc:"Where the sign-in leads back to."`
}

func verify(c *web.Call, _ verifyInput) (out web.Written, err error) {
	rule, err := parseRule(c.Query)
	if err != nil {
		return out, err
	}
	l := c.Caller.Live
	if err := rule.Check(l); err != nil {
		return out, err
	}
	// All five are set, even when empty, so that a proxy always overwrites what the client sent.
	header := c.W.Header()
	for i, text := range []string{l.UserID, l.User.Email, l.User.Role, l.ID, string(l.ActiveOrganizationID)} {
		header.Set(identityHeaders[i], text)
	}
	// Proxies join several cookies with commas, which spoils them all. The session's comes first.
	if cookies := header["Set-Cookie"]; len(cookies) > 1 {
		header["Set-Cookie"] = cookies[:1]
	}
	c.W.WriteHeader(http.StatusOK) // There is no body, as nginx would not read it and so could not reuse the connection.
	return out, nil
}

// refuseVerify reports a mistake in the query before all else, and sends a visitor to sign in if the query asks for that.
func refuseVerify(c *web.Call, err error) error {
	if _, malformed := parseRule(c.Query); malformed != nil {
		return malformed
	}
	if fault.Is(err, fault.Unauthorized) && c.Query.Get("redirect") == "1" {
		return c.SendToSignIn(err, c.R.Header.Get("X-Forwarded-Host"), c.R.Header.Get("X-Forwarded-Uri"))
	}
	return err
}

// parseRule fails on a condition that is empty, repeated or misspelt, as a slip
// in a proxy's config must not admit everyone. Other parameters may be the app's own.
func parseRule(query url.Values) (web.Rule, error) {
	for name := range query {
		lower := strings.ToLower(name)
		if name != "role" && name != "organization" && (strings.HasPrefix(lower, "role") || strings.HasPrefix(lower, "org")) {
			return web.Rule{}, fault.Field(value.Clip(name, 64), "is not a condition: write role or organization")
		}
	}
	for _, name := range []string{"role", "organization", "anonymous", "redirect", "realm"} {
		if values := query[name]; len(values) > 1 || slices.Contains(values, "") {
			return web.Rule{}, fault.Field(name, "must be given once, with a value")
		}
	}
	rule := web.Rule{Organization: query.Get("organization"), AllowAnonymous: query.Get("anonymous") == "allow"}
	if query.Has("role") {
		rule.Roles = strings.Split(query.Get("role"), ",")
	}
	return rule, nil
}
