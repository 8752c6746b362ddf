package sso

import (
	"context"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/signin"
)

// Finish opens the session of whoever the provider named in an attempt, and reports whether their user is new.
func (m Method) Finish(ctx context.Context, a *Attempt, req session.Request) (l *session.Live, created bool, err error) {
	p, err := m.Providers.Find(Choice{ProviderID: a.ProviderID})
	if err != nil {
		return nil, false, err
	}
	if err := signin.Admit(&p.Strategy, &req); err != nil {
		return nil, false, err
	}
	l, err = db.Transact(ctx, m.DB, func(tx *db.Tx) (*session.Live, error) {
		u, isNew, err := m.identify(ctx, tx, p, req.Realm, a.Who)
		if created = isNew; err != nil {
			return nil, err
		}
		return m.Complete(ctx, tx, u.ID, req)
	})
	return l, created, err
}
