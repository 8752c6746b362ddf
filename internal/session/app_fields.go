package session

import (
	"context"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/field"
)

// SetFields changes the app's own fields of a live session.
func (e *Engine) SetFields(ctx context.Context, s *Session, changes field.Changes) (*Live, error) {
	return db.Transact(ctx, e.db, func(tx *db.Tx) (*Live, error) {
		l, err := e.Hold(ctx, tx, s)
		if err != nil {
			return nil, err
		}
		l.AppFields.Values, l.UpdatedAt = l.AppFields.Values.With(changes), tx.Now()
		tx.Do(`UPDATE sessions SET app_fields = $2, updated_at = $3 WHERE id = $1`, l.ID, l.AppFields.Values, l.UpdatedAt)
		return l, nil
	})
}
