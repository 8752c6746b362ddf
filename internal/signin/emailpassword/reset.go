package emailpassword

import (
	"cmp"
	"context"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/mail"
	"github.com/sojourn/sojourn/internal/password"
	"github.com/sojourn/sojourn/internal/signin"
	"github.com/sojourn/sojourn/internal/ticket"
	"github.com/sojourn/sojourn/internal/user"
)

const resetPurpose = "reset password"

// errResetToken is a 400, as Better Auth has it.
var errResetToken = fault.Invalid.New(signin.ErrBadLink.Code, "%s", signin.ErrBadLink.Message)

// RequestReset mails a link with which to choose a new password, if the address has a user.
// It stores a ticket and a mail even when nobody gets them, so that the reply takes as long either way.
func (m Method) RequestReset(ctx context.Context, email string, from signin.Client, link func(token string) string) error {
	if _, err := m.Strategy(config.EmailAndPassword); err != nil {
		return err
	}
	to, err := m.AllowMail(ctx, email, from)
	if err != nil {
		return err
	}
	t := ticket.Ticket{Purpose: resetPurpose, Realm: from.Realm}
	if to.HasActiveUser(m.DB.Now()) {
		t.Subject, t.Payload = to.User.ID, to.Email
	}
	return m.DB.Write(ctx, func(tx *db.Tx) error {
		return m.Mailer.Queue(tx, mail.Message{
			To: to.Email, Template: "reset-link", Link: link(ticket.Issue(tx, t, signin.LinkLifetime)), GoodFor: signin.LinkLifetime, Discard: t.Subject == "",
		})
	})
}

// CheckReset returns the id of a token's user, and uses nothing up: mail scanners follow links too.
func (m Method) CheckReset(ctx context.Context, realm, token string) (string, error) {
	t, err := ticket.Peek(ctx, m.DB, resetPurpose, realm, token)
	if err != nil {
		return "", err
	}
	if t == nil {
		return "", errResetToken
	}
	return t.Subject, nil
}

// Reset gives the user of a mailed token a new password.
func (m Method) Reset(ctx context.Context, token, plain string, from signin.Client) error {
	_, err := m.Strategy(config.EmailAndPassword)
	if err := cmp.Or(err, password.Validate("newPassword", plain)); err != nil {
		return err
	}
	userID, err := m.CheckReset(ctx, from.Realm, token) // This comes before the cost of a hash.
	if err != nil {
		return err
	}
	hash, err := m.Accounts.Hasher.Hash(ctx, plain)
	if err != nil {
		return err
	}
	return m.DB.Write(ctx, func(tx *db.Tx) error {
		u, err := user.Lock(ctx, tx, userID)
		if err != nil {
			return err
		}
		t, err := ticket.Redeem(ctx, tx, resetPurpose, from.Realm, token)
		if err != nil {
			return err
		}
		if t == nil || t.Payload != u.Email { // The address may have changed while the mail was being asked for.
			return errResetToken
		}
		return m.Recover(ctx, tx, u, hash, from)
	})
}

// Recover gives a new hash to a locked user who has proved their address, and ends all their sessions.
func (m Method) Recover(ctx context.Context, tx *db.Tx, u *user.User, hash string, from signin.Client) error {
	if !u.Active(tx.Now()) {
		return user.ErrBanned
	}
	if err := m.ProveAddress(ctx, tx, u, from); err != nil {
		return err
	}
	m.Limiter.Reset(tx, limits.ByAccount.Account(u.Realm, u.Email))
	return m.Accounts.ResetPassword(ctx, tx, audit.User(u.ID), u, hash)
}
