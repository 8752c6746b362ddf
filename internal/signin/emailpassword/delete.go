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
func (m Method) DeleteAccount(ctx context.Context, l *session.Live, plain, ip string) (err error) {
	var match *Match
	switch {
	case plain != "":
		match, err = m.matchExisting(ctx, l, plain, signin.Client{Realm: l.Realm, IPAddress: ip, Session: &l.Session})
	case m.RequireFresh(l) != nil && !l.User.IsAnonymous:
		err = errStale
	}
	if err != nil {
		return err
	}
	return m.DB.Write(ctx, func(tx *db.Tx) error {
		current, err := m.Sessions.Hold(ctx, tx, &l.Session)
		if err == nil && match != nil {
			err = m.Confirm(ctx, tx, match)
		}
		if err != nil {
			return err
		}
		return m.Accounts.DeleteOwn(ctx, tx, current)
	})
}
