package methods

import (
	"cmp"
	"encoding/json"
	"net/url"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/signin"
	"github.com/sojourn/sojourn/internal/signin/passkey"
	"github.com/sojourn/sojourn/internal/web"
)

const (
	passkeyCookie = "better-auth-passkey"
	// anyApp stands for a device that keeps no cookies. No other site can make it send a request.
	anyApp = "app"
)

type passkeys struct{ method passkey.Method }

func newPasskeys(site *web.Site, door *signin.Service) passkeys {
	party := passkey.RelyingParty{Name: site.Config.Name, Trusts: site.TrustsURL}
	if settings := site.Config.Strategy(config.Passkey); settings != nil {
		base, _ := url.Parse(site.Config.BaseURL) // the config has checked it
		party.ID, party.AppOrigins = cmp.Or(settings.RPID, base.Hostname()), settings.Origins
	}
	return passkeys{passkey.Method{Service: door, Party: party}}
}

func (p passkeys) mount(site *web.Site) {
	site.Auth("GET /passkey/generate-register-options", withOwner(p.registerOptions))
	site.Auth("POST /passkey/verify-registration", withOwner(p.register))
	site.Auth("GET /passkey/generate-authenticate-options", p.signInOptions)
	site.Auth("POST /passkey/verify-authentication", p.signIn)
	site.Auth("GET /passkey/list-user-passkeys", web.WithCaller(listPasskeys))
	site.Auth("POST /passkey/update-passkey", withOwner(p.rename))
	site.Auth("POST /passkey/delete-passkey", withOwner(p.delete))
	site.Route("POST /api/v1/login/passkey/options", p.loginOptions)
	site.Route("POST /api/v1/login/passkey", p.login)
}

func newBrowser(c *web.Call) string {
	return "browser " + browserSecret(c, passkeyCookie, passkey.ChallengeLifetime)
}

func sameBrowser(c *web.Call) string { return "browser " + c.Cookie(c.Realm.CookieName(passkeyCookie)) }

func (p passkeys) registerOptions(c *web.Call, caller web.Caller) error {
	device := anyApp
	if caller.Via == web.ViaCookie {
		device = newBrowser(c)
	}
	options, err := p.method.BeginRegistration(c.Context(), caller.Live, c.Query.Get("authenticatorAttachment"), device, c.ClientIP())
	if err != nil {
		return err
	}
	return c.OK(options)
}

func (p passkeys) register(c *web.Call, caller web.Caller) error {
	var body struct {
		Response json.RawMessage `json:"response"`
		Name     string          `json:"name"`
	}
	if err := c.Decode(&body); err != nil {
		return err
	}
	device := anyApp
	if caller.Via == web.ViaCookie {
		device = sameBrowser(c)
	}
	key, err := p.method.Register(c.Context(), caller.Live, body.Response, body.Name, device)
	if err != nil {
		return err
	}
	return c.OK(key)
}

func (p passkeys) signInOptions(c *web.Call) error { return p.challenge(c, newBrowser(c)) }

func (p passkeys) loginOptions(c *web.Call) error { return p.challenge(c, anyApp) }

func (p passkeys) challenge(c *web.Call, device string) error {
	options, err := p.method.BeginSignIn(c.Context(), c.Realm.Name, device, c.ClientIP())
	if err != nil {
		return err
	}
	return c.OK(options)
}

func (p passkeys) signIn(c *web.Call) error {
	var body struct {
		Response json.RawMessage `json:"response"`
		web.Visit
	}
	if err := c.Decode(&body); err != nil {
		return err
	}
	l, err := p.method.SignIn(c.Context(), body.Response, sameBrowser(c), body.Request(c))
	if err != nil {
		return err
	}
	c.GrantCookie(l)
	return c.OK(web.CurrentOf(l))
}

func (p passkeys) login(c *web.Call) error {
	var body struct {
		Response json.RawMessage `json:"response"`
		web.Device
	}
	if err := c.Decode(&body); err != nil {
		return err
	}
	l, err := p.method.SignIn(c.Context(), body.Response, anyApp, c.TokenRequest(body.Device))
	return replyTokens(c, l, err)
}

func listPasskeys(c *web.Call, caller web.Caller) error {
	keys, err := passkey.List(c.Context(), c.DB, caller.UserID)
	if err != nil {
		return err
	}
	return c.OK(keys)
}

type passkeyChange struct {
	ID   string `json:"id"`
	Name string `json:"name"`
}

func (p passkeys) rename(c *web.Call, caller web.Caller) error {
	var body passkeyChange
	if err := c.Decode(&body); err != nil {
		return err
	}
	key, err := p.method.Rename(c.Context(), caller.Live, body.ID, body.Name)
	if err != nil {
		return err
	}
	return c.OK(struct {
		Passkey *passkey.Passkey `json:"passkey"`
	}{key})
}

func (p passkeys) delete(c *web.Call, caller web.Caller) error {
	var body passkeyChange
	if err := c.Decode(&body); err != nil {
		return err
	}
	if err := p.method.Delete(c.Context(), caller.Live, body.ID); err != nil {
		return err
	}
	return c.OK(web.Status)
}
