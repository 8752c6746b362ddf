package importer_test

import (
	"crypto/sha256"
	"encoding/hex"
	"testing"

	"golang.org/x/crypto/chacha20poly1305"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/importer"
	"github.com/sojourn/sojourn/internal/testkit"
)

// encrypted returns text as Better Auth stores it.
func (m *move) encrypted(text string) string {
	key, nonce := sha256.Sum256([]byte(m.Config.Secret)), make([]byte, chacha20poly1305.NonceSizeX)
	cipher, err := chacha20poly1305.NewX(key[:])
	if err != nil {
		m.t.Fatal(err)
	}
	return hex.EncodeToString(cipher.Seal(nonce, nonce, []byte(text), nil))
}

// enrolled adds ada with a password and a second factor, which has these backup codes as JSON.
func (m *move) enrolled(backupCodes string) {
	m.user("ada", fields{"twoFactorEnabled": true})
	m.password("ada", oldHash)
	m.put("twoFactor", fields{"id": "factor", "userId": "ada", "secret": m.encrypted("the key of ada's app"), "backupCodes": m.encrypted(backupCodes)})
}

func (m *move) signInWithBackupCode(code string) *apptest.Reply {
	c := m.Client()
	c.Post("/api/auth/sign-in/email", fields{"email": "ada@example.test", "password": oldPassword}).OK().Has("twoFactorRedirect", true)
	return c.Post("/api/auth/two-factor/verify-backup-code", fields{"code": code})
}

func TestLaterRunWithAnotherSecretKeepsTheSecondFactor(t *testing.T) {
	eachMove(t, "", func(_ *testing.T, m *move) {
		m.enrolled(`["first-code1"]`)
		m.carry()
		m.carry(func(opts *importer.Options) {
			opts.Config = new(*opts.Config)
			opts.Config.Secret += " has been rotated"
		}).skips("second factors", "factor", "the earlier import is kept")
		m.signInWithBackupCode("first-code1").OK()
	})
}

func TestLaterRunBringsBackNoSpentBackupCode(t *testing.T) {
	eachMove(t, "", func(_ *testing.T, m *move) {
		m.enrolled(`["first-code1", "other-code2"]`)
		m.carry()
		m.signInWithBackupCode("first-code1").OK()
		m.enrolled(`["first-code1"]`)
		m.carry().skips("second factors", "factor", "changed both here and in the source")
		m.signInWithBackupCode("first-code1").Refused(401, "INVALID_BACKUP_CODE")
	})
}

func TestBackupCodeThatIsSpentDuringARunStaysSpent(t *testing.T) {
	eachMove(t, "", func(t *testing.T, m *move) {
		m.enrolled(`["first-code1", "other-code2"]`)
		m.user("bob", fields{"twoFactorEnabled": true})
		m.put("twoFactor", fields{"id": "last", "userId": "bob", "secret": m.encrypted("the key of bob's app"), "backupCodes": m.encrypted(`[]`)})
		m.carry()
		m.enrolled(`["first-code1"]`)

		job, err := m.open()
		testkit.Must(t, err)
		got, err := job.Run(t.Context(), m.Accounts, func(done int64) {
			// The fifth row is Bob's factor. Ada's has been read by then, and is not yet written.
			if done == 5 {
				m.signInWithBackupCode("first-code1").OK()
			}
		})
		testkit.Must(t, err)
		report{got, t}.skips("second factors", "factor", "changed both here and in the source").
			counts(importer.Tally{Kind: "second factors", Unchanged: 1, Skipped: 1})
		m.signInWithBackupCode("first-code1").Refused(401, "INVALID_BACKUP_CODE")
	})
}
