package importer

import (
	"cmp"
	"context"
	"encoding/base64"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/password"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
)

// passwordProvider is the providerId of the accounts that hold a password.
const passwordProvider = "credential"

func (c *converter) passwordKind() *kind {
	return &kind{
		name: "passwords", model: accountModel, order: byUser, convert: c.password,
		identify: func(r *row) string {
			if r.raw("providerId") != passwordProvider || r.raw("password") == "" {
				return ""
			}
			return r.required("userId")
		},
		table: "users", only: "password_hash IS NOT NULL", synced: db.Names(`password_hash`),
		add: func(_ context.Context, tx *db.Tx, entries []entry) error {
			for _, e := range entries {
				tx.Do(`UPDATE users SET password_hash = $2 WHERE id = $1 AND password_hash IS NULL`, e.id, e.synced[0])
			}
			return nil
		},
		owner: "id",
		remove: func(_ context.Context, tx *db.Tx, u *user.User, _ string) error {
			user.SetPasswordHash(tx, u.ID, "")
			return nil
		},
	}
}

func (c *converter) password(r *row) entry {
	userID, hash := c.credentialOwner(r), r.raw("password")
	if !password.KnownFormat(hash) {
		r.skip("the hash is not Better Auth's scrypt, argon2id, or bcrypt with a cost up to 16, so its user must reset their password or sign in another way")
	}
	return entry{userID: userID, synced: []any{hash}}
}

func (c *converter) passkeyKind() *kind {
	k := &kind{
		name: "passkeys", model: passkeyModel, convert: c.passkey,
		table: "passkeys", key: "credential_id", keyTaken: "another passkey has this credential id",
		fixed:  db.Names(`id user_id credential_id public_key device_type transports aaguid created_at`),
		synced: db.Names(`name counter backed_up`),
	}
	k.remove = k.deleteRow
	return k
}

func (c *converter) passkey(r *row) entry {
	userID := c.credentialOwner(r)
	credentialID := base64.RawURLEncoding.EncodeToString(decodeBase64(r, "credentialID"))
	publicKey := base64.StdEncoding.EncodeToString(decodeBase64(r, "publicKey"))
	if c.Config.Strategy(config.Passkey) == nil {
		r.note("they are kept, but are of no use until auth.strategies has the type passkey")
	}
	return entry{
		key: credentialID, userID: userID,
		fixed: []any{
			r.raw("id"), userID, credentialID, publicKey, cmp.Or(r.exact("deviceType"), "singleDevice"),
			value.Text(r.exact("transports")), value.Text(r.exact("aaguid")), c.createdAt(r),
		},
		synced: []any{value.Text(r.line("name", 256)), r.count("counter"), r.flag("backedUp")},
	}
}

var toRawURL = strings.NewReplacer("+", "-", "/", "_", "=", "")

// decodeBase64 takes either alphabet, padded or not.
func decodeBase64(r *row, field string) []byte {
	data, err := base64.RawURLEncoding.DecodeString(toRawURL.Replace(r.required(field)))
	if err != nil || len(data) == 0 {
		r.skip("%s is not base64", field)
	}
	return data
}

func (c *converter) linkKind() *kind {
	k := &kind{
		name: "linked accounts", model: accountModel, convert: c.link,
		identify: func(r *row) string {
			if r.raw("providerId") == passwordProvider {
				return ""
			}
			return join(c.realm.Name, r.required("providerId"), r.required("accountId"))
		},
		table: "sso_accounts", id: `realm || ' ' || provider_id || ' ' || subject`,
		fixed: db.Names(`realm provider_id subject scopes created_at`), synced: db.Names(`user_id`),
	}
	k.remove = k.deleteRow
	return k
}

func (c *converter) link(r *row) entry {
	userID, provider := c.credentialOwner(r), r.raw("providerId")
	if !slices.ContainsFunc(c.Config.Strategies, func(s config.Strategy) bool { return s.ID == provider }) {
		r.note("they are kept, but are of no use until auth.strategies has a provider with the id %.40q", provider)
	}
	scopes := value.Text(strings.ReplaceAll(r.line("scope", 4096), ",", " "))
	return entry{userID: userID, fixed: []any{c.realm.Name, provider, r.raw("accountId"), scopes, c.createdAt(r)}, synced: []any{userID}}
}
