package api

import (
	"github.com/sojourn/sojourn/internal/value"
	"github.com/sojourn/sojourn/internal/web"
	"github.com/sojourn/sojourn/internal/webhook"
)

func mountWebhooks(g *web.Group) {
	web.Handle(g, web.Route{Pattern: "GET /api/v1/webhooks", ID: "listWebhooks", Access: web.GlobalAdmin,
		Summary: "List the webhooks and their state"}, listWebhooks)
	web.Handle(g, web.Route{Pattern: "GET /api/v1/webhooks/{id}/failures", ID: "listWebhookFailures", Access: web.GlobalAdmin,
		Summary: "List a webhook's failed deliveries"}, listWebhookFailures)
	web.Handle(g, web.Route{Pattern: "POST /api/v1/webhooks/{id}/resend", ID: "resendWebhook", Access: web.GlobalAdmin, Strict: true,
		Summary: "Send failed deliveries again"}, resendWebhook)
}

type webhookList struct {
	Webhooks []webhook.Status `json:"webhooks"`
}

func listWebhooks(c *web.Call, _ web.None) (*webhookList, error) {
	statuses, err := c.Webhooks.Statuses(c.Context())
	return &webhookList{statuses}, err
}

type listWebhookFailuresInput struct {
	byID
	web.Paging
}

type deliveryPage struct {
	Deliveries []webhook.Delivery `json:"deliveries"`
	NextCursor value.Text         `json:"nextCursor"`
}

func listWebhookFailures(c *web.Call, in listWebhookFailuresInput) (*deliveryPage, error) {
	page, err := in.Page()
	if err != nil {
		return nil, err
	}
	deliveries, next, err := c.Webhooks.Failures(c.Context(), in.ID, page)
	return &deliveryPage{deliveries, next}, err
}

type resendWebhookInput struct {
	byID
	EventID string `json:"eventId" doc:"Without it, all the webhook's failed deliveries are sent again."`
}

type resent struct {
	Resent int `json:"resent"`
}

func resendWebhook(c *web.Call, in resendWebhookInput) (resent, error) {
	count, err := c.Webhooks.Resend(c.Context(), c.Operator.Actor, in.ID, in.EventID)
	return resent{count}, err
}
