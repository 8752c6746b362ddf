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

// templates names the mail that carries each kind of code.
var templates = map[Purpose]string{
	ForSignIn:       "sign-in-code",
	ForVerification: "verification-code",
	ForReset:        "reset-code",
}

// Method is the way in by a mailed code.
type Method struct{ *signin.Service }

func (m Method) allow(purpose Purpose) error {
	if _, known := templates[purpose]; !known {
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
func (m Method) Send(ctx context.Context, purpose Purpose, email string, from signin.Client) error {
	if err := m.allow(purpose); err != nil {
		return err
	}
	to, err := m.AllowMail(ctx, email, from)
	if err != nil {
		return err
	}
	deliver := to.HasActiveUser(m.DB.Now())
	if purpose == ForSignIn {
		if deliver, err = m.MaySignInByMail(ctx, to); err != nil {
			return err
		}
	}
	return m.mailCode(ctx, purpose, to, mail.Message{Template: templates[purpose], Discard: !deliver})
}

func (m Method) mailCode(ctx context.Context, purpose Purpose, to *signin.Attempt, message mail.Message) error {
	return m.DB.Write(ctx, func(tx *db.Tx) (err error) {
		if message.Code, err = m.issue(tx, purpose, to); err != nil {
			return err
		}
		message.To, message.GoodFor, message.Replaces = to.Email, codeLifetime, codeID(purpose, to)
		return m.Mailer.Queue(tx, message)
	})
}

// Check refuses a wrong code, and leaves the right one good.
func (m Method) Check(ctx context.Context, purpose Purpose, g Guess, from signin.Client) error {
	if err := m.allow(purpose); err != nil {
		return err
	}
	_, err := m.check(ctx, purpose, g, from)
	return err
}

// Form is a code, and what to call its user if they turn out to be new.
type Form struct {
	Guess
	Name  string     `json:"name"`
	Image value.Text `json:"image"`
}

// SignIn signs in the owner of an address, and creates their user if there is none.
func (m Method) SignIn(ctx context.Context, form Form, req session.Request) (*signin.Outcome, error) {
	if err := m.Begin(config.EmailOTP, &req); err != nil {
		return nil, err
	}
	attempt, err := m.check(ctx, ForSignIn, form.Guess, signin.ClientOf(req))
	if err != nil {
		return nil, err
	}
	return m.Complete(ctx, req, func(tx *db.Tx) (none signin.Proof, err error) {
		if err := m.redeem(ctx, tx, ForSignIn, attempt, form.Code); err != nil {
			return none, err
		}
		u, created, err := m.FindOrCreate(ctx, tx, user.User{Realm: req.Realm, Email: attempt.Email, EmailVerified: true, Name: form.Name, Image: form.Image})
		if err != nil {
			return none, err
		}
		return signin.Proof{User: u, NewUser: created}, m.ProveAddress(ctx, tx, u, attempt.From)
	})
}

// Verify verifies an address.
func (m Method) Verify(ctx context.Context, g Guess, from signin.Client) (*user.User, error) {
	attempt, err := m.check(ctx, ForVerification, g, from)
	if err != nil {
		return nil, err
	}
	return db.Transact(ctx, m.DB, func(tx *db.Tx) (*user.User, error) {
		u, err := m.redeemAsUser(ctx, tx, ForVerification, attempt, g.Code)
		if err != nil {
			return nil, err
		}
		return u, m.ProveAddress(ctx, tx, u, from)
	})
}

// Reauthenticate takes a sign-in code that was mailed to the caller's own address as a fresh proof.
func (m Method) Reauthenticate(ctx context.Context, caller signin.Caller, code string) (*session.Live, error) {
	attempt, err := m.check(ctx, ForSignIn, Guess{caller.User.Email, code}, caller.From)
	if err != nil {
		return nil, err
	}
	return m.Service.Reauthenticate(ctx, caller, func(tx *db.Tx, l *session.Live) (none signin.FreshProof, err error) {
		if l.User.Email != attempt.Email { // It has been changed meanwhile.
			return none, errWrong
		}
		if err := m.redeem(ctx, tx, ForSignIn, attempt, code); err != nil {
			return none, err
		}
		return signin.FreshProof{Method: config.EmailOTP, Proofs: []session.Proof{session.OneTimeCode}}, signin.MarkVerified(tx, &l.User)
	})
}

// Reset gives the owner of an address a new password.
func (m Method) Reset(ctx context.Context, g Guess, plain string, from signin.Client) error {
	if err := cmp.Or(password.Validate("password", plain), m.allow(ForReset)); err != nil {
		return err
	}
	attempt, err := m.check(ctx, ForReset, g, from) // This comes before the cost of a hash.
	if err != nil {
		return err
	}
	hash, err := m.Accounts.Hasher.Hash(ctx, plain)
	if err != nil {
		return err
	}
	return m.DB.Write(ctx, func(tx *db.Tx) error {
		u, err := m.redeemAsUser(ctx, tx, ForReset, attempt, g.Code)
		if err != nil {
			return err
		}
		return emailpassword.Method(m).Recover(ctx, tx, u, hash, from)
	})
}

// redeemAsUser is redeem for an address that must have a user, whom it locks.
func (m Method) redeemAsUser(ctx context.Context, tx *db.Tx, purpose Purpose, attempt *signin.Attempt, typed string) (*user.User, error) {
	if err := m.redeem(ctx, tx, purpose, attempt, typed); err != nil {
		return nil, err
	}
	u, err := user.ByEmail(ctx, tx, attempt.From.Realm, attempt.Email)
	if err != nil {
		return nil, err
	}
	if u == nil || u.IsAnonymous {
		return nil, errWrong
	}
	return user.Lock(ctx, tx, u.ID)
}
