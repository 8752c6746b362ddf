package signin

import (
	"context"
	"errors"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/ratelimit"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/twofactor"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
)

// Code is a second factor's code, as the user typed it.
type Code struct {
	Text   string
	Backup bool // It is a backup code, not one from the authenticator app.
}

// EitherCode is for a field that takes both kinds of code.
func EitherCode(text string) Code { return Code{Text: text, Backup: !twofactor.LooksLikeTOTP(text)} }

// codeProofs are what a right code adds to a session.
var codeProofs = []session.Proof{session.OneTimeCode, session.MultiFactor}

// secondFactorMethod stands for the code in audit events.
const secondFactorMethod = "twoFactor"

// Six digits can be guessed, so this rule holds even where rate limits are off.
var codeMisses = ratelimit.Rule{Name: "second factor by account", Max: 10, Window: 15 * value.Minute, Always: true}

// spendCode uses up a code of a locked user. A wrong one is counted, also on the further
// counters. Call it within transactCountingMisses, or that count is rolled back.
func (s *Service) spendCode(ctx context.Context, tx *db.Tx, u *user.User, code Code, from Client, further ...ratelimit.Counter) error {
	known, err := s.Recognize(ctx, tx, u, from)
	if err != nil {
		return err
	}
	misses := codeMisses.Of(u.ID).For(string(known.Key))
	if err := s.Limiter.Check(ctx, tx, misses); fault.Is(err, fault.TooMany) {
		limit := fault.As(err)
		return fault.TooMany.New("ACCOUNT_TEMPORARILY_LOCKED", "%s", limit.Message).After(limit.RetryAfter)
	} else if err != nil {
		return err
	}

	refusal, err := s.compareCode(ctx, tx, u, code)
	if err != nil {
		return err
	}
	if refusal == nil {
		s.Limiter.Reset(tx, misses)
		return nil
	}
	if err := s.Limiter.HitIn(ctx, tx, append(further, misses)...); err != nil {
		return err
	}
	if err := s.RecordFailure(ctx, tx, &Attempt{Email: u.Email, User: u, From: from}, secondFactorMethod, refusal); err != nil {
		return err
	}
	return countedMiss{refusal}
}

// compareCode spends a code if it is right, and otherwise returns why it is refused.
func (s *Service) compareCode(ctx context.Context, tx *db.Tx, u *user.User, code Code) (*fault.Error, error) {
	if !code.Backup {
		factor, err := twofactor.Get(ctx, tx, s.Secrets, u, tx.Now())
		if err != nil {
			return nil, err
		}
		return factor.Spend(tx, code.Text), nil
	}
	spent, err := twofactor.SpendBackupCode(tx, u.ID, code.Text)
	if err != nil {
		return nil, err
	}
	if !spent {
		return twofactor.ErrWrongBackupCode, nil
	}
	audit.Record(tx, u.Event("user.backup_code_used", audit.User(u.ID), nil))
	return nil, nil
}

// countedMiss is a refusal whose transaction must still commit, as that holds the count of wrong codes.
type countedMiss struct{ error }

// transactCountingMisses is db.Transact, except that it commits when fn returns a countedMiss.
func transactCountingMisses[T any](ctx context.Context, d *db.DB, fn func(*db.Tx) (*T, error)) (*T, error) {
	var miss countedMiss
	result, err := db.Transact(ctx, d, func(tx *db.Tx) (*T, error) {
		result, err := fn(tx)
		if miss, _ = errors.AsType[countedMiss](err); miss.error != nil {
			return nil, nil
		}
		return result, err
	})
	if err != nil {
		return nil, err
	}
	return result, miss.error
}
