package main

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"net"
	"os"
	"runtime"
	"strings"

	"github.com/sojourn/sojourn"
)

type serveCommand struct {
	Listen string `help:"Where to listen (default: HOST and PORT, or 127.0.0.1:8080)." placeholder:"HOST:PORT"`
}

// headroom is added to the heap that the collector sees. What a server keeps is so
// little that it would otherwise collect every few hundred requests. The pages are
// never touched, and unlike a higher GOGC the cost does not grow with the heap.
const headroom = 16 << 20

func (s serveCommand) Run(ctx context.Context, root *cli) error {
	defer runtime.KeepAlive(make([]byte, headroom))

	cfg, err := sojourn.ConfigFromEnv()
	if err != nil {
		return err
	}
	cfg.Listen, cfg.ConfigFile = cmp.Or(s.Listen, cfg.Listen), cmp.Or(root.Config, cfg.ConfigFile)
	if cfg.Listen, err = choosePort(cfg.Listen); err != nil {
		return err
	}
	cfg.Logger = slog.New(slog.NewTextHandler(os.Stdout, nil))
	if cfg.Production {
		cfg.Logger = slog.New(slog.NewJSONHandler(os.Stdout, nil))
	}
	server, err := sojourn.New(ctx, cfg)
	if err != nil {
		return err
	}
	if err := errors.Join(server.ListenAndServe(ctx), server.Close()); err != nil {
		return err
	}
	cfg.Logger.Info("sojourn has stopped")
	return nil
}

// choosePort turns port 0 into a free one before the start, as the default BASE_URL must name it.
func choosePort(address string) (string, error) {
	if address == "0" {
		address = "127.0.0.1:0"
	}
	if !strings.HasSuffix(address, ":0") {
		return address, nil
	}
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return "", err
	}
	return listener.Addr().String(), listener.Close()
}
