// Package emailpassword signs users up and in with an address and a password.
package emailpassword

import (
	"cmp"
	"context"
	"errors"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/password"
	"github.com/sojourn/sojourn/internal/ratelimit"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/signin"
	"github.com/sojourn/sojourn/internal/ticket"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
)

var (
	errWrongSignIn   = fault.Unauthorized.New("INVALID_EMAIL_OR_PASSWORD", "the email or the password is wrong")
	errWrongPassword = fault.Invalid.New("INVALID_PASSWORD", "the password is wrong")

	missesByAccount = ratelimit.Rule{Name: "password by account", Max: 10, Window: 15 * value.Minute}
	missesByAddress = ratelimit.Rule{Name: "password by address", Max: 100, Window: 15 * value.Minute}
)

// Method is the way in by password.
type Method struct{ *signin.Service }

// Credentials are an address and its password.
type Credentials struct {
	Email    string `json:"email" required:"true"`
	Password string `json:"password" required:"true"`
}

// SignUp is what a new user gives.
type SignUp struct {
	Credentials
	Name  string     `json:"name"`
	Image value.Text `json:"image"`
}

// SignUp creates a user and opens their first session.
func (m Method) SignUp(ctx context.Context, form SignUp, req session.Request) (*signin.Outcome, error) {
	if err := m.Begin(config.EmailAndPassword, &req); err != nil {
		return nil, err
	}
	if m.Config.Realm(req.Realm).SignUp != config.SignUpOpen {
		return nil, signin.ErrSignUpClosed
	}
	email, err := user.ParseEmail(form.Email)
	if err != nil {
		return nil, err
	}
	hash, err := m.Accounts.HashNew(ctx, "password", form.Password)
	if err != nil {
		return nil, err
	}
	return m.Complete(ctx, req, func(tx *db.Tx) (signin.Proof, error) {
		u, err := user.Create(tx, audit.Actor{}, user.User{Realm: req.Realm, Email: email, Name: form.Name, Image: form.Image})
		if err != nil {
			return signin.Proof{}, err
		}
		user.SetPasswordHash(tx, u.ID, hash)
		return signin.Proof{User: u, NewUser: true}, nil
	})
}

// SignIn signs a user in. A wrong password and an unknown address get the same refusal, equally late.
func (m Method) SignIn(ctx context.Context, given Credentials, req session.Request) (*signin.Outcome, error) {
	if err := m.Begin(config.EmailAndPassword, &req); err != nil {
		return nil, err
	}
	email, err := user.ParseEmail(given.Email)
	if err := cmp.Or(err, fault.Required("password", given.Password)); err != nil {
		return nil, err
	}
	proof, err := m.prove(ctx, req.Realm, email, given.Password, req.IPAddress, errWrongSignIn)
	if err != nil {
		return nil, err
	}
	var upgraded string
	if password.Outdated(proof.hash) {
		if upgraded, err = m.Accounts.Hasher.Hash(ctx, given.Password); err != nil {
			return nil, err
		}
	}
	outcome, err := m.Complete(ctx, req, func(tx *db.Tx) (signin.Proof, error) {
		u, err := user.Lock(ctx, tx, proof.userID)
		if err == nil {
			err = m.Confirm(ctx, tx, proof)
		}
		if err == nil && upgraded != "" {
			user.SetPasswordHash(tx, proof.userID, upgraded)
		}
		return signin.Proof{User: u}, err
	})
	if errors.Is(err, user.ErrNotFound) { // The user was deleted meanwhile.
		return nil, errWrongSignIn
	}
	if upgraded != "" && fault.As(err) == errWrongSignIn { // A racing sign-in may have upgraded the hash first.
		return m.SignIn(ctx, given, req)
	}
	return outcome, err
}

// Proof says that a password matched a user's hash a moment ago.
type Proof struct {
	userID, hash string
	misses       ratelimit.Counter
	refusal      error
}

func (m Method) prove(ctx context.Context, realm, email, plain, ip string, refusal error) (*Proof, error) {
	proof := &Proof{misses: missesByAccount.Account(realm, email), refusal: refusal}
	counters := []ratelimit.Counter{proof.misses, missesByAddress.Address(ip)}
	if err := m.Limiter.Check(ctx, m.DB, counters...); err != nil {
		return nil, err
	}
	u, err := user.ByEmail(ctx, m.DB, realm, email)
	if u != nil {
		proof.userID = u.ID
		proof.hash, err = user.PasswordHash(ctx, m.DB, u.ID)
	}
	if err != nil {
		return nil, err
	}
	switch ok, err := m.Accounts.Hasher.Verify(ctx, plain, proof.hash); {
	case err != nil:
		return nil, err
	case !ok:
		return nil, cmp.Or(m.Limiter.Hit(ctx, counters...), refusal)
	}
	// Guesses sent at once all pass the first check; the right one must not stand out among them.
	return proof, m.Limiter.Check(ctx, m.DB, counters...)
}

// Reprove checks the password of someone who is signed in. It is slow: call it
// before the transaction, and Confirm within it.
func (m Method) Reprove(ctx context.Context, l *session.Live, plain, ip string) (*Proof, error) {
	return m.prove(ctx, l.Realm, l.User.Email, plain, ip, errWrongPassword)
}

// Confirm refuses a proof if its user, who must be locked, has changed their password since.
func (m Method) Confirm(ctx context.Context, tx *db.Tx, proof *Proof) error {
	if hash, err := user.PasswordHash(ctx, tx, proof.userID); hash != proof.hash {
		return cmp.Or(err, proof.refusal)
	}
	m.Limiter.Reset(tx, proof.misses)
	return nil
}

// Change asks for a new password.
type Change struct {
	CurrentPassword string `json:"currentPassword" required:"true"`
	NewPassword     string `json:"newPassword" required:"true"`
	// Unless it is false, the user's other sessions end. If it is true, this
	// one's cookie is replaced as well, which ends any copy of it.
	RevokeOtherSessions *bool `json:"revokeOtherSessions"`
}

// Change replaces a password. The session that it returns has a Credential if that is new.
func (m Method) Change(ctx context.Context, l *session.Live, c Change, ip string) (*session.Live, error) {
	_, err := m.Strategy(config.EmailAndPassword)
	if err := cmp.Or(err, fault.Required("currentPassword", c.CurrentPassword), password.Validate("newPassword", c.NewPassword)); err != nil {
		return nil, err
	}
	proof, err := m.Reprove(ctx, l, c.CurrentPassword, ip)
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
		if err := m.Confirm(ctx, tx, proof); err != nil {
			return nil, err
		}
		user.SetPasswordHash(tx, l.UserID, hash)
		ticket.Revoke(tx, l.UserID)
		audit.Record(tx, l.Event("user.password_changed", l.Actor(), nil))
		if c.RevokeOtherSessions != nil && !*c.RevokeOtherSessions {
			return current, nil
		}
		if c.RevokeOtherSessions != nil && l.Kind == session.Cookie {
			m.Sessions.Rekey(tx, current)
		}
		return current, m.Sessions.EndOthers(ctx, tx, &current.Session, session.PasswordChanged)
	})
}
