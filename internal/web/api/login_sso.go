package api

import (
	"cmp"
	"regexp"

	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/signin/sso"
	"github.com/sojourn/sojourn/internal/web"
)

func mountSSOLogin(g *web.Group) {
	web.Handle(g, web.Route{Pattern: "POST /api/v1/login/sso", ID: "beginSSOLogin", Access: web.Anyone,
		Summary: "Get the address of an identity provider, to open in a browser"}, beginSSOLogin)
	web.Handle(g, web.Route{Pattern: "POST /api/v1/login/sso/exchange", ID: "loginSSO", Access: web.Anyone,
		Summary: "Log in with the code that came to redirectUri"}, exchangeSSOCode)
	web.Handle(g, web.Route{Pattern: "POST /api/v1/login/id-token", ID: "loginIDToken", Access: web.Anyone,
		Summary: "Log in with an ID token from a provider's own SDK"}, loginWithIDToken)
}

var s256Challenge = regexp.MustCompile(`^[\w-]{43}$`)

type beginSSOInput struct {
	web.ProviderChoice
	loginOptions
	RedirectURI   string `json:"redirectUri" required:"true"`
	CodeChallenge string `json:"codeChallenge" required:"true" doc:"PKCE, S256."`
	State         string `json:"state"`
}

type providerAddress struct {
	URL string `json:"url"`
}

func beginSSOLogin(c *web.Call, in beginSSOInput) (out providerAddress, err error) {
	err = cmp.Or(fault.Required("redirectUri", in.RedirectURI),
		c.CheckRedirect("redirectUri", "INVALID_REDIRECT_URL", in.RedirectURI), fault.Line("state", in.State, 512))
	if err != nil {
		return out, err
	}
	if !s256Challenge.MatchString(in.CodeChallenge) {
		return out, fault.Field("codeChallenge", "must be the SHA-256 hash of a random codeVerifier, in base64url without padding")
	}
	out.URL, err = c.StartSSO(in.ProviderChoice, false, sso.Attempt{
		Request:   in.request(c),
		Challenge: in.CodeChallenge,
		Guest:     in.AnonymousToken,
		Return:    sso.Return{Success: in.RedirectURI, Failure: in.RedirectURI, State: in.State},
	})
	return out, err
}

type exchangeInput struct {
	Code         string `json:"code" required:"true"`
	CodeVerifier string `json:"codeVerifier" required:"true"`
	loginOptions
}

func exchangeSSOCode(c *web.Call, in exchangeInput) (*web.Tokens, error) {
	if err := cmp.Or(fault.Required("code", in.Code), fault.Required("codeVerifier", in.CodeVerifier)); err != nil {
		return nil, err
	}
	a, err := c.Methods.SSO.Resume(c.Context(), c.Realm.Name, session.Token, in.Code, in.CodeVerifier)
	if err != nil {
		return nil, err
	}
	// What the app leaves out now is taken from the start of the sign-in.
	req, begun := in.request(c), a.Request
	req.Platform, req.DeviceID = cmp.Or(req.Platform, begun.Platform), cmp.Or(req.DeviceID, begun.DeviceID)
	req.TenantID = cmp.Or(req.TenantID, begun.TenantID)
	if req.Replaces == nil && a.Guest != "" {
		req.Replaces = []string{a.Guest}
	}
	outcome, err := c.Methods.SSO.Finish(c.Context(), a, req)
	return finishLogin(c, outcome, err)
}

type idTokenLoginInput struct {
	Provider string      `json:"provider" required:"true"`
	IDToken  sso.IDToken `json:"idToken" required:"true"`
	loginOptions
}

func loginWithIDToken(c *web.Call, in idTokenLoginInput) (*web.Tokens, error) {
	p, err := c.Methods.SSO.Providers.ByID(in.Provider)
	if err != nil {
		return nil, err
	}
	outcome, err := c.Methods.SSO.SignInWithIDToken(c.Context(), p, in.request(c), in.IDToken)
	return finishLogin(c, outcome, err)
}
