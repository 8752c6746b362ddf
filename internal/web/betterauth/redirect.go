package betterauth

import (
	"cmp"
	"net/url"

	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/web"
)

// This file has what the routes share that lead a browser on to another page.

// callback is where a route leads the browser afterwards.
type callback struct {
	CallbackURL string `json:"callbackURL" doc:"A path, or a URL on a trusted origin."`
}

// redirectTargets are where a sign-in that ends in a navigation leads, by how it went.
type redirectTargets struct {
	callback
	NewUserCallbackURL string `json:"newUserCallbackURL"`
	ErrorCallbackURL   string `json:"errorCallbackURL"`
}

func (t redirectTargets) check(c *web.Call) error {
	return cmp.Or(c.CheckCallback(t.CallbackURL),
		c.CheckRedirect("newUserCallbackURL", "INVALID_NEW_USER_CALLBACK_URL", t.NewUserCallbackURL),
		c.CheckRedirect("errorCallbackURL", "INVALID_ERROR_CALLBACK_URL", t.ErrorCallbackURL))
}

// query returns the targets as a link carries them.
func (t redirectTargets) query(token string) url.Values {
	query := url.Values{"token": {token}}
	for name, target := range map[string]string{
		"callbackURL": t.CallbackURL, "newUserCallbackURL": t.NewUserCallbackURL, "errorCallbackURL": t.ErrorCallbackURL,
	} {
		if target != "" {
			query.Set(name, target)
		}
	}
	return query
}

// redirectRefusal tells the page that a link leads to why the link was refused.
func redirectRefusal(target string, err error) (web.Redirect, error) {
	if target == "" || !web.IsRefusal(err) {
		return "", err
	}
	return web.Redirect(web.WithQuery(target, url.Values{"error": {fault.As(err).Code}})), nil
}
