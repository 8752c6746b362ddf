package sso

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/coreos/go-oidc/v3/oidc"
	"golang.org/x/oauth2"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/fault"
)

// oidcClient implements the authorization code flow of OpenID Connect, with PKCE and a nonce.
type oidcClient struct {
	settings  config.Strategy
	discovery cached[discovered]
}

// discovered keeps one client for a provider, as it remembers how the provider takes its secret.
type discovered struct {
	*oidc.Provider
	client *oauth2.Config
}

func newOIDC(s config.Strategy) *oidcClient {
	o := &oidcClient{settings: s}
	o.discovery.fetch = o.discover
	return o
}

func (o *oidcClient) discover(ctx context.Context) (*discovered, error) {
	provider, err := oidc.NewProvider(oidc.ClientContext(ctx, httpClient), o.settings.Issuer)
	if err != nil {
		return nil, err
	}
	endpoint := provider.Endpoint()
	if o.settings.ClientSecret == "" {
		endpoint.AuthStyle = oauth2.AuthStyleInParams
	}
	return &discovered{provider, &oauth2.Config{ClientID: o.settings.ClientID, ClientSecret: o.settings.ClientSecret, Endpoint: endpoint}}, nil
}

func redirectURI(h Handshake) oauth2.AuthCodeOption {
	return oauth2.SetAuthURLParam("redirect_uri", h.Callback)
}

func (o *oidcClient) scopes(extra []string) []string {
	wanted := o.settings.Scopes
	if len(wanted) == 0 {
		wanted = []string{"email", "profile"}
	}
	scopes := []string{oidc.ScopeOpenID}
	for _, scope := range slices.Concat(wanted, extra) {
		if !slices.Contains(scopes, scope) {
			scopes = append(scopes, scope)
		}
	}
	return scopes
}

func (o *oidcClient) begin(ctx context.Context, h *Handshake, state string, hints Hints) (string, error) {
	provider, err := o.discovery.get(ctx)
	if err != nil {
		return "", err
	}
	h.Nonce, h.Verifier = rand.Text(), oauth2.GenerateVerifier()
	options := []oauth2.AuthCodeOption{
		redirectURI(*h), oidc.Nonce(h.Nonce), oauth2.S256ChallengeOption(h.Verifier),
		oauth2.SetAuthURLParam("scope", strings.Join(o.scopes(hints.Scopes), " ")),
	}
	if hints.Login != "" {
		options = append(options, oauth2.SetAuthURLParam("login_hint", hints.Login))
	}
	return provider.client.AuthCodeURL(state, options...), nil
}

func (o *oidcClient) verify(ctx context.Context, h Handshake, answer url.Values) (identity, error) {
	switch {
	case answer.Has("iss") && answer.Get("iss") != o.settings.Issuer:
		return identity{}, invalidResponse("it comes from another issuer")
	case answer.Has("error"):
		return identity{}, declined(answer.Get("error"))
	case answer.Get("code") == "":
		return identity{}, invalidResponse("it has no code")
	}
	provider, err := o.discovery.get(ctx)
	if err != nil {
		return identity{}, err
	}

	ctx = oidc.ClientContext(ctx, httpClient)
	tokens, err := provider.client.Exchange(ctx, answer.Get("code"), redirectURI(h), oauth2.VerifierOption(h.Verifier))
	if refusal, ok := errors.AsType[*oauth2.RetrieveError](err); ok && refusal.Response.StatusCode < 500 {
		return identity{}, invalidResponse("its code is spent or wrong, or the provider does not know this clientId and clientSecret").Because(err)
	} else if err != nil {
		return identity{}, errUnreachable.Because(err)
	}
	raw, _ := tokens.Extra("id_token").(string)
	token, err := provider.Verifier(&oidc.Config{ClientID: o.settings.ClientID}).Verify(ctx, raw)
	if err != nil {
		return identity{}, invalidResponse("its ID token is not valid").Because(err)
	}
	var about claims
	switch err := token.Claims(&about); {
	case err != nil:
		return identity{}, invalidResponse("its ID token cannot be read").Because(err)
	case token.Nonce != h.Nonce:
		return identity{}, invalidResponse("it belongs to another sign-in")
	case about.Party != "" && about.Party != o.settings.ClientID:
		return identity{}, invalidResponse("it is meant for another service")
	}

	if about.Email == "" && provider.UserInfoEndpoint() != "" {
		if about, err = userInfo(ctx, provider.Provider, tokens, token.Subject); err != nil {
			return identity{}, err
		}
	}
	return identity{
		Subject:  token.Subject,
		Email:    about.Email,
		Verified: (*bool)(about.EmailVerified),
		Name:     cmp.Or(about.Name, strings.TrimSpace(about.GivenName+" "+about.FamilyName)),
		Image:    about.Picture,
	}, nil
}

// userInfo asks for the claims that many providers leave out of the ID token.
func userInfo(ctx context.Context, provider *oidc.Provider, tokens *oauth2.Token, subject string) (about claims, err error) {
	info, err := provider.UserInfo(ctx, oauth2.StaticTokenSource(tokens))
	if err != nil {
		return about, errUnreachable.Because(err)
	}
	if info.Subject != subject {
		return about, invalidResponse("its user info is about someone else")
	}
	if err := info.Claims(&about); err != nil {
		return about, invalidResponse("its user info cannot be read").Because(err)
	}
	return about, nil
}

type claims struct {
	Party         string     `json:"azp"`
	Email         string     `json:"email"`
	EmailVerified *looseBool `json:"email_verified"`
	Name          string     `json:"name"`
	GivenName     string     `json:"given_name"`
	FamilyName    string     `json:"family_name"`
	Picture       string     `json:"picture"`
}

// looseBool also reads "true" in quotes, as Amazon Cognito and Apple send it.
type looseBool bool

func (b *looseBool) UnmarshalJSON(data []byte) error {
	*b = strings.Trim(string(data), `"`) == "true"
	return nil
}

var oauthErrorCode = regexp.MustCompile(`^[a-z_]{1,64}$`)

// declined passes on the provider's error code, if it looks like one.
func declined(code string) *fault.Error {
	if !oauthErrorCode.MatchString(code) {
		code = "access_denied"
	}
	return fault.Unauthorized.New(strings.ToUpper(code), "the identity provider declined the sign-in")
}
