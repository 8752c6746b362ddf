package account

import (
	"context"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
)

var errLastAdmin = fault.Conflict.New("LAST_ADMIN", "this is the last active global admin: make another user an admin first")

func isActiveAdmin(u *user.User, now value.Time) bool { return u.IsGlobalAdmin() && u.Active(now) }

// keepLastAdmin refuses to take an active global admin away unless another remains.
func keepLastAdmin(ctx context.Context, tx *db.Tx, userID string) error {
	exists, err := user.OtherActiveAdminExists(ctx, tx, userID)
	if err != nil {
		return err
	}
	if !exists {
		return errLastAdmin
	}
	return nil
}
