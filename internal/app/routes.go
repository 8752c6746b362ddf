package app

import (
	"github.com/sojourn/sojourn/internal/membership"
	"github.com/sojourn/sojourn/internal/org"
	"github.com/sojourn/sojourn/internal/signin/anonymous"
	"github.com/sojourn/sojourn/internal/signin/emailotp"
	"github.com/sojourn/sojourn/internal/signin/emailpassword"
	"github.com/sojourn/sojourn/internal/signin/magiclink"
	"github.com/sojourn/sojourn/internal/signin/passkey"
	"github.com/sojourn/sojourn/internal/signin/sso"
	"github.com/sojourn/sojourn/internal/web"
	"github.com/sojourn/sojourn/internal/web/api"
	"github.com/sojourn/sojourn/internal/web/betterauth"
	"github.com/sojourn/sojourn/internal/web/betterauth/admin"
	"github.com/sojourn/sojourn/internal/web/betterauth/organization"
	"github.com/sojourn/sojourn/internal/web/openapi"
	"github.com/sojourn/sojourn/internal/web/pages"
)

func (a *App) mount() error {
	providers, err := sso.NewProviders(a.Config.Strategies)
	if err != nil {
		return err
	}
	if a.Site.CookieDomain() != a.Config.CookieDomain {
		a.Log.Warn("cookies.domain is a public suffix or an IP address, for which browsers share no cookies: they are set for the host alone",
			"domain", a.Config.CookieDomain)
	}
	a.Site.Memberships = &membership.Service{
		DB: a.DB, Sessions: a.Sessions, Accounts: a.Accounts, Mailer: a.SignIn.Mailer, Limiter: a.SignIn.Limiter, BaseURL: a.Config.BaseURL,
		OwnerLimit: org.OwnerLimit(a.Config.OrganizationLimit), Roles: a.Config.OrganizationRoles,
	}
	a.Site.Methods = web.Methods{
		Password:  emailpassword.Method{Service: a.SignIn},
		EmailOTP:  emailotp.Method{Service: a.SignIn},
		Passkey:   passkey.NewMethod(a.SignIn, a.Site.TrustsURL),
		SSO:       sso.Method{Service: a.SignIn, Providers: providers},
		Anonymous: anonymous.Method{Service: a.SignIn},
		MagicLink: magiclink.Method{Service: a.SignIn},
	}
	a.SignIn.SaveLink = a.Site.Methods.SSO.SaveDeferredLink
	watcher := a.Sessions.NewWatcher()
	a.inBackground(watcher.Run)

	betterauth.Mount(a.Site)
	organization.Mount(a.Site)
	admin.Mount(a.Site)
	api.Mount(a.Site, watcher)
	pages.Mount(a.Site)
	openapi.Mount(a.Site)
	return a.mountMetrics()
}
