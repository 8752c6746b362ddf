package emailotp

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/hex"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/ratelimit"
	"github.com/sojourn/sojourn/internal/secret"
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

// slot names the one code that an address can have for a purpose.
func slot(realm string, purpose Purpose, email string) string {
	return secret.Hash(realm + " " + string(purpose) + " " + email)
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
	Email string `json:"email"`
	Code  string `json:"otp"`

	Realm     string `json:"-"`
	IPAddress string `json:"-"`
}

type storedCode struct {
	hash      string
	misses    int
	goodUntil value.Time
}

func (c *storedCode) fields() []any { return []any{&c.hash, &c.misses, &c.goodUntil} }

// try runs accept if the guess is right. The code's row is locked meanwhile, so
// guesses sent at once are judged one by one. If accept fails, the code stays good.
func (m Method) try(ctx context.Context, purpose Purpose, g Guess, accept func(tx *db.Tx, email string) error) error {
	_, off := m.Strategy(config.EmailOTP)
	email, err := user.ParseEmail(g.Email)
	if err := cmp.Or(off, err, fault.Required("otp", g.Code)); err != nil {
		return err
	}
	byAccount, byAddress := missesByAccount.Account(g.Realm, email), missesByAddress.Address(g.IPAddress)
	if err := m.Limiter.Check(ctx, m.DB, byAccount, byAddress); err != nil {
		return err
	}
	id, code := slot(g.Realm, purpose, email), strings.Join(strings.Fields(g.Code), "")
	missed, err := db.Transact(ctx, m.DB, func(tx *db.Tx) (bool, error) {
		stored, err := db.One(ctx, tx, (*storedCode).fields, `SELECT code_hash, misses, good_until FROM email_codes WHERE id = $1 FOR NO KEY UPDATE`, id)
		switch {
		case stored == nil:
			return false, cmp.Or(err, error(errWrong))
		case stored.goodUntil <= tx.Now():
			return false, errExpired
		case stored.misses >= maxMisses:
			return false, errGuessed
		case !slices.ContainsFunc(m.Secrets, func(key *secret.Key) bool { return secret.Equal(stored.hash, digest(key, id, code)) }):
			tx.Do(`UPDATE email_codes SET misses = misses + 1 WHERE id = $1`, id)
			return true, nil
		}
		return false, accept(tx, email)
	})
	switch {
	case missed:
		return cmp.Or(m.Limiter.Hit(ctx, byAccount, byAddress), error(errWrong))
	case errors.Is(err, errWrong), errors.Is(err, errExpired), errors.Is(err, errGuessed):
		return cmp.Or(m.Limiter.Hit(ctx, byAddress), err) // with no code to guess, the account was in no danger
	}
	return err
}

// redeem is try for a code that is then used up.
func (m Method) redeem(ctx context.Context, purpose Purpose, g Guess, accept func(tx *db.Tx, email string) error) error {
	return m.try(ctx, purpose, g, func(tx *db.Tx, email string) error {
		tx.Do(`DELETE FROM email_codes WHERE id = $1`, slot(g.Realm, purpose, email))
		m.Limiter.Reset(tx, missesByAccount.Account(g.Realm, email))
		return accept(tx, email)
	})
}

// Sweep deletes old codes.
func (m Method) Sweep(ctx context.Context) error { return m.DB.Prune(ctx, "email_codes") }
