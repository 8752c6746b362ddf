package config

import (
	"encoding/base64"
	"errors"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/internal/eventtype"
)

// Webhook is an endpoint that events are posted to.
type Webhook struct {
	URL    string   `json:"url"`
	Secret string   `json:"secret"` // "whsec_" and then the key in base64
	Events []string `json:"events"` // patterns for eventtype.Matches; never empty once checked
}

// Key returns the bytes of the secret, with which deliveries are signed.
func (w Webhook) Key() ([]byte, error) {
	encoded, hasPrefix := strings.CutPrefix(w.Secret, "whsec_")
	if !hasPrefix {
		return nil, errors.New("it does not begin with whsec_")
	}
	return base64.StdEncoding.DecodeString(encoded)
}

// minWebhookKey is the shortest key, in bytes, that Standard Webhooks allows.
const minWebhookKey = 24

func (f *file) applyWebhooks(c *Config) error {
	for i, hook := range f.Webhooks {
		key := item("webhooks", i)
		if err := hook.check(key); err != nil {
			return err
		}
		if slices.ContainsFunc(c.Webhooks, func(earlier Webhook) bool { return earlier.URL == hook.URL }) {
			return badKey(key+".url", "repeats an earlier webhook's: list all its events in one entry")
		}
		if hook.Events == nil {
			hook.Events = []string{"*"}
		}
		c.Webhooks = append(c.Webhooks, hook)
	}
	return nil
}

// check quotes neither the secret nor the URL, which may hold one too.
func (w Webhook) check(key string) error {
	if !isWebURL(w.URL) {
		return badKey(key+".url", "must be an http or https address, such as https://app.example.com/hooks/sojourn")
	}
	if signingKey, err := w.Key(); err != nil || len(signingKey) < minWebhookKey {
		return badKey(key+".secret", "must be whsec_ followed by %d or more random bytes in base64: make one with `echo whsec_$(openssl rand -base64 32)`", minWebhookKey)
	}
	if w.Events != nil && len(w.Events) == 0 {
		return badKey(key+".events", "is empty: list some, or remove the key to get every event")
	}
	for i, pattern := range w.Events {
		if !slices.ContainsFunc(eventtype.All, func(known string) bool { return eventtype.Matches(pattern, known) }) {
			return badKey(item(key+".events", i), "matches no type of event: did you mean %s? (it is %.60q)", nearest(pattern, eventtype.All), pattern)
		}
	}
	return nil
}
