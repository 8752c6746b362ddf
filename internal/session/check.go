package session

import (
	"context"
	"time"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/secret"
	"github.com/sojourn/sojourn/internal/user"
)

// Check returns the session of a signed cookie value, renewed if that is due,
// or ErrNoSession. It reads the database every time: there is no cache to go stale.
//
// checkKey decides whether the client may use a bound session. Its refusal comes before the
// renewal, so that a stolen copy of the cookie cannot keep the session alive.
func (e *Engine) Check(ctx context.Context, realm, cookie string, checkKey func(*Live) error) (*Live, error) {
	token, ok := e.secrets.Verify(cookie)
	if !ok {
		return nil, ErrNoSession
	}
	l, err := e.find(ctx, e.byToken, secret.Hash(token), realm)
	if fault.As(err) == ErrNoSession { // History has no reason for it.
		if replaced, err := e.WasReplaced(ctx, realm, cookie); err != nil {
			return nil, err
		} else if replaced {
			return nil, ErrTokenReplaced
		}
	}
	if err != nil {
		return nil, err
	}
	if l.Kind != Cookie {
		return nil, ErrNoSession
	}
	if l.Bound {
		if err := checkKey(l); err != nil {
			return nil, err
		}
	}
	if l.renewalDue() {
		e.renew(ctx, l)
	}
	l.Credential, l.presented = cookie, true
	if len(e.secrets) > 1 { // The cookie follows its row from one secret to the next.
		l.Credential = e.secrets.Find(l.secretID).Sign(token)
	}
	return l, nil
}

// CheckID returns the live session with an id, or ErrNoSession. It renews
// nothing. The id proves nothing: it must come from something signed.
func (e *Engine) CheckID(ctx context.Context, realm, id string) (*Live, error) {
	return e.find(ctx, e.byID, id, realm)
}

func (e *Engine) find(ctx context.Context, by *lookup, key, realm string) (*Live, error) {
	for {
		l, err := by.read(key)
		switch {
		case err != nil:
			return nil, err
		case l == nil:
			return nil, explain(ctx, e.db, by.column+` = $1 AND realm = $2`, key, realm)
		case l.Realm != realm || e.secrets.Find(l.secretID) == nil:
			return nil, ErrNoSession
		}
		if l.At = e.db.Now(); !l.expired(l.At) {
			if active := l.ActiveOrganizationID; l.applyTenantRules() {
				e.leaveOutlived(ctx, l, active)
			}
			return l, nil
		}
		// The end is recorded before it is reported, so that no renewal under
		// way can take it back. Looking again shows which of the two won.
		if _, err := e.EndAll(ctx, Selection{IDs: []string{l.ID}, expiredAt: l.At}, timeRanOut); err != nil {
			return nil, err
		}
	}
}

// explain returns ErrNoSession, with a reason if history has one.
func explain(ctx context.Context, q db.Querier, condition string, args ...any) error {
	reasons, err := db.Column[Reason](ctx, q, `SELECT revoke_reason FROM ended_sessions WHERE `+condition, args...)
	switch {
	case err != nil:
		return err
	case len(reasons) == 0:
		return ErrNoSession
	}
	return ErrNoSession.With(reasonField, reasons[0])
}

const renewTimeout = 3 * time.Second

// renew slides a session. The check has succeeded whatever happens here, and
// the next one will try again.
func (e *Engine) renew(ctx context.Context, l *Live) {
	ctx, cancel := context.WithTimeout(ctx, renewTimeout)
	defer cancel()
	renewed, err := db.Transact(ctx, e.db, func(tx *db.Tx) (Session, error) { return e.slide(tx, l) })
	if err != nil {
		e.log.Warn("could not renew a session", "sessionId", l.ID, "error", err)
		return
	}
	l.Session = renewed
}

// slide returns the session as renewed, or as it was if another request has renewed it meanwhile.
func (e *Engine) slide(tx *db.Tx, l *Live) (Session, error) {
	next := l.Session
	next.touch(l.terms(), l.At)
	next.secretID = e.secrets.Current().ID
	changed, err := tx.Exec(`UPDATE sessions SET updated_at = $3, last_active_at = $3, expires_at = $4, deadline = $4, renew_at = $5, secret_id = $6,
		terms = $7 WHERE id = $1 AND renew_at = $2`, l.ID, l.renewAt, l.At, next.ExpiresAt, next.renewAt, next.secretID, next.rawTerms)
	if changed == 0 {
		return l.Session, err
	}
	return next, nil
}

// Hold locks a session's user and returns both as they are now, or
// ErrNoSession. The session then stays live until tx ends.
func (e *Engine) Hold(ctx context.Context, tx *db.Tx, s *Session) (*Live, error) {
	user.LockAll(tx, `id = $1`, s.UserID)
	l, err := db.One(ctx, tx, (*Live).fields, selectLive+`s.id = $1`, s.ID)
	switch {
	case err != nil:
		return nil, err
	case l == nil:
		return nil, explain(ctx, tx, `id = $1`, s.ID)
	}
	if l.At = tx.Now(); l.expired(l.At) {
		l.finish(timeRanOut, l.At)
		return nil, ErrNoSession.With(reasonField, l.RevokeReason)
	}
	if s.Kind == Cookie && s.presented && l.tokenHash != s.tokenHash { // The token was replaced while this request was under way.
		return nil, ErrTokenReplaced
	}
	l.applyTenantRules()
	return l, nil
}
