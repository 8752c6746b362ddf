package account

import (
	"context"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/notice"
	"github.com/sojourn/sojourn/internal/twofactor"
	"github.com/sojourn/sojourn/internal/user"
)

// RemoveSecondFactor takes away a locked user's second factor, with their backup codes and
// trusted devices. Their sessions live on, but no longer count as having given it.
func (s *Service) RemoveSecondFactor(ctx context.Context, tx *db.Tx, actor audit.Actor, u *user.User) error {
	wasEnabled := u.TwoFactorEnabled
	twofactor.Remove(tx, u)
	if !wasEnabled {
		return nil
	}
	s.Sessions.ForgetSecondFactor(tx, u.ID)
	audit.Record(tx, u.Event("user.second_factor_removed", actor, nil))
	return s.Notices.Send(ctx, tx, notice.SecondFactorRemoved, u, nil)
}
