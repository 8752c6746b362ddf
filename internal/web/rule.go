package web

import (
	"net/url"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/signin"
	"github.com/sojourn/sojourn/internal/value"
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
	MaxAge         value.Duration // since the user last proved who they are; 0 is any
	SecondFactor   bool           // one was given in the session
}

// Check returns why l does not meet the rule, or nil.
func (r Rule) Check(l *session.Live) error {
	switch active := string(l.ActiveOrganizationID); {
	case l.User.IsAnonymous && !r.AllowAnonymous:
		return errAnonymous
	case len(r.Roles) > 0 && !slices.ContainsFunc(r.Roles, l.User.HasRole):
		return fault.Forbidden.New("ROLE_REQUIRED", "this needs the role %.200s", strings.Join(r.Roles, " or "))
	case r.Organization != "" && active == "" && l.NeedsSecondFactor:
		return session.ErrSecondFactorRequired
	case r.Organization != "" && active == "":
		return errNoOrganization
	case r.Organization != "" && r.Organization != AnyOrganization && r.Organization != active:
		return errOrganization
	case r.SecondFactor && !l.SecondFactor, r.MaxAge != 0 && !l.ProvedWithin(r.MaxAge):
		return r.missingProof()
	}
	return nil
}

// codeReauthenticate refuses a live session that a fresh proof would get admitted.
const codeReauthenticate = "REAUTHENTICATION_REQUIRED"

// missingProof names all that the rule asks, so that one proof can meet it.
func (r Rule) missingProof() error {
	refusal := fault.Unauthorized.New(codeReauthenticate, "confirm who you are: reauthenticate, or sign in again")
	if r.SecondFactor {
		refusal = fault.Unauthorized.New(codeReauthenticate, "confirm who you are with a second factor").With("secondFactor", true)
	}
	if r.MaxAge != 0 {
		refusal = refusal.With("maxAge", r.MaxAge.Seconds())
	}
	return refusal
}

// RefusalPage returns the path and query of the page on which a person can get what err says
// they lack, such as a session. That page leads back to the target if a sign-in may lead there.
//
// It returns "" if no page can help, or if the request is not a navigation:
// a script or an image cannot show a page, and is better served by the error.
func (c *Call) RefusalPage(err error, target Target) string {
	page, query := PageFor(err)
	if page == "" || !c.isNavigation(target.Method) {
		return ""
	}
	if back := c.returnAddress(target); back != "" {
		query.Set("callbackURL", back)
	}
	if page != signInPage {
		page = c.Realm.PagePath(page) // A proxy that lists sojourn's paths is sure to pass this one on.
	} else if c.Realm.Name != config.MainRealm {
		query.Set("realm", c.Realm.Name)
	}
	if len(query) == 0 {
		return page
	}
	return WithQuery(page, query)
}

const signInPage = "/signin"

// PageFor returns the page that remedies a refusal, with the parameters that it needs, or "".
func PageFor(err error) (string, url.Values) {
	refusal, query := fault.As(err), url.Values{}
	switch {
	case refusal == nil:
		return "", nil
	case refusal.Code == session.ErrSecondFactorRequired.Code, refusal.Fields["secondFactor"] != nil:
		return "/confirm", url.Values{"secondFactor": {"required"}}
	case refusal.Code == codeReauthenticate, refusal.Code == signin.ErrNotFresh.Code:
		return "/confirm", query
	case refusal.Kind != fault.Unauthorized, refusal.Fields["error"] != nil: // An app that uses DPoP has no use for a page.
		return "", nil
	}
	if reason := session.ReasonOf(err); reason != "" {
		query.Set("reason", string(reason))
	}
	return signInPage, query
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
