package session

import (
	"context"
	"encoding/json"
	"errors"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/field"
	"github.com/sojourn/sojourn/internal/value"
)

// Record is all that is known of a session, with one page of its refresh tokens.
type Record struct {
	Session
	RefreshTokens []RefreshToken `json:"refreshTokens" doc:"The newest 1,000, oldest first."`
	NextCursor    value.Text     `json:"nextCursor" doc:"Pass it as cursor for the refresh tokens before these."`

	// archivedTokens is the whole chain of a session that the first release archived, which stored it in the record.
	archivedTokens []RefreshToken
}

// MarshalJSON implements json.Marshaler.
func (r Record) MarshalJSON() ([]byte, error) {
	return value.MergeJSON(r.Session, map[string]any{"refreshTokens": r.RefreshTokens, "nextCursor": r.NextCursor})
}

// Get returns a session, live, ended or archived, or ErrNotFound. LoadTokens adds its refresh tokens.
func (e *Engine) Get(ctx context.Context, id string) (*Record, error) {
	if id == "" {
		return nil, ErrNotFound
	}
	found, _, err := e.List(ctx, Filter{ID: id, State: All}, db.Page{})
	if err != nil {
		return nil, err
	}
	if len(found) == 0 {
		return e.getArchived(ctx, id)
	}
	return &Record{Session: found[0]}, nil
}

func (e *Engine) getArchived(ctx context.Context, id string) (*Record, error) {
	archived, err := db.Column[string](ctx, e.db, `SELECT record FROM archived_sessions WHERE id = $1`, id)
	if err != nil {
		return nil, err
	}
	if len(archived) == 0 {
		return nil, ErrNotFound
	}
	return decodeArchived(archived[0])
}

// archivedFields is added to a session in the archive. It keeps the values of the app's own fields, whether or not they are still declared.
type archivedFields struct {
	Values field.Values `json:"appFields,omitempty"`
}

// decodeArchived returns a record whose refresh tokens have yet to be loaded.
func decodeArchived(encoded string) (*Record, error) {
	var record Record
	var own archivedFields
	if err := errors.Join(json.Unmarshal([]byte(encoded), &record), json.Unmarshal([]byte(encoded), &own)); err != nil {
		return nil, err
	}
	record.AppFields.Values = own.Values
	record.archivedTokens, record.RefreshTokens = record.RefreshTokens, nil
	for i := range record.archivedTokens {
		record.archivedTokens[i].Position = i
	}
	return &record, nil
}

// Sweep records the sessions whose time has run out as ended, adds up the hours for the charts, and
// archives the sessions that ended more than archiveAfter ago. Any number of nodes can run it at once.
func (e *Engine) Sweep(ctx context.Context, archiveAfter value.Duration) error {
	now := e.db.Now()
	if _, err := e.EndAll(ctx, Selection{expiredAt: now}, timeRanOut); err != nil {
		return err
	}
	if err := errors.Join(e.tallyHours(ctx, now), e.forgetOldTallies(ctx, now)); err != nil {
		return err
	}
	for {
		ids, err := db.Column[string](ctx, e.db, `SELECT id FROM ended_sessions WHERE revoked_at <= $1 LIMIT $2`, now.Add(-archiveAfter), archiveBatch)
		if len(ids) == 0 {
			return err
		}
		if err := e.db.Write(ctx, func(tx *db.Tx) error { return archive(ctx, tx, ids) }); err != nil {
			return err
		}
	}
}

const archiveBatch = 200

// archive leaves the refresh tokens where they are, so its work does not grow with their number.
func archive(ctx context.Context, tx *db.Tx, ids []string) error {
	ended, err := db.All(ctx, tx, (*Session).endedFields, `DELETE FROM ended_sessions WHERE id = ANY($1) RETURNING `+endedColumns.String(), ids)
	if err != nil {
		return err
	}
	for _, s := range ended {
		s.IsRevoked = true
		encoded, err := value.MergeJSON(s, archivedFields{s.AppFields.Values})
		if err != nil {
			return err
		}
		tx.Do(`INSERT INTO archived_sessions (id, revoked_at, record) VALUES ($1, $2, $3)`, s.ID, s.RevokedAt, string(encoded))
	}
	return nil
}
