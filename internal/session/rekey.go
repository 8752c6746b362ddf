package session

import (
	"context"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/secret"
	"github.com/sojourn/sojourn/internal/ticket"
	"github.com/sojourn/sojourn/internal/value"
)

// ErrTokenReplaced refuses a cookie whose session lives on under a new token. The
// browser may hold that by now, so the reply must leave its cookies alone.
var ErrTokenReplaced = fault.Unauthorized.New(ErrNoSession.Code, "this session has a new token, since its credentials changed")

const (
	replacedToken = "replaced session token"
	// replacedTokenMemory is far longer than any request that still carries the old token can take.
	replacedTokenMemory = 7 * value.Day
)

// Rekey gives a cookie session that Hold returned a new credential, so
// that any copy of the old cookie stops working.
func (e *Engine) Rekey(tx *db.Tx, l *Live) {
	ticket.Store(tx, l.tokenHash, ticket.Ticket{Purpose: replacedToken, Realm: l.Realm, Subject: l.ID}, replacedTokenMemory)
	e.issue(l, e.newToken(Cookie))
	tx.Do(`UPDATE sessions SET token_hash = $2, secret_id = $3 WHERE id = $1`, l.ID, l.tokenHash, l.secretID)
}

// WasReplaced reports whether Rekey has replaced the token of a signed cookie value.
func (e *Engine) WasReplaced(ctx context.Context, realm, cookie string) (bool, error) {
	token, ok := e.secrets.Verify(cookie)
	if !ok {
		return false, nil
	}
	t, err := ticket.Peek(ctx, e.db, replacedToken, realm, secret.Hash(token))
	return t != nil, err
}
