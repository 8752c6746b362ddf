package session

import (
	"context"
	"strings"

	"github.com/google/uuid"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/secret"
	"github.com/sojourn/sojourn/internal/value"
)

// The length of an Idempotency-Key.
const (
	minRetryKey = 16
	maxRetryKey = 256
)

// Refresh exchanges a refresh token for its one successor. With a retryKey the
// successor is derived rather than drawn, so a repeat can be given the same
// answer although no token is stored.
func (e *Engine) Refresh(ctx context.Context, realm, token, retryKey string, from Holder) (*Live, error) {
	if retryKey != "" && (len(retryKey) < minRetryKey || len(retryKey) > maxRetryKey) {
		return nil, fault.Field("Idempotency-Key", "must have %d to %d characters", minRetryKey, maxRetryKey)
	}
	token, err := parseRefreshToken(token)
	if err != nil {
		return nil, err
	}
	successor := e.newToken(Token)
	if retryKey != "" {
		successor = e.deriveSuccessor(e.secrets.Current(), token, retryKey)
	}
	if l, err := e.rotate(ctx, exchange{realm, secret.Hash(token), successor, from.Key}); l != nil || err != nil {
		return l, err
	}
	return e.replay(ctx, realm, token, retryKey, from)
}

func parseRefreshToken(token string) (string, error) {
	if err := fault.Required("refreshToken", token); err != nil {
		return "", err
	}
	if len(token) != len(uuid.Nil.String()) || uuid.Validate(token) != nil {
		return "", fault.Unauthorized.New(errRefreshUnknown.Code, "refreshToken is not a UUID")
	}
	return strings.ToLower(token), nil // Swift prints UUIDs in capitals
}

// deriveSuccessor returns a UUID that looks as random as a drawn one.
func (e *Engine) deriveSuccessor(key *secret.Key, token, retryKey string) string {
	return e.refreshTokenOf([16]byte(key.Derive("refresh token", token, retryKey)))
}

// owner is the session of a refresh token, and when the token was spent if it was.
type owner struct {
	sessionID string
	spentAt   value.Time
}

// ownerOf looks in both tables with one statement, so a token that is moving between them is not missed.
func (e *Engine) ownerOf(ctx context.Context, token string) (*owner, error) {
	hash := secret.Hash(token)
	return db.One(ctx, e.db, func(o *owner) []any { return []any{&o.sessionID, &o.spentAt} },
		`SELECT c.session_id, h.revoked_at FROM refresh_history h JOIN refresh_chains c ON c.id = h.chain_id WHERE h.digest = $2
		UNION ALL SELECT id, NULL FROM sessions WHERE token_hash = $1 AND kind = 'token'`, hash, digestOf(hash))
}

// replay answers for a token that could not be rotated: it is a retry, a lost
// race, a theft, or belongs to no live session.
func (e *Engine) replay(ctx context.Context, realm, token, retryKey string, from Holder) (*Live, error) {
	o, err := e.ownerOf(ctx, token)
	if err != nil {
		return nil, err
	} else if o == nil {
		return nil, errRefreshUnknown
	}
	l, err := e.CheckID(ctx, realm, o.sessionID)
	if err != nil {
		return nil, refreshRefusal(err)
	}
	if !l.acceptsKey(from.Key) {
		return nil, e.RefuseWithoutKey(ctx, &l.Session, from.IPAddress, from.refusal())
	}
	if o.spentAt == 0 { // It was past its deadline a moment ago, and the clock has been set back since.
		return nil, errRefreshExpired
	}
	for _, key := range e.secrets {
		if successor := e.deriveSuccessor(key, token, retryKey); retryKey != "" && secret.Hash(successor) == l.tokenHash {
			l.Credential = successor
			return l, nil
		}
	}
	if !l.isTheft(o.spentAt, l.At) {
		return nil, errRefreshRevoked.With(reasonField, TokenRotation)
	}
	if _, err := e.EndAll(ctx, Selection{IDs: []string{l.ID}}, Cause{TokenReuse, audit.System}); err != nil {
		return nil, err
	}
	return nil, errRefreshRevoked.With(reasonField, TokenReuse)
}

// refreshRefusal puts a session's refusal in terms of its refresh token.
func refreshRefusal(err error) error {
	switch reason := ReasonOf(err); {
	case !fault.Is(err, fault.Unauthorized):
		return err
	case reason == "":
		return errRefreshUnknown
	case reason == Expired || reason == IdleTimeout:
		return errRefreshExpired.With(reasonField, reason)
	default:
		return errRefreshRevoked.With(reasonField, reason)
	}
}

// Logout ends the session of a refresh token, if it has one. A spent token will
// do, since a client that lost a reply holds no other.
func (e *Engine) Logout(ctx context.Context, realm, token string, from Holder) error {
	token, err := parseRefreshToken(token)
	if err != nil {
		return fault.Field("refreshToken", "must be a UUID")
	}
	o, err := e.ownerOf(ctx, token)
	if o == nil {
		return err
	}
	if l, err := e.CheckID(ctx, realm, o.sessionID); err != nil && !fault.Is(err, fault.Unauthorized) {
		return err
	} else if err == nil && !l.acceptsKey(from.Key) {
		return e.RefuseWithoutKey(ctx, &l.Session, from.IPAddress, from.refusal())
	}
	return e.SignOut(ctx, Selection{IDs: []string{o.sessionID}, Realm: realm})
}
