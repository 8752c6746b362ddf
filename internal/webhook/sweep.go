package webhook

import (
	"context"
	"slices"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/value"
)

const (
	// keepGivenUp is how long after its last try a delivery can still be sent again.
	keepGivenUp = 30 * value.Day

	// keepRemoved is how long an endpoint's state outlives its entry in the config.
	// Nodes differ during a rollout, and an entry may have been removed by mistake.
	keepRemoved = 7 * value.Day
)

// Sweep deletes old deliveries that were given up, and the state of endpoints that no node has any more.
func (s *Service) Sweep(ctx context.Context) error {
	type stored struct {
		id           string
		configuredAt value.Time
	}
	endpoints, err := db.All(ctx, s.db, func(e *stored) []any { return []any{&e.id, &e.configuredAt} }, `SELECT id, configured_at FROM audit_webhooks`)
	if err != nil {
		return err
	}
	now := s.db.Now()
	for _, e := range endpoints {
		switch {
		case slices.ContainsFunc(s.workers, func(w *worker) bool { return w.endpoint.ID == e.id }):
			err = s.sweepConfigured(ctx, e.id, now)
		case e.configuredAt.Add(keepRemoved) <= now:
			err = s.sweepRemoved(ctx, e.id)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (s *Service) sweepConfigured(ctx context.Context, endpointID string, now value.Time) error {
	err := s.db.Write(ctx, func(tx *db.Tx) error {
		tx.Do(`UPDATE audit_webhooks SET configured_at = $2 WHERE id = $1`, endpointID, now)
		return nil
	})
	if err != nil {
		return err
	}
	return s.deleteDeliveries(ctx, endpointID, `next_try_at IS NULL AND last_try_at <= ?`, now.Add(-keepGivenUp))
}

func (s *Service) sweepRemoved(ctx context.Context, endpointID string) error {
	if err := s.deleteDeliveries(ctx, endpointID, `TRUE`); err != nil {
		return err
	}
	return s.db.Write(ctx, func(tx *db.Tx) error {
		tx.Do(`DELETE FROM audit_webhooks WHERE id = $1`, endpointID)
		return nil
	})
}

func (s *Service) deleteDeliveries(ctx context.Context, endpointID, condition string, args ...any) error {
	var w db.Where
	w.Equal("endpoint_id", endpointID)
	w.And(condition, args...)
	query := `SELECT event_id FROM audit_deliveries WHERE ` + w.String() + ` LIMIT ` + w.Bind(changeBatch)
	for {
		ids, err := db.Column[string](ctx, s.db, query, w.Args...)
		if err != nil || len(ids) == 0 {
			return err
		}
		err = s.db.Write(ctx, func(tx *db.Tx) error {
			tx.Do(`DELETE FROM audit_deliveries WHERE endpoint_id = $1 AND event_id = ANY($2)`, endpointID, ids)
			return nil
		})
		if err != nil {
			return err
		}
	}
}
