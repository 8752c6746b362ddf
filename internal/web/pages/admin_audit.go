package pages

import (
	"cmp"
	"maps"
	"net/http"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/value"
	"github.com/sojourn/sojourn/internal/web"
)

var auditPage = parse("admin", "audit")

// commonEvents are offered by the filter. Any other type is reached from a row that has it.
var commonEvents = []string{
	"session.created", "session.ended", "session.high_risk", "user.created", "user.deactivated",
	"user.role_changed", "user.password_changed",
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

// Note says who caused an event, and what else it holds.
func (a *console) Note(e audit.Event) string {
	by := cmp.Or(actorNames[e.Actor.Type], e.Actor.Type)
	if u, known := a.users[string(e.Actor.ID)]; known && e.Actor != audit.User(string(e.UserID)) {
		by = u.Email
	}
	parts := []string{"By " + by}
	switch e.Type {
	case "session.created":
		parts = append(parts, methodName(e.Detail["method"]), platformName(e.Detail["platform"]), e.Detail["ipAddress"])
	case "session.high_risk":
		parts = []string{"Score " + e.Detail["score"], signalNames(strings.Split(e.Detail["signals"], ","))}
	default:
		for _, key := range slices.Sorted(maps.Keys(e.Detail)) {
			parts = append(parts, key+": "+e.Detail[key])
		}
	}
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), " · ")
}

// Reason returns a readable label for the reason of a session's end. Any other reason is returned as it is.
func (a *console) Reason(e audit.Event) ending {
	if e.Type != "session.ended" {
		return ending{Label: string(e.Reason)}
	}
	return endingOf(session.Reason(e.Reason))
}
