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

// RefusalPage returns the path and query of the page on which a person can get what err says
// they lack, such as a session. That page leads back to the target if a sign-in may lead there.
//
// It returns "" if no page can help, or if the request is not a navigation:
// a script or an image cannot show a page, and is better served by the error.
func (c *Call) RefusalPage(err error, target Target) string {
	page, query := pageFor(err)
	if page == "" || !c.isNavigation(target.Method) {
		return ""
	}
	if back := c.returnAddress(target); back != "" {
		query.Set("callbackURL", back)
	}
	if c.Realm.Name != config.MainRealm {
		query.Set("realm", c.Realm.Name)
	}
	if len(query) == 0 {
		return page
	}
	return WithQuery(page, query)
}

// pageFor returns the page that remedies a refusal, with the parameters that it needs, or "".
func pageFor(err error) (string, url.Values) {
	if !fault.Is(err, fault.Unauthorized) {
		return "", nil
	}
	query := url.Values{}
	if reason := session.ReasonOf(err); reason != "" {
		query.Set("reason", string(reason))
	}
	return "/signin", query
}

// returnAddress returns the target as a callbackURL, or "" if a sign-in may not lead there.
func (c *Call) returnAddress(target Target) string {
	scheme, _, _ := strings.Cut(c.Config.BaseURL, "://")
	address := target.URI
	if origin := originOf(scheme, target.Host); target.Host != "" && origin != c.Config.BaseURL {
		address = origin + address
	} else if strings.HasPrefix(address, "//") {
		address = c.Config.BaseURL + address // On its own, such a path would name another host.
	}
	if c.CheckCallback(address) != nil {
		return ""
	}
	return address
}
