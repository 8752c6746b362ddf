package api

import (
	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/value"
	"github.com/sojourn/sojourn/internal/web"
)

func listAudit(c *web.Call, o web.Operator) error {
	page, err := c.Page()
	if err != nil {
		return err
	}
	tenantID := c.Query.Get("tenantId")
	filter := audit.Filter{UserID: c.Query.Get("userId"), SessionID: c.Query.Get("sessionId"), Type: c.Query.Get("type")}
	filter.Realm = realmFilter(c, o, filter.UserID != "" || filter.SessionID != "" || tenantID != "")
	if filter.Tenants, err = o.Reach(tenantID); err != nil {
		return err
	}
	events, next, err := audit.List(c.Context(), c.DB, filter, page)
	if err != nil {
		return err
	}
	return c.OK(struct {
		Events     []audit.Event `json:"events"`
		NextCursor value.Text    `json:"nextCursor"`
	}{events, next})
}
