package signin

import (
	"context"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/knownclient"
	"github.com/sojourn/sojourn/internal/notice"
	"github.com/sojourn/sojourn/internal/org"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/ticket"
	"github.com/sojourn/sojourn/internal/twofactor"
	"github.com/sojourn/sojourn/internal/user"
)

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
	// The packages that own these two tables import this one.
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

// ChangeAddress moves a locked user to an address that they have proved. That voids all their links.
func (s *Service) ChangeAddress(ctx context.Context, tx *db.Tx, u *user.User, email string) error {
	if err := s.Accounts.ChangeEmail(ctx, tx, audit.User(u.ID), u, email); err != nil {
		return err
	}
	u.EmailVerified = true
	return user.Save(tx, u)
}
