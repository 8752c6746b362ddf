package app

import (
	"github.com/sojourn/sojourn/internal/membership"
	"github.com/sojourn/sojourn/internal/web/activescope"
	"github.com/sojourn/sojourn/internal/web/admin"
	"github.com/sojourn/sojourn/internal/web/api"
	"github.com/sojourn/sojourn/internal/web/organization"
)

// mountContext adds the routes that say for whom a session acts.
func (a *App) mountContext() error {
	organization.Mount(a.Site, &membership.Service{
		DB: a.DB, Sessions: a.Sessions, Accounts: a.Accounts, Mailer: a.Mailer, Limiter: a.Door.Limiter, BaseURL: a.Config.BaseURL,
	})
	admin.Mount(a.Site, a.Accounts)
	activescope.Mount(a.Site)
	api.MountAccess(a.Site)
	return nil
}
