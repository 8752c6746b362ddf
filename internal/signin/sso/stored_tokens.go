package sso

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"

	"github.com/go-jose/go-jose/v4"
	"golang.org/x/oauth2"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/value"
)

var (
	errTokensNotKept  = fault.Invalid.New("PROVIDER_NOT_SUPPORTED", "this account's tokens are not kept: that needs a provider with storeTokens: true")
	errNoAccessToken  = fault.Invalid.New("ACCESS_TOKEN_NOT_FOUND", "no access token is stored for this account: sign in with the provider again")
	errNoRefreshToken = fault.Invalid.New("REFRESH_TOKEN_NOT_FOUND", "the provider gave no refresh token for this account")
	errRefreshRefused = fault.Invalid.New("FAILED_TO_REFRESH_ACCESS_TOKEN", "the provider refused the refresh token: sign in with the provider again")
	errTokenExpired   = fault.Invalid.New("FAILED_TO_GET_ACCESS_TOKEN", "the access token has expired and cannot be refreshed: sign in with the provider again")
)

// oauthProtocol is a protocol in which the provider hands out tokens, which is each but SAML.
type oauthProtocol interface {
	tokenClient(ctx context.Context, now value.Time) (*oauth2.Config, error)
	// profile asks the provider about the holder of the tokens, and also returns its reply as it came.
	profile(ctx context.Context, now value.Time, tokens Tokens) (identity, json.RawMessage, error)
}

// tokenLabel ties encrypted tokens to their link, so that they cannot be moved to another row.
func (l *link) tokenLabel() string { return "provider tokens " + l.accountID() }

// sealTokens puts new tokens into a link, or empties it if the provider's are not to be kept.
func (m Method) sealTokens(p *Provider, l *link, fresh Tokens) error {
	if !p.StoreTokens {
		l.SealedTokens = ""
		return nil
	}
	// A reply may leave out tokens that are still good. Google sends a refresh token at the first consent only.
	kept := m.openTokens(l)
	if fresh.Access != "" {
		kept.Access, kept.AccessExpiresAt = fresh.Access, fresh.AccessExpiresAt
	}
	if fresh.Refresh != "" {
		kept.Refresh, kept.RefreshExpiresAt = fresh.Refresh, fresh.RefreshExpiresAt
	}
	kept.ID = cmp.Or(fresh.ID, kept.ID)
	plain, err := json.Marshal(kept)
	if err != nil {
		return err
	}
	l.SealedTokens = value.Text(m.Secrets.Current().Seal(l.tokenLabel(), plain))
	return nil
}

// openTokens returns no tokens if they were encrypted under a secret that is gone.
func (m Method) openTokens(l *link) Tokens {
	var tokens Tokens
	plain, ok := m.Secrets.Open(l.tokenLabel(), string(l.SealedTokens))
	if !ok || json.Unmarshal(plain, &tokens) != nil {
		return Tokens{}
	}
	return tokens
}

// Grant is a linked account with the tokens that its provider has issued.
type Grant struct {
	Account
	Tokens Tokens
}

// storedGrant is a Grant with what it takes to use it.
type storedGrant struct {
	Grant
	link     link
	provider *Provider
	protocol oauthProtocol
}

func (m Method) loadGrant(ctx context.Context, userID, accountID string) (*storedGrant, error) {
	if accountID == passwordAccountID(userID) {
		return nil, errTokensNotKept
	}
	links, err := linksOf(ctx, m.DB, userID)
	if err != nil {
		return nil, err
	}
	for _, l := range links {
		if l.accountID() != accountID {
			continue
		}
		p, err := m.Providers.ByID(l.ProviderID)
		if err != nil {
			return nil, errTokensNotKept
		}
		protocol, ok := p.protocol.(oauthProtocol)
		if !ok || !p.StoreTokens {
			return nil, errTokensNotKept
		}
		return &storedGrant{Grant{l.account(), m.openTokens(&l)}, l, p, protocol}, nil
	}
	return nil, errNoAccount
}

// refreshMargin is how long before its expiry an access token is replaced.
const refreshMargin = 5 * value.Second

// AccessToken returns the tokens of one of a user's accounts, refreshed if the access token is about to expire.
func (m Method) AccessToken(ctx context.Context, userID, accountID string) (*Grant, error) {
	g, err := m.usableGrant(ctx, userID, accountID)
	if err != nil {
		return nil, err
	}
	return &g.Grant, nil
}

func (m Method) usableGrant(ctx context.Context, userID, accountID string) (*storedGrant, error) {
	g, err := m.loadGrant(ctx, userID, accountID)
	if err != nil {
		return nil, err
	}
	expiry := g.Tokens.AccessExpiresAt
	if g.Tokens.Access != "" && (expiry == 0 || expiry.Sub(m.DB.Now()) > refreshMargin) {
		return g, nil
	}
	if g.Tokens.Access == "" && g.Tokens.Refresh == "" {
		return nil, errNoAccessToken
	}
	g, err = m.refresh(ctx, g)
	if errors.Is(err, errNoRefreshToken) || errors.Is(err, errRefreshRefused) {
		return nil, errTokenExpired.Because(err)
	}
	return g, err
}

// RefreshTokens asks the provider for new tokens for one of a user's accounts.
func (m Method) RefreshTokens(ctx context.Context, userID, accountID string) (*Grant, error) {
	g, err := m.loadGrant(ctx, userID, accountID)
	if err != nil {
		return nil, err
	}
	if g, err = m.refresh(ctx, g); err != nil {
		return nil, err
	}
	return &g.Grant, nil
}

func (m Method) refresh(ctx context.Context, g *storedGrant) (*storedGrant, error) {
	if g.Tokens.Refresh == "" {
		return nil, errNoRefreshToken
	}
	// The provider may replace the refresh token, so its reply must be stored even if the caller has hung up.
	ctx, now, before := context.WithoutCancel(ctx), m.DB.Now(), g.link.SealedTokens
	client, err := g.protocol.tokenClient(ctx, now)
	if err != nil {
		return nil, err
	}
	reply, err := client.TokenSource(withHTTPClient(ctx), &oauth2.Token{RefreshToken: g.Tokens.Refresh}).Token()
	if tokenRefusal(err) != nil {
		// Another request may have just used the same refresh token, and stored its successor.
		if latest, _ := m.loadGrant(ctx, g.UserID, g.ID); latest != nil && latest.link.SealedTokens != before {
			return latest, nil
		}
		return nil, errRefreshRefused.Because(err)
	}
	if err != nil {
		return nil, errUnreachable.Because(err)
	}
	fresh, l := tokensOf(reply, now), &g.link
	if err := m.sealTokens(g.provider, l, fresh); err != nil {
		return nil, err
	}
	g.Tokens = m.openTokens(l)
	return g, m.DB.Write(ctx, func(tx *db.Tx) error {
		tx.Do(`UPDATE sso_accounts SET sealed_tokens = $4, updated_at = $5
			WHERE realm = $1 AND provider_id = $2 AND subject = $3 AND sealed_tokens = $6`, l.Realm, l.ProviderID, l.Subject, l.SealedTokens, tx.Now(), before)
		return retireIDToken(tx, g.provider, fresh.ID)
	})
}

// Profile is what a provider says now about the holder of an account.
type Profile struct {
	Account       Account
	Name          string
	Email         string
	EmailVerified bool
	Image         string
	Data          json.RawMessage // as the provider sent it
}

// Profile asks the provider about one of a user's accounts.
func (m Method) Profile(ctx context.Context, userID, accountID string) (*Profile, error) {
	g, err := m.usableGrant(ctx, userID, accountID)
	if err != nil {
		return nil, err
	}
	who, data, err := g.protocol.profile(ctx, m.DB.Now(), g.Tokens)
	if err != nil {
		return nil, err
	}
	return &Profile{g.Account, who.Name, who.Email, who.EmailStatus == emailVouchedFor, who.Image, data}, nil
}

// profile reads the stored ID token if the provider has no userinfo endpoint, as Apple has none.
func (o *oidcClient) profile(ctx context.Context, now value.Time, tokens Tokens) (identity, json.RawMessage, error) {
	d, err := o.discovery.get(ctx, now)
	if err != nil {
		return identity{}, nil, err
	}
	data, err := unverifiedPayload(tokens.ID) // It came from the provider, or was verified, before it was stored.
	if err != nil {
		return identity{}, nil, errNoAccessToken
	}
	var c claims
	if err := json.Unmarshal(data, &c); err != nil {
		return identity{}, nil, invalidResponse("its ID token cannot be read").Because(err)
	}
	if d.UserInfoEndpoint != "" {
		if data, err = d.addUserInfo(ctx, &c, tokens.Access); err != nil {
			return identity{}, nil, err
		}
	}
	return o.identity(d, &c), data, nil
}

func unverifiedPayload(token string) ([]byte, error) {
	parsed, err := jose.ParseSignedCompact(token, signatureAlgorithms)
	if err != nil {
		return nil, err
	}
	return parsed.UnsafePayloadWithoutVerification(), nil
}
