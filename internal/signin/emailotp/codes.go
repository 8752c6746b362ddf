package emailotp

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/hex"
	"fmt"
	"math/big"
	"slices"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/input"
	"github.com/sojourn/sojourn/internal/ratelimit"
	"github.com/sojourn/sojourn/internal/secret"
	"github.com/sojourn/sojourn/internal/signin"
	"github.com/sojourn/sojourn/internal/value"
)

const (
	codeLifetime = 5 * value.Minute
	maxMisses    = 3
)

var (
	errWrong   = fault.Invalid.New("INVALID_OTP", "the code is wrong or has been used")
	errExpired = fault.Invalid.New("OTP_EXPIRED", "the code has expired: ask for a new one")
	errGuessed = fault.Forbidden.New("TOO_MANY_ATTEMPTS", "too many wrong codes: ask for a new one")

	// A new code brings new attempts, so the misses are counted across codes too.
	limits = signin.Limits{
		ByAccount: ratelimit.Rule{Name: "code by account", Max: 10, Window: value.Hour},
		ByIP:      ratelimit.Rule{Name: "code by address", Max: 100, Window: 15 * value.Minute},
	}
)

// slot names the codes that an address has for a purpose. It goes by the mailbox
// that they are sent to, which is the same for both spellings of a domain.
func slot(purpose Purpose, a *signin.Attempt) string {
	return secret.Hash(a.From.Realm + " " + string(purpose) + " " + input.ASCIIDomainEmail(a.Email))
}

// codeID names the one code that a client can have asked for. Strangers share one, and each known
// client has its own. So a stranger cannot replace the user's code, nor use up its attempts.
func codeID(purpose Purpose, a *signin.Attempt) string {
	if a.Known.Key == "" {
		return slot(purpose, a)
	}
	return secret.Hash(slot(purpose, a) + " " + string(a.Known.Key))
}

func digest(key *secret.Key, id, code string) string {
	return hex.EncodeToString(key.Derive("email code", id, code))
}

// issue returns a new code, which replaces the one that the same client asked for before.
func (m Method) issue(tx *db.Tx, purpose Purpose, to *signin.Attempt) (string, error) {
	number, err := rand.Int(rand.Reader, big.NewInt(1_000_000))
	if err != nil {
		return "", err
	}
	id, code := codeID(purpose, to), fmt.Sprintf("%06d", number)
	tx.Do(`INSERT INTO email_codes (id, code_hash, misses, good_until, expires_at, slot) VALUES ($1, $2, 0, $3, $4, $5)
		ON CONFLICT (id) DO UPDATE SET code_hash = $2, misses = 0, other_misses = 0, good_until = $3, expires_at = $4`,
		id, digest(m.Secrets.Current(), id, code), tx.Now().Add(codeLifetime), tx.Now().Add(value.Hour), slot(purpose, to))
	return code, nil
}

// Guess is a code as somebody typed it.
type Guess struct {
	Email string `json:"email" required:"true"`
	Code  string `json:"otp" required:"true"`
}

type storedCode struct {
	id, hash  string
	misses    int // by the client that is guessing, or by all that did not ask for the code
	goodUntil value.Time
}

func (c *storedCode) fields() []any { return []any{&c.id, &c.hash, &c.misses, &c.goodUntil} }

// errMiss is errWrong for a guess at a code that was still good. Only such a guess endangers the account.
var errMiss = fault.Invalid.New(errWrong.Code, "%s", errWrong.Message)

// check accepts a guess if its code is right, and counts a miss if not. The codes'
// rows are locked meanwhile, so guesses that are sent at once are judged one by one.
func (m Method) check(ctx context.Context, purpose Purpose, g Guess, from signin.Client) (*signin.Attempt, error) {
	if _, err := m.Strategy(config.EmailOTP); err != nil {
		return nil, err
	}
	attempt, err := m.NewAttempt(ctx, limits, g.Email, from)
	if err := cmp.Or(err, fault.Required("otp", g.Code)); err != nil {
		return nil, err
	}
	if err := m.Limiter.Check(ctx, m.DB, attempt.Counters()...); err != nil {
		return nil, err
	}
	var refusal error
	err = m.DB.Write(ctx, func(tx *db.Tx) error {
		if refusal = m.compare(ctx, tx, purpose, attempt, g.Code); fault.As(refusal) == errMiss {
			tx.Do(`UPDATE email_codes SET misses = misses + 1 WHERE id = $1`, codeID(purpose, attempt))
			tx.Do(`UPDATE email_codes SET other_misses = other_misses + 1 WHERE (id = $1 OR slot = $1) AND id <> $2`,
				slot(purpose, attempt), codeID(purpose, attempt))
		}
		return nil
	})
	if err != nil || refusal == nil {
		return attempt, err
	}
	if fault.As(refusal) == errMiss {
		return nil, m.Fail(ctx, attempt, config.EmailOTP, errWrong)
	}
	if err := m.Limiter.Hit(ctx, attempt.ByIP...); err != nil {
		return nil, err
	}
	return nil, refusal
}

// compare locks an address's codes, and refuses a typed one that matches none of those that are still good.
func (m Method) compare(ctx context.Context, tx *db.Tx, purpose Purpose, a *signin.Attempt, typed string) error {
	codes, err := db.All(ctx, tx, (*storedCode).fields, `SELECT id, code_hash, CASE WHEN id = $2 THEN misses ELSE other_misses END, good_until
		FROM email_codes WHERE id = $1 OR slot = $1 ORDER BY id FOR NO KEY UPDATE`, slot(purpose, a), codeID(purpose, a))
	if err != nil {
		return err
	}
	if len(codes) == 0 {
		return errWrong
	}
	refusal, code := errExpired, input.Code(typed)
	for _, stored := range codes {
		switch {
		case stored.goodUntil <= tx.Now():
		case stored.misses >= maxMisses:
			if refusal != errMiss {
				refusal = errGuessed
			}
		case slices.ContainsFunc(m.Secrets, func(key *secret.Key) bool { return secret.Equal(stored.hash, digest(key, stored.id, code)) }):
			return nil
		default:
			refusal = errMiss
		}
	}
	return refusal
}

// redeem uses up a code that check has accepted, unless another request was quicker. If tx fails, the code stays good.
func (m Method) redeem(ctx context.Context, tx *db.Tx, purpose Purpose, a *signin.Attempt, typed string) error {
	if err := m.compare(ctx, tx, purpose, a, typed); err != nil {
		return err
	}
	tx.Do(`DELETE FROM email_codes WHERE id = $1 OR slot = $1`, slot(purpose, a))
	m.Limiter.Reset(tx, a.ByAccount)
	return nil
}

// Sweep deletes old codes.
func (m Method) Sweep(ctx context.Context) error { return m.DB.Prune(ctx, "email_codes") }
