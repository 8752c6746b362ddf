package webhook

import (
	"context"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/value"
)

const (
	// claimLasts is far longer than the round for which a claim is held. If its
	// node dies, the endpoint's new events wait this long for another.
	claimLasts = 5 * value.Second
	// eventsPerRead is the least that claimNew reads, as an endpoint may want few of the events.
	eventsPerRead = 250
)

// claim is one node's right to make the first tries of the events that follow an endpoint's position.
// Most succeed within a round, and are never stored. Until the position moves, the log keeps them all.
type claim struct {
	from, to   int64 // the position before and after
	deliveries []Delivery
}

// claimNew claims the events after a position, up to limit deliveries. It returns nil if there
// is nothing to send or another node was quicker, and reports whether more events are waiting.
func (q queue) claimNew(ctx context.Context, position int64, limit int) (c *claim, more bool, err error) {
	batch, err := q.events.After(ctx, position, max(limit, eventsPerRead))
	if err != nil || batch.Position == position {
		return nil, false, err
	}
	c, more = &claim{from: position, to: batch.Position}, !batch.Complete
	now, encoder := q.db.Now(), new(value.Object)
	for i := range batch.Events {
		event := &batch.Events[i]
		if !q.endpoint.wants(event.Type) {
			continue
		}
		if len(c.deliveries) == limit {
			c.to, more = event.Position-1, true
			break
		}
		body := string(encoder.Encode(payload{event}))
		c.deliveries = append(c.deliveries, Delivery{EventID: event.ID, EventType: event.Type, CreatedAt: now, NextTryAt: now.Add(lease), body: body})
	}

	next, until := position, now.Add(claimLasts)
	if len(c.deliveries) == 0 { // The position can move at once.
		next, until, c = c.to, 0, nil
	}
	won, err := db.Transact(ctx, q.db, func(tx *db.Tx) (int64, error) {
		return tx.Exec(`UPDATE audit_webhooks SET position = $4, claimed_until = $5
			WHERE id = $1 AND position = $2 AND coalesce(claimed_until <= $3, TRUE)`, q.endpoint.ID, position, now, next, until)
	})
	if won == 0 {
		return nil, false, err
	}
	return c, more, nil
}

// endClaim moves the position, and stores those of the claim's deliveries that are not among
// the delivered. It takes the others out of delivered, as they have no row to delete.
//
// If the claim ran out and another node has moved the position, that node has taken care of them all.
func (q queue) endClaim(tx *db.Tx, c *claim, delivered map[string]bool) error {
	moved, err := tx.Exec(`UPDATE audit_webhooks SET position = $3, claimed_until = NULL WHERE id = $1 AND position = $2`, q.endpoint.ID, c.from, c.to)
	if moved == 0 {
		return err
	}
	var unfinished [][]any
	for i := range c.deliveries {
		if d := &c.deliveries[i]; delivered[d.EventID] {
			delete(delivered, d.EventID)
		} else {
			unfinished = append(unfinished, append([]any{q.endpoint.ID}, d.fields()...))
		}
	}
	tx.InsertAll("audit_deliveries", append(db.Names(`endpoint_id`), deliveryColumns...), unfinished)
	return nil
}
