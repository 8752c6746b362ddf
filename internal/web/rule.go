package web

import (
	"net/url"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/session"
)

// AnyOrganization is met by a session that has some organization active.
const AnyOrganization = "*"

var (
	errAnonymous      = fault.Forbidden.New("ANONYMOUS_NOT_ALLOWED", "this is not for anonymous users: sign up first")
	errNoOrganization = fault.Forbidden.New("ORGANIZATION_REQUIRED", "the session has no active organization")
	errOrganization   = fault.Forbidden.New("ORGANIZATION_REQUIRED", "this is for another organization than the session's active one")
)

// Rule is what a session must meet to reach the user's own app. Reverse proxies
// send it as a query, and the Go package's middleware takes it as an argument.
type Rule struct {
	Roles          []string // the user has one of them
	Organization   string   // the id of the session's active one, or AnyOrganization
	AllowAnonymous bool
}

// Check returns why l does not meet the rule, or nil.
func (r Rule) Check(l *session.Live) error {
	switch active := string(l.ActiveOrganizationID); {
	case l.User.IsAnonymous && !r.AllowAnonymous:
		return errAnonymous
	case len(r.Roles) > 0 && !slices.ContainsFunc(r.Roles, l.User.HasRole):
		return fault.Forbidden.New("ROLE_REQUIRED", "this needs the role %.200s", strings.Join(r.Roles, " or "))
	case r.Organization != "" && active == "":
		return errNoOrganization
	case r.Organization != "" && r.Organization != AnyOrganization && r.Organization != active:
		return errOrganization
	}
	return nil
}

// SendToSignIn redirects a visitor, whom err refused, to the sign-in page. That
// leads back to uri on host, if it is a place where a sign-in may lead.
func (c *Call) SendToSignIn(err error, host, uri string) error {
	page, query := "/signin", url.Values{}
	if scheme, own, _ := strings.Cut(c.Config.BaseURL, "://"); host != "" && !strings.EqualFold(host, own) {
		page, uri = c.Config.BaseURL+page, scheme+"://"+host+uri
	}
	if uri != "" && c.CheckCallback(uri) == nil {
		query.Set("callbackURL", uri)
	}
	if reason := session.ReasonOf(err); reason != "" {
		query.Set("reason", string(reason))
	}
	if c.Realm.Name != config.MainRealm {
		query.Set("realm", c.Realm.Name)
	}
	if len(query) > 0 {
		page += "?" + query.Encode()
	}
	return c.Redirect(page)
}
