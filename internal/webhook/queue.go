package webhook

import (
	"context"
	"maps"
	"slices"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/value"
)

// lease is how long a delivery belongs to the node that took it. If that node
// dies, another sends the delivery once the lease has run out.
const lease = 30 * value.Second

// Delivery is one event on its way to one endpoint.
type Delivery struct {
	EventID   string     `json:"eventId"` // also the webhook-id header
	EventType string     `json:"eventType"`
	CreatedAt value.Time `json:"createdAt"`
	Failures  int        `json:"failures"`
	NextTryAt value.Time `json:"nextTryAt"` // null once it has been given up; while it is being sent, the end of the lease
	LastTryAt value.Time `json:"lastTryAt"`
	LastError value.Text `json:"lastError"`

	body string
}

var deliveryColumns = db.Names(`event_id event_type created_at failures next_try_at last_try_at last_error body`)

func (d *Delivery) fields() []any {
	return []any{&d.EventID, &d.EventType, &d.CreatedAt, &d.Failures, &d.NextTryAt, &d.LastTryAt, &d.LastError, &d.body}
}

// queue is the stored state of one endpoint, which all nodes share.
type queue struct {
	db       *db.DB
	events   audit.Log
	endpoint *Endpoint
}

// queueState is what a worker needs to know to decide whether there is work.
type queueState struct {
	position   int64
	claimed    bool // A node is making the first tries of the events after position.
	hasRetries bool
}

// state adds the endpoint if it is new. It then gets the events from this moment on.
func (q queue) state(ctx context.Context) (*queueState, error) {
	for {
		state, err := db.One(ctx, q.db, func(s *queueState) []any { return []any{&s.position, &s.claimed, &s.hasRetries} }, `
			SELECT position, coalesce(claimed_until > $2, FALSE),
				coalesce((SELECT min(next_try_at) FROM audit_deliveries WHERE endpoint_id = $1) <= $2, FALSE)
			FROM audit_webhooks WHERE id = $1`, q.endpoint.ID, q.db.Now())
		if err != nil || state != nil {
			return state, err
		}
		position, err := q.events.End(ctx)
		if err != nil {
			return nil, err
		}
		err = q.db.Write(ctx, func(tx *db.Tx) error {
			tx.Do(`INSERT INTO audit_webhooks (id, position, configured_at) VALUES ($1, $2, $3) ON CONFLICT DO NOTHING`,
				q.endpoint.ID, position, tx.Now())
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
}

// takeRetries leases up to limit of the stored deliveries that are due.
func (q queue) takeRetries(ctx context.Context, limit int) ([]Delivery, error) {
	return db.Transact(ctx, q.db, func(tx *db.Tx) ([]Delivery, error) {
		ids, err := db.Column[string](ctx, tx, `SELECT event_id FROM audit_deliveries WHERE endpoint_id = $1 AND next_try_at <= $2
			ORDER BY next_try_at LIMIT $3 FOR UPDATE SKIP LOCKED`, q.endpoint.ID, tx.Now(), limit)
		if err != nil {
			return nil, err
		}
		return db.All(ctx, tx, (*Delivery).fields, `UPDATE audit_deliveries SET next_try_at = $3
			WHERE endpoint_id = $1 AND event_id = ANY($2) RETURNING `+deliveryColumns.String(), q.endpoint.ID, ids, tx.Now().Add(lease))
	})
}

// outcome is what became of a leased delivery.
type outcome struct {
	Delivery
	triedAt value.Time // zero if it was not tried, and only goes back to the queue
	failure error
}

const maxErrorLength = 300

// save stores outcomes, and ends a claim if there is one. A failure counts only if the lease is still this node's.
func (q queue) save(ctx context.Context, c *claim, outcomes []outcome) error {
	return q.db.Write(ctx, func(tx *db.Tx) error {
		delivered := map[string]bool{}
		for _, o := range outcomes {
			if o.triedAt != 0 && o.failure == nil {
				delivered[o.EventID] = true
			}
		}
		if c != nil {
			if err := q.endClaim(tx, c, delivered); err != nil {
				return err
			}
		}
		if len(delivered) > 0 {
			tx.Do(`DELETE FROM audit_deliveries WHERE endpoint_id = $1 AND event_id = ANY($2)`, q.endpoint.ID, slices.Collect(maps.Keys(delivered)))
		}

		var (
			successAt, failureAt value.Time
			lastError            value.Text
		)
		for _, o := range outcomes {
			switch {
			case o.triedAt == 0:
				tx.Do(`UPDATE audit_deliveries SET next_try_at = $4 WHERE endpoint_id = $1 AND event_id = $2 AND next_try_at = $3`,
					q.endpoint.ID, o.EventID, o.NextTryAt, tx.Now())
			case o.failure == nil:
				successAt = o.triedAt
			default:
				failureAt, lastError = o.triedAt, value.Text(value.Clip(o.failure.Error(), maxErrorLength))
				tx.Do(`UPDATE audit_deliveries SET failures = failures + 1, next_try_at = $4, last_try_at = $5, last_error = $6
					WHERE endpoint_id = $1 AND event_id = $2 AND next_try_at = $3`,
					q.endpoint.ID, o.EventID, o.NextTryAt, nextTry(o.CreatedAt, o.triedAt, o.Failures+1), o.triedAt, lastError)
			}
		}
		tx.Do(`UPDATE audit_webhooks SET last_success_at = coalesce($2, last_success_at),
			last_failure_at = coalesce($3, last_failure_at), last_error = coalesce($4, last_error) WHERE id = $1`,
			q.endpoint.ID, successAt, failureAt, lastError)
		return nil
	})
}
