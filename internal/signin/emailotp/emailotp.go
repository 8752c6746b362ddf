// Package emailotp signs users in with a six-digit code that it mails to them.
// A code can also verify an address or reset a password.
package emailotp

import (
	"cmp"
	"context"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/mail"
	"github.com/sojourn/sojourn/internal/password"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/signin"
	"github.com/sojourn/sojourn/internal/signin/emailpassword"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
)

// Purpose is what a code is good for, under Better Auth's names.
type Purpose string

// The purposes.
const (
	ForSignIn       Purpose = "sign-in"
	ForVerification Purpose = "email-verification"
	ForReset        Purpose = "forget-password"
)

var wordings = map[Purpose]struct{ noun, verb string }{
	ForSignIn:       {"sign-in", "sign in"},
	ForVerification: {"verification", "verify your address"},
	ForReset:        {"password reset", "choose a new password"},
}

// Method is the way in by a mailed code.
type Method struct{ *signin.Service }

func (m Method) allow(purpose Purpose) error {
	if _, known := wordings[purpose]; !known {
		return fault.Field("type", "must be %s, %s or %s", ForSignIn, ForVerification, ForReset)
	}
	_, err := m.Strategy(config.EmailOTP)
	if err == nil && purpose == ForReset {
		_, err = m.Strategy(config.EmailAndPassword)
	}
	return err
}

// Send mails a code if the address could use one. It stores one either way, so
// that neither this reply nor a later guess tells which addresses have a user.
func (m Method) Send(ctx context.Context, purpose Purpose, realm, email, ip string) error {
	if err := m.allow(purpose); err != nil {
		return err
	}
	to, err := m.AllowMail(ctx, realm, email, ip)
	if err != nil {
		return err
	}
	code, err := m.issue(ctx, slot(realm, purpose, to.Email))
	if newcomer := to.User == nil && purpose == ForSignIn && m.Config.Realm(realm).SignUp == config.SignUpOpen; err == nil && (newcomer || to.Reachable()) {
		m.Mailer.Send(mail.Message{
			To:      to.Email,
			Subject: "Your " + m.Config.Name + " " + wordings[purpose].noun + " code",
			Text:    "Enter this code to " + wordings[purpose].verb + ". It works once, for five minutes.",
			Code:    code,
			Note:    "If you did not ask for it, ignore this message. Never pass the code on to anyone.",
		})
	}
	return err
}

// Check refuses a wrong code, and leaves the right one good.
func (m Method) Check(ctx context.Context, purpose Purpose, g Guess) error {
	if err := m.allow(purpose); err != nil {
		return err
	}
	return m.try(ctx, purpose, g, func(*db.Tx, string) error { return nil })
}

// Form is a code, and what to call its user if they turn out to be new.
type Form struct {
	Guess
	Name  string     `json:"name"`
	Image value.Text `json:"image"`
}

// SignIn opens a session for the owner of an address, and signs them up if need be.
func (m Method) SignIn(ctx context.Context, form Form, req session.Request) (l *session.Live, err error) {
	if err := m.Begin(config.EmailOTP, &req); err != nil {
		return nil, err
	}
	form.Realm, form.IPAddress = req.Realm, req.IPAddress
	err = m.redeem(ctx, ForSignIn, form.Guess, func(tx *db.Tx, email string) error {
		u, _, err := m.FindOrCreate(ctx, tx, user.User{Realm: req.Realm, Email: email, EmailVerified: true, Name: form.Name, Image: form.Image})
		if err == nil {
			err = m.ProveAddress(ctx, tx, u)
		}
		if err == nil {
			l, err = m.Complete(ctx, tx, u.ID, req)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return l, nil
}

// Verify verifies an address. held is the caller's session, or nil. If it is that
// user's, one person has shown both the account and the mailbox, and nothing is dropped.
func (m Method) Verify(ctx context.Context, g Guess, held *session.Live) (verified *user.User, err error) {
	err = m.redeemAsUser(ctx, ForVerification, g, func(tx *db.Tx, u *user.User) error {
		if verified = u; held != nil && held.UserID == u.ID {
			return signin.MarkVerified(tx, u)
		}
		return m.ProveAddress(ctx, tx, u)
	})
	return verified, err
}

// Reset gives the owner of an address a new password.
func (m Method) Reset(ctx context.Context, g Guess, plain string) error {
	if err := password.Validate("password", plain); err != nil {
		return err
	}
	if err := m.Check(ctx, ForReset, g); err != nil { // before the cost of a hash
		return err
	}
	hash, err := m.Accounts.Hasher.Hash(ctx, plain)
	if err != nil {
		return err
	}
	return m.redeemAsUser(ctx, ForReset, g, func(tx *db.Tx, u *user.User) error {
		return emailpassword.Method(m).Recover(ctx, tx, u, hash)
	})
}

func (m Method) redeemAsUser(ctx context.Context, purpose Purpose, g Guess, act func(*db.Tx, *user.User) error) error {
	return m.redeem(ctx, purpose, g, func(tx *db.Tx, email string) error {
		u, err := user.ByEmail(ctx, tx, g.Realm, email)
		if u == nil || u.IsAnonymous {
			return cmp.Or(err, error(errWrong))
		}
		if u, err = user.Lock(ctx, tx, u.ID); err != nil {
			return err
		}
		return act(tx, u)
	})
}
