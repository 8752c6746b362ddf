package app

import (
	"github.com/sojourn/sojourn/internal/signin/anonymous"
	"github.com/sojourn/sojourn/internal/signin/emailotp"
	"github.com/sojourn/sojourn/internal/signin/sso"
	"github.com/sojourn/sojourn/internal/web/methods"
)

func (a *App) mountSignIn() error {
	providers, err := sso.NewProviders(a.Config.Strategies)
	if err != nil {
		return err
	}
	a.Door.Secrets, a.Door.Mailer = a.Secrets, a.Mailer
	methods.Mount(a.Site, a.Door, providers)
	a.sweepAlso("email codes", emailotp.Method{Door: a.Door}.Sweep)
	a.sweepAlso("anonymous users", anonymous.Method{Door: a.Door}.Sweep)
	return nil
}
