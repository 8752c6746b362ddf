package sso

import (
	"cmp"
	"context"
	"encoding/json"
	"net/url"
	"strconv"
	"strings"

	"golang.org/x/oauth2"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/value"
)

// gitHubClient implements GitHub's OAuth flow. There is no ID token, so its API is asked who signed in.
type gitHubClient struct {
	client *oauth2.Config
	scopes []string
	api    string
}

func newGitHub(s config.Strategy) *gitHubClient {
	site := strings.TrimSuffix(s.Issuer, "/")
	api := site + "/api/v3" // GitHub Enterprise Server
	if site == config.GitHubIssuer {
		api = "https://api.github.com"
	}
	return &gitHubClient{api: api, scopes: union([]string{"read:user", "user:email"}, s.Scopes), client: &oauth2.Config{
		ClientID: s.ClientID, ClientSecret: s.ClientSecret,
		Endpoint: oauth2.Endpoint{AuthURL: site + "/login/oauth/authorize", TokenURL: site + "/login/oauth/access_token", AuthStyle: oauth2.AuthStyleInParams},
	}}
}

func (g *gitHubClient) begin(_ context.Context, _ value.Time, h *Handshake, state string, hints Hints) (string, error) {
	h.Scopes = union(g.scopes, hints.Scopes)
	params := url.Values{}
	if hints.Login != "" {
		params.Set("login", hints.Login)
	}
	return authorizationURL(g.client, h, state, params), nil
}

func (g *gitHubClient) verify(ctx context.Context, now value.Time, h Handshake, answer url.Values) (identity, error) {
	tokens, scopes, err := exchangeCode(ctx, now, g.client, h, answer)
	if err != nil {
		return identity{}, err
	}
	who, _, err := g.profile(ctx, now, tokens)
	if err != nil {
		return identity{}, err
	}
	who.Tokens, who.Scopes = tokens, scopes
	return who, nil
}

func (g *gitHubClient) profile(ctx context.Context, _ value.Time, tokens Tokens) (identity, json.RawMessage, error) {
	var raw json.RawMessage
	if err := getJSON(ctx, g.api+"/user", tokens.Access, &raw); err != nil {
		return identity{}, nil, errUnreachable.Because(err)
	}
	var account struct {
		ID        int64  `json:"id"`
		Login     string `json:"login"`
		Name      string `json:"name"`
		AvatarURL string `json:"avatar_url"`
	}
	if json.Unmarshal(raw, &account) != nil || account.ID == 0 {
		return identity{}, nil, invalidResponse("its user has no id")
	}
	who := identity{
		Subject: strconv.FormatInt(account.ID, 10), Name: cmp.Or(account.Name, account.Login), Image: account.AvatarURL,
		EmailStatus: emailUnverified,
	}

	// The profile's own address may be hidden, and does not say whether it is verified.
	var addresses []struct {
		Email             string
		Primary, Verified bool
	}
	if err := getJSON(ctx, g.api+"/user/emails?per_page=100", tokens.Access, &addresses); err != nil {
		who.LookupFailure = err.Error() + " (a GitHub App needs the permission to read email addresses)"
	}
	for _, address := range addresses {
		if !address.Primary {
			continue
		}
		who.Email = address.Email
		if address.Verified {
			who.EmailStatus = emailVouchedFor
		}
	}
	return who, raw, nil
}

func (g *gitHubClient) tokenClient(context.Context, value.Time) (*oauth2.Config, error) {
	return g.client, nil
}

func (g *gitHubClient) check(ctx context.Context, _ value.Time, callback string) ([]string, error) {
	return nil, checkClient(ctx, g.client, callback)
}
