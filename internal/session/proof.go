package session

import (
	"cmp"
	"database/sql/driver"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/value"
)

// Proof is a way in which a user has shown who they are, by its name in RFC 8176.
type Proof string

// The proofs.
const (
	Password    Proof = "pwd"
	OneTimeCode Proof = "otp"
	MultiFactor Proof = "mfa"
)

// methodProofs are those that a sign-in method implies. They are not stored.
var methodProofs = map[string]Proof{config.EmailAndPassword: Password, config.EmailOTP: OneTimeCode}

// Proofs returns the session's, for the amr claim.
func (s *Session) Proofs() value.List {
	all := strings.Fields(s.proofs)
	if implied := methodProofs[s.AuthMethod]; implied != "" {
		all = slices.Insert(all, 0, string(implied))
	}
	return all
}

func (s *Session) addProofs(proofs []Proof) {
	for _, proof := range proofs {
		if !slices.Contains(s.Proofs(), string(proof)) {
			s.proofs = strings.TrimSpace(s.proofs + " " + string(proof))
		}
		s.SecondFactor = s.SecondFactor || proof == MultiFactor
	}
}

// ProvedWithin reports whether the user has proved who they are within the last while.
// For a user with a second factor, only a proof that included one counts.
func (l *Live) ProvedWithin(while value.Duration) bool {
	complete := l.SecondFactor || !l.User.TwoFactorEnabled || l.AuthMethod == MethodExternal
	return complete && l.At.Sub(l.AuthenticatedAt) < while
}

// Reauthenticate records a fresh proof on a session that Hold returned.
func (e *Engine) Reauthenticate(tx *db.Tx, l *Live, proofs ...Proof) {
	l.AuthenticatedAt, l.UpdatedAt = tx.Now(), tx.Now()
	l.addProofs(proofs)
	tx.Do(`UPDATE sessions SET authenticated_at = $2, updated_at = $2, proofs = $3 WHERE id = $1`, l.ID, l.AuthenticatedAt, value.Text(l.proofs))
}

// ForgetSecondFactor takes the second factor out of a locked user's sessions, once that factor is gone.
func (e *Engine) ForgetSecondFactor(tx *db.Tx, userID string) {
	// A passkey or an identity provider was a second factor by itself, and still is.
	tx.Do(`UPDATE sessions SET proofs = NULL WHERE user_id = $1 AND proofs IS NOT NULL AND (auth_method = ANY($2) OR proofs LIKE '%otp%')`,
		userID, []string{config.EmailAndPassword, config.EmailOTP, config.MagicLink})
}

// authenticatedAtColumn maps AuthenticatedAt to its column, where null stands for CreatedAt.
type authenticatedAtColumn struct{ s *Session }

func (c authenticatedAtColumn) Scan(src any) error {
	err := c.s.AuthenticatedAt.Scan(src)
	c.s.AuthenticatedAt = cmp.Or(c.s.AuthenticatedAt, c.s.CreatedAt)
	return err
}

func (c authenticatedAtColumn) Value() (driver.Value, error) {
	if c.s.AuthenticatedAt == c.s.CreatedAt {
		return nil, nil
	}
	return c.s.AuthenticatedAt.Value()
}

// proofsColumn maps proofs and SecondFactor to their one column.
type proofsColumn struct{ s *Session }

func (c proofsColumn) Scan(src any) error {
	c.s.proofs, _ = src.(string)
	c.s.SecondFactor = strings.Contains(c.s.proofs, string(MultiFactor))
	return nil
}

func (c proofsColumn) Value() (driver.Value, error) { return value.Text(c.s.proofs).Value() }
