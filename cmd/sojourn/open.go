package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"log/slog"
	"os"

	"github.com/sojourn/sojourn/internal/app"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/doctor"
)

// config reads the settings that serve would. It logs to standard error, as standard output is the result.
func (c *cli) config() (*config.Config, error) {
	env, err := config.ReadEnv()
	if err != nil {
		return nil, err
	}
	env.ConfigFile = cmp.Or(c.Config, env.ConfigFile)
	env.Logger = slog.New(slog.NewTextHandler(os.Stderr, &slog.HandlerOptions{Level: slog.LevelWarn}))
	return config.Load(env)
}

// open reaches the server's database. Run in the wrong folder or without the
// server's variables, it says so rather than make an empty database or a second secret.
func (c *cli) open(ctx context.Context) (*app.App, error) {
	cfg, err := c.config()
	if err != nil {
		return nil, err
	}
	if err := findDatabase(cfg); err != nil {
		return nil, err
	}
	return openExisting(ctx, cfg)
}

// openOrCreate is open for commands that may come before the server's first start.
func (c *cli) openOrCreate(ctx context.Context) (*app.App, error) {
	cfg, err := c.config()
	if err != nil {
		return nil, err
	}
	if findDatabase(cfg) == nil {
		return openExisting(ctx, cfg)
	}
	fmt.Fprintln(os.Stderr, "Creating a new database at", app.DatabaseURL(cfg))
	return app.Open(ctx, cfg, nil)
}

func openExisting(ctx context.Context, cfg *config.Config) (*app.App, error) {
	// If the file is another application's, that is also why there is no secret.
	if err := app.CheckSQLite(ctx, cfg); err != nil {
		return nil, err
	}
	if err := findSecret(cfg); err != nil {
		return nil, err
	}
	return app.Open(ctx, cfg, nil)
}

func findDatabase(cfg *config.Config) error {
	if path := app.DatabaseURL(cfg); !db.IsPostgres(path) && missing(path) {
		return fmt.Errorf("%w at %s: run this in the server's folder, or with its SOJOURN_DATA or DATABASE_URL", doctor.ErrNoDatabase, path)
	}
	return nil
}

func findSecret(cfg *config.Config) error {
	if path := app.SecretFile(cfg); cfg.Secret == "" && missing(path) {
		return fmt.Errorf("AUTH_SECRET is not set and there is no %s: give this command the server's secret", path)
	}
	return nil
}

func missing(path string) bool {
	_, err := os.Stat(path)
	return errors.Is(err, fs.ErrNotExist)
}
