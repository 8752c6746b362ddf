package sso

import (
	"context"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/signin"
)

// Finish signs in whoever the provider named in an attempt.
func (m Method) Finish(ctx context.Context, a *Attempt, req session.Request) (*signin.Outcome, error) {
	p, err := m.Providers.ByID(a.ProviderID)
	if err != nil {
		return nil, err
	}
	if err := signin.BeginWith(&p.Strategy, &req); err != nil {
		return nil, err
	}
	req.ProviderLoginID = a.Request.ProviderLoginID
	if p.MaxAge != 0 {
		// Providers send this whether or not anyone wants it, so it counts only where the operator has asked for a bound.
		req.ExpiresAt = a.Who.SessionEnds
	}
	return m.Complete(ctx, req, func(tx *db.Tx) (signin.Proof, error) {
		return m.identify(ctx, tx, p, a.Who, signin.ClientOf(req))
	})
}

var errAnotherPerson = fault.Forbidden.New("REAUTHENTICATED_AS_ANOTHER", "you signed in at the provider as someone who is not linked to this account")

// Reauthenticate takes a provider's answer to an attempt with ProveSession as a fresh proof. It neither links nor creates a user.
func (m Method) Reauthenticate(ctx context.Context, a *Attempt, caller signin.Caller) (*session.Live, error) {
	p, err := m.Providers.ByID(a.ProviderID)
	if err != nil {
		return nil, err
	}
	proof := signin.FreshProof{Method: p.Type, ProviderID: p.ID}
	if p.SecondFactor == config.SecondFactorByProvider {
		proof.Proofs = []session.Proof{session.MultiFactor}
	}
	return m.Service.Reauthenticate(ctx, caller, func(tx *db.Tx, l *session.Live) (signin.FreshProof, error) {
		links, err := findLinks(ctx, tx, l.Realm, p.ID, a.Who)
		if err != nil {
			return proof, err
		}
		if len(links) == 0 || links[0].UserID != l.UserID {
			return proof, errAnotherPerson
		}
		return proof, nil
	})
}
