package metrics

import (
	"context"
	"sync"

	"github.com/prometheus/client_golang/prometheus"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/revocation"
	"github.com/sojourn/sojourn/internal/value"
	"github.com/sojourn/sojourn/internal/webhook"
)

var (
	revocationStreams = prometheus.NewDesc("sojourn_revocation_streams", "Revocation streams that are open on this node.", nil, nil)
	webhookAttempts   = prometheus.NewDesc("sojourn_webhook_attempts_total", "Requests that this node has made to a webhook.", []string{"webhook", "result"}, nil)
	webhookDeliveries = prometheus.NewDesc("sojourn_webhook_deliveries", "Deliveries that a webhook has not accepted, on all nodes.", []string{"webhook", "state"}, nil)
	webhookBacklog    = prometheus.NewDesc("sojourn_webhook_backlog_events", "Events in the log that a webhook has not reached.", []string{"webhook"}, nil)
)

// AddEvents adds the figures of webhooks and revocation streams.
func (m *Metrics) AddEvents(database *db.DB, webhooks *webhook.Service, feed *revocation.Feed) {
	m.registry.MustRegister(&eventReaders{db: database, webhooks: webhooks, feed: feed})
}

// eventReaders labels a webhook with its id, because its URL may hold a secret.
type eventReaders struct {
	db       *db.DB
	webhooks *webhook.Service
	feed     *revocation.Feed

	mu        sync.Mutex
	statuses  []webhook.Status
	countedAt value.Time
}

func (e *eventReaders) Describe(out chan<- *prometheus.Desc) {
	for _, desc := range []*prometheus.Desc{revocationStreams, webhookAttempts, webhookDeliveries, webhookBacklog} {
		out <- desc
	}
}

func (e *eventReaders) Collect(out chan<- prometheus.Metric) {
	emit := func(desc *prometheus.Desc, kind prometheus.ValueType, count int64, labels ...string) {
		out <- prometheus.MustNewConstMetric(desc, kind, float64(count), labels...)
	}
	emit(revocationStreams, prometheus.GaugeValue, int64(e.feed.Streams()))
	for _, a := range e.webhooks.Attempts() {
		emit(webhookAttempts, prometheus.CounterValue, a.Delivered, a.ID, "delivered")
		emit(webhookAttempts, prometheus.CounterValue, a.Failed, a.ID, "failed")
	}
	for _, s := range e.recentStatuses() {
		emit(webhookBacklog, prometheus.GaugeValue, int64(s.Backlog), s.ID)
		emit(webhookDeliveries, prometheus.GaugeValue, int64(s.Sending), s.ID, "sending")
		emit(webhookDeliveries, prometheus.GaugeValue, int64(s.Retrying), s.ID, "retrying")
		emit(webhookDeliveries, prometheus.GaugeValue, int64(s.GivenUp), s.ID, "given_up")
	}
}

// recentStatuses returns none if they cannot be read, so that an outage does not look like an empty queue.
func (e *eventReaders) recentStatuses() []webhook.Status {
	e.mu.Lock()
	defer e.mu.Unlock()
	if now := e.db.Now(); now >= e.countedAt.Add(recountAfter) {
		statuses, err := e.webhooks.Statuses(context.Background())
		if err != nil {
			return nil
		}
		e.statuses, e.countedAt = statuses, now
	}
	return e.statuses
}
