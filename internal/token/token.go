// Package token signs and verifies access tokens, and keeps their keys.
package token

import (
	"context"
	"encoding/json"
	"slices"
	"sync/atomic"

	"github.com/google/uuid"
	lru "github.com/hashicorp/golang-lru/v2"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/field"
	"github.com/sojourn/sojourn/internal/secret"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/value"
)

// These errors refuse an access token even though its session may be live.
var (
	ErrForeign = fault.Unauthorized.New("UNAUTHORIZED", "the bearer token is malformed, or was not issued by this server for this realm")
	ErrExpired = fault.Unauthorized.New("ACCESS_TOKEN_EXPIRED", "the access token has expired: refresh it")
)

// Claims are the payload of an access token.
type Claims struct {
	Issuer        string       `json:"iss"`
	Audience      string       `json:"aud"`
	Subject       string       `json:"sub"`
	SessionID     string       `json:"sid"`
	IssuedAt      int64        `json:"iat"`
	Expiry        int64        `json:"exp"`
	ID            string       `json:"jti"`
	Email         string       `json:"email"`
	EmailVerified bool         `json:"emailVerified"`
	Name          string       `json:"name"`
	Role          string       `json:"role"`
	IsAnonymous   bool         `json:"isAnonymous,omitempty"`
	Organization  value.Text   `json:"org_id"`
	Modules       value.List   `json:"modules"`
	AuthTime      int64        `json:"auth_time"`
	Methods       value.List   `json:"amr"`
	Actor         Actor        `json:"act,omitzero"`
	UserID        string       `json:"id"` // It repeats sub, because Better Auth's tokens have it here.
	Confirmation  Confirmation `json:"cnf,omitzero"`
}

// Confirmation names the key that a token is bound to, as in RFC 9449.
type Confirmation struct {
	KeyThumbprint string `json:"jkt"`
}

// Actor names the admin who is impersonating the subject (RFC 8693).
type Actor struct {
	Subject string `json:"sub"`
}

// Issuer makes the access tokens of one server.
type Issuer struct {
	// Claimed holds those of the app's own fields that are put in tokens. Set it before the first use.
	Claimed field.Declared

	db        *db.DB
	secrets   secret.Keyring
	sessions  *session.Engine
	url       string
	audiences map[string]string // by realm
	loaded    atomic.Pointer[loadedKeys]
	verified  *lru.Cache[digest, *verifiedToken]
}

// NewIssuer returns an Issuer whose tokens have url as their iss claim.
func NewIssuer(d *db.DB, secrets secret.Keyring, sessions *session.Engine, url string, audiences map[string]string) *Issuer {
	i := &Issuer{db: d, secrets: secrets, sessions: sessions, url: url, audiences: audiences}
	i.loaded.Store(&loadedKeys{})
	i.verified, _ = lru.New[digest, *verifiedToken](verifiedCacheSize) // It fails only for a size below 1.
	return i
}

// Access is a signed token.
type Access struct {
	JWT       string
	ExpiresIn int64 // seconds
}

// Issue signs a token for a session. If the database is down it uses the keys that
// it last read, because a refresh has been committed by now and the client needs the reply.
func (i *Issuer) Issue(ctx context.Context, l *session.Live) (Access, error) {
	set, err := i.recentKeys(ctx)
	if err != nil {
		set = i.loaded.Load().set
	}
	if len(set) == 0 {
		if err := i.EnsureKey(ctx); err != nil {
			return Access{}, err
		}
		return i.Issue(ctx, l)
	}
	claims := i.holderClaims(l)
	claims.ID, claims.IssuedAt, claims.Expiry = uuid.NewString(), l.At.Unix(), min(l.AccessExpiry(), l.At.Add(maxLifetime)).Unix()
	payload, err := json.Marshal(claims)
	if err != nil {
		return Access{}, err
	}
	payload = i.Claimed.Session.AppendTo(i.Claimed.User.AppendTo(payload, l.User.AppFields.Values), l.AppFields.Values)
	jwt, err := i.signingKey(set, l).sign(payload)
	return Access{JWT: jwt, ExpiresIn: claims.Expiry - claims.IssuedAt}, err
}

// signingKey returns the key for a session's token. A session that still belongs to
// the previous secret gets a key of that secret. Dropping the secret then retires the
// token along with the session, also for verifiers that never ask about the session.
func (i *Issuer) signingKey(set KeySet, l *session.Live) *Key {
	if l.SecretID() != i.secrets.Current().ID {
		ofSecret := slices.DeleteFunc(slices.Clone(set), func(k Key) bool { return k.secretID != l.SecretID() })
		if len(ofSecret) > 0 {
			return ofSecret.Signing(l.At)
		}
	}
	return set.Signing(l.At)
}

// holderClaims returns the claims about a session and its user, without those of one token.
func (i *Issuer) holderClaims(l *session.Live) Claims {
	c := Claims{
		Issuer: i.url, Audience: i.audiences[l.Realm], Subject: l.UserID, UserID: l.UserID, SessionID: l.ID,
		AuthTime: l.AuthenticatedAt.Unix(), Methods: l.Proofs(),
		Email: l.User.Email, EmailVerified: l.User.EmailVerified, Name: l.User.Name, Role: l.User.Role, IsAnonymous: l.User.IsAnonymous,
		Organization: l.Tenant(), Modules: l.Modules, Actor: Actor{Subject: string(l.ImpersonatedBy)},
	}
	if l.Kind == session.Token { // A browser cannot sign for the JWT of its cookie session.
		c.Confirmation.KeyThumbprint = l.Key
	}
	// A cookie session lives on when its user leaves its tenant, so the claim names the
	// active organization, which is cleared when a membership ends.
	if l.Kind == session.Cookie && !l.User.IsGlobalAdmin() {
		if c.Organization = l.ActiveOrganizationID; c.Organization != l.TenantID {
			c.Modules = nil
		}
	}
	return c
}

// Check verifies a token for a realm, and returns its live session and its claims.
func (i *Issuer) Check(ctx context.Context, realm, jwt string) (*session.Live, *Claims, error) {
	claims, err := i.verify(ctx, jwt)
	if err != nil {
		return nil, nil, err
	}
	if claims.Issuer != i.url || claims.Audience != i.audiences[realm] {
		return nil, nil, ErrForeign
	}
	// The session is checked before the expiry, because the reason it ended is the more useful answer.
	l, err := i.sessions.CheckID(ctx, realm, claims.SessionID)
	if err != nil {
		return nil, nil, err
	}
	if l.At.Unix() >= claims.Expiry {
		return nil, nil, ErrExpired
	}
	return l, claims, nil
}

// IsForeign reports whether err is ErrForeign. errors.Is cannot tell, because other errors have the same code.
func IsForeign(err error) bool { return fault.As(err) == ErrForeign }

// CurrentClaims returns a token's claims with what they say of its holder brought up to date.
func (i *Issuer) CurrentClaims(l *session.Live, signed *Claims) *Claims {
	c := i.holderClaims(l)
	c.ID, c.IssuedAt, c.Expiry = signed.ID, signed.IssuedAt, signed.Expiry
	return &c
}
