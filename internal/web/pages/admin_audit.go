package pages

import (
	"cmp"
	"net/http"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/value"
	"github.com/sojourn/sojourn/internal/web"
)

var auditPage = parse("admin", "audit")

// commonEvents are offered by the filter. Any other type is reached from a row that has it.
var commonEvents = []string{
	"session.created", "session.ended", "session.high_risk", "user.created", "user.password_changed",
	"member.added", "member.removed", "tenant.config_changed",
}

func mentionsIn(events []audit.Event) (m mentions) {
	for _, e := range events {
		m.add(e.TenantID, e.UserID, e.Actor.ID)
	}
	return m
}

// listEvents reads a page of the events that the query asks for, and the names in it.
func (a *console) listEvents(c *web.Call, page db.Page) ([]audit.Event, value.Text, error) {
	tenants, err := a.Operator.Reach(a.Param("tenantId"))
	if err != nil {
		return nil, "", err
	}
	filter := audit.Filter{Realm: a.Realm, Tenants: tenants, UserID: a.Param("userId"), SessionID: a.Param("sessionId"), Type: a.Param("type")}
	events, next, err := audit.List(c.Context(), c.DB, filter, page)
	if err != nil {
		return nil, "", err
	}
	return events, next, a.lookUp(c, mentionsIn(events))
}

func showAudit(c *web.Call, a *console) error {
	page, err := a.page()
	if err != nil {
		return err
	}
	events, next, err := a.listEvents(c, page)
	if err != nil {
		return err
	}
	tenants, err := a.tenantSelector(c)
	if err != nil {
		return err
	}
	a.Section, a.Title, a.Next = "audit", "Audit log", next
	return auditPage.render(c, http.StatusOK, struct {
		*console
		Events    []audit.Event
		Selectors []selector
	}{a, events, []selector{a.selector("type", "Event", named("Any event", eventName, commonEvents...)...), tenants}})
}

var actorNames = map[string]string{
	audit.System.Type: "the server", audit.Service.Type: "the service key", audit.Command.Type: "the command line",
	audit.Admin("").Type: "an admin", audit.User("").Type: "the user",
}

// Actor names whoever caused an event.
func (a *console) Actor(actor audit.Actor) string {
	if u, known := a.users[string(actor.ID)]; known && !u.IsAnonymous {
		return u.Email
	}
	return cmp.Or(actorNames[actor.Type], actor.Type)
}

// Reason puts an event's in plain words.
func (a *console) Reason(e audit.Event) ending { return endingOf(session.Reason(e.Reason)) }
