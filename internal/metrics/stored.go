package metrics

import (
	"context"
	"sync"

	"github.com/prometheus/client_golang/prometheus"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/value"
)

var (
	databaseUp = prometheus.NewDesc("sojourn_database_up", "Whether the database answers.", nil, nil)
	clockSkew  = prometheus.NewDesc("sojourn_clock_skew_seconds", "How far this node's clock is ahead of the database's.", nil, nil)
	unexpired  = prometheus.NewDesc("sojourn_sessions", "Sessions that have neither ended nor expired, on all nodes.", nil, nil)
	unswept    = prometheus.NewDesc("sojourn_sessions_awaiting_sweep", "Expired sessions that are not yet recorded as ended.", nil, nil)
	ended      = prometheus.NewDesc("sojourn_sessions_ended_last_hour", "Sessions that ended in the last hour, on all nodes.", []string{"reason"}, nil)
)

// recountAfter is how long counts are reused, so that frequent scrapes do not load the database.
const recountAfter = value.Minute

// stored collects the figures that the database holds.
type stored struct {
	db       *db.DB
	sessions *session.Engine

	mu        sync.Mutex
	census    session.Census
	countedAt value.Time
}

func (s *stored) Describe(out chan<- *prometheus.Desc) {
	for _, desc := range []*prometheus.Desc{databaseUp, clockSkew, unexpired, unswept, ended} {
		out <- desc
	}
}

// Collect leaves out what it cannot count, so that an outage does not look like zero sessions.
func (s *stored) Collect(out chan<- prometheus.Metric) {
	gauge := func(desc *prometheus.Desc, level float64, labels ...string) {
		out <- prometheus.MustNewConstMetric(desc, prometheus.GaugeValue, level, labels...)
	}
	ctx := context.Background() // Each query has the database's time-out.
	gauge(clockSkew, s.db.Skew().Seconds())
	if s.db.Ping(ctx) != nil {
		gauge(databaseUp, 0)
		return
	}
	gauge(databaseUp, 1)
	census, err := s.recentCensus(ctx)
	if err != nil {
		return
	}
	gauge(unexpired, float64(census.Unexpired))
	gauge(unswept, float64(census.Unswept))
	for reason, count := range census.Ended {
		gauge(ended, float64(count), string(reason))
	}
}

func (s *stored) recentCensus(ctx context.Context) (session.Census, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if now := s.db.Now(); now >= s.countedAt.Add(recountAfter) {
		census, err := s.sessions.Census(ctx, value.Hour)
		if err != nil {
			return census, err
		}
		s.census, s.countedAt = census, now
	}
	return s.census, nil
}
