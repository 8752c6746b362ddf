package pages

import (
	"cmp"
	"fmt"
	"maps"
	"net/url"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/org"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
	"github.com/sojourn/sojourn/internal/web"
)

const (
	rowsPerPage = 25
	// tenantChoices is the most that a filter offers. Others are reached from the list of tenants.
	tenantChoices = 100
)

var errNotAdmin = fault.Forbidden.New("FORBIDDEN", "this page is for admins, and your account is not one")

// console is what the admin pages share.
type console struct {
	frame
	Section  string
	Operator web.Operator
	Realms   []string // those that the operator can switch between
	Next     value.Text
	Path     string

	query   url.Values
	users   map[string]user.User
	tenants map[string]string
}

// inConsole gives a handler what the admin pages share. They need a session, so the service key is refused.
func inConsole(h func(*web.Call, *console) error) handler {
	return func(c *web.Call) error {
		if c.Caller.Live == nil {
			return errNotAdmin
		}
		o := c.Operator
		a := &console{
			frame: newFrame(c, "", c.Caller.Live), Operator: o, Path: c.R.URL.EscapedPath(), query: c.Query,
			users: map[string]user.User{}, tenants: map[string]string{},
		}
		if o.Global() && len(c.Config.Realms) > 1 {
			for _, realm := range c.Config.Realms {
				a.Realms = append(a.Realms, realm.Name)
			}
		}
		return h(c, a)
	}
}

// Param returns a value of the page's query.
func (a *console) Param(name string) string { return a.query.Get(name) }

// Here returns the first page of this list, with its query changed by names and values.
func (a *console) Here(pairs ...any) string { return a.WithFilters(a.Path, pairs...) }

// WithFilters is Here for another path.
func (a *console) WithFilters(path string, pairs ...any) string {
	query := url.Values{}
	maps.Copy(query, a.query)
	query.Del("cursor")
	return withQuery(path, query, pairs...)
}

// Filtered reports whether the query narrows the list.
func (a *console) Filtered() bool { return a.Here("realm", "") != a.Path }

func (a *console) page() (db.Page, error) {
	page, err := db.ParsePage("", a.Param("cursor"))
	page.Limit = rowsPerPage
	return page, err
}

// mentions collects the users and tenants that a page refers to by id.
type mentions struct{ users, tenants []string }

func (m *mentions) add(tenant value.Text, users ...value.Text) {
	m.tenants = append(m.tenants, string(tenant))
	for _, id := range users {
		m.users = append(m.users, string(id))
	}
}

// lookUp reads the users and tenants that were mentioned, as far as the operator may see them.
func (a *console) lookUp(c *web.Call, m mentions) error {
	m.add(value.Text(a.Param("tenantId")), value.Text(a.Param("userId")))
	users, err := org.UsersAmong(c.Context(), c.DB, m.users, a.Operator.Tenants)
	if err != nil {
		return err
	}
	tenants, _, err := org.List(c.Context(), c.DB, m.tenants, "", db.Page{Limit: len(m.tenants)})
	clear(a.users) // an export comes here for each of its pages
	for _, u := range users {
		if a.Operator.Global() || u.Realm == a.Operator.Realm {
			a.users[u.ID] = u
		}
	}
	for _, t := range tenants {
		a.tenants[t.ID] = t.Name
	}
	return err
}

// User returns a user that lookUp found. For a deleted user, or one whom the operator may not see, it has only the id.
func (a *console) User(id any) user.User {
	key := fmt.Sprint(id)
	if u, known := a.users[key]; known {
		return u
	}
	return user.User{ID: key, Name: key}
}

// Tenant returns the name of a tenant that lookUp found, or else its id.
func (a *console) Tenant(id any) string { return cmp.Or(a.tenants[fmt.Sprint(id)], fmt.Sprint(id)) }

// choice is one option of a select.
type choice struct{ Value, Label string }

// selector is a filter that is a select.
type selector struct {
	Name, Label, Chosen string
	Choices             []choice
}

func (a *console) selector(name, label string, choices ...choice) selector {
	s := selector{Name: name, Label: label, Chosen: a.Param(name), Choices: choices}
	// A value that came with a link must not be lost when the form is sent again.
	if s.Chosen != "" && !slices.ContainsFunc(choices, func(c choice) bool { return c.Value == s.Chosen }) {
		s.Choices = append(s.Choices, choice{s.Chosen, a.Tenant(s.Chosen)})
	}
	return s
}

// named returns a choice for each value, after the one that matches anything.
func named(anything string, name func(string) string, values ...string) []choice {
	choices := []choice{{"", anything}}
	for _, v := range values {
		choices = append(choices, choice{v, name(v)})
	}
	return choices
}

func (a *console) tenantSelector(c *web.Call) (selector, error) {
	tenants, _, err := org.List(c.Context(), c.DB, a.Operator.Tenants, "", db.Page{Limit: tenantChoices})
	slices.SortFunc(tenants, func(x, y org.Tenant) int { return strings.Compare(strings.ToLower(x.Name), strings.ToLower(y.Name)) })
	choices := []choice{{"", "Any tenant"}}
	if !a.Operator.Global() {
		choices[0].Label = "Your tenants"
	}
	for _, t := range tenants {
		choices = append(choices, choice{t.ID, t.Name})
	}
	return a.selector("tenantId", "Tenant", choices...), err
}
