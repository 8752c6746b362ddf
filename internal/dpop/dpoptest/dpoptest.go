// Package dpoptest is a device's key for tests and benchmarks. It signs DPoP proofs, and those of bound cookies.
package dpoptest

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"encoding/json"
	"maps"
	"time"

	"github.com/go-jose/go-jose/v4"

	"github.com/sojourn/sojourn/internal/dpop"
)

// Claims are the payload of a proof.
type Claims = map[string]any

// Key is a private key and the algorithm that it signs with.
type Key struct{ jose.SigningKey }

// NewKey returns a new ES256 key.
func NewKey() Key {
	return Key{jose.SigningKey{Algorithm: jose.ES256, Key: must(ecdsa.GenerateKey(elliptic.P256(), rand.Reader))}}
}

// Thumbprint returns the key's jkt.
func (k Key) Thumbprint() string {
	public := (&jose.JSONWebKey{Key: k.Key}).Public()
	return must(dpop.Thumbprint(&public))
}

// Proof returns a DPoP proof. accessToken may be empty, and edits replace claims.
func (k Key) Proof(method, url, accessToken string, now time.Time, edits ...Claims) string {
	claims := Claims{"jti": rand.Text(), "htm": method, "htu": url, "iat": now.Unix()}
	if accessToken != "" {
		claims["ath"] = dpop.TokenHash(accessToken)
	}
	for _, edit := range edits {
		maps.Copy(claims, edit)
	}
	return k.Sign("dpop+jwt", true, claims)
}

// Sign returns a JWT of a type, with or without the public key in its header.
func (k Key) Sign(typ string, withKey bool, claims Claims) string {
	signer := must(jose.NewSigner(k.SigningKey, (&jose.SignerOptions{EmbedJWK: withKey}).WithType(jose.ContentType(typ))))
	return must(must(signer.Sign(must(json.Marshal(claims)))).CompactSerialize())
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}
