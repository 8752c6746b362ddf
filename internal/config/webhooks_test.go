package config

import (
	"reflect"
	"testing"
)

const webhookSecret = "whsec_hunter2hunter2hunter2hunter2hunter2hunter2hunter"

func TestAWebhookGetsEveryEventUnlessItListsSome(t *testing.T) {
	got, err := Load(Env{Getenv: func(string) string { return webhookSecret }, YAML: `
webhooks:
  - {url: "https://a.example/hook", secret: $env.HOOK_SECRET}
  - {url: "http://b.example/hook?key=1", secret: $env.HOOK_SECRET, events: [session.ended, "user.*"]}
`})
	want := []Webhook{
		{"https://a.example/hook", webhookSecret, []string{"*"}},
		{"http://b.example/hook?key=1", webhookSecret, []string{"session.ended", "user.*"}},
	}
	if err != nil || !reflect.DeepEqual(got.Webhooks, want) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestABadWebhookStopsTheStart(t *testing.T) {
	const good = `url: "https://a.example", secret: ` + webhookSecret
	for entries, want := range map[string]string{
		`{secret: ` + webhookSecret + `}`:                    "webhooks[0].url must be an http or https address",
		`{url: "ftp://hunter2@a.example"}`:                   "webhooks[0].url must be an http or https address",
		`{url: "https://a.example"}`:                         "webhooks[0].secret must be whsec_",
		`{url: "https://a.example", secret: whsec_hunter2x}`: "webhooks[0].secret must be whsec_",
		`{` + good + `, events: [session.end]}`:              "webhooks[0].events[0] matches no type of event: did you mean session.ended?",
		`{` + good + `, events: ["users.*"]}`:                "webhooks[0].events[0] matches no type of event",
		`{` + good + `, events: []}`:                         "webhooks[0].events is empty",
		`{` + good + `}, {` + good + `}`:                     "webhooks[1].url repeats",
	} {
		_, err := Load(Env{YAML: "webhooks: [" + entries + "]"})
		wantError(t, err, want)
	}
}
