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
	req.ProviderLoginID = a.Request.ProviderLoginID
	if p.MaxAge != 0 {
		// Providers send this whether or not anyone wants it, so it counts only where the operator has asked for a bound.
		req.ExpiresAt = a.Who.SessionEnds
	}
	return m.Complete(ctx, req, func(tx *db.Tx) (signin.Proof, error) {
		u, created, err := m.identify(ctx, tx, p, req.Realm, a.Who)
		return signin.Proof{User: u, NewUser: created}, err
	})
}

// LinkedUserID locks and returns the user who is linked to whoever the provider named in an attempt, or "".
// It is for an attempt with Hints.Reauthenticate, which must neither join nor create a user.
func (m Method) LinkedUserID(ctx context.Context, tx *db.Tx, a *Attempt) (string, error) {
	l, err := lockLink(ctx, tx, a.Request.Realm, a.ProviderID, a.Who)
	if err != nil || l == nil {
		return "", err
	}
	return l.UserID, nil
}
