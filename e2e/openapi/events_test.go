package openapi

import (
	"net/http"

	"github.com/sojourn/sojourn/internal/app/apptest"
)

func (t tour) events() {
	cursor := t.Service().Get("/api/v1/events?limit=5").OK().Text("cursor")
	t.Service().Get("/api/v1/events?after=" + cursor).OK()
	webhook := "/api/v1/webhooks/" + t.Service().Get("/api/v1/webhooks").OK().Text("webhooks.0.id")
	t.Service().Get(webhook + "/failures").OK()
	t.Service().Post(webhook+"/resend", JSON{}).OK()

	req, _ := http.NewRequest(http.MethodGet, t.URL+"/api/v1/revocations", nil)
	req.Header.Set("Authorization", "Bearer "+apptest.ServiceKey)
	res, err := http.DefaultClient.Do(req)
	if err != nil {
		t.t.Fatal(err)
	}
	res.Body.Close()
}
