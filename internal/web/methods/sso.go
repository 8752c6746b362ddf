package methods

import (
	"cmp"
	"regexp"

	"golang.org/x/oauth2"

	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/signin/sso"
	"github.com/sojourn/sojourn/internal/web"
)

const stateCookie = "state"

// federation serves SSO. This file has the way to the provider, and sso_return.go the way back.
type federation struct{ method sso.Method }

func (f federation) mount(site *web.Site) {
	// Better Auth has a callback for each of the two, and providers know them by address.
	site.Auth("POST /sign-in/sso", f.signIn("/sso/callback/"))
	site.Auth("POST /sign-in/social", f.signIn("/callback/"))
	site.Auth("GET /sso/callback/{providerId}", f.callback)
	site.Auth("GET /callback/{providerId}", f.callback)

	site.Auth("GET /sso/saml2/sp/metadata", f.metadata)
	site.Auth("POST /sso/saml2/sp/acs/{providerId}", f.consume, web.AnyOrigin)
	site.Auth("GET /sso/saml2/sp/acs/{providerId}", f.resume)

	site.Route("POST /api/v1/login/sso", f.login)
	site.Route("POST /api/v1/login/sso/exchange", f.exchange)
}

// Destination says which provider to go to, and what to ask of it.
type Destination struct {
	sso.Choice
	Provider  string   `json:"provider"` // sign-in/social's name for providerId
	LoginHint string   `json:"loginHint"`
	Scopes    []string `json:"scopes"`
}

func (f federation) start(c *web.Call, to Destination, callbacks string, a sso.Attempt) (string, error) {
	to.ProviderID = cmp.Or(to.ProviderID, to.Provider)
	p, err := f.method.Providers.Find(to.Choice)
	if err := cmp.Or(err, fault.Line("loginHint", to.LoginHint, 256), fault.Line("email", to.Email, 256)); err != nil {
		return "", err
	}
	a.Handshake = sso.Handshake{Routes: routesURL(c), Callback: routesURL(c) + callbacks + p.ID}
	return f.method.Start(c.Context(), p, a, sso.Hints{Login: cmp.Or(to.LoginHint, to.Email), Scopes: to.Scopes})
}

func (f federation) signIn(callbacks string) web.Handler {
	return func(c *web.Call) error {
		var body struct {
			Destination
			web.Visit
			CallbackURL        string `json:"callbackURL"`
			NewUserCallbackURL string `json:"newUserCallbackURL"`
			ErrorCallbackURL   string `json:"errorCallbackURL"`
			DisableRedirect    bool   `json:"disableRedirect"`
		}
		if err := c.Decode(&body); err != nil {
			return err
		}
		err := cmp.Or(c.CheckCallback(body.CallbackURL),
			c.CheckRedirect("newUserCallbackURL", "INVALID_NEW_USER_CALLBACK_URL", body.NewUserCallbackURL),
			c.CheckRedirect("errorCallbackURL", "INVALID_ERROR_CALLBACK_URL", body.ErrorCallbackURL))
		if err != nil {
			return err
		}
		target, err := f.start(c, body.Destination, callbacks, sso.Attempt{
			Request:   body.Request(c),
			Challenge: oauth2.S256ChallengeFromVerifier(browserSecret(c, stateCookie, sso.AttemptLifetime)),
			Return:    sso.Return{Success: cmp.Or(body.CallbackURL, landing(c)), NewUser: body.NewUserCallbackURL, Failure: body.ErrorCallbackURL},
		})
		if err != nil {
			return err
		}
		if !body.DisableRedirect {
			c.W.Header().Set("Location", target)
		}
		return c.OK(struct {
			URL      string `json:"url"`
			Redirect bool   `json:"redirect"`
		}{target, !body.DisableRedirect})
	}
}

var s256Challenge = regexp.MustCompile(`^[\w-]{43}$`)

func (f federation) login(c *web.Call) error {
	var body struct {
		Destination
		web.Device
		RedirectURI   string `json:"redirectUri"`
		CodeChallenge string `json:"codeChallenge"`
		State         string `json:"state"`
	}
	if err := c.Decode(&body); err != nil {
		return err
	}
	err := cmp.Or(fault.Required("redirectUri", body.RedirectURI),
		c.CheckRedirect("redirectUri", "INVALID_REDIRECT_URL", body.RedirectURI), fault.Line("state", body.State, 512))
	if err != nil {
		return err
	}
	if !s256Challenge.MatchString(body.CodeChallenge) {
		return fault.Field("codeChallenge", "must be the SHA-256 hash of a random codeVerifier, in base64url without padding")
	}
	target, err := f.start(c, body.Destination, "/sso/callback/", sso.Attempt{
		Request:   c.TokenRequest(body.Device),
		Challenge: body.CodeChallenge,
		Guest:     body.AnonymousToken,
		Return:    sso.Return{Success: body.RedirectURI, Failure: body.RedirectURI, State: body.State},
	})
	if err != nil {
		return err
	}
	return c.OK(struct {
		URL string `json:"url"`
	}{target})
}

func (f federation) exchange(c *web.Call) error {
	var body struct {
		Code         string `json:"code"`
		CodeVerifier string `json:"codeVerifier"`
		web.Device
	}
	if err := c.Decode(&body); err != nil {
		return err
	}
	if err := cmp.Or(fault.Required("code", body.Code), fault.Required("codeVerifier", body.CodeVerifier)); err != nil {
		return err
	}
	a, err := f.method.Resume(c.Context(), c.Realm.Name, session.Token, body.Code, body.CodeVerifier)
	if err != nil {
		return err
	}
	req, begun := c.TokenRequest(body.Device), a.Request
	req.Platform, req.DeviceID, req.TenantID = cmp.Or(req.Platform, begun.Platform), cmp.Or(req.DeviceID, begun.DeviceID), cmp.Or(req.TenantID, begun.TenantID)
	req.Replaces = cmp.Or(req.Replaces, a.Guest)
	l, _, err := f.method.Finish(c.Context(), a, req)
	return replyTokens(c, l, err)
}

func (f federation) metadata(c *web.Call) error {
	id := c.Query.Get("providerId")
	p, err := f.method.Providers.Find(sso.Choice{ProviderID: id})
	if err := cmp.Or(fault.Required("providerId", id), err); err != nil {
		return err
	}
	text, err := p.ServiceMetadata(routesURL(c))
	if err != nil {
		return err
	}
	c.W.Header().Set("Content-Type", "application/xml")
	_, _ = c.W.Write(text) // a client that has left cannot be told
	return nil
}
