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
	"github.com/sojourn/sojourn/internal/user"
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
	missesByAccount = ratelimit.Rule{Name: "code by account", Max: 10, Window: value.Hour}
	missesByAddress = ratelimit.Rule{Name: "code by address", Max: 100, Window: 15 * value.Minute}
)

// slot names the one code that an address can have for a purpose. It goes by the mailbox
// that the code is sent to, which is the same for both spellings of a domain.
func slot(realm string, purpose Purpose, email string) string {
	return secret.Hash(realm + " " + string(purpose) + " " + input.ASCIIDomainEmail(email))
}

func digest(key *secret.Key, id, code string) string {
	return hex.EncodeToString(key.Derive("email code", id, code))
}

// issue returns a new code, which replaces the one before.
func (m Method) issue(ctx context.Context, id string) (string, error) {
	number, err := rand.Int(rand.Reader, big.NewInt(1_000_000))
	if err != nil {
		return "", err
	}
	code := fmt.Sprintf("%06d", number)
	return code, m.DB.Write(ctx, func(tx *db.Tx) error {
		tx.Do(`INSERT INTO email_codes (id, code_hash, misses, good_until, expires_at) VALUES ($1, $2, 0, $3, $4)
			ON CONFLICT (id) DO UPDATE SET code_hash = $2, misses = 0, good_until = $3, expires_at = $4`,
			id, digest(m.Secrets.Current(), id, code), tx.Now().Add(codeLifetime), tx.Now().Add(value.Hour))
		return nil
	})
}

// Guess is a code as somebody typed it.
type Guess struct {
	Email string `json:"email" required:"true"`
	Code  string `json:"otp" required:"true"`
}

type storedCode struct {
	hash      string
	misses    int
	goodUntil value.Time
}

func (c *storedCode) fields() []any { return []any{&c.hash, &c.misses, &c.goodUntil} }

// errMiss is errWrong for a guess at a code that was still good. Only such a guess endangers the account.
var errMiss = fault.Invalid.New(errWrong.Code, "%s", errWrong.Message)

// check returns the guess's address if its code is right, and counts a miss if not. The
// code's row is locked meanwhile, so guesses sent at once are judged one by one.
func (m Method) check(ctx context.Context, purpose Purpose, g Guess, from signin.Client) (email string, err error) {
	_, off := m.Strategy(config.EmailOTP)
	email, err = user.ParseEmail(g.Email)
	if err := cmp.Or(off, err, fault.Required("otp", g.Code)); err != nil {
		return "", err
	}
	byAccount, byAddress := missesByAccount.Account(from.Realm, email), missesByAddress.Address(from.IPAddress)
	if err := m.Limiter.Check(ctx, m.DB, byAccount, byAddress); err != nil {
		return "", err
	}
	if email, _, err = user.ResolveEmail(ctx, m.DB, from.Realm, email); err != nil {
		return "", err
	}
	id := slot(from.Realm, purpose, email)
	var refusal error
	err = m.DB.Write(ctx, func(tx *db.Tx) error {
		if refusal = m.compare(ctx, tx, id, g.Code); fault.As(refusal) == errMiss {
			tx.Do(`UPDATE email_codes SET misses = misses + 1 WHERE id = $1`, id)
		}
		return nil
	})
	switch {
	case err != nil || refusal == nil:
		return email, err
	case fault.As(refusal) == errMiss:
		err = m.Limiter.Hit(ctx, byAccount, byAddress)
	default:
		err = m.Limiter.Hit(ctx, byAddress)
	}
	if err != nil {
		return "", err
	}
	return "", refusal
}

// compare locks a stored code, and refuses a typed one that does not match it.
func (m Method) compare(ctx context.Context, tx *db.Tx, id, typed string) error {
	stored, err := db.One(ctx, tx, (*storedCode).fields, `SELECT code_hash, misses, good_until FROM email_codes WHERE id = $1 FOR NO KEY UPDATE`, id)
	code := input.Code(typed)
	switch {
	case err != nil:
		return err
	case stored == nil:
		return errWrong
	case stored.goodUntil <= tx.Now():
		return errExpired
	case stored.misses >= maxMisses:
		return errGuessed
	case !slices.ContainsFunc(m.Secrets, func(key *secret.Key) bool { return secret.Equal(stored.hash, digest(key, id, code)) }):
		return errMiss
	}
	return nil
}

// redeem uses up a code that check has accepted, unless another request was quicker. If tx fails, the code stays good.
func (m Method) redeem(ctx context.Context, tx *db.Tx, purpose Purpose, realm, email, typed string) error {
	id := slot(realm, purpose, email)
	if err := m.compare(ctx, tx, id, typed); err != nil {
		return err
	}
	tx.Do(`DELETE FROM email_codes WHERE id = $1`, id)
	m.Limiter.Reset(tx, missesByAccount.Account(realm, email))
	return nil
}

// Sweep deletes old codes.
func (m Method) Sweep(ctx context.Context) error { return m.DB.Prune(ctx, "email_codes") }
