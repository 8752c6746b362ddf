package betterauth

import (
	"cmp"
	"net/url"
	"strings"

	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/signin/sso"
	"github.com/sojourn/sojourn/internal/web"
)

// Each of these leads on to the callback URL, with the cookie or with ?error=.
func mountSSOReturn(g *web.Group) {
	web.Handle(g, web.Route{Pattern: "GET /sso/callback/{providerId}", ID: "ssoCallback", Access: web.Anyone,
		Summary: "Come back from an OpenID provider"}, oidcCallback)
	web.Handle(g, web.Route{Pattern: "GET /callback/{providerId}", ID: "socialCallback", Access: web.Anyone,
		Summary: "Come back from an OpenID provider, after sign-in/social"}, oidcCallback)
	web.Handle(g, web.Route{Pattern: "POST /sso/saml2/sp/acs/{providerId}", ID: "samlConsume", Access: web.Anyone, AnyOrigin: true,
		Summary: "Come back from a SAML provider"}, samlCallback)
	web.Handle(g, web.Route{Pattern: "GET /sso/saml2/sp/acs/{providerId}", ID: "samlResume", Access: web.Anyone,
		Summary: "Finish a SAML sign-in whose POST brought no cookies"}, resumeSSO)
}

func stateSecret(c *web.Call) string { return c.Cookie(c.Realm.CookieName(stateCookie)) }

type oidcCallbackInput struct {
	State string `query:"state"`
	Code  string `query:"code"`
	Error string `query:"error"`
}

func oidcCallback(c *web.Call, in oidcCallbackInput) (web.Redirect, error) {
	return receiveAnswer(c, sso.Answer{State: in.State, Params: c.Query, Browser: new(stateSecret(c))})
}

type samlCallbackInput struct {
	Response string `form:"SAMLResponse" required:"true"`
	State    string `form:"RelayState" required:"true"`
}

// samlCallback takes a POST from another site. That brings no cookies, so it may take a redirect to see them.
func samlCallback(c *web.Call, in samlCallbackInput) (web.Redirect, error) {
	answer := sso.Answer{State: in.State, Params: url.Values{"SAMLResponse": {in.Response}}}
	if held := stateSecret(c); held != "" {
		answer.Browser = &held
	}
	return receiveAnswer(c, answer)
}

func receiveAnswer(c *web.Call, answer sso.Answer) (web.Redirect, error) {
	answer.Realm, answer.ProviderID = c.Realm.Name, c.R.PathValue("providerId")
	a, err := c.Methods.SSO.Receive(c.Context(), answer)
	if err != nil {
		return redirectFailure(c, a, err)
	}
	if a.Request.Kind == session.Cookie && answer.Browser != nil {
		return finishSSO(c, a)
	}
	code, err := c.Methods.SSO.Park(c.Context(), a)
	if a.Request.Kind == session.Token {
		return web.Redirect(web.WithQuery(a.Return.Success, withAppState(a, url.Values{"code": {code}}))), err
	}
	return web.Redirect(web.WithQuery(c.Config.BaseURL+c.R.URL.Path, url.Values{"code": {code}})), err
}

type resumeInput struct {
	Code string `query:"code" required:"true"`
}

// resumeSSO ends the redirect that samlCallback began.
func resumeSSO(c *web.Call, in resumeInput) (web.Redirect, error) {
	a, err := c.Methods.SSO.Resume(c.Context(), c.Realm.Name, session.Cookie, in.Code, stateSecret(c))
	if err != nil {
		return redirectFailure(c, a, err)
	}
	return finishSSO(c, a)
}

func finishSSO(c *web.Call, a *sso.Attempt) (web.Redirect, error) {
	req := c.CookieRequest()
	req.Transient, req.TenantID = a.Request.Transient, a.Request.TenantID
	outcome, err := c.Methods.SSO.Finish(c.Context(), a, req)
	if err != nil {
		return redirectFailure(c, a, err)
	}
	if outcome.NewUser && a.Return.NewUser != "" {
		return redirectSignIn(c, outcome, a.Return.NewUser), nil
	}
	return redirectSignIn(c, outcome, a.Return.Success), nil
}

// redirectFailure sends the browser to a page that can say what went wrong, with
// the code in lower case as OAuth and Better Auth write it. a is nil if it is unknown.
func redirectFailure(c *web.Call, a *sso.Attempt, err error) (web.Redirect, error) {
	if !web.IsRefusal(err) {
		return "", err
	}
	refusal := fault.As(err)
	if refusal.Cause != nil {
		c.Log.Warn("a sign-in through an identity provider failed", "providerId", c.R.PathValue("providerId"), "error", err)
	}
	target, params := c.PagePath("/signin"), url.Values{"error": {strings.ToLower(refusal.Code)}, "error_description": {refusal.Message}}
	if a != nil {
		target, params = cmp.Or(a.Return.Failure, target), withAppState(a, params)
	}
	return web.Redirect(web.WithQuery(target, params)), nil
}

func withAppState(a *sso.Attempt, params url.Values) url.Values {
	if a.Return.State != "" {
		params.Set("state", a.Return.State)
	}
	return params
}
