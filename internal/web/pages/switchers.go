package pages

import (
	"net/url"

	"github.com/sojourn/sojourn/internal/org"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/web"
)

// switcher is a select that changes one part of a session's context.
type switcher struct {
	selector
	ID, Route string
}

// switchers returns the switchers in which the user has something to choose.
func switchers(c *web.Call, l *session.Live) (all []switcher, err error) {
	tenants, err := org.OfUser(c.Context(), c.DB, l.UserID)
	if err != nil {
		return nil, err
	}
	if len(tenants) > 0 {
		s := selector{Name: "organizationId", Label: "Organization", Chosen: string(l.ActiveOrganizationID), Choices: []choice{{"", "None"}}}
		for _, t := range tenants {
			s.Choices = append(s.Choices, choice{t.ID, t.Name})
		}
		all = append(all, switcher{s, "organization", c.Realm.BasePath + "/organization/set-active"})
	}

	teams, err := org.TeamsOf(c.Context(), c.DB, l.UserID, string(l.ActiveOrganizationID))
	if err != nil {
		return nil, err
	}
	if len(teams) > 0 && l.ActiveOrganizationID != "" {
		s := selector{Name: "teamId", Label: "Team", Chosen: string(l.ActiveTeamID), Choices: []choice{{"", "None"}}}
		for _, t := range teams {
			s.Choices = append(s.Choices, choice{t.ID, t.Name})
		}
		all = append(all, switcher{s, "team", c.Realm.BasePath + "/organization/set-active-team"})
	}

	current, err := c.CurrentUser(l)
	for _, table := range c.Config.Scope.ScopeTables() {
		s := selector{Name: "recordId", Label: plain(table), Chosen: string(current.ActiveAssignment[table])}
		for _, record := range current.Assignments[table] {
			s.Choices = append(s.Choices, choice{record, record})
		}
		if s.Choices != nil {
			all = append(all, switcher{s, "scope-" + table, link(l.Realm, "/api/session/active-scope/"+url.PathEscape(table))})
		}
	}
	return all, err
}
