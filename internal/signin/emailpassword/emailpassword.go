// Package emailpassword signs users up and in with an address and a password.
package emailpassword

import (
	"cmp"
	"context"
	"errors"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/field"
	"github.com/sojourn/sojourn/internal/password"
	"github.com/sojourn/sojourn/internal/ratelimit"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/signin"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
)

var (
	errWrongSignIn   = fault.Unauthorized.New("INVALID_EMAIL_OR_PASSWORD", "the email or the password is wrong")
	errWrongPassword = fault.Invalid.New("INVALID_PASSWORD", "the password is wrong")

	limits = signin.Limits{
		ByAccount: ratelimit.Rule{Name: "password by account", Max: 10, Window: 15 * value.Minute},
		ByIP:      ratelimit.Rule{Name: "password by address", Max: 100, Window: 15 * value.Minute},
	}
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

	Fields field.Changes `json:"-"`
}

// SignUp creates a user and signs them in.
func (m Method) SignUp(ctx context.Context, form SignUp, req session.Request) (*signin.Outcome, error) {
	if err := m.Config.Fields.User.CheckRequired(form.Fields); err != nil {
		return nil, err
	}
	if err := m.Begin(config.EmailAndPassword, &req); err != nil {
		return nil, err
	}
	email, err := user.ParseEmail(form.Email)
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(m.MaySignUp(ctx, m.DB, req.Realm, email), m.RequireProvider(email, "")); err != nil {
		return nil, err
	}
	hash, err := m.Accounts.HashNew(ctx, "password", form.Password)
	if err != nil {
		return nil, err
	}
	return m.Complete(ctx, req, func(tx *db.Tx) (signin.Proof, error) {
		u, err := m.CreateUser(tx, user.User{Realm: req.Realm, Email: email, Name: form.Name, Image: form.Image}, form.Fields)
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
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(m.RequireProvider(email, ""), fault.Required("password", given.Password)); err != nil {
		return nil, err
	}
	match, err := m.match(ctx, given, signin.ClientOf(req), errWrongSignIn)
	if err != nil {
		return nil, err
	}
	var upgraded string
	if password.Outdated(match.hash) {
		if upgraded, err = m.Accounts.Hasher.Hash(ctx, given.Password); err != nil {
			return nil, err
		}
	}
	outcome, err := m.Complete(ctx, req, func(tx *db.Tx) (signin.Proof, error) {
		u, err := user.Lock(ctx, tx, match.userID)
		if err == nil {
			err = m.confirm(ctx, tx, match)
		}
		if err == nil && upgraded != "" {
			user.SetPasswordHash(tx, match.userID, upgraded)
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
