package main

import (
	"net/http"
	"regexp"
	"testing"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/testkit"
	"github.com/sojourn/sojourn/internal/webhook/webhooktest"
)

func TestWebhooksAreTestedListedAndSentAgain(t *testing.T) {
	endpoint := webhooktest.Start(t)
	server := testkit.Serve(t, testkit.Options{Env: testkit.Env{"SERVICE_KEY": apptest.ServiceKey}, YAML: "webhooks: [" + endpoint.Entry("user.*") + "]"})
	prints := func(pattern string, succeeds bool, args ...string) bool {
		out, err := server.Command(append([]string{"webhooks"}, args...)...).CombinedOutput()
		t.Logf("%v: %v\n%s", args, err, out)
		return (err == nil) == succeeds && regexp.MustCompile(pattern).Match(out)
	}
	expect := func(pattern string, succeeds bool, args ...string) {
		t.Helper()
		if !prints(pattern, succeeds, args...) {
			t.Errorf("%v: want %s", args, pattern)
		}
	}

	expect("Delivered a test event to "+endpoint.URL, true, "test")
	if got := endpoint.Await(1)[0]; got.Type != "webhook.test" || got.Data.Actor.Type != "command" {
		t.Errorf("got %s", got.Body)
	}
	expect("no webhook with that id or URL", false, "test", "https://elsewhere.example")
	endpoint.Answer(http.StatusNotFound)
	expect(`"error": "the endpoint answered 404"`, false, "test", endpoint.URL, "--json")

	apptest.Remote(t, server.URL).NewUser("ada@example.com")
	testkit.Eventually(t, "the failure to be listed", func() bool { return prints(`/hook +0 +1 +0 .* the endpoint answered 404`, true) })
	expect("will now try again: 1", true, "resend", endpoint.URL)
}
