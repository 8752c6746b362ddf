package session

import (
	"context"
	"errors"
	"strings"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/secret"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
)

// Cause is why sessions end, and who ends them.
type Cause struct {
	Reason Reason
	Actor  audit.Actor
}

var timeRanOut = Cause{Expired, audit.System}

// Selection picks live sessions, whichever secret they are of. It needs one
// field of the first group, so that a forgotten id never means everyone.
type Selection struct {
	IDs            []string
	UserID         string
	ImpersonatedBy string
	Reach          []string // as in Filter
	Everyone       bool
	tokenHashes    []string
	proved         *provedKeys // with tokenHashes: a bound session is held only with its key
	openedIn       []string    // ids of tenants
	parents        []string
	expiredAt      value.Time

	Realm        string
	Kind         Kind
	ExceptID     string
	Impersonated bool
	deviceID     string
}

// Holding selects the sessions of signed cookie values. A value with a wrong signature selects none.
func (e *Engine) Holding(cookies ...string) Selection {
	hashes := []string{}
	for _, cookie := range cookies {
		if token, ok := e.secrets.Verify(cookie); ok {
			hashes = append(hashes, secret.Hash(token))
		}
	}
	return Selection{tokenHashes: hashes, proved: e.provedBy(cookies), Kind: Cookie}
}

// Named selects the session that Better Auth's client names by its token: a Handle, or the credential that a sign-in returned.
func (e *Engine) Named(token string) Selection {
	if id, isHandle := strings.CutPrefix(token, handlePrefix); isHandle {
		return Selection{IDs: []string{id}}
	}
	named := e.Holding(token)
	named.proved = nil // The caller has a session of their own, so they need not hold this one's key.
	return named
}

func (s Selection) where() (*db.Where, error) {
	var w db.Where
	w.In("id", s.IDs)
	w.Equal("user_id", s.UserID)
	w.In("tenant_id", s.openedIn)
	if s.Reach != nil {
		belongs, switched := reach(&w, s.Reach)
		w.And(`(` + belongs + `) OR (` + switched + `)`)
	}
	w.In("token_hash", s.tokenHashes)
	if s.proved != nil {
		s.proved.narrow(&w)
	}
	w.In("parent_id", s.parents)
	if s.ImpersonatedBy != "" {
		w.And("parent_id IS NOT NULL AND impersonated_by = ?", s.ImpersonatedBy) // The first condition has an index.
	}
	if s.expiredAt != 0 {
		column := "deadline"
		if len(w.Args) > 0 {
			column += " + 0" // This keeps the planner off the index of deadlines, where a million rows may wait for the sweep.
		}
		w.And(column+" <= CAST(? AS BIGINT)", s.expiredAt)
	}
	if len(w.Args) == 0 && !s.Everyone {
		return nil, errors.New("the selection of sessions is empty")
	}
	w.Equal("realm", s.Realm)
	w.Equal("kind", string(s.Kind))
	w.Equal("device_id", s.deviceID)
	if s.ExceptID != "" {
		w.And("id <> ?", s.ExceptID)
	}
	if s.Impersonated {
		w.And("impersonated_by IS NOT NULL")
	}
	return &w, nil
}

// End is the one way to end sessions. It moves each to history with its
// refresh token and an audit event, and ends the sessions impersonated from it.
// Only one transaction can delete a row, so only one end is ever recorded.
func (e *Engine) End(ctx context.Context, tx *db.Tx, which Selection, cause Cause) ([]Session, error) {
	w, err := which.where()
	if err != nil {
		return nil, err
	}
	if which.UserID != "" {
		user.LockAll(tx, `id = $1`, which.UserID) // A user with no session is locked too, to wait for a sign-in under way.
	} else {
		user.LockAll(tx, `id IN (SELECT user_id FROM sessions WHERE `+w.String()+`)`, w.Args...)
	}
	ended, err := db.All(ctx, tx, (*Session).liveFields, `DELETE FROM sessions WHERE `+w.String()+` RETURNING `+liveColumns.String(), w.Args...)
	if len(ended) == 0 {
		return nil, err
	}
	var spent spendings
	now, ids := tx.Now(), make([]string, len(ended))
	for i := range ended {
		s := &ended[i]
		ids[i] = s.ID
		event := s.Event(audit.SessionEnded, s.finish(cause, now).Actor, nil)
		event.Reason, event.RevokedUntil = value.Text(s.RevokeReason), s.lastAccessExpiry(now)
		audit.Record(tx, event)
		tx.Do(insertEnded, s.endedFields()...)
		if s.Kind == Token {
			spent.add(s, s.terms(), s.RevokeReason, s.RevokedAt)
		}
	}
	spent.write(tx)
	if which.parents == nil {
		_, err = e.End(ctx, tx, Selection{parents: ids}, cause)
	}
	return ended, err
}

// endBatch is small enough that sign-ins go on between batches.
const endBatch = 200

// EndAll is End in transactions of its own, for any number of sessions.
// It returns how many it ended, even with an error.
func (e *Engine) EndAll(ctx context.Context, which Selection, cause Cause) (count int, err error) {
	w, err := which.where()
	if err != nil {
		return 0, err
	}
	next := `SELECT id FROM sessions WHERE ` + w.String() + ` LIMIT ` + w.Bind(endBatch)
	for {
		batch := which
		if batch.IDs, err = db.Column[string](ctx, e.db, next, w.Args...); len(batch.IDs) == 0 {
			return count, err
		}
		last := len(batch.IDs) < endBatch
		if last && which.UserID != "" {
			batch.IDs = which.IDs // A user's sessions then all end at one instant, also that of a racing sign-in.
		}
		ended, err := db.Transact(ctx, e.db, func(tx *db.Tx) ([]Session, error) { return e.End(ctx, tx, batch, cause) })
		if count += len(ended); err != nil || last {
			return count, err
		}
	}
}

// EndOthers ends all of a user's sessions but the one given, which must still be live afterwards.
func (e *Engine) EndOthers(ctx context.Context, tx *db.Tx, keep *Session, reason Reason) error {
	if _, err := e.End(ctx, tx, Selection{UserID: keep.UserID, ExceptID: keep.ID}, Cause{reason, keep.Actor()}); err != nil {
		return err
	}
	left, err := db.Count(ctx, tx, `SELECT count(*) FROM sessions WHERE id = $1`, keep.ID)
	if err == nil && left == 0 {
		return errKeptSessionGone
	}
	return err
}

// SignOut ends those of the selected sessions that are live, at the wish of their holder.
func (e *Engine) SignOut(ctx context.Context, which Selection) error {
	w, err := which.where()
	if err != nil {
		return err
	}
	// The newest go first, so that an impersonated session does not end as a side effect of the admin's own.
	held, err := db.All(ctx, e.db, (*Session).liveFields,
		`SELECT `+liveColumns.String()+` FROM sessions WHERE `+w.String()+` ORDER BY created_at DESC`, w.Args...)
	if err != nil {
		return err
	}
	for _, s := range held {
		err := e.db.Write(ctx, func(tx *db.Tx) error {
			_, err := e.End(ctx, tx, Selection{IDs: []string{s.ID}, UserID: s.UserID}, Cause{UserLogout, s.Actor()})
			return err
		})
		if err != nil {
			return err
		}
	}
	return nil
}
