package app

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"time"

	"github.com/sojourn/sojourn/internal/web"
)

const shutdownGrace = 15 * time.Second

// ListenAndServe serves on the configured address until ctx is done, and then
// lets the requests under way finish.
func (a *App) ListenAndServe(ctx context.Context) error {
	listener, err := net.Listen("tcp", a.Config.Listen)
	if err != nil {
		return fmt.Errorf("%w (choose another address with PORT, HOST or --listen)", err)
	}
	server := a.newServer(a.Handler)
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	a.Log.Info("sojourn is listening on http://"+listener.Addr().String(), "baseURL", a.Config.BaseURL)

	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	a.Log.Info("shutting down")
	a.Site.Drain()
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), shutdownGrace)
	defer cancel()
	if err := server.Shutdown(ctx); !errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	a.Log.Warn("closing connections that did not finish in time", "waited", shutdownGrace)
	return server.Close()
}

func (a *App) newServer(handler http.Handler) *http.Server {
	return &http.Server{
		Handler:           handler,
		BaseContext:       web.OwnServer,
		ReadHeaderTimeout: 10 * time.Second,
		ReadTimeout:       20 * time.Second,
		WriteTimeout:      time.Minute,
		IdleTimeout:       2 * time.Minute, // This is longer than a proxy's, as the proxy should be the one to close.
		MaxHeaderBytes:    64 << 10,
		ErrorLog:          slog.NewLogLogger(a.Log.Handler(), slog.LevelWarn),
	}
}
