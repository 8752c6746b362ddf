package emailpassword

import (
	"context"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/ratelimit"
	"github.com/sojourn/sojourn/internal/signin"
	"github.com/sojourn/sojourn/internal/user"
)

// passwordMatch says that a password matched a user's hash a moment ago.
type passwordMatch struct {
	userID, hash string
	misses       ratelimit.Counter
	refusal      error
}

// match checks a password, and counts a miss. A wrong password and an unknown address take equally long.
func (m Method) match(ctx context.Context, given Credentials, from signin.Client, refusal *fault.Error) (*passwordMatch, error) {
	attempt, err := m.NewAttempt(ctx, limits, given.Email, from)
	if err != nil {
		return nil, err
	}
	if err := m.Limiter.Check(ctx, m.DB, attempt.Counters()...); err != nil {
		return nil, err
	}
	match := &passwordMatch{misses: attempt.ByAccount, refusal: refusal}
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

// confirm refuses a match if its user, who must be locked, has changed their password since.
func (m Method) confirm(ctx context.Context, tx *db.Tx, match *passwordMatch) error {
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
