package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/value"
	"github.com/sojourn/sojourn/internal/webhook"
)

type webhooksCommand struct {
	output

	List   listWebhooks  `cmd:"" default:"withargs" help:"Show how each webhook is doing."`
	Test   testWebhooks  `cmd:"" help:"Send a signed webhook.test event, and print what came of it."`
	Resend resendWebhook `cmd:"" help:"Have the server retry a webhook's failed deliveries now."`
}

var errNoWebhooks = errors.New("the config file has no webhooks")

// endpoints returns the webhook that has name as its id or URL, or all of them if name is empty.
func (c *cli) endpoints(name string) ([]*webhook.Endpoint, error) {
	cfg, err := c.config()
	if err != nil {
		return nil, err
	}
	if len(cfg.Webhooks) == 0 {
		return nil, errNoWebhooks
	}
	endpoints, err := webhook.NewEndpoints(cfg.Webhooks)
	if err != nil || name == "" {
		return endpoints, err
	}
	for i, e := range endpoints {
		if name == e.ID || name == cfg.Webhooks[i].URL {
			return endpoints[i : i+1], nil
		}
	}
	return nil, errors.New("the config file has no webhook with that id or URL: `sojourn webhooks list` shows them")
}

type listWebhooks struct{}

func (listWebhooks) Run(ctx context.Context, root *cli) error {
	return realmFlags{output: root.Webhooks.output}.with(ctx, root.open, func(s shell) error {
		statuses, err := s.Webhooks.Statuses(ctx)
		if err != nil {
			return err
		}
		return s.print(struct {
			Webhooks []webhook.Status `json:"webhooks"`
		}{statuses}, func(t *table) {
			t.row("ID", "URL", "BACKLOG", "RETRYING", "GIVEN UP", "LAST SUCCESS", "LAST FAILURE", "LAST ERROR")
			for _, w := range statuses {
				t.row(w.ID, w.URL, w.Backlog, w.Retrying, w.GivenUp, w.LastSuccessAt, w.LastFailureAt, w.LastError)
			}
		})
	})
}

type testWebhooks struct {
	Webhook string `arg:"" optional:"" help:"The id or URL of one webhook (default: all)."`
}

// Run needs neither the database nor a running server.
func (c testWebhooks) Run(ctx context.Context, root *cli) error {
	endpoints, err := root.endpoints(c.Webhook)
	if err != nil {
		return err
	}
	type result struct {
		ID        string     `json:"id"`
		URL       string     `json:"url"`
		Delivered bool       `json:"delivered"`
		Error     value.Text `json:"error"`
	}
	results := make([]result, len(endpoints))
	for i, e := range endpoints {
		results[i] = result{ID: e.ID, URL: e.URL, Delivered: true}
		if err := e.SendTest(ctx, audit.Command); err != nil {
			results[i].Delivered, results[i].Error = false, value.Text(err.Error())
		}
	}
	err = root.Webhooks.print(struct {
		Webhooks []result `json:"webhooks"`
	}{results}, func(t *table) {
		for _, r := range results {
			if r.Delivered {
				t.line("Delivered a test event to " + r.URL + ".")
			} else {
				t.line(fmt.Sprintf("Could not deliver to %s: %s.", r.URL, r.Error))
			}
		}
	})
	if err != nil {
		return err
	}
	if slices.ContainsFunc(results, func(r result) bool { return !r.Delivered }) {
		return errors.New("the test event did not reach every webhook")
	}
	return nil
}

type resendWebhook struct {
	Webhook string `arg:"" help:"The webhook's id or URL."`
	Event   string `help:"Only the delivery of this event." placeholder:"ID"`
}

func (c resendWebhook) Run(ctx context.Context, root *cli) error {
	if c.Webhook == "" {
		return errors.New("name the webhook by its id or URL")
	}
	endpoints, err := root.endpoints(c.Webhook)
	if err != nil {
		return err
	}
	return realmFlags{output: root.Webhooks.output}.with(ctx, root.open, func(s shell) error {
		count, err := s.Webhooks.Resend(ctx, audit.Command, endpoints[0].ID, c.Event)
		if err != nil {
			return err
		}
		return s.printLine(struct {
			Resent int `json:"resent"`
		}{count}, "Deliveries that the server will now try again: %d.", count)
	})
}
