package app

import (
	"context"
	"errors"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/value"
)

// applyRetention deletes the history that is older than the config keeps.
func (a *App) applyRetention(ctx context.Context) (err error) {
	for _, rule := range []struct {
		keep         value.Duration
		deleteBefore func(context.Context, value.Time) error
	}{
		{a.Config.Retention.Sessions, a.Sessions.DeleteEndedBefore},
		{a.Config.Retention.RefreshTokens, a.Sessions.DeleteTokensBefore},
		{a.Config.Retention.Audit, audit.NewLog(a.DB).DeleteBefore},
	} {
		if rule.keep != 0 {
			err = errors.Join(err, rule.deleteBefore(ctx, a.DB.Now().Add(-rule.keep)))
		}
	}
	return err
}
