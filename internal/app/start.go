package app

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/sojourn/sojourn/internal/org"
	"github.com/sojourn/sojourn/internal/twofactor"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/web"
)

// Start makes the node ready to serve: routes, mail, a signing key, the first admin and the sweep.
func (a *App) Start(ctx context.Context) error {
	if a.mailError != nil {
		return a.mailError
	}
	a.SignIn.Mailer.Start()
	a.onClose(func() error { a.SignIn.Mailer.Close(); return nil })

	a.Site = web.NewSite(a.Services)
	a.Handler = a.Site
	if err := a.mount(); err != nil {
		return err
	}
	a.onClose(func() error { a.Site.Drain(); return nil })

	if err := org.FindConfigAuthors(ctx, a.DB); err != nil {
		return fmt.Errorf("upgrading the tenants' configs: %w", err)
	}
	a.inBackground(a.warnOfOtherSecrets) // It reads every session, which must not hold up the start.
	a.startEventReaders(ctx)             // This comes first, so that a new webhook gets the events of this start.
	if err := twofactor.Reseal(ctx, a.DB, a.Secrets); err != nil {
		return fmt.Errorf("moving second factors to the new secret: %w", err)
	}
	if err := a.Tokens.EnsureKey(ctx); err != nil {
		return fmt.Errorf("preparing the signing key: %w", err)
	}
	if err := a.findAdmin(ctx); err != nil {
		return err
	}
	a.inBackground(a.sweepForever)
	return nil
}

func (a *App) warnOfOtherSecrets(ctx context.Context) {
	ctx, cancel := context.WithTimeout(ctx, time.Minute)
	defer cancel()
	if count, _ := a.Sessions.OfOtherSecrets(ctx); count > 0 {
		a.Log.Warn("found sessions of another secret: their users are signed out until that secret is back, as AUTH_SECRET or AUTH_SECRET_PREVIOUS",
			"sessions", count)
	}
}

// findAdmin sees to it that somebody can become the first admin.
func (a *App) findAdmin(ctx context.Context) error {
	if a.Config.AdminEmail != "" {
		err := a.Accounts.EnsureAdmin(ctx, a.Config.AdminEmail, a.Config.AdminPassword)
		if errors.Is(err, user.ErrTaken) {
			a.Log.Warn("ADMIN_EMAIL belongs to a user who is not an admin, and who was left as they are; `sojourn users` can change their role")
		} else if err != nil {
			return fmt.Errorf("creating the admin of ADMIN_EMAIL and ADMIN_PASSWORD: %w", err)
		}
	}
	token, err := a.Accounts.OfferSetup(ctx)
	if err != nil { // On a full disk, say, the node must still start and check sessions.
		a.Log.Warn("could not make a link that creates the first admin", "error", err)
	} else if token != "" {
		a.Log.Info("there is no admin yet: open " + a.Config.BaseURL + "/setup?token=" + token + " within an hour to create one")
	}
	return nil
}
