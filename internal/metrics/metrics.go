// Package metrics serves a node's figures in Prometheus's format.
package metrics

import (
	"net/http"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/session"
)

// Metrics is the handler of /metrics. It does not ask who is calling.
type Metrics struct {
	http.Handler
	requests *prometheus.HistogramVec
	registry *prometheus.Registry
}

// New keeps a registry of its own, so that it adds nothing to that of a program that embeds the server.
func New(database *db.DB, sessions *session.Engine) *Metrics {
	requests := prometheus.NewHistogramVec(prometheus.HistogramOpts{
		Name:    "sojourn_http_request_duration_seconds",
		Help:    "How long this node took to answer, by route and status.",
		Buckets: []float64{.0005, .001, .0025, .005, .01, .025, .1, .25, 1, 5},
	}, []string{"route", "status"})
	registry := prometheus.NewRegistry()
	registry.MustRegister(
		requests,
		&stored{db: database, sessions: sessions},
		collectors.NewGoCollector(),
		collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}),
	)
	return &Metrics{promhttp.HandlerFor(registry, promhttp.HandlerOpts{}), requests, registry}
}
