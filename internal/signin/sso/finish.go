package sso

import (
	"context"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/signin"
)

// Finish signs in whoever the provider named in an attempt.
func (m Method) Finish(ctx context.Context, a *Attempt, req session.Request) (*signin.Outcome, error) {
	p, err := m.Providers.Find(Choice{ProviderID: a.ProviderID})
	if err != nil {
		return nil, err
	}
	if err := signin.Admit(&p.Strategy, &req); err != nil {
		return nil, err
	}
	return m.Complete(ctx, req, func(tx *db.Tx) (signin.Proof, error) {
		u, created, err := m.identify(ctx, tx, p, req.Realm, a.Who)
		return signin.Proof{User: u, NewUser: created}, err
	})
}
