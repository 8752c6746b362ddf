package pages

import (
	"net/http"
	"slices"

	"github.com/sojourn/sojourn/internal/web"
	"github.com/sojourn/sojourn/internal/webhook"
)

var (
	webhooksPage = parse("admin", "webhook_parts", "webhooks")
	webhookPage  = parse("admin", "webhook_parts", "webhook")
)

func showWebhooks(c *web.Call, a *console) error {
	statuses, err := c.Webhooks.Statuses(c.Context())
	if err != nil {
		return err
	}
	a.Section, a.Title = "webhooks", "Webhooks"
	return webhooksPage.render(c, http.StatusOK, struct {
		*console
		Webhooks []webhook.Status
	}{a, statuses})
}

func showWebhook(c *web.Call, a *console) error {
	page, err := a.page()
	if err != nil {
		return err
	}
	id := c.R.PathValue("id")
	failures, next, err := c.Webhooks.Failures(c.Context(), id, page) // This refuses an unknown id.
	if err != nil {
		return err
	}
	statuses, err := c.Webhooks.Statuses(c.Context())
	if err != nil {
		return err
	}
	status := statuses[slices.IndexFunc(statuses, func(s webhook.Status) bool { return s.ID == id })]
	a.Section, a.Title, a.Next = "webhooks", "Webhook", next
	return webhookPage.render(c, http.StatusOK, struct {
		*console
		Webhook  webhook.Status
		Failures []webhook.Delivery
	}{a, status, failures})
}
