package api

import (
	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/value"
	"github.com/sojourn/sojourn/internal/web"
)

func mountAudit(g *web.Group) {
	web.Handle(g, web.Route{Pattern: "GET /api/v1/audit", ID: "listAudit", Access: web.TenantAdmin,
		Summary: "List audit events"}, listAudit)
}

type listAuditInput struct {
	web.Paging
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
	filter.Realm = realmFilter(c, in.UserID != "" || in.SessionID != "" || in.TenantID != "")
	if filter.Tenants, err = c.Operator.Reach(in.TenantID); err != nil {
		return nil, err
	}
	events, next, err := audit.List(c.Context(), c.DB, filter, page)
	return &auditPage{events, next}, err
}
