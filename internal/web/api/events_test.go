package api_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/app/apptest"
)

func TestTheCursorRouteGivesEveryRealmsEventsOldestFirst(t *testing.T) {
	apptest.Each(t, "realms: [{name: client}]", func(t *testing.T, n *apptest.Node) {
		start := n.Service().Get("/api/v1/events").OK().Has("events.0.type", "key.created").Text("cursor")
		n.Service().Get("/api/v1/events?after="+start).OK().Has("events", []string{}).Has("cursor", start)
		staff, client := n.NewUser("ada@example.com"), n.NewUser("ada@example.com", apptest.JSON{"realm": "client"})
		next := n.Service().Get("/api/v1/events?limit=1&after="+start).OK().Has("events.#", 1).Has("events.0.userId", staff).Text("cursor")
		n.Service().Get("/api/v1/events?after="+next).OK().Has("events.#", 1).Has("events.0.userId", client).Has("events.0.realm", "client")

		for _, query := range []string{"after=nonsense", "after=cG9zaXRpb24gOTk5OQ", "limit=0", "limit=1001"} {
			field, _, _ := strings.Cut(query, "=")
			if message := n.Service().Get("/api/v1/events?" + query).Is(http.StatusBadRequest).Text("message"); !strings.Contains(message, field) {
				t.Errorf("%s: %s", query, message)
			}
		}
	})
}
