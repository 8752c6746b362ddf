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

func openDatabase(ctx context.Context, cfg *config.Config, now func() time.Time) (*db.DB, error) {
	return db.Open(ctx, db.Options{URL: DatabaseURL(cfg), Log: cfg.Logger, Now: now})
}
