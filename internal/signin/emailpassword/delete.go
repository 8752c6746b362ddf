package emailpassword

import (
	"context"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/signin"
)

var errStale = fault.Invalid.New("SESSION_EXPIRED", "confirm who you are first: give the password, reauthenticate, or sign in again")

// DeleteAccount removes a user at their own wish. They show that it is theirs
// with the password, or without one by having signed in lately.
func (m Method) DeleteAccount(ctx context.Context, caller signin.Caller, plain string) (err error) {
	confirm := signin.NothingToConfirm
	switch {
	case plain != "":
		confirm, err = m.checkExisting(ctx, caller, plain)
	case m.RequireFresh(caller.Live) != nil && !caller.User.IsAnonymous:
		err = errStale
	}
	if err != nil {
		return err
	}
	_, err = m.ChangeOwn(ctx, caller, confirm, func(tx *db.Tx, l *session.Live) error { return m.Accounts.DeleteOwn(ctx, tx, l) })
	return err
}
