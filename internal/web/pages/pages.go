// Package pages serves the sign-in, account and admin pages.
//
// Pages only read. Their forms name a public JSON route, which a small script
// calls, so no rule about who may change what is written here a second time.
package pages

import (
	"cmp"
	"net/http"
	"net/url"

	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/web"
)

// Mount adds the routes.
func Mount(site *web.Site) {
	g := site.Group(web.Group{})
	page(g, "/setup", web.Anyone, showSetup)

	page(g, "/accept-invitation", web.MaybeSignedIn, showInvitation)
	page(g, "/admin", web.TenantAdmin, inConsole(showSessions))
	page(g, "/admin/sessions/{id}", web.TenantAdmin, inConsole(showSession))
	page(g, "/admin/activity", web.TenantAdmin, inConsole(showActivity))
	page(g, "/admin/users", web.GlobalAdmin, inConsole(showUsers))
	page(g, "/admin/users/{id}", web.GlobalAdmin, inConsole(showUser))
	page(g, "/admin/tenants", web.TenantAdmin, inConsole(showTenants))
	page(g, "/admin/tenants/{id}", web.TenantAdmin, inConsole(showTenant))
	page(g, "/admin/audit", web.TenantAdmin, inConsole(showAudit))
	page(g, "/admin/webhooks", web.GlobalAdmin, inConsole(showWebhooks))
	page(g, "/admin/webhooks/{id}", web.GlobalAdmin, inConsole(showWebhook))
	get(g, "/admin/sessions.csv", web.TenantAdmin, inConsole(exportSessions))
	get(g, "/admin/audit.csv", web.TenantAdmin, inConsole(exportAudit))

	get(g, "/{$}", web.Anyone, redirectTo("/account"))
	get(g, "/admin/{$}", web.Anyone, redirectTo("/admin"))

	// These are also served below each realm's base path, which is all that some apps pass on to sojourn.
	inRealms := site.Group(web.Group{InEachRealm: true})
	for prefix, g := range map[string]*web.Group{"": g, realmPrefix: inRealms} {
		for _, p := range userPages {
			page(g, prefix+p.path, p.access, p.show)
		}
		web.Handle(g, web.Route{Pattern: "GET " + prefix + assetPrefix + "{version}/{name}", Access: web.Anyone}, handler(serveAsset).serve)
	}
	get(inRealms, "/error", web.Anyone, showProviderError)
}

// realmPrefix is where the user's pages lie within a realm's base path, as in config.Realm.PagePath.
const realmPrefix = "/pages"

var userPages = []struct {
	path   string
	access web.Access
	show   handler
}{
	{"/signin", web.Anyone, showSignIn},
	{"/signup", web.Anyone, showSignUp},
	{"/forgot-password", web.Anyone, showForgotPassword},
	{"/reset-password", web.Anyone, showResetPassword},
	{"/verify-email", web.MaybeSignedIn, showAddressLink},
	{"/magic-link", web.Anyone, showMagicLink},
	{"/two-factor", web.Anyone, showSecondFactor},
	{"/two-factor/setup", web.Owner.WithoutGuests().Fresh(), showEnrolment},
	{"/confirm", web.Owner, showConfirm},
	{"/account", web.SignedIn, showAccount},
}

// showProviderError is where Better Auth's clients expect a failed redirect to end.
func showProviderError(c *web.Call) error {
	return c.Redirect(withQuery(c.Realm.PagePath("/signin"), url.Values{}, "error", cmp.Or(c.Query.Get("error"), "unknown")))
}

// handler writes its own reply.
type handler func(*web.Call) error

func (h handler) serve(c *web.Call, _ web.None) (web.Written, error) { return web.Written{}, h(c) }

// get mounts a handler whose errors are shown as pages.
func get(g *web.Group, path string, access web.Access, h handler) {
	web.Handle(g, web.Route{Pattern: "GET " + path, Access: access, OnError: showError}, h.serve)
}

// page is get for a page that has forms.
func page(g *web.Group, path string, access web.Access, h handler) {
	get(g, path, access, h)
	web.Handle(g, web.Route{Pattern: "POST " + path, Access: web.Anyone, AnyOrigin: true}, handler(showAgain).serve)
}

func redirectTo(path string) handler {
	return func(c *web.Call) error { return c.Redirect(link(c.Realm.Name, path)) }
}

// showAgain answers a form that was sent without the script, and leaves it unread.
// Forms are POST for this case alone: GET would put a password in the URL.
func showAgain(c *web.Call) error {
	http.Redirect(c.W, c.R, c.R.URL.RequestURI(), http.StatusSeeOther)
	return nil
}

var problemPage = parse("entry", "problem")

// showError turns an error into a page, and the lack of a session or a proof into the way to get one.
func showError(c *web.Call, err error) error {
	if page, query := web.PageFor(err); page != "" {
		return c.Redirect(newFrame(c, "", c.Caller.Live).Own(page,
			"reason", query.Get("reason"), "secondFactor", query.Get("secondFactor"), "redirect", c.R.URL.RequestURI()))
	}
	if fault.As(err) == web.ErrNotOperator {
		err = errNotAdmin
	}
	refusal, status := c.Explain(err)
	var viewer web.Caller // An impersonation's banner must stay in sight.
	if status < http.StatusInternalServerError {
		viewer, _ = c.AuthenticateIfAny()
	}
	title := "That did not work"
	switch status {
	case http.StatusForbidden:
		title = "No access"
	case http.StatusNotFound:
		title = "Not found"
	}
	return problemPage.render(c, status, struct {
		frame
		Message   string
		Temporary bool
	}{newFrame(c, title, viewer.Live), sentence(refusal.Message), status >= http.StatusInternalServerError})
}
