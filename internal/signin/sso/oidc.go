package sso

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"net/url"
	"strconv"
	"strings"

	"github.com/coreos/go-oidc/v3/oidc"
	"golang.org/x/oauth2"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/value"
)

// oidcClient implements the authorization code flow of OpenID Connect, with PKCE and a nonce.
// It also serves the presets for Google, Microsoft and Apple.
type oidcClient struct {
	settings  config.Strategy
	discovery cached[discovery]
}

func newOIDC(s config.Strategy) *oidcClient {
	o := &oidcClient{settings: s}
	o.discovery.fetch = o.discover
	return o
}

// isGoogle is also true for Google configured as a plain OIDC provider.
func (o *oidcClient) isGoogle() bool {
	return o.settings.Type == config.Google || strings.TrimSuffix(o.settings.Issuer, "/") == config.GoogleIssuer
}

func (o *oidcClient) scopes(extra []string) []string {
	configured := o.settings.Scopes
	switch {
	case o.settings.Type == config.Apple:
		return union([]string{"name", "email"}, configured, extra)
	case o.settings.Type == config.Microsoft && o.settings.StoreTokens:
		return union([]string{oidc.ScopeOpenID, "email", "profile", oidc.ScopeOfflineAccess}, configured, extra)
	case o.settings.IsPreset() || len(configured) == 0:
		return union([]string{oidc.ScopeOpenID, "email", "profile"}, configured, extra)
	default:
		return union([]string{oidc.ScopeOpenID}, configured, extra)
	}
}

func (o *oidcClient) begin(ctx context.Context, now value.Time, h *Handshake, state string, hints Hints) (string, error) {
	d, err := o.discovery.get(ctx, now)
	if err != nil {
		return "", err
	}
	h.Nonce, h.Scopes = rand.Text(), o.scopes(hints.Scopes)
	params := url.Values{"nonce": {h.Nonce}}
	if hints.Login != "" {
		params.Set("login_hint", hints.Login)
	}
	if h.AuthenticatedAfter != 0 {
		params.Set("max_age", strconv.Itoa(now.Sub(h.AuthenticatedAfter).Seconds()))
	}
	if hints.Reauthenticate {
		params.Set("prompt", "login")
	}
	if o.settings.Type == config.Apple {
		params.Set("response_mode", "form_post")
	}
	if o.isGoogle() && o.settings.StoreTokens {
		params.Set("access_type", "offline") // Google's way to ask for a refresh token
		params.Set("include_granted_scopes", "true")
	}
	return authorizationURL(d.client, h, state, params), nil
}

func (o *oidcClient) verify(ctx context.Context, now value.Time, h Handshake, answer url.Values) (identity, error) {
	d, err := o.discovery.get(ctx, now)
	if err != nil {
		return identity{}, err
	}
	if err := d.checkAnswerIssuer(answer); err != nil {
		return identity{}, err
	}
	client, err := o.tokenClient(ctx, now)
	if err != nil {
		return identity{}, err
	}
	tokens, scopes, err := exchangeCode(ctx, now, client, h, answer)
	if err != nil {
		return identity{}, err
	}
	c, err := o.verifyJWT(ctx, now, d, tokens.ID, []string{o.settings.ClientID})
	switch {
	case err != nil:
		return identity{}, invalidResponse("its ID token is not valid").Because(err)
	case c.Subject == "":
		return identity{}, invalidResponse("it has no subject")
	case c.Nonce == nil || *c.Nonce != h.Nonce:
		return identity{}, invalidResponse("it belongs to another sign-in")
	case (c.Party != "" || len(c.Audience) > 1) && c.Party != o.settings.ClientID:
		return identity{}, invalidResponse("it is meant for another service")
	}

	var lookupErr error
	if o.needsUserInfo(d, c) {
		_, lookupErr = d.addUserInfo(ctx, c, tokens.Access)
	}
	if lookupErr != nil && !errors.Is(lookupErr, errUnreachable) {
		return identity{}, lookupErr
	}
	who := o.identity(d, c)
	if lookupErr != nil {
		// Someone who is already linked can sign in without it.
		who.EmailStatus, who.LookupFailure = emailNotVouched, errors.Unwrap(lookupErr).Error()
	}
	if o.settings.Type == config.Apple {
		who.Name = cmp.Or(who.Name, appleName(answer.Get("user")))
	}
	who.Tokens, who.Scopes = tokens, scopes
	return who, nil
}

// checkAnswerIssuer follows RFC 9207: iss must be right if it is there, and be there if the provider promises it.
func (d *discovery) checkAnswerIssuer(answer url.Values) error {
	if !answer.Has("iss") {
		if d.AnswersNameIssuer {
			return invalidResponse("it does not name its issuer, though the provider says that it always does")
		}
		return nil
	}
	got, want := answer.Get("iss"), d.Issuer
	if parts := entraIssuer.FindStringSubmatch(got); parts != nil {
		want = withTenant(want, parts[2])
	}
	if got != want {
		return invalidResponse("it comes from another issuer")
	}
	return nil
}

// tokenClient returns the client for the token endpoint.
func (o *oidcClient) tokenClient(ctx context.Context, now value.Time) (*oauth2.Config, error) {
	d, err := o.discovery.get(ctx, now)
	if err != nil {
		return nil, err
	}
	if o.settings.PrivateKey == "" {
		return d.client, nil
	}
	secret, err := appleClientSecret(o.settings, d.Issuer, now)
	if err != nil {
		return nil, err
	}
	return &oauth2.Config{ClientID: o.settings.ClientID, ClientSecret: secret, Endpoint: d.client.Endpoint}, nil
}

// needsUserInfo is true if the ID token lacks the address, or does not say whether it is verified.
// Okta, for one, says that at the userinfo endpoint alone. Entra says it in the token or not at all.
func (o *oidcClient) needsUserInfo(d *discovery, c *claims) bool {
	stated := c.EmailVerified != nil || c.DomainOwnerVerified != nil || o.settings.Type == config.Microsoft
	return d.UserInfoEndpoint != "" && (c.Email == "" || !stated)
}

// addUserInfo merges the reply of the userinfo endpoint into the claims, and returns it.
func (d *discovery) addUserInfo(ctx context.Context, c *claims, accessToken string) (json.RawMessage, error) {
	info, err := d.provider.UserInfo(withHTTPClient(ctx), oauth2.StaticTokenSource(&oauth2.Token{AccessToken: accessToken}))
	if err != nil {
		return nil, errUnreachable.Because(fmt.Errorf("asking the userinfo endpoint: %.300s", err.Error()))
	}
	if info.Subject != c.Subject {
		return nil, invalidResponse("its user info is about someone else")
	}
	var reply json.RawMessage
	var more profile
	if err := errors.Join(info.Claims(&reply), info.Claims(&more)); err != nil {
		return nil, invalidResponse("its user info cannot be read").Because(err)
	}
	c.merge(more)
	return reply, nil
}

func (o *oidcClient) check(ctx context.Context, now value.Time, callback string) ([]string, error) {
	if _, err := o.discovery.load(ctx, now); err != nil {
		return nil, err
	}
	client, err := o.tokenClient(ctx, now)
	if err != nil {
		return nil, err
	}
	var warnings []string
	if o.settings.Type == config.Apple && o.settings.PrivateKey == "" {
		warnings = append(warnings, "Apple's clientSecret expires within six months: give teamId, keyId and privateKey in its place")
	}
	return warnings, checkClient(ctx, client, callback)
}
