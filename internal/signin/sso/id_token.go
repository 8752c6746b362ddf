package sso

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"slices"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/secret"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/signin"
	"github.com/sojourn/sojourn/internal/ticket"
	"github.com/sojourn/sojourn/internal/value"
)

// maxIDTokenAge is how long after it was issued an ID token can sign in, whatever its expiry.
const maxIDTokenAge = value.Hour

var errIDTokenNotSupported = fault.NotFound.New("ID_TOKEN_NOT_SUPPORTED",
	"this provider takes no ID tokens: google, microsoft and apple do, and an oidc provider with appClientIds")

func invalidIDToken(why error) *fault.Error {
	return fault.Unauthorized.New("INVALID_TOKEN", "the ID token is not valid: %v", why)
}

// IDToken is what an app got from a provider's own SDK on the device.
type IDToken struct {
	Token string `json:"token" required:"true"`
	Nonce string `json:"nonce"`

	// These are kept only with storeTokens.
	AccessToken  string `json:"accessToken"`
	RefreshToken string `json:"refreshToken"`

	User AppleUser `json:"user"`
}

func (p *Provider) takesIDTokens() bool {
	return p.Type == config.Google || p.Type == config.Microsoft || p.Type == config.Apple || len(p.AppClientIDs) > 0
}

// SignInWithIDToken signs in whoever an ID token names.
func (m Method) SignInWithIDToken(ctx context.Context, p *Provider, req session.Request, presented IDToken) (*signin.Outcome, error) {
	a, err := m.ReceiveIDToken(ctx, p, req, presented)
	if err != nil {
		return nil, err
	}
	return m.Finish(ctx, a, req)
}

// ReceiveIDToken verifies an ID token and uses it up. It returns an attempt that is ready for Finish or Link.
func (m Method) ReceiveIDToken(ctx context.Context, p *Provider, req session.Request, presented IDToken) (*Attempt, error) {
	client, ok := p.protocol.(*oidcClient)
	if !ok || !p.takesIDTokens() {
		return nil, errIDTokenNotSupported
	}
	if err := fault.Required("idToken.token", presented.Token); err != nil {
		return nil, err
	}
	if err := signin.BeginWith(&p.Strategy, &req); err != nil {
		return nil, err
	}
	if err := m.AllowStart(ctx, req.IPAddress); err != nil {
		return nil, err
	}
	now := m.DB.Now()
	who, err := client.verifyIDToken(ctx, now, presented)
	if err != nil {
		return nil, err
	}
	if err := who.validate(p.authenticatedAfter(now)); err != nil {
		return nil, invalidIDToken(err)
	}
	a := &Attempt{ProviderID: p.ID, Request: req}
	a.setIdentity(p, who)
	return a, m.DB.Write(ctx, func(tx *db.Tx) error {
		first, err := spendIDToken(tx, presented.Token)
		if err != nil {
			return err
		}
		if !first {
			return invalidIDToken(errors.New("it has been used: ask the provider for a new one"))
		}
		a.recordLogin(tx, p)
		return nil
	})
}

func (o *oidcClient) verifyIDToken(ctx context.Context, now value.Time, presented IDToken) (identity, error) {
	d, err := o.discovery.get(ctx, now)
	if err != nil {
		return identity{}, err
	}
	clients := append([]string{o.settings.ClientID}, o.settings.AppClientIDs...)
	c, err := o.verifyJWT(ctx, now, d, presented.Token, clients)
	if err != nil {
		return identity{}, invalidIDToken(err)
	}
	// On Android, Google names the app in azp and the web client in aud. It does so only within one project.
	checkParty := !o.isGoogle() && (c.Party != "" || len(c.Audience) > 1)
	switch {
	case c.Subject == "" || c.isLogout():
		return identity{}, invalidIDToken(errors.New("it is another kind of token"))
	case checkParty && !slices.Contains(clients, c.Party):
		return identity{}, invalidIDToken(errors.New("its azp is not among the provider's appClientIds"))
	case now.Sub(value.TimeOf(c.IssuedAt.Time())) > maxIDTokenAge:
		return identity{}, invalidIDToken(errors.New("it is over an hour old"))
	case !o.nonceMatches(c, presented.Nonce):
		return identity{}, invalidIDToken(errors.New("its nonce is another"))
	}
	who := o.identity(d, c)
	if who.EmailStatus == emailNotStated && o.settings.Type == config.OIDC {
		// The provider may say at its userinfo endpoint that the address is unverified, and an ID token cannot ask there.
		who.EmailStatus = emailNotVouched
	}
	who.Name = cmp.Or(who.Name, presented.User.fullName())
	who.Tokens = Tokens{ID: presented.Token, Access: presented.AccessToken, Refresh: presented.RefreshToken}
	if presented.AccessToken != "" {
		who.Tokens.AccessExpiresAt = value.TimeOf(c.Expiry.Time()) // The two are issued together, and as a rule last equally long.
	}
	return who, nil
}

// nonceMatches is true if the app sent no nonce. Many apps give Apple the SHA-256 of theirs, in hex.
func (o *oidcClient) nonceMatches(c *claims, nonce string) bool {
	if nonce == "" {
		return true
	}
	return c.Nonce != nil && (*c.Nonce == nonce || o.settings.Type == config.Apple && *c.Nonce == secret.Hash(nonce))
}

// spendIDToken records a token as used, for every provider and realm, and reports whether this is its first use.
// A token is known by its payload, as its signature can be written in several ways.
func spendIDToken(tx *db.Tx, token string) (first bool, err error) {
	payload, err := unverifiedPayload(token)
	if err != nil {
		return false, err
	}
	var c claims
	if err := json.Unmarshal(payload, &c); err != nil {
		return false, err
	}
	// The margin covers a request that was verified just before the token became too old.
	until := value.TimeOf(c.IssuedAt.Time()).Add(maxIDTokenAge + clockSkew)
	return ticket.MarkUsed(tx, "id token", string(payload), until)
}

// retireIDToken keeps a token that the server fetched itself from signing in, as get-access-token hands it out.
func retireIDToken(tx *db.Tx, p *Provider, token string) error {
	if !p.takesIDTokens() || !p.StoreTokens {
		return nil
	}
	if _, err := unverifiedPayload(token); err != nil {
		return nil // What cannot be parsed cannot sign in.
	}
	_, err := spendIDToken(tx, token)
	return err
}
