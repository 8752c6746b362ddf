package pages

import (
	"net/http"
	"strconv"
	"strings"

	"github.com/sojourn/sojourn/internal/org"
	"github.com/sojourn/sojourn/internal/policy"
	"github.com/sojourn/sojourn/internal/value"
	"github.com/sojourn/sojourn/internal/web"
)

var (
	tenantsPage = parse("admin", "tenants")
	tenantPage  = parse("admin", "tenant")
)

func showTenants(c *web.Call, a *console) error {
	page, err := a.page()
	if err != nil {
		return err
	}
	tenants, next, err := org.List(c.Context(), c.DB, a.Operator.Tenants, strings.TrimSpace(a.Param("q")), page)
	if err != nil {
		return err
	}
	a.Section, a.Title, a.Next = "tenants", "Tenants", next
	return tenantsPage.render(c, http.StatusOK, struct {
		*console
		Tenants []org.Tenant
	}{a, tenants})
}

// setting is one field of a tenant's config. Value is empty where Default applies.
type setting struct{ Key, Label, Value, Default string }

func lifetime(key, label string, override *value.Duration, fallback value.Duration) setting {
	s := setting{Key: key, Label: label, Default: fallback.String()}
	if fallback == 0 {
		s.Default = "none"
	}
	if override != nil {
		s.Value = override.String()
	}
	return s
}

// configForm is a tenant's config, in the groups of its form.
type configForm struct {
	Limit, OnLimit setting
	Binding        setting
	Cookie, Token  []setting
	Modules        string
	SecondFactor   bool
}

func newConfigForm(config *org.Config, p policy.Policy) configForm {
	o := config.Policy
	modules, _ := config.Modules.Names() // A damaged list is empty, here as in sessions.
	form := configForm{
		Limit:        setting{Default: strconv.Itoa(p.MaxConcurrentSessions)},
		OnLimit:      setting{Default: p.OnSessionLimit},
		Binding:      setting{Default: p.Binding},
		SecondFactor: o.RequireSecondFactor,
		Modules:      strings.Join(modules, ", "),
		Cookie: []setting{
			lifetime("expiresIn", "Expires after", o.ExpiresIn, p.ExpiresIn),
			lifetime("updateAge", "Renews after", o.UpdateAge, p.UpdateAge),
			lifetime("maxLifetime", "Longest life", o.MaxLifetime, p.MaxLifetime),
			lifetime("impersonationExpiresIn", "Impersonation lasts", o.ImpersonationExpiresIn, p.ImpersonationExpiresIn),
		},
		Token: []setting{
			lifetime("accessTokenExpiresIn", "Access token lasts", o.AccessTokenExpiresIn, p.AccessTokenExpiresIn),
			lifetime("refreshTokenExpiresIn", "Refresh token lasts", o.RefreshTokenExpiresIn, p.RefreshTokenExpiresIn),
			lifetime("hardExpiry.web", "Longest life on the web", o.HardExpiry.Web, p.HardExpiry.Web),
			lifetime("hardExpiry.mobile", "Longest life elsewhere", o.HardExpiry.Mobile, p.HardExpiry.Mobile),
			lifetime("idleTimeout", "Idle time-out", o.IdleTimeout, p.IdleTimeout),
			lifetime("refreshReuseGrace", "Grace for a reused token", o.RefreshReuseGrace, p.RefreshReuseGrace),
		},
	}
	if o.MaxConcurrentSessions != nil {
		form.Limit.Value = strconv.Itoa(*o.MaxConcurrentSessions)
	}
	if o.OnSessionLimit != nil {
		form.OnLimit.Value = *o.OnSessionLimit
	}
	if o.Binding != nil {
		form.Binding.Value = *o.Binding
	}
	return form
}

func showTenant(c *web.Call, a *console) error {
	id := c.R.PathValue("id")
	if _, err := a.Operator.Reach(id); err != nil {
		return err
	}
	tenant, err := org.Get(c.Context(), c.DB, id)
	if err != nil {
		return err
	}
	config, err := org.GetConfig(c.Context(), c.DB, id)
	if err != nil {
		return err
	}
	a.Section, a.Title = "tenants", tenant.Name
	return tenantPage.render(c, http.StatusOK, struct {
		*console
		Org    *org.Tenant
		Config configForm
	}{a, tenant, newConfigForm(config, c.Realm.Policy)})
}
