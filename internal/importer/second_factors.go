package importer

import (
	"bytes"
	"context"
	"crypto/rand"
	"encoding/base32"
	"encoding/json"
	"errors"
	"strings"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/secret"
	"github.com/sojourn/sojourn/internal/twofactor"
	"github.com/sojourn/sojourn/internal/user"
)

// foreignFactor is a second factor of the source, decrypted.
type foreignFactor struct {
	key         []byte
	backupCodes []string
}

func (c *converter) secondFactorKind() *kind {
	secrets := secret.NewKeyring(c.Config.Secret, "")
	store := func(_ context.Context, tx *db.Tx, e entry) error {
		twofactor.Import(tx, secrets, e.userID, e.factor.key, e.factor.backupCodes)
		tx.Do(`UPDATE totp_secrets SET source_sum = $1 WHERE user_id = $2`, e.synced[0], e.userID)
		return nil
	}
	return &kind{
		name: "second factors", model: twoFactorModel, convert: c.secondFactor,
		identify: func(r *row) string {
			// An enrolment that was never finished asks for nothing in the source either.
			if id := r.raw("userId"); c.enrolled.has(id) && (r.get("verified") == nil || r.flag("verified")) {
				return id
			}
			return ""
		},
		table: "totp_secrets", id: "user_id", fixed: db.Names(`user_id`), synced: db.Names(`source_sum`),
		add: func(ctx context.Context, tx *db.Tx, entries []entry) (err error) {
			for _, e := range entries {
				err = errors.Join(err, store(ctx, tx, e))
			}
			return err
		},
		updated: store,
		remove: func(ctx context.Context, tx *db.Tx, u *user.User, _ string) error {
			twofactor.Remove(tx, u)
			return nil
		},
	}
}

func (c *converter) secondFactor(r *row) entry {
	userID := importedID(r, "userId", c.users, "user")
	factor := &foreignFactor{key: totpKey(decrypt(c.Config, sealedBytes(r.raw("secret"))))}

	codes := []byte(r.raw("backupCodes"))
	if !bytes.HasPrefix(codes, []byte("[")) {
		codes = decrypt(c.Config, sealedBytes(string(codes)))
	}
	hasCodes, hasKey := json.Unmarshal(codes, &factor.backupCodes) == nil, len(factor.key) > 0
	if !hasCodes {
		r.note("their backup codes cannot be read, so they need new ones")
	}
	if !hasKey && r.imported {
		r.skip("the key cannot be decrypted with this AUTH_SECRET, so the one from the earlier import is kept")
	} else if !hasKey {
		// Leaving the factor out would let the password alone in.
		factor.key = []byte(rand.Text())
		r.note("the key cannot be decrypted, so these users cannot sign in: run again with AUTH_SECRET set to Better Auth's secret")
	}
	sum := digest([]any{r.raw("secret"), r.raw("backupCodes"), hasKey, hasCodes})
	return entry{userID: userID, factor: factor, fixed: []any{userID}, synced: []any{sum}}
}

// totpKey returns the bytes that codes are made from. Better Auth uses its secret's text as it is, unless that is marked as encoded.
func totpKey(stored []byte) []byte {
	encoded, ok := strings.CutPrefix(string(stored), "base32:")
	if !ok {
		return stored
	}
	key, err := base32.StdEncoding.WithPadding(base32.NoPadding).DecodeString(strings.ToUpper(strings.TrimRight(encoded, "=")))
	if err != nil {
		return nil
	}
	return key
}
