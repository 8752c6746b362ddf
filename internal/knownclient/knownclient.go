// Package knownclient remembers the browsers, devices and network addresses from
// which each user has signed in. Only hashes are stored.
package knownclient

import (
	"context"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/ratelimit"
	"github.com/sojourn/sojourn/internal/secret"
	"github.com/sojourn/sojourn/internal/value"
)

const (
	// Lifetime counts from the last sign-in. Browsers keep no cookie for longer.
	Lifetime = 400 * value.Day
	// maxPerUser bounds the rows of a user whose client keeps no cookies.
	maxPerUser = 60
)

// Key names a client of one user. It is "" where there is nothing to go by.
type Key string

func key(userID, kind, name string) Key {
	if name == "" {
		return ""
	}
	return Key(secret.Hash(userID + " " + kind + " " + name))
}

// Browser returns the key of the browser that holds a secret.
func Browser(userID, browserSecret string) Key { return key(userID, "browser", browserSecret) }

// Device returns the key of an app's deviceId.
func Device(userID, deviceID string) Key { return key(userID, "device", deviceID) }

// IP returns the key of a client's IP address.
func IP(userID, ip string) Key { return key(userID, "address", ratelimit.Network(ip)) }

// Remember records clients of a locked user, and forgets the oldest of too many.
func Remember(tx *db.Tx, userID string, keys ...Key) {
	for _, key := range keys {
		if key != "" {
			tx.Do(`INSERT INTO known_clients (id, user_id, expires_at) VALUES ($1, $2, $3) ON CONFLICT (id) DO UPDATE SET expires_at = $3`,
				string(key), userID, tx.Now().Add(Lifetime))
		}
	}
	tx.Do(`DELETE FROM known_clients WHERE user_id = $1
		AND expires_at < (SELECT expires_at FROM known_clients WHERE user_id = $1 ORDER BY expires_at DESC LIMIT 1 OFFSET $2)`, userID, maxPerUser)
}

// Among returns those of the keys that are remembered.
func Among(ctx context.Context, q db.Querier, now value.Time, keys ...Key) ([]Key, error) {
	return db.Column[Key](ctx, q, `SELECT id FROM known_clients WHERE id = ANY($1) AND expires_at > $2`, idsOf(keys), now)
}

// ForgetAll forgets a user's clients, but for the exceptions.
func ForgetAll(tx *db.Tx, userID string, except ...Key) {
	tx.Do(`DELETE FROM known_clients WHERE user_id = $1 AND NOT (id = ANY($2))`, userID, idsOf(except))
}

func idsOf(keys []Key) []string {
	ids := make([]string, len(keys))
	for i, key := range keys {
		ids[i] = string(key)
	}
	return ids
}

// Sweep deletes the clients that have not been used for Lifetime.
func Sweep(ctx context.Context, d *db.DB) error { return d.Prune(ctx, "known_clients") }
