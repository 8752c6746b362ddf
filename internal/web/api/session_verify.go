package api

import (
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/net/idna"

	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/input"
	"github.com/sojourn/sojourn/internal/value"
	"github.com/sojourn/sojourn/internal/web"
)

// mountVerify declares the check as a GET. The Site turns other methods, and paths below it, into that.
func mountVerify(g *web.Group) {
	web.Handle(g, web.Route{
		Pattern: "GET " + web.CheckPath, ID: "verify", Access: web.Identified, OnError: refuseVerify,
		Responses: []web.Response{
			{Status: http.StatusOK, Description: "Admitted. X-Organization-Id may be empty.", Headers: identityHeaders},
			{Status: http.StatusFound, Description: "To the sign-in page", Headers: []string{"Location"}},
		},
		Summary: "Check a request for a reverse proxy or a back end",
	}, verify)
}

var identityHeaders = []string{"X-User-Id", "X-User-Email", "X-User-Role", "X-Session-Id", "X-Organization-Id"}

// verifyParameters are all that the check's query may hold.
var verifyParameters = []string{"role", "organization", "anonymous", "maxAge", "secondFactor", "realm", "redirect"}

// verifyInput describes, for OpenAPI, what parseRule and refuseVerify read.
type verifyInput struct {
	Role         string `query:"role" doc:"The user must have it, or one of several joined with commas."`
	Organization string `query:"organization" doc:"The id that must be active, or * for any."`
	Anonymous    string `query:"anonymous" enum:"allow"`
	MaxAge       string `query:"maxAge" doc:"The most seconds since the user last proved who they are."`
	SecondFactor string `query:"secondFactor" enum:"required"`
	Redirect     string `query:"redirect" enum:"1" doc:"A navigation gets a 302 in place of a 401."`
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
	for i, text := range []string{l.UserID, withASCIIDomain(l.User.Email), l.User.Role, l.ID, string(l.ActiveOrganizationID)} {
		header.Set(identityHeaders[i], escapeHeader(text))
	}
	c.KeepOneCookie()              // Proxies pass on only the first, or join several with commas, which spoils them all.
	c.W.WriteHeader(http.StatusOK) // There is no body, as nginx would not read it and so could not reuse the connection.
	return out, nil
}

// withASCIIDomain writes an address's domain in punycode, if that can be undone. IDNA also
// maps look-alike letters to plain ones, which would turn one user's address into another's.
func withASCIIDomain(email string) string {
	if input.IsASCII(email) {
		return email
	}
	converted := input.ASCIIDomainEmail(email)
	at := strings.LastIndex(converted, "@") + 1
	if domain, err := idna.ToUnicode(converted[at:]); err != nil || converted[:at]+domain != email {
		return email
	}
	return converted
}

// escapeHeader percent-encodes each byte that is not printable ASCII. It encodes
// the percent sign too, so that different values stay different.
func escapeHeader(text string) string {
	needsEscape := func(r rune) bool { return r < ' ' || r > '~' || r == '%' }
	if !strings.ContainsFunc(text, needsEscape) {
		return text
	}
	var escaped strings.Builder
	for _, b := range []byte(text) {
		if needsEscape(rune(b)) {
			fmt.Fprintf(&escaped, "%%%02X", b)
		} else {
			escaped.WriteByte(b)
		}
	}
	return escaped.String()
}

// refuseVerify reports a mistake in the query before anything else. If the query
// asks for it, a visitor is then sent to the page that remedies the refusal.
func refuseVerify(c *web.Call, err error) error {
	if _, malformed := parseRule(c.Query); malformed != nil {
		return malformed
	}
	if c.Query.Get("redirect") != "1" {
		return err
	}
	page := c.RefusalPage(err, c.Forwarded())
	if page == "" {
		return err
	}
	// Traefik would resolve a relative address against the one at which it reaches sojourn.
	return c.Redirect(c.Config.BaseURL + page)
}

// parseRule refuses a parameter that is unknown, empty or repeated, because a slip in a proxy's config must not admit everyone.
func parseRule(query url.Values) (web.Rule, error) {
	for name, values := range query {
		if !slices.Contains(verifyParameters, name) {
			return web.Rule{}, fault.Field(value.Clip(name, 64), "is not a parameter of the check, which takes %s", strings.Join(verifyParameters, ", "))
		}
		if len(values) > 1 || values[0] == "" {
			return web.Rule{}, fault.Field(name, "must be given once, with a value")
		}
	}
	rule := web.Rule{Organization: query.Get("organization"), AllowAnonymous: query.Get("anonymous") == "allow"}
	if rule.SecondFactor = query.Has("secondFactor"); rule.SecondFactor && query.Get("secondFactor") != "required" {
		return web.Rule{}, fault.Field("secondFactor", "must be required, or be left out")
	}
	if query.Has("maxAge") {
		seconds, err := strconv.ParseUint(query.Get("maxAge"), 10, 31)
		if err != nil || seconds == 0 {
			return web.Rule{}, fault.Field("maxAge", "must be a whole number of seconds, at least 1")
		}
		rule.MaxAge = value.Duration(time.Duration(seconds) * time.Second)
	}
	if query.Has("role") {
		rule.Roles = strings.Split(query.Get("role"), ",")
	}
	return rule, nil
}
