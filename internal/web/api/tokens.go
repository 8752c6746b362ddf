package api

import (
	"net/http"
	"net/url"
	"strings"

	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/secret"
	"github.com/sojourn/sojourn/internal/token"
	"github.com/sojourn/sojourn/internal/web"
)

func (r routes) login(c *web.Call) error {
	var body struct {
		Email    string `json:"email"`
		Password string `json:"password"`
		web.Device
	}
	if err := c.Decode(&body); err != nil {
		return err
	}
	l, err := r.passwords.SignIn(c.Context(), body.Email, body.Password, c.TokenRequest(body.Device))
	if err != nil {
		return err
	}
	return c.ReplyTokens(http.StatusOK, l)
}

type refreshBody struct {
	RefreshToken string `json:"refreshToken"`
}

func refresh(c *web.Call) error {
	var body refreshBody
	if err := c.Decode(&body); err != nil {
		return err
	}
	l, err := c.Sessions.Refresh(c.Context(), c.Realm.Name, body.RefreshToken, c.R.Header.Get("Idempotency-Key"))
	if err != nil {
		return err
	}
	return c.ReplyTokens(http.StatusOK, l)
}

func logout(c *web.Call) error {
	var body refreshBody
	if err := c.Decode(&body); err != nil {
		return err
	}
	if err := c.Sessions.Logout(c.Context(), c.Realm.Name, body.RefreshToken); err != nil {
		return err
	}
	return c.NoContent()
}

// KeySet serves the public keys. A new one is published for longer than this may be cached.
func KeySet(c *web.Call) error {
	keys, err := c.Tokens.Keys(c.Context())
	if err != nil {
		return err
	}
	c.W.Header().Set("Cache-Control", "public, max-age=60")
	c.W.Header().Set("Vary", "Origin")
	return c.OK(keys.Public())
}

// introspection is the reply of RFC 7662.
type introspection struct {
	Active    bool   `json:"active"`
	TokenType string `json:"token_type,omitempty"`
	*token.Claims
}

func introspect(c *web.Call) error {
	key := c.Bearer()
	if _, password, ok := c.R.BasicAuth(); ok { // how OAuth libraries send a client's secret
		key = password
	}
	if !secret.Equal(c.Config.IntrospectionKey, key) && !secret.Equal(c.Config.ServiceKey, key) {
		return fault.Unauthorized.New("UNAUTHORIZED", "send INTROSPECTION_KEY or SERVICE_KEY as the bearer token")
	}
	jwt, realm, err := introspected(c)
	if err != nil {
		return err
	}
	_, claims, err := c.Tokens.Check(c.Context(), realm, jwt)
	switch {
	case fault.Is(err, fault.Unauthorized):
		return c.OK(introspection{})
	case err != nil:
		return err
	}
	return c.OK(introspection{Active: true, TokenType: "Bearer", Claims: claims})
}

// introspected reads the token and its realm from the RFC's form, or from JSON.
func introspected(c *web.Call) (jwt, realm string, err error) {
	raw, err := c.Body(web.MaxBody)
	if err != nil {
		return "", "", err
	}
	var body struct {
		Token string `json:"token"`
	}
	realm = c.Realm.Name
	if strings.HasPrefix(strings.TrimSpace(string(raw)), "{") {
		if err := c.Decode(&body); err != nil {
			return "", "", err
		}
	} else {
		form, _ := url.ParseQuery(string(raw))
		if body.Token = form.Get("token"); form.Has("realm") {
			realm = form.Get("realm")
		}
	}
	return body.Token, realm, fault.Required("token", body.Token)
}
