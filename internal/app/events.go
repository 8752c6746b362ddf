package app

import (
	"context"

	"github.com/sojourn/sojourn/internal/revocation"
	"github.com/sojourn/sojourn/internal/value"
	"github.com/sojourn/sojourn/internal/webhook"
)

// openEventReaders prepares the readers of the event log, and starts none of them.
func (a *App) openEventReaders() (err error) {
	var accessLifetime value.Duration
	for _, realm := range a.Config.Realms {
		accessLifetime = max(accessLifetime, realm.Policy.AccessTokenExpiresIn)
	}
	a.Revocations = revocation.NewFeed(revocation.Options{DB: a.DB, Tokens: a.Tokens, AccessLifetime: accessLifetime, Log: a.Log})
	a.Webhooks, err = webhook.New(a.DB, a.Config.Webhooks, a.Log)
	return err
}

func (a *App) startEventReaders(ctx context.Context) {
	// On a full disk, say, the node must still start and check sessions.
	if err := a.Webhooks.Register(ctx); err != nil {
		a.Log.Warn("could not register a new webhook; it gets the events from when that succeeds", "error", err)
	}
	a.inBackground(a.Webhooks.Run)
	a.inBackground(a.Revocations.Run)
}
