package pages

import (
	"net/http"
	"net/url"

	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/web"
)

// The pages that mailed links lead to. They use nothing up until their button is pressed, since mail scanners load them too.
var (
	addressLinkPage = parse("entry", "verify_email")
	magicLinkPage   = parse("entry", "magic_link")
)

func showAddressLink(c *web.Call) error {
	e, token := newEntry(c, "Verify your address"), c.Query.Get("token")
	link, err := c.SignIn.FindAddressLink(c.Context(), c.DB, c.Realm.Name, token)
	if web.IsRefusal(err) {
		return c.Redirect(e.Onward("/signin", "error", "INVALID_TOKEN"))
	} else if err != nil {
		return err
	}
	if link.Changes() {
		e.Title = "Change your address"
	}
	hasPassword, err := c.Methods.Password.HasPassword(c.Context(), link.User)
	if err != nil {
		return err
	}
	isOwner := c.Caller.Live != nil && c.Caller.UserID == link.User.ID && c.Caller.ImpersonatedBy == ""
	return addressLinkPage.render(c, http.StatusOK, struct {
		entry
		Token, Email, Again           string
		Changes, IsOwner, HasPassword bool
	}{e, token, link.Email, c.R.URL.RequestURI(), link.Changes(), isOwner, hasPassword})
}

func showMagicLink(c *web.Call) error {
	e, token := newEntry(c, "Sign in"), c.Query.Get("token")
	to, err := c.Methods.MagicLink.Find(c.Context(), c.Realm.Name, token)
	if web.IsRefusal(err) {
		if target := c.Query.Get("errorCallbackURL"); target != "" && c.CheckCallback(target) == nil {
			return c.Redirect(web.WithQuery(target, url.Values{"error": {fault.As(err).Code}}))
		}
		return c.Redirect(e.Onward("/signin", "error", "INVALID_TOKEN", "method", "link"))
	} else if err != nil {
		return err
	}
	return magicLinkPage.render(c, http.StatusOK, struct {
		entry
		Token, Email, NewUserTarget string
	}{e, token, to.Email, c.Query.Get("newUserCallbackURL")})
}
