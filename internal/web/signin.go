package web

import (
	"cmp"
	"strings"

	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/knownclient"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/signin"
	"github.com/sojourn/sojourn/internal/signin/sso"
	"github.com/sojourn/sojourn/internal/twofactor"
)

// This file has what the two JSON surfaces share at the start of a sign-in.

// Client says where the request comes from.
func (c *Call) Client() signin.Client {
	client := signin.ClientOf(c.CookieRequest())
	if c.Caller.Live != nil {
		client.Session, client.DeviceID = &c.Caller.Session, string(c.Caller.DeviceID)
	}
	return client
}

// SignedInCaller returns the caller as the maker of a proof or a change. Only
// a cookie gets a new token by it: a client that keeps the token itself would lose its session.
func (c *Call) SignedInCaller() signin.Caller {
	return signin.Caller{Live: c.Caller.Live, From: c.Client(), NewToken: c.Caller.Via == ViaCookie}
}

// These cookies have Better Auth's names.
const (
	challengeCookie     = "two_factor"
	trustedDeviceCookie = "trust_device"
)

// PendingChallenge returns the challenge of the browser's sign-in that waits for a second factor, or "".
func (c *Call) PendingChallenge() string { return c.Cookie(c.Realm.CookieName(challengeCookie)) }

// SetPendingChallenge gives the browser a challenge, or with "" takes away the one that it holds.
func (c *Call) SetPendingChallenge(challenge string) {
	if name := c.Realm.CookieName(challengeCookie); challenge != "" {
		c.SetCookie(name, challenge, signin.ChallengeLifetime)
	} else {
		c.DropCookie(name)
	}
}

// knownBrowserCookie holds the secret by which a browser is known from one sign-in to the next. It opens no session.
const knownBrowserCookie = "known_browser"

// RememberBrowser gives the browser the secrets of a sign-in's outcome. For a
// user who does not want to be remembered, a new cookie ends with the browser.
func (c *Call) RememberBrowser(outcome *signin.Outcome) {
	if outcome.TrustedDevice != "" {
		c.SetCookie(c.Realm.CookieName(trustedDeviceCookie), outcome.TrustedDevice, twofactor.TrustLifetime)
	}
	switch name := c.Realm.CookieName(knownBrowserCookie); {
	case outcome.Browser == "":
	case !outcome.Transient:
		c.SetCookie(name, outcome.Browser, knownclient.Lifetime)
	case c.Cookie(name) != outcome.Browser:
		c.SetCookie(name, outcome.Browser, 0)
	}
}

// CookieRequest asks for a session for the browser that is calling.
func (c *Call) CookieRequest() session.Request {
	return session.Request{
		Realm: c.Realm.Name, Kind: session.Cookie, Platform: c.cookiePlatform(), UserAgent: c.R.UserAgent(), IPAddress: c.ClientIP(),
		Browser:       c.Cookie(c.Realm.CookieName(knownBrowserCookie)),
		TrustedDevice: c.Cookie(c.Realm.CookieName(trustedDeviceCookie)),
		Replaces:      c.heldSessions(),
	}
}

// TokenRequest asks for a session for the app that is calling.
func (c *Call) TokenRequest() session.Request {
	return session.Request{
		Realm: c.Realm.Name, Kind: session.Token, UserAgent: c.R.UserAgent(), IPAddress: c.ClientIP(), Key: c.provedKey, KeyFault: c.keyFault,
	}
}

// ProviderChoice says which identity provider to go to, and what to ask of it.
type ProviderChoice struct {
	sso.Choice
	Provider  string   `json:"provider" doc:"Another name for providerId."`
	LoginHint string   `json:"loginHint"`
	Scopes    []string `json:"scopes"`
}

// Find returns the chosen provider.
func (to ProviderChoice) Find(c *Call) (*sso.Provider, error) {
	to.ProviderID = cmp.Or(to.ProviderID, to.Provider)
	return c.Methods.SSO.Providers.Find(to.Choice)
}

// StartSSO stores an attempt and returns the provider's address. social picks the redirect URI, as in Provider.CallbackPath.
func (c *Call) StartSSO(to ProviderChoice, social bool, a sso.Attempt) (string, error) {
	p, err := to.Find(c)
	if err != nil {
		return "", err
	}
	err = cmp.Or(fault.Line("loginHint", to.LoginHint, 256), fault.Line("email", to.Email, 256), fault.Line("scopes", strings.Join(to.Scopes, " "), 2048))
	if err != nil {
		return "", err
	}
	a.Handshake = sso.Handshake{Routes: c.RoutesURL(), Callback: c.RoutesURL() + p.CallbackPath(social)}
	return c.Methods.SSO.Start(c.Context(), p, a, sso.Hints{Login: cmp.Or(to.LoginHint, to.Email), Scopes: to.Scopes})
}
