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
	"github.com/sojourn/sojourn/internal/value"
)

// The purposes of the links that go out by mail.
const (
	resetting = "reset password"
	verifying = "verify address"

	linkLifetime = value.Hour
)

// What is wrong with a link's token. Better Auth gives the two different statuses.
var (
	errResetToken  = fault.Invalid.New("INVALID_TOKEN", "the link is wrong, has expired or has been used: ask for a new one")
	errVerifyToken = fault.Unauthorized.New(errResetToken.Code, "%s", errResetToken.Message)
)

// LinkRequest asks for a link by mail.
type LinkRequest struct {
	Email string
	From  signin.Client
	URL   func(token string) string
}

// RequestReset mails a link with which to choose a new password, if the address has a user.
func (m Method) RequestReset(ctx context.Context, r LinkRequest) error {
	if _, err := m.Strategy(config.EmailAndPassword); err != nil {
		return err
	}
	return m.mailLink(ctx, r, resetting, "reset-link")
}

// RequestVerification mails a link that verifies an address, if its user has yet to do so.
func (m Method) RequestVerification(ctx context.Context, r LinkRequest) error {
	return m.mailLink(ctx, r, verifying, "verification-link")
}

// mailLink stores a ticket and a mail even when nobody gets them, so that the reply takes as long either way.
func (m Method) mailLink(ctx context.Context, r LinkRequest, purpose, template string) error {
	to, err := m.AllowMail(ctx, r.Email, r.From)
	if err != nil {
		return err
	}
	t := ticket.Ticket{Purpose: purpose, Realm: r.From.Realm}
	if to.HasMailbox() && to.User.Active(m.DB.Now()) && (purpose != verifying || !to.User.EmailVerified) {
		t.Subject, t.Payload = to.User.ID, to.Email
	}
	return m.DB.Write(ctx, func(tx *db.Tx) error {
		link := r.URL(ticket.Issue(tx, t, linkLifetime))
		return m.Mailer.Queue(tx, mail.Message{To: to.Email, Template: template, Link: link, GoodFor: linkLifetime, Discard: t.Subject == ""})
	})
}

// CheckReset refuses a token that Reset would, and uses nothing up: mail scanners follow links too.
func (m Method) CheckReset(ctx context.Context, realm, token string) error {
	_, err := m.peek(ctx, resetting, realm, token, errResetToken)
	return err
}

// Reset gives the user of a mailed token a new password.
func (m Method) Reset(ctx context.Context, realm, token, plain string) error {
	_, err := m.Strategy(config.EmailAndPassword)
	if err := cmp.Or(err, password.Validate("newPassword", plain)); err != nil {
		return err
	}
	t, err := m.peek(ctx, resetting, realm, token, errResetToken)
	if err != nil {
		return err
	}
	hash, err := m.Accounts.Hasher.Hash(ctx, plain)
	if err != nil {
		return err
	}
	return m.redeem(ctx, t, token, errResetToken, func(tx *db.Tx, u *user.User) error { return m.Recover(ctx, tx, u, hash) })
}

// Recover gives a new hash to a locked user who has proved their address, and ends all their sessions.
func (m Method) Recover(ctx context.Context, tx *db.Tx, u *user.User, hash string) error {
	if !u.Active(tx.Now()) {
		return user.ErrBanned
	}
	if err := m.ProveAddress(ctx, tx, u); err != nil {
		return err
	}
	m.Limiter.Reset(tx, limits.ByAccount.Account(u.Realm, u.Email))
	return m.Accounts.ResetPassword(ctx, tx, audit.User(u.ID), u, hash)
}

// Verify verifies the address to which a token was mailed.
func (m Method) Verify(ctx context.Context, realm, token string) error {
	t, err := m.peek(ctx, verifying, realm, token, errVerifyToken)
	if err != nil {
		return err
	}
	return m.redeem(ctx, t, token, errVerifyToken, signin.MarkVerified)
}

func (m Method) peek(ctx context.Context, purpose, realm, token string, refusal error) (*ticket.Ticket, error) {
	t, err := ticket.Peek(ctx, m.DB, purpose, realm, token)
	if t == nil {
		return nil, cmp.Or(err, refusal)
	}
	return t, nil
}

// redeem uses up a token and acts on its user, who is locked first.
func (m Method) redeem(ctx context.Context, t *ticket.Ticket, token string, refusal error, act func(*db.Tx, *user.User) error) error {
	return m.DB.Write(ctx, func(tx *db.Tx) error {
		u, err := user.Lock(ctx, tx, t.Subject)
		if err != nil {
			return err
		}
		// The address may have changed while the mail was being asked for.
		if redeemed, err := ticket.Redeem(ctx, tx, t.Purpose, t.Realm, token); redeemed == nil || redeemed.Payload != u.Email {
			return cmp.Or(err, refusal)
		}
		return act(tx, u)
	})
}
