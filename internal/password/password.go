// Package password hashes passwords with argon2id, a few at a time.
package password

import (
	"context"
	"runtime"
	"time"
	"unicode/utf8"

	"golang.org/x/crypto/bcrypt"
	"golang.org/x/text/unicode/norm"

	"github.com/sojourn/sojourn/internal/fault"
)

// The length of a password, in characters.
const (
	MinLength = 8
	MaxLength = 128
)

// queuePerWorker is how many passwords may wait for each worker: about ten seconds of hashing.
const queuePerWorker = 256

var errBusy = fault.Unavailable.New("SERVER_BUSY", "too many passwords are being checked: try again shortly").After(2 * time.Second)

// Hasher bounds the memory and the share of the processor that hashing takes,
// so that a flood of sign-ins cannot crowd out session checks.
type Hasher struct {
	workers chan struct{}
	queue   chan struct{}
}

// NewHasher returns a Hasher that uses half of the processors.
func NewHasher() *Hasher {
	workers := max(1, runtime.GOMAXPROCS(0)/2)
	return &Hasher{workers: make(chan struct{}, workers), queue: make(chan struct{}, workers*queuePerWorker)}
}

// Validate checks the length of a new password. field is the name to use in the error.
func Validate(field, password string) error {
	switch length := utf8.RuneCountInString(password); {
	case length < MinLength:
		return fault.Invalid.New("PASSWORD_TOO_SHORT", "%s must have at least %d characters", field, MinLength)
	case length > MaxLength:
		return fault.Invalid.New("PASSWORD_TOO_LONG", "%s must have at most %d characters", field, MaxLength)
	}
	return nil
}

// Hash returns the form in which a password is stored.
func (h *Hasher) Hash(ctx context.Context, password string) (hash string, err error) {
	err = h.run(ctx, func() { hash = hashArgon2(normalize(password)) })
	return hash, err
}

// Verify reports whether password matches hash. With no hash it takes as long
// as with one, so that the time does not tell which accounts exist.
func (h *Hasher) Verify(ctx context.Context, password, hash string) (ok bool, err error) {
	err = h.run(ctx, func() {
		switch {
		case hash == "":
			hashArgon2(normalize(password))
		case IsScrypt(hash):
			ok = verifyScrypt(normalize(password), hash)
		case bcryptFormat.MatchString(hash): // Its makers hashed the password as it was typed.
			ok = bcrypt.CompareHashAndPassword([]byte(hash), []byte(password)) == nil
		default:
			ok = verifyArgon2(normalize(password), hash)
		}
	})
	return ok, err
}

// normalize makes the same password match however a keyboard composes it.
func normalize(password string) []byte { return norm.NFKC.Bytes([]byte(password)) }

func (h *Hasher) run(ctx context.Context, work func()) error {
	select {
	case h.queue <- struct{}{}:
		defer func() { <-h.queue }()
	default:
		return errBusy
	}
	select {
	case h.workers <- struct{}{}:
		defer func() { <-h.workers }()
	case <-ctx.Done():
		return errBusy.Because(ctx.Err())
	}
	work()
	return nil
}
