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

	// NewToken replaces the token of the caller's cookie session, which ends any copy of it.
	NewToken bool `json:"-"`
}

// Change replaces a password. The session that it returns has a Credential if that is new.
func (m Method) Change(ctx context.Context, l *session.Live, c Change, from signin.Client) (*session.Live, error) {
	_, err := m.Strategy(config.EmailAndPassword)
	if err := cmp.Or(err, fault.Required("currentPassword", c.CurrentPassword), password.Validate("newPassword", c.NewPassword)); err != nil {
		return nil, err
	}
	match, err := m.matchExisting(ctx, l, c.CurrentPassword, from)
	if err != nil {
		return nil, err
	}
	hash, err := m.Accounts.Hasher.Hash(ctx, c.NewPassword)
	if err != nil {
		return nil, err
	}
	return db.Transact(ctx, m.DB, func(tx *db.Tx) (*session.Live, error) {
		current, err := m.Sessions.Hold(ctx, tx, &l.Session)
		if err != nil {
			return nil, err
		}
		if err := m.Confirm(ctx, tx, match); err != nil {
			return nil, err
		}
		user.SetPasswordHash(tx, l.UserID, hash)
		ticket.Revoke(tx, l.UserID)
		audit.Record(tx, l.Event("user.password_changed", l.Actor(), nil))
		if err := m.Notices.Send(ctx, tx, notice.PasswordChanged, &current.User, nil); err != nil {
			return nil, err
		}
		if c.NewToken && l.Kind == session.Cookie {
			m.Sessions.Rekey(tx, current)
		}
		if c.RevokeOtherSessions != nil && !*c.RevokeOtherSessions {
			return current, nil
		}
		return current, m.Sessions.EndOthers(ctx, tx, &current.Session, session.PasswordChanged)
	})
}

var errNoPassword = fault.Invalid.New("CREDENTIAL_ACCOUNT_NOT_FOUND", "this account has no password: a password reset sets one")

// matchExisting is MatchOwn for the routes that tell a user with no password so.
func (m Method) matchExisting(ctx context.Context, l *session.Live, plain string, from signin.Client) (*Match, error) {
	hash, err := user.PasswordHash(ctx, m.DB, l.UserID)
	if err != nil {
		return nil, err
	}
	if hash == "" {
		return nil, errNoPassword
	}
	return m.MatchOwn(ctx, l, plain, from)
}
