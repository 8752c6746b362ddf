package methods

import (
	"cmp"
	"net/url"
	"strings"

	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/signin/sso"
	"github.com/sojourn/sojourn/internal/web"
)

const maxSAMLResponse = 1 << 20

func stateSecret(c *web.Call) string { return c.Cookie(c.Realm.CookieName(stateCookie)) }

// callback is where an OpenID provider sends the browser back to.
func (f federation) callback(c *web.Call) error {
	return f.receive(c, sso.Answer{State: c.Query.Get("state"), Params: c.Query, Browser: new(stateSecret(c))})
}

// consume is where a SAML provider has the browser post its response. From
// another site that brings no cookies, so it may take a redirect to see them.
func (f federation) consume(c *web.Call) error {
	body, err := c.Body(maxSAMLResponse)
	if err != nil {
		return err
	}
	form, err := url.ParseQuery(string(body))
	if err != nil {
		return fault.Field("the body", "must be a form with SAMLResponse and RelayState")
	}
	answer := sso.Answer{State: form.Get("RelayState"), Params: form}
	if held := stateSecret(c); held != "" {
		answer.Browser = &held
	}
	return f.receive(c, answer)
}

func (f federation) receive(c *web.Call, answer sso.Answer) error {
	answer.Realm, answer.ProviderID = c.Realm.Name, c.R.PathValue("providerId")
	a, err := f.method.Receive(c.Context(), answer)
	if err != nil {
		return turnBack(c, a, err)
	}
	if a.Request.Kind == session.Cookie && answer.Browser != nil {
		return f.finish(c, a)
	}
	code, err := f.method.Park(c.Context(), a)
	switch {
	case err != nil:
		return err
	case a.Request.Kind == session.Token:
		return c.Redirect(withQuery(a.Return.Success, withAppState(a, url.Values{"code": {code}})))
	default:
		return c.Redirect(withQuery(c.Config.BaseURL+c.R.URL.Path, url.Values{"code": {code}}))
	}
}

// resume ends the redirect that consume began.
func (f federation) resume(c *web.Call) error {
	a, err := f.method.Resume(c.Context(), c.Realm.Name, session.Cookie, c.Query.Get("code"), stateSecret(c))
	if err != nil {
		return turnBack(c, a, err)
	}
	return f.finish(c, a)
}

func (f federation) finish(c *web.Call, a *sso.Attempt) error {
	req := c.CookieRequest()
	req.Transient, req.TenantID = a.Request.Transient, a.Request.TenantID
	l, created, err := f.method.Finish(c.Context(), a, req)
	if err != nil {
		return turnBack(c, a, err)
	}
	c.GrantCookie(l)
	if created {
		return c.Redirect(cmp.Or(a.Return.NewUser, a.Return.Success))
	}
	return c.Redirect(a.Return.Success)
}

// turnBack sends the browser to a page that can say what went wrong, with the
// code in lower case as OAuth and Better Auth write it. a is nil if it is unknown.
func turnBack(c *web.Call, a *sso.Attempt, err error) error {
	if !isRefusal(err) {
		return err
	}
	refusal := fault.As(err)
	if refusal.Cause != nil {
		c.Log.Warn("a sign-in through an identity provider failed", "providerId", c.R.PathValue("providerId"), "error", err)
	}
	target, params := page(c, "/signin"), url.Values{"error": {strings.ToLower(refusal.Code)}, "error_description": {refusal.Message}}
	if a != nil {
		target, params = cmp.Or(a.Return.Failure, target), withAppState(a, params)
	}
	return c.Redirect(withQuery(target, params))
}

func withAppState(a *sso.Attempt, params url.Values) url.Values {
	if a.Return.State != "" {
		params.Set("state", a.Return.State)
	}
	return params
}
