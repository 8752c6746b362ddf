// Package pages serves the sign-in, account and admin pages.
//
// Pages only read. Their forms name a public JSON route, which a small script
// calls, so no rule about who may change what is written here a second time.
package pages

import (
	"net/http"

	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/web"
)

// Mount adds the routes.
func Mount(site *web.Site) {
	g := site.Group(web.Group{})
	page(g, "/setup", web.Anyone, showSetup)
	page(g, "/signin", web.Anyone, showSignIn)
	page(g, "/signup", web.Anyone, showSignUp)
	page(g, "/forgot-password", web.Anyone, showForgotPassword)
	page(g, "/reset-password", web.Anyone, showResetPassword)
	page(g, "/accept-invitation", web.MaybeSignedIn, showInvitation)
	page(g, "/account", web.SignedIn, showAccount)

	page(g, "/admin", web.TenantAdmin, inConsole(showSessions))
	page(g, "/admin/sessions/{id}", web.TenantAdmin, inConsole(showSession))
	page(g, "/admin/activity", web.TenantAdmin, inConsole(showActivity))
	page(g, "/admin/users", web.TenantAdmin, inConsole(showUsers))
	page(g, "/admin/tenants", web.TenantAdmin, inConsole(showTenants))
	page(g, "/admin/tenants/{id}", web.TenantAdmin, inConsole(showTenant))
	page(g, "/admin/audit", web.TenantAdmin, inConsole(showAudit))
	page(g, "/admin/webhooks", web.GlobalAdmin, inConsole(showWebhooks))
	page(g, "/admin/webhooks/{id}", web.GlobalAdmin, inConsole(showWebhook))
	get(g, "/admin/sessions.csv", web.TenantAdmin, inConsole(exportSessions))
	get(g, "/admin/audit.csv", web.TenantAdmin, inConsole(exportAudit))

	get(g, "/{$}", web.Anyone, redirectTo("/account"))
	get(g, "/admin/{$}", web.Anyone, redirectTo("/admin"))
	web.Handle(g, web.Route{Pattern: "GET " + assetPrefix + "{version}/{name}", Access: web.Anyone}, handler(serveAsset).serve)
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

var problemPage = parse("door", "problem")

// showError turns an error into a page, and the lack of a session into the way to get one.
func showError(c *web.Call, err error) error {
	if fault.Is(err, fault.Unauthorized) {
		return c.Redirect(link(c.Realm.Name, "/signin", "reason", string(session.ReasonOf(err)), "redirect", c.R.URL.RequestURI()))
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
		Message string
		Passing bool
	}{newFrame(c, title, viewer.Live), sentence(refusal.Message), status >= http.StatusInternalServerError})
}
