package app

import (
	"cmp"
	"context"
	"path/filepath"
	"time"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
)

// DatabaseURL returns where a config's database is.
func DatabaseURL(cfg *config.Config) string {
	return cmp.Or(cfg.DatabaseURL, filepath.Join(cfg.DataDir, "sojourn.db"))
}

// CheckSQLite returns the reason why Open would refuse a config's SQLite file, and changes nothing.
func CheckSQLite(ctx context.Context, cfg *config.Config) error {
	if db.IsPostgres(cfg.DatabaseURL) {
		return nil
	}
	return db.CheckSQLite(ctx, DatabaseURL(cfg), cfg.SharedDatabase)
}

func openDatabase(ctx context.Context, cfg *config.Config, now func() time.Time) (*db.DB, error) {
	return db.Open(ctx, db.Options{URL: DatabaseURL(cfg), Shared: cfg.SharedDatabase, Log: cfg.Logger, Now: now})
}
