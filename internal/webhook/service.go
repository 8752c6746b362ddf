package webhook

import (
	"context"
	"log/slog"
	"sync"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/value"
)

var (
	errNoEndpoint = fault.NotFound.New("WEBHOOK_NOT_FOUND", "the config file has no webhook with this id")
	errNoDelivery = fault.NotFound.New("DELIVERY_NOT_FOUND", "this webhook has no failed delivery of that event: it may have been delivered since")
)

// Service holds a node's webhooks. With none in the config, it does nothing but Sweep.
type Service struct {
	db      *db.DB
	workers []*worker
}

// New returns a Service, which sends nothing until it is Run.
func New(d *db.DB, hooks []config.Webhook, log *slog.Logger) (*Service, error) {
	endpoints, err := NewEndpoints(hooks)
	if err != nil {
		return nil, err
	}
	s := &Service{db: d}
	for _, endpoint := range endpoints {
		s.workers = append(s.workers, newWorker(queue{db: d, events: audit.NewLog(d), endpoint: endpoint}, log))
	}
	return s, nil
}

// Register fixes where in the log each new endpoint begins. Call it before the
// node serves requests, so that the events of the first requests are sent too.
func (s *Service) Register(ctx context.Context) error {
	for _, w := range s.workers {
		if _, err := w.state(ctx); err != nil {
			return err
		}
	}
	return nil
}

// Run sends deliveries until ctx is done. Any number of nodes can run it at once.
func (s *Service) Run(ctx context.Context) {
	var running sync.WaitGroup
	for _, w := range s.workers {
		running.Go(func() { w.run(ctx) })
	}
	running.Wait()
}

// Status says how an endpoint is doing, on all nodes.
type Status struct {
	Endpoint
	Backlog       int        `json:"backlog"`  // events of any type that the endpoint's position has not reached
	Sending       int        `json:"sending"`  // deliveries that are queued and have not failed
	Retrying      int        `json:"retrying"` // deliveries that have failed and will be tried again
	GivenUp       int        `json:"givenUp"`
	LastSuccessAt value.Time `json:"lastSuccessAt"`
	LastFailureAt value.Time `json:"lastFailureAt"`
	LastError     value.Text `json:"lastError"`
}

func (s *Status) fields() []any {
	return []any{&s.Backlog, &s.Sending, &s.Retrying, &s.GivenUp, &s.LastSuccessAt, &s.LastFailureAt, &s.LastError}
}

// Statuses returns the status of each endpoint, in the order of the config.
func (s *Service) Statuses(ctx context.Context) ([]Status, error) {
	statuses := make([]Status, len(s.workers))
	for i, w := range s.workers {
		stored, err := db.One(ctx, s.db, (*Status).fields, `
			SELECT (SELECT last_position FROM audit_numbering) - w.position
					+ (SELECT count(*) FROM audit_events WHERE position IS NULL AND at >= (SELECT numbered_from FROM audit_numbering)),
				d.sending, d.retrying, d.given_up, w.last_success_at, w.last_failure_at, w.last_error
			FROM audit_webhooks w, (
				SELECT count(*) FILTER (WHERE failures = 0) AS sending,
					count(*) FILTER (WHERE failures > 0 AND next_try_at IS NOT NULL) AS retrying,
					count(*) FILTER (WHERE next_try_at IS NULL) AS given_up
				FROM audit_deliveries WHERE endpoint_id = $1) d
			WHERE w.id = $1`, w.endpoint.ID)
		if err != nil {
			return nil, err
		}
		if stored != nil {
			statuses[i] = *stored
		}
		statuses[i].Endpoint = *w.endpoint
	}
	return statuses, nil
}

// Attempts counts the requests that this node has made to an endpoint since it started.
type Attempts struct {
	*Endpoint
	Delivered, Failed int64
}

// Attempts returns the counts of each endpoint.
func (s *Service) Attempts() []Attempts {
	counts := make([]Attempts, len(s.workers))
	for i, w := range s.workers {
		counts[i] = Attempts{w.endpoint, w.delivered.Load(), w.failed.Load()}
	}
	return counts
}

func (s *Service) find(id string) (*Endpoint, error) {
	for _, w := range s.workers {
		if w.endpoint.ID == id {
			return w.endpoint, nil
		}
	}
	return nil, errNoEndpoint
}

// Failures returns a page of an endpoint's failed deliveries, newest first, and the cursor of the next.
func (s *Service) Failures(ctx context.Context, endpointID string, page db.Page) ([]Delivery, value.Text, error) {
	if _, err := s.find(endpointID); err != nil {
		return nil, "", err
	}
	var w db.Where
	w.And("endpoint_id = ? AND failures > 0", endpointID)
	order := page.Seek(&w, "created_at", "event_id")
	failed, err := db.All(ctx, s.db, (*Delivery).fields, `SELECT `+deliveryColumns.String()+` FROM audit_deliveries WHERE `+w.String()+order, w.Args...)
	failed, next := db.Cut(page, failed, func(d *Delivery) (value.Time, string) { return d.CreatedAt, d.EventID })
	return failed, next, err
}

// changeBatch is how many deliveries one transaction changes or deletes.
const changeBatch = 1000

// Resend makes a failed delivery due at once, or with an empty eventID all of the
// endpoint's. One that had been given up gets one more try. It returns how many there were.
func (s *Service) Resend(ctx context.Context, actor audit.Actor, endpointID, eventID string) (int, error) {
	endpoint, err := s.find(endpointID)
	if err != nil {
		return 0, err
	}
	for count, after := 0, ""; ; {
		var w db.Where
		w.And("endpoint_id = ? AND failures > 0 AND event_id > ?", endpointID, after)
		w.Equal("event_id", eventID)
		ids, err := db.Column[string](ctx, s.db, `SELECT event_id FROM audit_deliveries WHERE `+w.String()+` ORDER BY event_id LIMIT `+w.Bind(changeBatch), w.Args...)
		if err != nil {
			return count, err
		}
		if len(ids) == 0 && count == 0 && eventID != "" {
			return 0, errNoDelivery
		}
		if len(ids) == 0 {
			return count, nil
		}
		err = s.db.Write(ctx, func(tx *db.Tx) error {
			tx.Do(`UPDATE audit_deliveries SET next_try_at = $3 WHERE endpoint_id = $1 AND event_id = ANY($2)`, endpointID, ids, tx.Now())
			if count == 0 {
				detail := audit.Detail{"webhookId": endpoint.ID}
				if eventID != "" {
					detail["eventId"] = eventID
				}
				audit.Record(tx, audit.Event{Type: "webhook.resent", Actor: actor, Detail: detail})
			}
			return nil
		})
		if err != nil {
			return count, err
		}
		count, after = count+len(ids), ids[len(ids)-1]
	}
}
