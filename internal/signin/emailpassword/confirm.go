package emailpassword

import (
	"context"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/signin"
	"github.com/sojourn/sojourn/internal/user"
)

// This file checks the password of a user who is not signing in.

// CheckOwn checks a user's password. Hashing is slow, so call it before the transaction, and run the returned Confirmation inside.
func (m Method) CheckOwn(ctx context.Context, u *user.User, plain string, from signin.Client) (signin.Confirmation, error) {
	if err := fault.Required("password", plain); err != nil {
		return nil, err
	}
	match, err := m.match(ctx, Credentials{u.Email, plain}, from, errWrongPassword)
	if err != nil {
		return nil, err
	}
	return func(tx *db.Tx) error { return m.confirm(ctx, tx, match) }, nil
}

var errNoPassword = fault.Invalid.New("CREDENTIAL_ACCOUNT_NOT_FOUND", "this account has no password: a password reset sets one")

// checkExisting is CheckOwn for the routes that have an error of their own for a user with no password.
func (m Method) checkExisting(ctx context.Context, caller signin.Caller, plain string) (signin.Confirmation, error) {
	hash, err := user.PasswordHash(ctx, m.DB, caller.UserID)
	if err != nil {
		return nil, err
	}
	if hash == "" {
		return nil, errNoPassword
	}
	return m.CheckOwn(ctx, &caller.User, plain, caller.From)
}

// Verify refuses a password that is not the caller's. It proves nothing for their session.
func (m Method) Verify(ctx context.Context, caller signin.Caller, plain string) error {
	confirm, err := m.CheckOwn(ctx, &caller.User, plain, caller.From)
	if err != nil {
		return err
	}
	return m.DB.Write(ctx, confirm)
}

// ConfirmChange is the proof for a change to the second factor: the
// password, or a fresh session for a user who does not sign in with one.
func (m Method) ConfirmChange(ctx context.Context, caller signin.Caller, plain string) (signin.Confirmation, error) {
	has, err := m.HasPassword(ctx, &caller.User)
	if err != nil {
		return nil, err
	}
	if has {
		return m.CheckOwn(ctx, &caller.User, plain, caller.From)
	}
	return signin.NothingToConfirm, m.RequireFresh(caller.Live)
}

// HasPassword reports whether a user has a password that can sign them in.
func (m Method) HasPassword(ctx context.Context, u *user.User) (bool, error) {
	hash, err := user.PasswordHash(ctx, m.DB, u.ID)
	return m.AllowsPassword(u.Email) && hash != "", err
}

// Reauthenticate takes the password as a fresh proof.
func (m Method) Reauthenticate(ctx context.Context, caller signin.Caller, plain string) (*session.Live, error) {
	if _, err := m.Strategy(config.EmailAndPassword); err != nil {
		return nil, err
	}
	confirm, err := m.CheckOwn(ctx, &caller.User, plain, caller.From)
	if err != nil {
		return nil, err
	}
	return m.Service.Reauthenticate(ctx, caller, func(tx *db.Tx, _ *session.Live) (signin.FreshProof, error) {
		return signin.FreshProof{Method: config.EmailAndPassword, Proofs: []session.Proof{session.Password}}, confirm(tx)
	})
}
