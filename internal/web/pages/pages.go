// Package pages serves the sign-in, account and admin pages.
//
// Pages only read. Their forms name a public JSON route, which a small script
// calls, so no rule about who may change what is written here a second time.
package pages

import (
	"net/http"

	"github.com/sojourn/sojourn/internal/account"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/web"
)

// Mount adds the routes.
func Mount(site *web.Site, accounts *account.Service) {
	page := func(path string, h web.Handler) {
		site.Route("GET "+path, explained(h))
		site.Route("POST "+path, showAgain, web.AnyOrigin)
	}
	first := setup{accounts}
	page("/setup", first.show)
	site.Route("POST /api/v1/setup", first.finish)

	page("/signin", showSignIn)
	page("/signup", showSignUp)
	page("/forgot-password", showForgotPassword)
	page("/reset-password", showResetPassword)
	page("/accept-invitation", web.WithCaller(showInvitation))
	page("/account", web.WithCaller(showAccount))

	page("/admin", asAdmin(showSessions))
	page("/admin/sessions/{id}", asAdmin(showSession))
	page("/admin/activity", asAdmin(showActivity))
	page("/admin/users", asAdmin(showUsers))
	page("/admin/tenants", asAdmin(showTenants))
	page("/admin/tenants/{id}", asAdmin(showTenant))
	page("/admin/audit", asAdmin(showAudit))
	site.Route("GET /admin/sessions.csv", explained(asAdmin(exportSessions)))
	site.Route("GET /admin/audit.csv", explained(asAdmin(exportAudit)))

	site.Route("GET /{$}", redirectTo("/account"))
	site.Route("GET /admin/{$}", redirectTo("/admin"))
	site.Route("GET "+assetPrefix+"{version}/{name}", serveAsset)
}

func redirectTo(path string) web.Handler {
	return func(c *web.Call) error { return c.Redirect(link(c.Realm.Name, path)) }
}

// showAgain answers a form that was sent without the script, and leaves it unread.
// Forms are POST for this case alone: GET would put a password in the URL.
func showAgain(c *web.Call) error {
	http.Redirect(c.W, c.R, c.R.URL.RequestURI(), http.StatusSeeOther)
	return nil
}

var problemPage = parse("door", "problem")

// explained turns a handler's errors into pages, and the lack of a session into the way to get one.
func explained(h web.Handler) web.Handler {
	return func(c *web.Call) error {
		err := h(c)
		switch {
		case err == nil:
			return nil
		case fault.Is(err, fault.Unauthorized):
			return c.Redirect(link(c.Realm.Name, "/signin", "reason", string(session.ReasonOf(err)), "redirect", c.R.URL.RequestURI()))
		}
		refusal, status := c.Explain(err)
		var viewer web.Caller // so that an impersonation's banner stays in sight
		if status < http.StatusInternalServerError {
			viewer, _ = c.MaybeCaller()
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
}
