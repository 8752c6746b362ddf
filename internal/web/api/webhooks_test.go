package api_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/testkit"
	"github.com/sojourn/sojourn/internal/webhook/webhooktest"
)

func TestAnAdminSeesFailedDeliveriesAndSendsThemAgain(t *testing.T) {
	testkit.Databases(t, func(t *testing.T, url string) {
		endpoint := webhooktest.Start(t)
		endpoint.Answer(http.StatusBadGateway)
		n := apptest.Start(t, config.Env{DatabaseURL: url, YAML: "webhooks: [" + endpoint.Entry("user.created") + "]"})
		admin := n.Browser(n.NewUser("root@example.com", apptest.JSON{"role": "admin"}))
		n.NewUser("ada@example.com")
		n.NewUser("bob@example.com")
		awaitRetrying := func(count string) {
			testkit.Eventually(t, "the count of failures changes", func() bool {
				return fmt.Sprint(admin.Get("/api/v1/webhooks").OK().Value("webhooks.0.retrying")) == count
			})
		}
		awaitRetrying("3")
		id := admin.Get("/api/v1/webhooks").Has("webhooks.0.url", endpoint.URL).Has("webhooks.0.lastError", "the endpoint answered 502").Text("webhooks.0.id")
		metrics := n.Service().Get("/metrics").OK().Body
		for _, line := range []string{
			`sojourn_webhook_attempts_total{result="failed",webhook="` + id + `"} 3`,
			`sojourn_webhook_deliveries{state="retrying",webhook="` + id + `"} 3`,
			`sojourn_revocation_streams 0`,
		} {
			if !strings.Contains(metrics, line+"\n") {
				t.Errorf("the metrics lack %s", line)
			}
		}

		route := "/api/v1/webhooks/" + id
		page := admin.Get(route+"/failures?limit=2").OK().Has("deliveries.#", 2).Has("deliveries.0.eventType", "user.created").Has("deliveries.0.failures", 1)
		oldest := admin.Get(route+"/failures?cursor="+page.Text("nextCursor")).OK().Has("deliveries.#", 1).Text("deliveries.0.eventId")

		endpoint.Answer(http.StatusOK)
		n.Clock.Advance(time.Second)
		admin.Post(route+"/resend", apptest.JSON{"eventId": oldest}).OK().Has("resent", 1)
		awaitRetrying("2")
		admin.Post(route+"/resend", apptest.JSON{"eventId": oldest}).Refused(http.StatusNotFound, "DELIVERY_NOT_FOUND")
		admin.Post("/api/v1/webhooks/other/resend", nil).Refused(http.StatusNotFound, "WEBHOOK_NOT_FOUND")
		admin.Post(route+"/resend", nil).OK().Has("resent", 2)
		awaitRetrying("0")
		admin.Get("/api/v1/audit?type=webhook.resent").OK().Has("events.#", 2).Has("events.1.detail.eventId", oldest).Has("events.1.actorType", "admin")
	})
}
