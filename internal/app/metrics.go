package app

import (
	"context"
	"fmt"
	"net"
	"net/http"

	"github.com/sojourn/sojourn/internal/metrics"
	"github.com/sojourn/sojourn/internal/web"
)

func (a *App) mountMetrics() error {
	figures := metrics.New(a.DB, a.Sessions)
	figures.AddEvents(a.DB, a.Webhooks, a.Revocations)
	web.Handle(a.Site.Group(web.Group{Name: "Server"}), web.Route{
		Pattern: "GET /metrics", ID: "metrics", Access: web.GlobalAdmin,
		Responses: []web.Response{{Status: http.StatusOK, MediaType: "text/plain", Description: "Prometheus's text format"}},
		Summary:   "Get Prometheus metrics",
	}, func(c *web.Call, _ web.None) (web.Written, error) {
		figures.ServeHTTP(c.W, c.R)
		return web.Written{}, nil
	})
	if a.Config.ServiceKey != "" || a.Config.MetricsListen != "" { // Otherwise nothing can scrape them.
		a.Handler = figures.Measure(a.Handler)
	}
	if a.Config.MetricsListen == "" {
		return nil
	}
	return a.serveMetrics(figures)
}

// serveMetrics opens a second address, which is guarded only by who can reach it.
func (a *App) serveMetrics(figures http.Handler) error {
	listener, err := net.Listen("tcp", a.Config.MetricsListen)
	if err != nil {
		return fmt.Errorf("METRICS_LISTEN: %w", err)
	}
	mux := http.NewServeMux()
	mux.Handle("GET /metrics", figures)
	server := a.newServer(mux)
	a.Log.Info("metrics are at http://" + listener.Addr().String() + "/metrics")
	a.inBackground(func(ctx context.Context) {
		context.AfterFunc(ctx, func() { _ = server.Close() })
		if err := server.Serve(listener); ctx.Err() == nil {
			a.Log.Error("metrics are no longer served", "error", err)
		}
	})
	return nil
}
