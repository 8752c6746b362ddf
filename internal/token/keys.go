package token

import (
	"cmp"
	"context"
	"crypto"
	"crypto/ecdsa"
	"crypto/ed25519"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"slices"
	"time"

	"github.com/go-jose/go-jose/v4"
	"github.com/golang-jwt/jwt/v5"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/value"
)

const (
	// PublishFor is how long a new key is published before it signs, by
	// default. It outlasts the key set caches of common verifiers.
	PublishFor = 15 * value.Minute

	// maxLifetime is the longest that an access token can last. A key stays
	// published for this long after the next key has begun to sign.
	maxLifetime = 30 * value.Day

	// reloadEvery is how soon a node notices a rotation made elsewhere.
	reloadEvery = time.Second
)

// KeyCreated is the type of the event that records a rotation.
const KeyCreated = "key.created"

// algorithms lists the supported signature algorithms. The first is the default.
var algorithms = []jose.SignatureAlgorithm{jose.EdDSA, jose.ES256, jose.RS256}

// Key is a signing key.
type Key struct {
	ID        string     `json:"kid"`
	Algorithm string     `json:"alg"`
	CreatedAt value.Time `json:"createdAt"`
	SignsFrom value.Time `json:"signsFrom"`

	secretID string
	sealed   string
	public   crypto.PublicKey
	private  crypto.Signer
	header   string // of its tokens, encoded
}

var keyColumns = db.Names(`id algorithm created_at signs_from secret_id sealed_key`)

func (k *Key) fields() []any {
	return []any{&k.ID, &k.Algorithm, &k.CreatedAt, &k.SignsFrom, &k.secretID, &k.sealed}
}

// KeySet is the published keys, ordered by the time at which each begins to sign.
type KeySet []Key

// Signing returns the key that signs at a moment. The set must not be empty.
func (s KeySet) Signing(now value.Time) *Key {
	current := 0
	for i := range s {
		if s[i].SignsFrom <= now {
			current = i
		}
	}
	return &s[current]
}

func (s KeySet) find(id string) *Key {
	if i := slices.IndexFunc(s, func(k Key) bool { return k.ID == id }); i >= 0 {
		return &s[i]
	}
	return nil
}

// Public returns the public keys, for /.well-known/jwks.json.
func (s KeySet) Public() jose.JSONWebKeySet {
	keys := make([]jose.JSONWebKey, len(s))
	for i, k := range s {
		keys[i] = jose.JSONWebKey{Key: k.public, KeyID: k.ID, Algorithm: k.Algorithm, Use: "sig"}
	}
	return jose.JSONWebKeySet{Keys: keys}
}

type loadedKeys struct {
	set KeySet
	at  time.Time
}

// Keys reads the published keys from the database. The keys of a secret that is no
// longer accepted are left out, but stay stored in case that secret comes back.
func (i *Issuer) Keys(ctx context.Context) (KeySet, error) {
	asked := time.Now()
	set, err := db.All(ctx, i.db, (*Key).fields,
		`SELECT `+keyColumns.String()+` FROM signing_keys WHERE secret_id = ANY($1) ORDER BY signs_from, id`, i.secrets.IDs())
	if err != nil {
		return nil, err
	}
	for len(set) > 1 && set[1].SignsFrom.Add(maxLifetime) < i.db.Now() {
		set = set[1:]
	}
	for n := range set {
		if known := i.loaded.Load().set.find(set[n].ID); known != nil {
			set[n] = *known
		} else if err := i.decrypt(&set[n]); err != nil {
			return nil, fmt.Errorf("signing key %s: %w", set[n].ID, err)
		}
	}
	i.loaded.Store(&loadedKeys{set: set, at: asked})
	return set, nil
}

// recentKeys is Keys, but reuses a result that is younger than reloadEvery.
func (i *Issuer) recentKeys(ctx context.Context) (KeySet, error) {
	if loaded := i.loaded.Load(); time.Since(loaded.at) < reloadEvery {
		return loaded.set, nil
	}
	return i.Keys(ctx)
}

// decrypt opens a stored key and fills in its public key and signer.
func (i *Issuer) decrypt(k *Key) error {
	der, _ := i.secrets.Open(k.ID, k.sealed)
	parsed, err := x509.ParsePKCS8PrivateKey(der)
	private, ok := parsed.(crypto.Signer)
	if !ok {
		return fmt.Errorf("it is damaged: %w", err)
	}
	header, err := json.Marshal(map[string]string{"alg": k.Algorithm, "kid": k.ID, "typ": "JWT"})
	k.public, k.private, k.header = private.Public(), private, base64.RawURLEncoding.EncodeToString(header)
	return err
}

// sign returns a JWT. go-jose would encode the same header anew for each, twice.
func (k *Key) sign(payload []byte) (string, error) {
	signed := k.header + "." + base64.RawURLEncoding.EncodeToString(payload)
	signature, err := jwt.GetSigningMethod(k.Algorithm).Sign(signed, k.private)
	return signed + "." + base64.RawURLEncoding.EncodeToString(signature), err
}

// EnsureKey creates a key under the current secret if there is none. If the previous
// secret has keys, the new one is published for PublishFor before it signs.
func (i *Issuer) EnsureKey(ctx context.Context) error {
	set, err := i.Keys(ctx)
	if err != nil || slices.ContainsFunc(set, func(k Key) bool { return k.secretID == i.secrets.Current().ID }) {
		return err
	}
	_, err = i.Rotate(ctx, audit.System, Rotation{After: PublishFor})
	return err
}

// OnlyForeignKeys reports whether the database has keys, but none of an accepted
// secret. Every start creates one, so this means that no server has run with this secret.
func (i *Issuer) OnlyForeignKeys(ctx context.Context) (bool, error) {
	found, err := db.Count(ctx, i.db, `SELECT count(*) FROM signing_keys
		WHERE NOT EXISTS (SELECT 1 FROM signing_keys WHERE secret_id = ANY($1))`, i.secrets.IDs())
	return found > 0, err
}

// Rotation says how to change keys.
type Rotation struct {
	Algorithm string         // by default that of the newest key, else EdDSA
	After     value.Duration // how long the new key is published before it signs
	Revoke    bool           // withdraws all other keys at once, and so every token that they signed
}

// Rotate publishes a new key.
func (i *Issuer) Rotate(ctx context.Context, actor audit.Actor, r Rotation) (*Key, error) {
	set, err := i.Keys(ctx)
	if err != nil {
		return nil, err
	}
	if len(set) == 0 || r.Revoke {
		r.After = 0
	}
	if len(set) > 0 {
		r.Algorithm = cmp.Or(r.Algorithm, set[len(set)-1].Algorithm)
	}
	k := Key{ID: value.NewID(), Algorithm: cmp.Or(r.Algorithm, string(algorithms[0])), secretID: i.secrets.Current().ID}
	der, err := generate(jose.SignatureAlgorithm(k.Algorithm))
	if err != nil {
		return nil, err
	}
	k.sealed = i.secrets.Current().Seal(k.ID, der)
	err = i.db.Write(ctx, func(tx *db.Tx) error {
		k.CreatedAt = tx.Now()
		k.SignsFrom = k.CreatedAt.Add(r.After)
		if r.Revoke {
			tx.Do(`DELETE FROM signing_keys`)
		}
		tx.Do(keyColumns.Insert("signing_keys"), k.fields()...)
		audit.Record(tx, audit.Event{Type: KeyCreated, Actor: actor, Detail: audit.Detail{
			"kid": k.ID, "alg": k.Algorithm, "signsFrom": k.SignsFrom.String(), "othersRevoked": fmt.Sprint(r.Revoke),
		}})
		return nil
	})
	if err != nil {
		return nil, err
	}
	_, err = i.Keys(ctx)
	return &k, err
}

func generate(algorithm jose.SignatureAlgorithm) ([]byte, error) {
	var (
		private any
		err     error
	)
	switch algorithm {
	case jose.EdDSA:
		_, private, err = ed25519.GenerateKey(rand.Reader)
	case jose.ES256:
		private, err = ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	case jose.RS256:
		private, err = rsa.GenerateKey(rand.Reader, 2048)
	default:
		err = fault.Field("alg", "must be EdDSA, ES256 or RS256")
	}
	if err != nil {
		return nil, err
	}
	return x509.MarshalPKCS8PrivateKey(private)
}
