package betterauth

import (
	"cmp"
	"maps"
	"net/url"
	"strings"

	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/signin"
	"github.com/sojourn/sojourn/internal/signin/sso"
	"github.com/sojourn/sojourn/internal/web"
)

// Each of these leads on to the callback URL, with the cookie or with ?error=.
func mountSSOReturn(g *web.Group) {
	web.Handle(g, web.Route{Pattern: "GET /sso/callback/{providerId}", ID: "ssoCallback", Access: web.Anyone,
		Summary: "Come back from an OpenID provider"}, oidcCallback)
	web.Handle(g, web.Route{Pattern: "GET /callback/{providerId}", ID: "socialCallback", Access: web.Anyone,
		Summary: "Come back from an OpenID provider, after sign-in/social"}, oidcCallback)
	web.Handle(g, web.Route{Pattern: "POST /sso/callback/{providerId}", ID: "ssoFormCallback", Access: web.Anyone, AnyOrigin: true,
		Summary: "Come back from an OpenID provider that posts a form"}, oidcFormCallback)
	web.Handle(g, web.Route{Pattern: "POST /callback/{providerId}", ID: "socialFormCallback", Access: web.Anyone, AnyOrigin: true,
		Summary: "Come back from an OpenID provider that posts a form, as Apple does, after sign-in/social"}, oidcFormCallback)
	web.Handle(g, web.Route{Pattern: "POST /sso/saml2/sp/acs/{providerId}", ID: "samlConsume", Access: web.Anyone, AnyOrigin: true,
		Summary: "Come back from a SAML provider"}, samlCallback)
	web.Handle(g, web.Route{Pattern: "GET /sso/saml2/sp/acs/{providerId}", ID: "samlResume", Access: web.Anyone,
		Summary: "Finish a SAML sign-in whose POST brought no cookies"}, resumeSAML)
}

func stateSecret(c *web.Call) string { return c.Cookie(c.Realm.CookieName(stateCookie)) }

type oidcCallbackInput struct {
	State  string `query:"state"`
	Code   string `query:"code"`
	Error  string `query:"error"`
	Resume string `query:"resume" doc:"Finishes a sign-in whose POST brought no cookies."`
}

func oidcCallback(c *web.Call, in oidcCallbackInput) (web.Redirect, error) {
	if in.Resume != "" {
		return resumeSSO(c, in.Resume)
	}
	return receiveAnswer(c, sso.Answer{State: in.State, Params: c.Query, Browser: new(stateSecret(c))}, "")
}

type oidcFormInput struct {
	State            string `form:"state" required:"true"`
	Code             string `form:"code"`
	Issuer           string `form:"iss"`
	Error            string `form:"error"`
	ErrorDescription string `form:"error_description"`
	User             string `form:"user" doc:"From Apple: the person's name, as JSON."`
}

func oidcFormCallback(c *web.Call, in oidcFormInput) (web.Redirect, error) {
	params := url.Values{"code": {in.Code}, "iss": {in.Issuer}, "error": {in.Error}, "error_description": {in.ErrorDescription}, "user": {in.User}}
	maps.DeleteFunc(params, func(_ string, values []string) bool { return values[0] == "" })
	return receiveAnswer(c, postedAnswer(c, in.State, params), "resume")
}

type samlCallbackInput struct {
	Response string `form:"SAMLResponse" required:"true"`
	State    string `form:"RelayState" required:"true"`
}

func samlCallback(c *web.Call, in samlCallbackInput) (web.Redirect, error) {
	return receiveAnswer(c, postedAnswer(c, in.State, url.Values{"SAMLResponse": {in.Response}}), "code")
}

// postedAnswer is for a form that a provider's page posts. From another site, that brings no cookies.
func postedAnswer(c *web.Call, state string, params url.Values) sso.Answer {
	answer := sso.Answer{State: state, Params: params}
	if held := stateSecret(c); held != "" {
		answer.Browser = &held
	}
	return answer
}

// receiveAnswer verifies a provider's answer. If the browser's cookies did not come with it,
// the browser is redirected to the same path, with a one-time code in resumeParam.
func receiveAnswer(c *web.Call, answer sso.Answer, resumeParam string) (web.Redirect, error) {
	answer.Realm, answer.ProviderID = c.Realm.Name, c.R.PathValue("providerId")
	a, err := c.Methods.SSO.Receive(c.Context(), answer)
	if err != nil {
		return redirectFailure(c, a, err)
	}
	if a.Request.Kind == session.Cookie && answer.Browser != nil {
		return finishAttempt(c, a)
	}
	code, err := c.Methods.SSO.Park(c.Context(), a)
	if a.Request.Kind == session.Token {
		return web.Redirect(web.WithQuery(a.Return.Success, withAppState(a, url.Values{"code": {code}}))), err
	}
	return web.Redirect(web.WithQuery(c.Config.BaseURL+c.R.URL.Path, url.Values{resumeParam: {code}})), err
}

type resumeInput struct {
	Code string `query:"code" required:"true"`
}

func resumeSAML(c *web.Call, in resumeInput) (web.Redirect, error) { return resumeSSO(c, in.Code) }

// resumeSSO ends the redirect that receiveAnswer began.
func resumeSSO(c *web.Call, code string) (web.Redirect, error) {
	a, err := c.Methods.SSO.Resume(c.Context(), c.Realm.Name, session.Cookie, code, stateSecret(c))
	if err != nil {
		return redirectFailure(c, a, err)
	}
	return finishAttempt(c, a)
}

// finishAttempt is for an attempt that the calling browser is known to own.
func finishAttempt(c *web.Call, a *sso.Attempt) (web.Redirect, error) {
	if a.LinkToSession != "" {
		return finishLink(c, a)
	}
	if a.ProveSession != "" {
		return finishProof(c, a)
	}
	if !a.ReturnsToApp() {
		return finishSSO(c, a)
	}
	c.ActFor(a.App)
	if !c.IsAppLink(a.Return.NewUser) {
		a.Return.NewUser = "" // A web page could not pass the session on to the app.
	}
	target, err := finishSSO(c, a)
	return c.RedirectToApp(string(target)), err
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

func finishLink(c *web.Call, a *sso.Attempt) (web.Redirect, error) {
	l, err := c.Sessions.CheckID(c.Context(), c.Realm.Name, a.LinkToSession)
	if err != nil {
		return redirectFailure(c, a, err)
	}
	if err := c.Methods.SSO.Link(c.Context(), a, &l.Session); err != nil {
		return redirectFailure(c, a, err)
	}
	return web.Redirect(a.Return.Success), nil
}

func finishProof(c *web.Call, a *sso.Attempt) (web.Redirect, error) {
	if err := proveSession(c, a); err != nil {
		return redirectFailure(c, a, err)
	}
	return web.Redirect(a.Return.Success), nil
}

// proveSession replaces the session's token only if this browser holds its cookie. An app's browser could not pass a new one on.
func proveSession(c *web.Call, a *sso.Attempt) error {
	l, err := c.Sessions.CheckID(c.Context(), c.Realm.Name, a.ProveSession)
	if err != nil {
		return err
	}
	browser, err := c.AuthenticateIfAny()
	if err != nil {
		return err
	}
	holdsCookie := a.App == nil && browser.Live != nil && browser.ID == l.ID && browser.Via == web.ViaCookie
	l, err = c.Methods.SSO.Reauthenticate(c.Context(), a, signin.Caller{Live: l, From: c.Client(), NewToken: holdsCookie})
	return renewSession(c, l, err)
}

// redirectCodes are the refusals for which Better Auth has another code in a redirect than in JSON.
var redirectCodes = map[string]string{
	sso.ErrDifferentEmail.Code:      "email_does_not_match",
	sso.ErrLinkedToAnotherUser.Code: "account_already_linked_to_different_user",
	sso.ErrUnverifiedEmail.Code:     "unable_to_link_account",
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
	code := cmp.Or(redirectCodes[refusal.Code], strings.ToLower(refusal.Code))
	target, params := c.RootPagePath("/signin"), url.Values{"error": {code}, "error_description": {refusal.Message}}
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
