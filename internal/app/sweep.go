package app

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/knownclient"
	"github.com/sojourn/sojourn/internal/mail"
	"github.com/sojourn/sojourn/internal/signin/anonymous"
	"github.com/sojourn/sojourn/internal/signin/emailotp"
	"github.com/sojourn/sojourn/internal/ticket"
	"github.com/sojourn/sojourn/internal/twofactor"
	"github.com/sojourn/sojourn/internal/user"
)

// Sweep does each job once. All work in small batches, and are safe on many nodes at once.
func (a *App) Sweep(ctx context.Context) (err error) {
	job := func(name string, failure error) {
		if failure != nil {
			err = errors.Join(err, fmt.Errorf("%s: %w", name, failure))
		}
	}
	job("sessions", a.Sessions.Sweep(ctx, a.Config.ArchiveAfter))
	job("retention", a.applyRetention(ctx))
	job("provider logins", a.Sessions.SweepProviderLogins(ctx))
	job("events", audit.NewLog(a.DB).Sweep(ctx))
	job("webhooks", a.Webhooks.Sweep(ctx))
	job("tickets", ticket.Sweep(ctx, a.DB))
	job("address keys", user.FillEmailKeys(ctx, a.DB))
	job("second factors", twofactor.Reseal(ctx, a.DB, a.Secrets)) // A node that lacks the new secret may have added one.
	job("known clients", knownclient.Sweep(ctx, a.DB))
	job("mail", mail.Sweep(ctx, a.DB))
	job("rate limits", a.SignIn.Limiter.Sweep(ctx))
	job("email codes", emailotp.Method{Service: a.SignIn}.Sweep(ctx))
	job("anonymous users", anonymous.Method{Service: a.SignIn}.Sweep(ctx))
	return err
}

func (a *App) sweepForever(ctx context.Context) {
	for {
		select {
		case <-ctx.Done():
			return
		case <-time.After(a.Config.SweepEvery.Std()):
			if err := a.Sweep(ctx); err != nil && ctx.Err() == nil {
				a.Log.Warn("the sweep failed and will be tried again", "error", err)
			}
		}
	}
}
