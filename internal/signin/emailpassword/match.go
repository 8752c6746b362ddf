package emailpassword

import (
	"context"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/ratelimit"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/signin"
	"github.com/sojourn/sojourn/internal/user"
)

// Match says that a password matched a user's hash a moment ago.
type Match struct {
	userID, hash string
	misses       ratelimit.Counter
	refusal      error
}

// match checks a password, and counts a miss. A wrong password and an unknown address take equally long.
func (m Method) match(ctx context.Context, given Credentials, from signin.Client, refusal *fault.Error) (*Match, error) {
	attempt, err := m.NewAttempt(ctx, limits, given.Email, from)
	if err != nil {
		return nil, err
	}
	if err := m.Limiter.Check(ctx, m.DB, attempt.Counters()...); err != nil {
		return nil, err
	}
	match := &Match{misses: attempt.ByAccount, refusal: refusal}
	if attempt.User != nil {
		match.userID = attempt.User.ID
	}
	if match.hash, err = user.PasswordHash(ctx, m.DB, match.userID); err != nil {
		return nil, err
	}
	right, err := m.Accounts.Hasher.Verify(ctx, given.Password, match.hash)
	if err != nil {
		return nil, err
	}
	if !right {
		return nil, m.Fail(ctx, attempt, config.EmailAndPassword, refusal)
	}
	// Guesses that are sent at once all pass the first check. The right one must not stand out among them.
	return match, m.Limiter.Check(ctx, m.DB, attempt.Counters()...)
}

// MatchOwn checks the password of someone who is signed in. It is slow: call it
// before the transaction, and Confirm within it.
func (m Method) MatchOwn(ctx context.Context, l *session.Live, plain string, from signin.Client) (*Match, error) {
	return m.match(ctx, Credentials{l.User.Email, plain}, from, errWrongPassword)
}

// Confirm refuses a match if its user, who must be locked, has changed their password since.
func (m Method) Confirm(ctx context.Context, tx *db.Tx, match *Match) error {
	hash, err := user.PasswordHash(ctx, tx, match.userID)
	if err != nil {
		return err
	}
	if hash != match.hash {
		return match.refusal
	}
	m.Limiter.Reset(tx, match.misses)
	return nil
}
