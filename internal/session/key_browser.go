package session

import (
	"context"
	"encoding/base64"
	"slices"
	"strconv"
	"strings"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/secret"
	"github.com/sojourn/sojourn/internal/value"
)

// A browser registers its key just after the sign-in. From then on it trades a signature for
// a short-lived proof, which travels in a cookie and is checked with no read and no write.

const (
	// registrationWindow is how long after a sign-in its browser may register a key.
	registrationWindow = value.Minute
	// maxKeyGrace is how long a new session needs no proof. Pages do not wait for the registration.
	maxKeyGrace = 2 * value.Minute
)

// KeyProof returns the proof that its holder has just shown a key. It lasts for session.bindingRefresh.
func (e *Engine) KeyProof(key string) string {
	claim := key + "~" + strconv.FormatInt(int64(e.db.Now().Add(e.bindingRefresh)), 10)
	return claim + "~" + keyProofMAC(e.secrets.Current(), claim)
}

func keyProofMAC(key *secret.Key, claim string) string {
	return base64.RawURLEncoding.EncodeToString(key.Derive("key proof", claim)[:16])
}

// provedKey returns the key of a proof that is still good, or "".
func (e *Engine) provedKey(proof string, now value.Time) string {
	key, rest, _ := strings.Cut(proof, "~")
	until, mac, _ := strings.Cut(rest, "~")
	if expiry, err := strconv.ParseInt(until, 10, 64); err != nil || value.Time(expiry) <= now || mac == "" {
		return ""
	}
	for _, signer := range e.secrets {
		if secret.Equal(keyProofMAC(signer, proof[:len(proof)-len(mac)-1]), mac) {
			return key
		}
	}
	return ""
}

// provedKeys says which bound sessions a client may use.
type provedKeys struct {
	keys         []string
	excusedAfter value.Time // A cookie session that is newer than this needs no proof yet.
}

// narrow leaves out the bound sessions whose key was not proved.
func (p *provedKeys) narrow(w *db.Where) {
	w.And("key_id IS NULL OR key_id = ANY(?) OR (kind = 'cookie' AND created_at > ?)", p.keys, p.excusedAfter)
}

func (e *Engine) keyGrace() value.Duration { return min(maxKeyGrace, e.bindingRefresh) }

// provedBy finds the proofs among what a client holds.
func (e *Engine) provedBy(held []string) *provedKeys {
	now := e.db.Now()
	proved := &provedKeys{keys: []string{}, excusedAfter: now.Add(-e.keyGrace())}
	for _, proof := range held {
		if key := e.provedKey(proof, now); key != "" {
			proved.keys = append(proved.keys, key)
		}
	}
	return proved
}

// KeyIsProved reports whether a browser that holds these proofs may use a bound cookie session.
func (e *Engine) KeyIsProved(l *Live, proofs []string) bool {
	return l.At.Sub(l.CreatedAt) < e.keyGrace() || slices.ContainsFunc(proofs, func(proof string) bool { return e.provedKey(proof, l.At) == l.Key })
}

// AwaitsKey reports whether a session has just been opened for a browser that may register a key.
func (l *Live) AwaitsKey() bool { return l.CreatedAt == l.At && !l.Bound && l.terms().Bindable }

// ErrKeyRegistered refuses a registration that comes late, or second.
var ErrKeyRegistered = fault.Invalid.New("BINDING_REFUSED", "a session takes one key, just after its sign-in")

// RegisterKey stores a browser's public key. The session is not bound to it until Bind.
func (e *Engine) RegisterKey(tx *db.Tx, realm, id, publicKey string) error {
	stored, err := tx.Exec(`UPDATE sessions SET public_key = $3 WHERE id = $1 AND realm = $2 AND public_key IS NULL AND key_id IS NULL AND created_at > $4`,
		id, realm, publicKey, tx.Now().Add(-registrationWindow))
	if err == nil && stored == 0 {
		return ErrKeyRegistered
	}
	return err
}

// Bind makes a session need the key that was registered for it.
func (e *Engine) Bind(tx *db.Tx, id, key string) {
	tx.Do(`UPDATE sessions SET key_id = $2 WHERE id = $1 AND key_id IS NULL`, id, key)
}

// RegisteredKey returns a live session with its browser's public key, or nil. It does not count as a use of the session.
func (e *Engine) RegisteredKey(ctx context.Context, realm, id string) (s *Session, publicKey string, err error) {
	s, err = db.One(ctx, e.db, func(s *Session) []any { return append(s.liveFields(), &publicKey) },
		`SELECT `+liveColumns.String()+`, public_key FROM sessions WHERE id = $1 AND realm = $2 AND deadline > $3 AND public_key IS NOT NULL`,
		id, realm, e.db.Now())
	return s, publicKey, err
}
