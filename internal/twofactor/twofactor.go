// Package twofactor stores second factors and checks their codes: a TOTP key
// (RFC 6238), backup codes and trusted devices. Its callers hold the user's
// lock, which is what makes a code work once on any number of nodes.
package twofactor

import (
	"context"
	"crypto/rand"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/secret"
	"github.com/sojourn/sojourn/internal/ticket"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
)

// keyBytes is the length that RFC 4226 recommends.
const keyBytes = 20

// enrolmentLifetime is how long a user has between asking for a key and giving its first code.
const enrolmentLifetime = value.Day

// Factor is a user's TOTP key.
type Factor struct {
	// Key is nil if it was encrypted under a secret that the server no longer has.
	Key       []byte
	Imported  bool
	CreatedAt value.Time

	userID, sealed string
	lastStep       int64
}

func (f *Factor) fields() []any {
	return []any{&f.userID, &f.sealed, &f.lastStep, &f.Imported, &f.CreatedAt}
}

func sealLabel(userID string) string { return "totp " + userID }

// Get returns a user's factor, or their unfinished enrolment, or nil.
func Get(ctx context.Context, q db.Querier, secrets secret.Keyring, u *user.User, now value.Time) (*Factor, error) {
	f, err := db.One(ctx, q, (*Factor).fields, `SELECT user_id, sealed_key, last_step, imported, created_at FROM totp_secrets WHERE user_id = $1`, u.ID)
	if err != nil || f == nil {
		return nil, err
	}
	if !u.TwoFactorEnabled && now.Sub(f.CreatedAt) > enrolmentLifetime {
		return nil, nil
	}
	f.Key, _ = secrets.Open(sealLabel(u.ID), f.sealed)
	return f, nil
}

// Begin gives a user a new key, in place of an unfinished enrolment. It is not asked for until Enable.
func Begin(tx *db.Tx, secrets secret.Keyring, userID string) *Factor {
	f := &Factor{Key: make([]byte, keyBytes), userID: userID}
	rand.Read(f.Key)
	f.store(tx, secrets)
	return f
}

// Import stores a key and unused backup codes that another server issued, in place of any that the user has, and enables them.
func Import(tx *db.Tx, secrets secret.Keyring, userID string, key []byte, backupCodes []string) {
	(&Factor{Key: key, Imported: true, userID: userID}).store(tx, secrets)
	storeBackupCodes(tx, userID, backupCodes)
	tx.Do(`UPDATE users SET two_factor_enabled = TRUE WHERE id = $1`, userID)
}

func (f *Factor) store(tx *db.Tx, secrets secret.Keyring) {
	current := secrets.Current()
	tx.Do(`INSERT INTO totp_secrets (user_id, sealed_key, secret_id, last_step, imported, created_at) VALUES ($1, $2, $3, 0, $4, $5)
		ON CONFLICT (user_id) DO UPDATE SET sealed_key = $2, secret_id = $3, last_step = 0, imported = $4, created_at = $5`,
		f.userID, current.Seal(sealLabel(f.userID), f.Key), current.ID, f.Imported, tx.Now())
}

// Enable finishes an enrolment, once its first code has been accepted.
func Enable(tx *db.Tx, u *user.User) {
	u.TwoFactorEnabled = true
	tx.Do(`UPDATE users SET two_factor_enabled = TRUE WHERE id = $1`, u.ID)
}

// Remove deletes a user's key and backup codes, and forgets their trusted devices.
func Remove(tx *db.Tx, u *user.User) {
	u.TwoFactorEnabled = false
	tx.Do(`UPDATE users SET two_factor_enabled = FALSE WHERE id = $1`, u.ID)
	tx.Do(`DELETE FROM totp_secrets WHERE user_id = $1`, u.ID)
	tx.Do(`DELETE FROM totp_backup_codes WHERE user_id = $1`, u.ID)
	ticket.RevokeFor(tx, u.ID, trustPurpose)
}

// Reseal moves the keys that are encrypted under the previous secret to the current one.
func Reseal(ctx context.Context, d *db.DB, secrets secret.Keyring) error {
	const batch = 200
	current := secrets.Current()
	for after := ""; len(secrets) > 1; {
		factors, err := db.All(ctx, d, (*Factor).fields, `SELECT user_id, sealed_key, last_step, imported, created_at FROM totp_secrets
			WHERE secret_id = ANY($1) AND user_id > $2 ORDER BY user_id LIMIT $3`, secrets[1:].IDs(), after, batch)
		if err != nil || len(factors) == 0 {
			return err
		}
		err = d.Write(ctx, func(tx *db.Tx) error {
			for _, f := range factors {
				if key, ok := secrets.Open(sealLabel(f.userID), f.sealed); ok {
					// The last condition leaves alone a key that was replaced meanwhile.
					tx.Do(`UPDATE totp_secrets SET sealed_key = $2, secret_id = $3 WHERE user_id = $1 AND sealed_key = $4`,
						f.userID, current.Seal(sealLabel(f.userID), key), current.ID, f.sealed)
				}
			}
			return nil
		})
		if err != nil {
			return err
		}
		after = factors[len(factors)-1].userID
	}
	return nil
}

// CountNotUnder counts the factors in force that are encrypted under none of some secrets.
func CountNotUnder(ctx context.Context, q db.Querier, secretIDs []string) (int64, error) {
	return db.Count(ctx, q, `SELECT count(*) FROM totp_secrets f JOIN users u ON u.id = f.user_id
		WHERE u.two_factor_enabled AND NOT (f.secret_id = ANY($1))`, secretIDs)
}
