package twofactor

import (
	"context"
	"crypto/rand"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/input"
	"github.com/sojourn/sojourn/internal/secret"
)

const (
	backupCodeCount  = 10
	backupCodeLength = 10
	// backupAlphabet leaves out the characters that look alike on paper.
	backupAlphabet = "23456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz"
)

// ErrWrongBackupCode refuses one that is wrong or has been used.
var ErrWrongBackupCode = fault.Unauthorized.New("INVALID_BACKUP_CODE", "the backup code is wrong or has been used")

// hashBackupCode does not depend on the server's secret, so that the codes still work when that is lost.
func hashBackupCode(userID, code string) string { return secret.Hash(userID + " " + input.Code(code)) }

// NewBackupCodes replaces a user's codes, and returns the new ones. They cannot be read again.
func NewBackupCodes(tx *db.Tx, userID string) []string {
	codes := make([]string, backupCodeCount)
	for i := range codes {
		var code []byte
		for len(code) < backupCodeLength {
			var random [1]byte
			rand.Read(random[:])
			if index := int(random[0] % 64); index < len(backupAlphabet) { // Skipping the rest keeps all characters equally likely.
				code = append(code, backupAlphabet[index])
			}
		}
		codes[i] = string(code[:backupCodeLength/2]) + "-" + string(code[backupCodeLength/2:])
	}
	storeBackupCodes(tx, userID, codes)
	markChanged(tx, userID)
	return codes
}

// markChanged keeps a later import from bringing back the codes that its source still has.
func markChanged(tx *db.Tx, userID string) {
	tx.Do(`UPDATE totp_secrets SET source_sum = NULL WHERE user_id = $1 AND source_sum IS NOT NULL`, userID)
}

func storeBackupCodes(tx *db.Tx, userID string, codes []string) {
	tx.Do(`DELETE FROM totp_backup_codes WHERE user_id = $1`, userID)
	for _, code := range codes {
		tx.Do(`INSERT INTO totp_backup_codes (user_id, code_hash) VALUES ($1, $2) ON CONFLICT DO NOTHING`, userID, hashBackupCode(userID, code))
	}
}

// SpendBackupCode uses up a code, and reports whether the user had it.
func SpendBackupCode(tx *db.Tx, userID, typed string) (bool, error) {
	deleted, err := tx.Exec(`DELETE FROM totp_backup_codes WHERE user_id = $1 AND code_hash = $2`, userID, hashBackupCode(userID, typed))
	if deleted > 0 {
		markChanged(tx, userID)
	}
	return deleted > 0, err
}

// CountBackupCodes returns how many a user has left.
func CountBackupCodes(ctx context.Context, q db.Querier, userID string) (int64, error) {
	return db.Count(ctx, q, `SELECT count(*) FROM totp_backup_codes WHERE user_id = $1`, userID)
}
