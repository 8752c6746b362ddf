package pages

import (
	"cmp"
	"errors"
	"net/http"
	"net/netip"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/policy"
	"github.com/sojourn/sojourn/internal/risk"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
	"github.com/sojourn/sojourn/internal/web"
)

var sessionsPage = parse("admin", "sessions")

// searchedUsers is the most users whose sessions one search shows.
const searchedUsers = 500

var (
	riskFloors  = map[string]int{"": 0, "some": 1, "high": risk.HighScore}
	stateTitles = map[session.State]string{session.Ended: "Ended sessions", session.All: "All sessions"}
	authMethods = slices.Concat(config.StrategyTypes, []string{session.MethodExternal, session.MethodImpersonation})
)

// sessionSearch is a page's query as a filter.
type sessionSearch struct {
	session.Filter
	tooBroad bool
}

func (a *console) sessionSearch(c *web.Call) (s sessionSearch, err error) {
	s.Filter = session.Filter{Realm: a.Realm, State: session.State(a.Param("state")), Platform: a.Param("platform"), Method: a.Param("method")}
	var known bool
	if s.MinRisk, known = riskFloors[a.Param("risk")]; !known {
		return s, fault.Field("risk", "must be some or high")
	}
	if s.Reach, err = a.Operator.Reach(a.Param("tenantId")); err != nil {
		return s, err
	}
	if text := strings.TrimSpace(a.Param("q")); text != "" {
		err = s.match(c, text, a.Operator.Tenants)
	}
	if id := a.Param("userId"); id != "" {
		if s.Users != nil && !slices.Contains(s.Users, id) {
			s.Users = []string{}
		} else {
			s.Users = []string{id}
		}
	}
	return s, err
}

// match narrows the search to an IP address, a session's id, or the users whom the text finds.
// A tenant's admin searches only the members of reach, and so learns nothing of other users.
func (s *sessionSearch) match(c *web.Call, text string, reach []string) error {
	text, err := db.StoredID(c.Context(), c.DB, text)
	if err != nil {
		return err
	}
	if addr, err := netip.ParseAddr(text); err == nil {
		s.IPAddress = addr.Unmap().String()
		return nil
	}
	if _, err := c.Sessions.Get(c.Context(), text); !errors.Is(err, session.ErrNotFound) {
		s.ID = text
		return err
	}
	// A whole address is found through its index; a part takes a pass over the users.
	page := db.Page{Limit: searchedUsers}
	users, more, err := user.List(c.Context(), c.DB, user.Filter{Realm: s.Realm, Tenants: reach, Email: strings.ToLower(text)}, page)
	if err == nil && len(users) == 0 {
		users, more, err = user.List(c.Context(), c.DB, user.Filter{Realm: s.Realm, Tenants: reach, Search: text}, page)
	}
	s.Users, s.tooBroad = []string{text}, more != "" // The text may be the id of a deleted user.
	for _, u := range users {
		s.Users = append(s.Users, u.ID)
	}
	return err
}

// listSessions reads a page of sessions and the names in it.
func (a *console) listSessions(c *web.Call, f session.Filter, page db.Page) ([]session.Session, value.Text, error) {
	sessions, next, err := c.Sessions.List(c.Context(), f, page)
	if err != nil {
		return nil, "", err
	}
	var m mentions
	for _, s := range sessions {
		m.add(s.TenantID, value.Text(s.UserID))
	}
	return sessions, next, a.lookUp(c, m)
}

func showSessions(c *web.Call, a *console) error {
	page, err := a.page()
	if err != nil {
		return err
	}
	search, err := a.sessionSearch(c)
	if err != nil {
		return err
	}
	sessions, next, err := a.listSessions(c, search.Filter, page)
	if err != nil {
		return err
	}
	tenants, err := a.tenantSelector(c)
	if err != nil {
		return err
	}
	a.Section, a.Title, a.Next = "sessions", cmp.Or(stateTitles[search.State], "Active sessions"), next
	return sessionsPage.render(c, http.StatusOK, struct {
		*console
		Sessions  []session.Session
		TooBroad  bool
		Selectors []selector
	}{a, sessions, search.tooBroad, []selector{
		a.selector("state", "State", named("Active", capitalize, string(session.Ended), string(session.All))...),
		tenants,
		a.selector("platform", "Platform", named("Any platform", platformName, policy.Platforms...)...),
		a.selector("method", "Method", named("Any method", methodName, authMethods...)...),
		a.selector("risk", "Risk", choice{"", "Any risk"}, choice{"some", "Medium or high risk"}, choice{"high", "High risk"}),
	}})
}
