package emailpassword

import (
	"cmp"
	"context"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/notice"
	"github.com/sojourn/sojourn/internal/password"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/signin"
	"github.com/sojourn/sojourn/internal/ticket"
	"github.com/sojourn/sojourn/internal/user"
)

// Change asks for a new password.
type Change struct {
	CurrentPassword     string `json:"currentPassword" required:"true"`
	NewPassword         string `json:"newPassword" required:"true"`
	RevokeOtherSessions *bool  `json:"revokeOtherSessions" doc:"The others end unless this is false."`
}

// Change replaces a password. The session that it returns has a Credential if that is new.
func (m Method) Change(ctx context.Context, caller signin.Caller, c Change) (*session.Live, error) {
	_, err := m.Strategy(config.EmailAndPassword)
	if err := cmp.Or(err, fault.Required("currentPassword", c.CurrentPassword), password.Validate("newPassword", c.NewPassword)); err != nil {
		return nil, err
	}
	confirm, err := m.checkExisting(ctx, caller, c.CurrentPassword)
	if err != nil {
		return nil, err
	}
	hash, err := m.Accounts.Hasher.Hash(ctx, c.NewPassword)
	if err != nil {
		return nil, err
	}
	return m.ChangeOwn(ctx, caller, confirm, func(tx *db.Tx, l *session.Live) error {
		user.SetPasswordHash(tx, l.UserID, hash)
		ticket.Revoke(tx, l.UserID)
		signin.ForgetOtherClients(tx, caller) // Whoever had the old password keeps no allowance for guessing the new one.
		audit.Record(tx, l.Event("user.password_changed", l.Actor(), nil))
		if err := m.Notices.Send(ctx, tx, notice.PasswordChanged, &l.User, nil); err != nil {
			return err
		}
		m.Rekey(tx, caller, l)
		if c.RevokeOtherSessions != nil && !*c.RevokeOtherSessions {
			return nil
		}
		return m.Sessions.EndOthers(ctx, tx, &l.Session, session.PasswordChanged)
	})
}
