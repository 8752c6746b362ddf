package app

import (
	"github.com/sojourn/sojourn/internal/membership"
	"github.com/sojourn/sojourn/internal/signin/emailpassword"
	"github.com/sojourn/sojourn/internal/signin/sso"
	"github.com/sojourn/sojourn/internal/web"
	"github.com/sojourn/sojourn/internal/web/activescope"
	"github.com/sojourn/sojourn/internal/web/admin"
	"github.com/sojourn/sojourn/internal/web/api"
	"github.com/sojourn/sojourn/internal/web/betterauth"
	"github.com/sojourn/sojourn/internal/web/events"
	"github.com/sojourn/sojourn/internal/web/guard"
	"github.com/sojourn/sojourn/internal/web/methods"
	"github.com/sojourn/sojourn/internal/web/openapi"
	"github.com/sojourn/sojourn/internal/web/organization"
	"github.com/sojourn/sojourn/internal/web/pages"
	"github.com/sojourn/sojourn/internal/web/probe"
)

func (a *App) mount() error {
	providers, err := sso.NewProviders(a.Config.Strategies)
	if err != nil {
		return err
	}
	passwords := emailpassword.Method{Service: a.SignIn}
	watcher := a.Sessions.NewWatcher()
	a.inBackground(watcher.Run)

	a.Site.Route("GET /healthz", healthy)
	a.Site.Route("GET /readyz", ready)
	betterauth.Mount(a.Site, passwords)
	methods.Mount(a.Site, a.SignIn, providers)
	organization.Mount(a.Site, &membership.Service{
		DB: a.DB, Sessions: a.Sessions, Accounts: a.Accounts, Mailer: a.SignIn.Mailer, Limiter: a.SignIn.Limiter, BaseURL: a.Config.BaseURL,
	})
	admin.Mount(a.Site, a.Accounts)
	api.Mount(a.Site, a.Accounts, passwords)
	activescope.Mount(a.Site)
	guard.Mount(a.Site)
	events.Mount(a.Site, watcher)
	pages.Mount(a.Site, a.Accounts)
	openapi.Mount(a.Site)
	probe.Mount(a.Site)
	return a.mountMetrics()
}

func healthy(c *web.Call) error {
	return c.OK(struct {
		Status string `json:"status"`
	}{"ok"})
}

func ready(c *web.Call) error {
	if err := c.DB.Ping(c.Context()); err != nil {
		return err
	}
	return healthy(c)
}
