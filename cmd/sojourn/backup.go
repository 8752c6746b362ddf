package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/sojourn/sojourn/internal/app"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
)

func (c *cli) sqliteConfig() (*config.Config, error) {
	cfg, err := c.config()
	if err == nil && db.IsPostgres(cfg.DatabaseURL) {
		return nil, errors.New("this is for SQLite: on PostgreSQL, use pg_dump and pg_restore")
	}
	return cfg, err
}

type backupCommand struct {
	File string `arg:"" help:"Where to write the copy. It must not exist yet."`
}

func (b backupCommand) Run(ctx context.Context, root *cli) error {
	cfg, err := root.sqliteConfig()
	if err != nil {
		return err
	}
	if err := findDatabase(cfg); err != nil {
		return err
	}
	if err := db.CopySQLite(ctx, app.DatabaseURL(cfg), b.File); err != nil {
		return err
	}
	fmt.Printf("Wrote and checked %s.\n", b.File)
	if cfg.Secret == "" {
		fmt.Printf("The secret is not in it. Keep %s too, somewhere else, or a restore will sign everyone out and lose their authenticator keys.\n", app.SecretFile(cfg))
	}
	return nil
}

type restoreCommand struct {
	File string `arg:"" help:"What backup wrote."`
}

func (r restoreCommand) Run(ctx context.Context, root *cli) error {
	cfg, err := root.sqliteConfig()
	if err != nil {
		return err
	}
	path := app.DatabaseURL(cfg)
	if !missing(path) {
		return fmt.Errorf("there is a database at %s: stop the server, and move it away with its -wal and -shm files first", path)
	}
	if err := db.CopySQLite(ctx, r.File, path); err != nil {
		return err
	}
	fmt.Printf("Restored %s. Sessions that ended after the backup are live again; `sojourn sessions revoke --all` ends everyone's.\n", path)
	if findSecret(cfg) != nil {
		fmt.Printf("Put %s back or set AUTH_SECRET before you start the server, or everyone is signed out and authenticator apps stop working.\n", app.SecretFile(cfg))
	}
	return nil
}
