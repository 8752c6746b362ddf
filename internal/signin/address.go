package signin

import (
	"cmp"
	"context"
	"errors"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/ratelimit"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/ticket"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
)

var (
	mailsByAccount = ratelimit.Rule{Name: "mail by account", Max: 5, Window: 15 * value.Minute}
	mailsByAddress = ratelimit.Rule{Name: "mail by address", Max: 100, Window: 15 * value.Minute}
)

// Recipient is an address that somebody has asked to have mail sent to.
type Recipient struct {
	Email string
	User  *user.User // nil if there is none
}

// Reachable reports whether the address has a user with a mailbox.
func (r Recipient) Reachable() bool { return r.User != nil && !r.User.IsAnonymous }

// AllowMail counts a request for a mail, and looks its address up. No refusal
// depends on whether the address has a user, and neither may the caller's reply.
func (s *Service) AllowMail(ctx context.Context, typed string, from Client) (Recipient, error) {
	email, err := user.ParseEmail(typed)
	if err := cmp.Or(err, s.Mailer.Ready()); err != nil {
		return Recipient{}, err
	}
	if err := s.Limiter.Hit(ctx, mailsByAccount.Account(from.Realm, email), mailsByAddress.Address(from.IPAddress)); err != nil {
		return Recipient{}, err
	}
	email, u, err := user.ResolveEmail(ctx, s.DB, from.Realm, email)
	return Recipient{email, u}, err
}

// FindOrCreate locks the user who has the newcomer's address, or else signs the newcomer up.
func (s *Service) FindOrCreate(ctx context.Context, tx *db.Tx, newcomer user.User) (u *user.User, created bool, err error) {
	for {
		switch u, err = user.ByEmail(ctx, tx, newcomer.Realm, newcomer.Email); {
		case err != nil:
			return nil, false, err
		case u != nil && u.IsAnonymous: // their address is made up, so nobody can own it
			return nil, false, user.ErrTaken
		case u != nil:
			u, err = user.Lock(ctx, tx, u.ID)
			return u, false, err
		case s.Config.Realm(newcomer.Realm).SignUp != config.SignUpOpen:
			return nil, false, ErrSignUpClosed
		}
		if u, err = user.Create(tx, audit.Actor{}, newcomer); !errors.Is(err, user.ErrTaken) {
			return u, true, err
		}
	}
}

// ProveAddress is for a locked user whose address somebody has just shown to be
// theirs. If it was not verified, someone else may have registered it, so every
// way in that dates from before is dropped.
func (s *Service) ProveAddress(ctx context.Context, tx *db.Tx, u *user.User) error {
	if u.EmailVerified {
		return nil
	}
	user.SetPasswordHash(tx, u.ID, "")
	tx.Do(`DELETE FROM passkeys WHERE user_id = $1`, u.ID)
	tx.Do(`DELETE FROM sso_accounts WHERE user_id = $1`, u.ID)
	ticket.Revoke(tx, u.ID)
	actor := audit.User(u.ID)
	audit.Record(tx, u.Event("user.credentials_dropped", actor, nil))
	if _, err := s.Sessions.End(ctx, tx, session.Selection{UserID: u.ID}, session.Cause{Reason: session.PasswordChanged, Actor: actor}); err != nil {
		return err
	}
	return MarkVerified(tx, u)
}

// MarkVerified verifies a locked user's address, and drops nothing.
func MarkVerified(tx *db.Tx, u *user.User) error {
	if u.EmailVerified {
		return nil
	}
	u.EmailVerified = true
	audit.Record(tx, u.Event("user.email_verified", audit.User(u.ID), nil))
	return user.Save(tx, u)
}
