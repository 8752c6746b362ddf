package sso

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/oauth2"

	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/value"
)

// This file has the parts of OAuth 2.0 that OpenID Connect and GitHub share.

var httpClient = &http.Client{Timeout: 10 * time.Second}

func withHTTPClient(ctx context.Context) context.Context {
	return context.WithValue(ctx, oauth2.HTTPClient, httpClient)
}

const maxReplySize = 1 << 20

// getJSON reads a document, with an access token unless that is empty.
func getJSON(ctx context.Context, address, accessToken string, dest any) error {
	req, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil {
		return err
	}
	req.Header.Set("Accept", "application/json")
	if accessToken != "" {
		req.Header.Set("Authorization", "Bearer "+accessToken)
	}
	res, err := httpClient.Do(req)
	if err != nil {
		return err
	}
	defer res.Body.Close()
	if res.StatusCode != http.StatusOK {
		return fmt.Errorf("%s answered %s", address, res.Status)
	}
	if err := json.NewDecoder(io.LimitReader(res.Body, maxReplySize)).Decode(dest); err != nil {
		return fmt.Errorf("reading %s: %w", address, err)
	}
	return nil
}

// authorizationURL starts the code flow with PKCE, for the scopes in the handshake.
func authorizationURL(client *oauth2.Config, h *Handshake, state string, params url.Values) string {
	h.Verifier = oauth2.GenerateVerifier()
	params.Set("redirect_uri", h.Callback)
	params.Set("scope", strings.Join(h.Scopes, " "))
	options := []oauth2.AuthCodeOption{oauth2.S256ChallengeOption(h.Verifier)}
	for name := range params {
		options = append(options, oauth2.SetAuthURLParam(name, params.Get(name)))
	}
	return client.AuthCodeURL(state, options...)
}

// union joins lists of scopes, and drops repeats.
func union(lists ...[]string) []string {
	var all []string
	for _, scope := range slices.Concat(lists...) {
		if !slices.Contains(all, scope) {
			all = append(all, scope)
		}
	}
	return all
}

// splitScopes reads a list with spaces, as OAuth writes it, or with commas, as GitHub and Better Auth do.
func splitScopes(list string) []string { return strings.Fields(strings.ReplaceAll(list, ",", " ")) }

// exchangeCode trades the code in a provider's answer for tokens, and returns them with the scopes that were granted.
func exchangeCode(ctx context.Context, now value.Time, client *oauth2.Config, h Handshake, answer url.Values) (Tokens, []string, error) {
	if answer.Has("error") {
		cause := fmt.Errorf("error %.64q, error_description %.500q", answer.Get("error"), answer.Get("error_description"))
		return Tokens{}, nil, declined(answer.Get("error")).Because(cause)
	}
	if answer.Get("code") == "" {
		return Tokens{}, nil, invalidResponse("it has no code")
	}
	reply, err := client.Exchange(withHTTPClient(ctx), answer.Get("code"),
		oauth2.SetAuthURLParam("redirect_uri", h.Callback), oauth2.VerifierOption(h.Verifier))
	if tokenRefusal(err) != nil {
		return Tokens{}, nil, invalidResponse("its code is spent or wrong, or the provider does not know this clientId and clientSecret").Because(err)
	}
	if err != nil {
		return Tokens{}, nil, errUnreachable.Because(err)
	}
	// RFC 6749 lets the reply leave out the scopes if they are those that were asked for.
	if granted, _ := reply.Extra("scope").(string); granted != "" {
		return tokensOf(reply, now), splitScopes(value.Clip(granted, 4096)), nil
	}
	return tokensOf(reply, now), h.Scopes, nil
}

// tokenRefusal returns the token endpoint's reply if it refused a request, and nil for success or an outage.
func tokenRefusal(err error) *oauth2.RetrieveError {
	refusal, ok := errors.AsType[*oauth2.RetrieveError](err)
	if !ok || refusal.Response.StatusCode >= 500 || refusal.Response.StatusCode == http.StatusTooManyRequests {
		return nil
	}
	return refusal
}

// Tokens are a provider's own tokens for one person.
type Tokens struct {
	Access           string
	Refresh          string
	ID               string
	AccessExpiresAt  value.Time // zero if unknown
	RefreshExpiresAt value.Time
}

func tokensOf(reply *oauth2.Token, now value.Time) Tokens {
	expiry := func(field string) value.Time {
		seconds, err := strconv.ParseFloat(fmt.Sprint(reply.Extra(field)), 64)
		if err != nil || seconds <= 0 || seconds > 1e9 {
			return 0
		}
		return now.Add(value.Duration(seconds) * value.Second)
	}
	idToken, _ := reply.Extra("id_token").(string)
	return Tokens{
		Access: reply.AccessToken, Refresh: reply.RefreshToken, ID: idToken,
		AccessExpiresAt: expiry("expires_in"), RefreshExpiresAt: expiry("refresh_token_expires_in"),
	}
}

var oauthErrorCode = regexp.MustCompile(`^[a-z_]{1,64}$`)

// declined passes on the provider's error code, if it looks like one.
func declined(code string) *fault.Error {
	if !oauthErrorCode.MatchString(code) {
		code = "access_denied"
	}
	return fault.Unauthorized.New(strings.ToUpper(code), "the identity provider declined the sign-in")
}

// checkClient presents a made-up code at the token endpoint. A provider that accepts the
// client's credentials complains about the code, and one that does not about the client.
func checkClient(ctx context.Context, client *oauth2.Config, callback string) error {
	styles := []oauth2.AuthStyle{client.Endpoint.AuthStyle}
	if styles[0] == oauth2.AuthStyleAutoDetect {
		styles = []oauth2.AuthStyle{oauth2.AuthStyleInHeader, oauth2.AuthStyleInParams}
	}
	var refusal *oauth2.RetrieveError
	for _, style := range styles {
		probe := oauth2.Config{
			ClientID: client.ClientID, ClientSecret: client.ClientSecret, RedirectURL: callback,
			Endpoint: oauth2.Endpoint{TokenURL: client.Endpoint.TokenURL, AuthStyle: style},
		}
		_, err := probe.Exchange(withHTTPClient(ctx), "sojourn-doctor", oauth2.VerifierOption(oauth2.GenerateVerifier()))
		if refusal = tokenRefusal(err); refusal == nil {
			return err
		}
		aboutClient := slices.Contains([]string{"invalid_client", "unauthorized_client", "incorrect_client_credentials"}, refusal.ErrorCode)
		if !aboutClient && refusal.ErrorCode != "" {
			return nil
		}
	}
	return fmt.Errorf("the token endpoint refuses the client's id or secret (%s, %.64q, %.200q)",
		refusal.Response.Status, refusal.ErrorCode, refusal.ErrorDescription)
}
