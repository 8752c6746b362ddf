// Command embed is a small notes app with sojourn inside it. Run it and open
// http://localhost:8080. It reads the same variables as sojourn serve.
package main

import (
	"cmp"
	"context"
	"log"
	"net/http"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/sojourn/sojourn"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	if err := run(ctx); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context) error {
	cfg, err := sojourn.ConfigFromEnv()
	if err != nil {
		return err
	}
	cfg.YAML = config
	auth, err := sojourn.New(ctx, cfg)
	if err != nil {
		return err
	}
	defer auth.Close()

	server := &http.Server{Addr: cmp.Or(cfg.Listen, "127.0.0.1:8080"), Handler: routes(auth), ReadHeaderTimeout: 10 * time.Second}
	server.RegisterOnShutdown(auth.EndStreams)
	failed := make(chan error, 1)
	go func() { failed <- server.ListenAndServe() }()
	log.Printf("listening on http://%s", server.Addr)
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
		return server.Shutdown(context.WithoutCancel(ctx))
	}
}
