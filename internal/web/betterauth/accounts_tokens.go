package betterauth

import (
	"encoding/json"
	"strings"

	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/value"
	"github.com/sojourn/sojourn/internal/web"
)

// These routes need a provider with storeTokens. Its tokens open the user's data there, so no impersonator gets them.
func mountAccountTokens(g *web.Group) {
	web.Handle(g, web.Route{Pattern: "POST /get-access-token", ID: "getProviderAccessToken", Access: web.Owner,
		Summary: "Get a provider's access token, refreshed if need be"}, getAccessToken)
	web.Handle(g, web.Route{Pattern: "POST /refresh-token", ID: "refreshProviderTokens", Access: web.Owner,
		Summary: "Refresh a provider's tokens"}, refreshProviderTokens)
	web.Handle(g, web.Route{Pattern: "GET /account-info", ID: "getAccountInfo", Access: web.Owner,
		Summary: "Ask a provider for one's profile"}, getAccountInfo)
}

type providerTokens struct {
	AccessToken          string     `json:"accessToken"`
	AccessTokenExpiresAt value.Time `json:"accessTokenExpiresAt"`
	IDToken              value.Text `json:"idToken"`
}

type accessTokenReply struct {
	providerTokens
	Scopes []string `json:"scopes"`
}

func getAccessToken(c *web.Call, in accountInput) (*accessTokenReply, error) {
	if err := fault.Required("accountId", in.AccountID); err != nil {
		return nil, err
	}
	g, err := c.Methods.SSO.AccessToken(c.Context(), c.Caller.UserID, in.AccountID)
	if err != nil {
		return nil, err
	}
	return &accessTokenReply{providerTokens{g.Tokens.Access, g.Tokens.AccessExpiresAt, value.Text(g.Tokens.ID)}, g.Scopes}, nil
}

type refreshedTokens struct {
	providerTokens
	RefreshToken          string     `json:"refreshToken"`
	RefreshTokenExpiresAt value.Time `json:"refreshTokenExpiresAt"`
	Scope                 string     `json:"scope" doc:"Joined with commas."`
	ProviderID            string     `json:"providerId"`
	AccountID             string     `json:"accountId"`
}

func refreshProviderTokens(c *web.Call, in accountInput) (*refreshedTokens, error) {
	if err := fault.Required("accountId", in.AccountID); err != nil {
		return nil, err
	}
	g, err := c.Methods.SSO.RefreshTokens(c.Context(), c.Caller.UserID, in.AccountID)
	if err != nil {
		return nil, err
	}
	return &refreshedTokens{
		providerTokens: providerTokens{g.Tokens.Access, g.Tokens.AccessExpiresAt, value.Text(g.Tokens.ID)},
		RefreshToken:   g.Tokens.Refresh, RefreshTokenExpiresAt: g.Tokens.RefreshExpiresAt,
		Scope: strings.Join(g.Scopes, ","), ProviderID: g.ProviderID, AccountID: g.ID,
	}, nil
}

type accountInfoInput struct {
	AccountID string `query:"accountId" required:"true" doc:"The id from list-accounts."`
}

type accountInfo struct {
	User struct {
		Name          string `json:"name"`
		Email         string `json:"email"`
		EmailVerified bool   `json:"emailVerified"`
		Image         string `json:"image,omitempty"`
	} `json:"user"`
	Data    json.RawMessage `json:"data" doc:"The provider's own reply."`
	Account struct {
		ID         string `json:"id"`
		ProviderID string `json:"providerId"`
		Subject    string `json:"accountId"`
	} `json:"account"`
}

func getAccountInfo(c *web.Call, in accountInfoInput) (*accountInfo, error) {
	if err := fault.Required("accountId", in.AccountID); err != nil {
		return nil, err
	}
	p, err := c.Methods.SSO.Profile(c.Context(), c.Caller.UserID, in.AccountID)
	if err != nil {
		return nil, err
	}
	info := &accountInfo{Data: p.Data}
	info.User.Name, info.User.Email, info.User.EmailVerified, info.User.Image = p.Name, p.Email, p.EmailVerified, p.Image
	info.Account.ID, info.Account.ProviderID, info.Account.Subject = p.Account.ID, p.Account.ProviderID, p.Account.Subject
	return info, nil
}
