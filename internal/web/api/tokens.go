package api

import (
	"cmp"

	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/token"
	"github.com/sojourn/sojourn/internal/web"
)

func mountTokens(g *web.Group) {
	web.Handle(g, web.Route{Pattern: "POST /api/v1/refresh", ID: "refresh", Access: web.Anyone,
		Summary: "Exchange a refresh token for new tokens"}, refresh)
	web.Handle(g, web.Route{Pattern: "POST /api/v1/logout", ID: "logout", Access: web.Anyone,
		Summary: "End a token session"}, logout)
	web.Handle(g, web.Route{Pattern: "POST /api/v1/introspect", ID: "introspect", Access: web.EitherKey,
		Summary: "Ask whether an access token is good now (RFC 7662)"}, introspect)
	web.Handle(g, web.Route{Pattern: "GET /.well-known/jwks.json", ID: "getKeySet", Access: web.Anyone,
		Summary: "Get the keys that verify access tokens"}, web.KeySet)
}

type refreshInput struct {
	RefreshToken string `json:"refreshToken" required:"true"`
	RetryKey     string `json:"-" header:"Idempotency-Key" doc:"16 characters or more. A retry with the same key gets the same successor."`
}

func refresh(c *web.Call, in refreshInput) (*web.Tokens, error) {
	l, err := c.Sessions.Refresh(c.Context(), c.Realm.Name, in.RefreshToken, in.RetryKey, c.Holder())
	if err != nil {
		return nil, err
	}
	return c.IssueTokens(l)
}

type logoutInput struct {
	RefreshToken string `json:"refreshToken" required:"true"`
}

func logout(c *web.Call, in logoutInput) (web.NoContent, error) {
	if err := c.ProveKey(); err != nil {
		return web.NoContent{}, err
	}
	return web.NoContent{}, c.Sessions.Logout(c.Context(), c.Realm.Name, in.RefreshToken, c.Holder())
}

// introspectInput comes as the RFC's form, or as JSON.
type introspectInput struct {
	Token string `json:"token" form:"token" required:"true"`
	Realm string `json:"-" form:"realm"`
}

// introspection is the reply of RFC 7662.
type introspection struct {
	Active        bool   `json:"active" doc:"The other members are there only if this is true."`
	TokenType     string `json:"token_type,omitempty"`
	*token.Claims `optional:"true"`
}

func introspect(c *web.Call, in introspectInput) (introspection, error) {
	if err := fault.Required("token", in.Token); err != nil {
		return introspection{}, err
	}
	l, claims, err := c.Tokens.Check(c.Context(), cmp.Or(in.Realm, c.Realm.Name), in.Token)
	if fault.Is(err, fault.Unauthorized) {
		return introspection{}, nil
	}
	if err != nil {
		return introspection{}, err
	}
	return introspection{Active: true, TokenType: web.TokenType(&l.Session), Claims: c.Tokens.CurrentClaims(l, claims)}, nil
}
