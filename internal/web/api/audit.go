package api

import (
	"strings"
	"time"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/value"
	"github.com/sojourn/sojourn/internal/web"
)

func mountAudit(g *web.Group) {
	web.Handle(g, web.Route{Pattern: "GET /api/v1/audit", ID: "listAudit", Access: web.TenantAdmin,
		Summary: "List audit events"}, listAudit)
}

type listAuditInput struct {
	web.Paging
	Since     string `query:"since" doc:"The earliest time, as in RFC 3339, or a date in UTC."`
	Until     string `query:"until" doc:"The first time that is left out."`
	UserID    string `query:"userId"`
	TenantID  string `query:"tenantId"`
	SessionID string `query:"sessionId"`
	Type      string `query:"type"`
}

type auditPage struct {
	Events     []audit.Event `json:"events"`
	NextCursor value.Text    `json:"nextCursor"`
}

func listAudit(c *web.Call, in listAuditInput) (*auditPage, error) {
	page, err := in.Page()
	if err != nil {
		return nil, err
	}
	filter := audit.Filter{UserID: in.UserID, SessionID: in.SessionID, Type: in.Type}
	if filter.Since, err = parseTime("since", in.Since); err != nil {
		return nil, err
	}
	if filter.Until, err = parseTime("until", in.Until); err != nil {
		return nil, err
	}
	filter.Realm = realmFilter(c, in.UserID != "" || in.SessionID != "" || in.TenantID != "")
	if filter.Tenants, err = c.Operator.Reach(in.TenantID); err != nil {
		return nil, err
	}
	events, next, err := audit.List(c.Context(), c.DB, filter, page)
	return &auditPage{events, next}, err
}

func parseTime(name, text string) (value.Time, error) {
	if text == "" {
		return 0, nil
	}
	// The + of an offset becomes a space where a query was not encoded.
	for _, layout := range []string{time.RFC3339, time.DateOnly} {
		if at, err := time.Parse(layout, strings.ReplaceAll(text, " ", "+")); err == nil {
			return max(value.TimeOf(at), 1), nil
		}
	}
	return 0, fault.Field(name, "must be a time such as 2030-01-31T12:00:00Z, or a date")
}
