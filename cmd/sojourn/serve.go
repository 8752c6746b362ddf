package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"log/slog"
	"net"
	"os"
	"runtime/debug"
	"strings"
	"syscall"

	"github.com/sojourn/sojourn"
)

type serveCommand struct {
	Listen string `help:"Where to listen (default: HOST and PORT, or 127.0.0.1:8080)." placeholder:"HOST:PORT"`
}

func (s serveCommand) Run(ctx context.Context, root *cli) error {
	defer tuneGC()()

	cfg, err := sojourn.ConfigFromEnv()
	if err != nil {
		return err
	}
	cfg.Listen, cfg.ConfigFile = cmp.Or(s.Listen, cfg.Listen), cmp.Or(root.Config, cfg.ConfigFile)
	if cfg.Listen, err = tryAddress(cfg.Listen); err != nil {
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
	debug.FreeOSMemory() // Give back what the start used, such as the memory for hashing ADMIN_PASSWORD.
	if err := errors.Join(server.ListenAndServe(ctx), server.Close()); err != nil {
		return err
	}
	cfg.Logger.Info("sojourn has stopped")
	return nil
}

// tryAddress finds out that an address is taken before the database is upgraded under the
// server that has it. It also turns port 0 into a free one, as the default BASE_URL must name it.
func tryAddress(address string) (string, error) {
	full := address
	if !strings.Contains(address, ":") {
		full = "127.0.0.1:" + address
	}
	listener, err := net.Listen("tcp", full)
	if errors.Is(err, syscall.EADDRINUSE) || errors.Is(err, syscall.EADDRNOTAVAIL) || errors.Is(err, fs.ErrPermission) {
		return "", fmt.Errorf("%w (choose another address with PORT, HOST or --listen)", err)
	}
	if err != nil {
		return address, nil //nolint:nilerr // The config explains a malformed address better.
	}
	if strings.HasSuffix(full, ":0") {
		address = listener.Addr().String()
	}
	return address, listener.Close()
}
