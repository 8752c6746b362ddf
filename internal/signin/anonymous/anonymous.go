// Package anonymous gives a visitor a user and a session with no questions asked.
// signin.Service.Complete links that user to whoever next signs in on the same device.
package anonymous

import (
	"context"
	"crypto/rand"
	"strings"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/ratelimit"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/signin"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
)

var (
	errAgain        = fault.Invalid.New("ANONYMOUS_USERS_CANNOT_SIGN_IN_AGAIN_ANONYMOUSLY", "this device already holds an anonymous session")
	errNotAnonymous = fault.Forbidden.New("USER_IS_NOT_ANONYMOUS", "this user is not anonymous: use delete-user")

	usersByIP = ratelimit.Rule{Name: "anonymous by address", Max: 100, Window: 15 * value.Minute}
)

// Method is the way in for guests.
type Method struct{ *signin.Service }

// SignIn makes a user and opens their only session. held is the caller's session, or nil.
func (m Method) SignIn(ctx context.Context, held *session.Live, req session.Request) (*signin.Outcome, error) {
	switch err := m.Begin(config.Anonymous, &req); {
	case err != nil:
		return nil, err
	case m.Config.Realm(req.Realm).SignUp != config.SignUpOpen:
		return nil, signin.ErrSignUpClosed
	case held != nil && held.User.IsAnonymous:
		return nil, errAgain
	}
	if err := m.Limiter.Hit(ctx, usersByIP.IP(req.IPAddress)); err != nil {
		return nil, err
	}
	return m.Complete(ctx, req, func(tx *db.Tx) (signin.Proof, error) {
		email := strings.ToLower(rand.Text()) + "@anonymous.placeholder.invalid"
		u, err := m.CreateUser(tx, user.User{Realm: req.Realm, Email: email, Name: "Anonymous", IsAnonymous: true}, nil)
		return signin.Proof{User: u, NewUser: true}, err
	})
}

// Delete removes an anonymous user at their own wish.
func (m Method) Delete(ctx context.Context, l *session.Live) error {
	if !l.User.IsAnonymous {
		return errNotAnonymous
	}
	return m.DB.Write(ctx, func(tx *db.Tx) error {
		current, err := m.Sessions.Hold(ctx, tx, &l.Session)
		if err != nil {
			return err
		}
		return m.Accounts.DeleteOwn(ctx, tx, current)
	})
}

const (
	sweepBatch = 100
	abandoned  = `is_anonymous AND NOT EXISTS (SELECT 1 FROM sessions WHERE user_id = users.id)`
)

// Sweep deletes the anonymous users who have no session left, and so no way back in.
// One who has never had a session gets an hour: an import may be about to bring it.
func (m Method) Sweep(ctx context.Context) error {
	for after := ""; ; {
		ids, err := db.Column[string](ctx, m.DB, `SELECT id FROM users WHERE `+abandoned+` AND id > $1
			AND (updated_at < $2 OR EXISTS (SELECT 1 FROM ended_sessions WHERE user_id = users.id))
			ORDER BY id LIMIT $3`, after, m.DB.Now().Add(-value.Hour), sweepBatch)
		if len(ids) == 0 {
			return err
		}
		if err := m.DB.Write(ctx, func(tx *db.Tx) error { return m.deleteAbandoned(ctx, tx, ids) }); err != nil {
			return err
		}
		after = ids[len(ids)-1]
	}
}

func (m Method) deleteAbandoned(ctx context.Context, tx *db.Tx, ids []string) error {
	user.LockAll(tx, `id = ANY($1)`, ids)
	users, err := db.All(ctx, tx, (*user.User).Fields, `SELECT `+user.Columns.String()+` FROM users WHERE id = ANY($1) AND `+abandoned, ids)
	for i := 0; err == nil && i < len(users); i++ {
		err = m.Accounts.Delete(ctx, tx, audit.System, &users[i])
	}
	return err
}
