package signin

import (
	"cmp"
	"context"
	"errors"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/field"
	"github.com/sojourn/sojourn/internal/knownclient"
	"github.com/sojourn/sojourn/internal/notice"
	"github.com/sojourn/sojourn/internal/org"
	"github.com/sojourn/sojourn/internal/ratelimit"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/ticket"
	"github.com/sojourn/sojourn/internal/twofactor"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
)

var mailLimits = Limits{
	ByAccount: ratelimit.Rule{Name: "mail by account", Max: 5, Window: 15 * value.Minute},
	ByAddress: ratelimit.Rule{Name: "mail by address", Max: 100, Window: 15 * value.Minute},
}

// HasMailbox reports whether the attempt's address has a user who can get mail.
func (a *Attempt) HasMailbox() bool { return a.User != nil && !a.User.IsAnonymous }

// AllowMail counts a request for a mail, and looks its address up. No refusal
// depends on whether the address has a user, and neither may the caller's reply.
func (s *Service) AllowMail(ctx context.Context, typed string, from Client, further ...ratelimit.Counter) (*Attempt, error) {
	a, err := s.NewAttempt(ctx, mailLimits, typed, from)
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(s.Mailer.Ready(), s.RequireProvider(a.Email, "")); err != nil {
		return nil, err
	}
	return a, s.Limiter.Hit(ctx, append(a.Counters(), further...)...)
}

var errNotInvited = fault.Forbidden.New(ErrSignUpClosed.Code, "sign-up is by invitation: use the address that the invitation was sent to")

// MaySignUp refuses a newcomer whom a realm does not admit. One who is invited must still prove the address.
func (s *Service) MaySignUp(ctx context.Context, q db.Querier, realm, email string) error {
	switch s.Config.Realm(realm).SignUp {
	case config.SignUpOpen:
		return nil
	case config.SignUpInvited:
		invited, err := org.IsInvited(ctx, q, realm, email, s.DB.Now())
		if err != nil || invited {
			return err
		}
		return errNotInvited
	default:
		return ErrSignUpClosed
	}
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
		case !newcomer.EmailVerified && s.Config.Realm(newcomer.Realm).SignUp != config.SignUpOpen:
			return nil, false, ErrSignUpClosed
		}
		if err := s.MaySignUp(ctx, tx, newcomer.Realm, newcomer.Email); err != nil {
			return nil, false, err
		}
		if u, err = s.CreateUser(tx, newcomer, nil); !errors.Is(err, user.ErrTaken) {
			return u, true, err
		}
	}
}

// ProveAddress is for a locked user whose address a client has just shown to be theirs.
// If it was not verified, and the account has never been used on that browser or
// device, someone else may have registered it. Then every earlier way in is dropped.
func (s *Service) ProveAddress(ctx context.Context, tx *db.Tx, u *user.User, from Client) error {
	if u.EmailVerified {
		return nil
	}
	known, err := s.Recognize(ctx, tx, u, from)
	if err != nil {
		return err
	}
	if known.SameDevice {
		return MarkVerified(tx, u)
	}
	return s.dropCredentials(ctx, tx, u)
}

// dropCredentials hands a locked user's account to the owner of its address.
func (s *Service) dropCredentials(ctx context.Context, tx *db.Tx, u *user.User) error {
	user.SetPasswordHash(tx, u.ID, "")
	tx.Do(`DELETE FROM passkeys WHERE user_id = $1`, u.ID)
	tx.Do(`DELETE FROM sso_accounts WHERE user_id = $1`, u.ID)
	ticket.Revoke(tx, u.ID)
	knownclient.ForgetAll(tx, u.ID)
	org.UnconfirmAll(tx, u.ID)
	factor, err := twofactor.Get(ctx, tx, s.Secrets, u, tx.Now())
	if err != nil {
		return err
	}
	// Many imported addresses were never verified, and their owners must not lose their second factor for that.
	if factor == nil || !factor.Imported {
		twofactor.Remove(tx, u)
	}
	actor := audit.User(u.ID)
	audit.Record(tx, u.Event("user.credentials_dropped", actor, nil))
	if _, err := s.Sessions.End(ctx, tx, session.Selection{UserID: u.ID}, session.Cause{Reason: session.AddressProved, Actor: actor}); err != nil {
		return err
	}
	if err := s.Notices.Send(ctx, tx, notice.AddressProved, u, nil); err != nil {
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

// CreateUser adds a user who is signing up, with the defaults of the app's fields where they gave no value.
func (s *Service) CreateUser(tx *db.Tx, u user.User, given field.Changes) (*user.User, error) {
	u.AppFields.Values = s.Config.Fields.User.Initial(given)
	return user.Create(tx, audit.Actor{}, u)
}
