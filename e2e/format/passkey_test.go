package format

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/testkit"
)

var (
	encode       = base64.RawURLEncoding.EncodeToString
	credentialID = encode([]byte("the fixture's passkey"))
)

// newPasskey returns the seed of an Ed25519 key, and its public half as it is stored.
func newPasskey() (seed, publicKey string) {
	seed = rand.Text()
	cose := []byte{0xa4, 0x01, 0x01, 0x03, 0x27, 0x20, 0x06, 0x21, 0x58, 0x20} // {kty: OKP, alg: EdDSA, crv: Ed25519, x: the 32 bytes that follow}
	return seed, base64.StdEncoding.EncodeToString(append(cose, privateKey(seed).Public().(ed25519.PublicKey)...))
}

func privateKey(seed string) ed25519.PrivateKey {
	sum := sha256.Sum256([]byte(seed))
	return ed25519.NewKeyFromSeed(sum[:])
}

// assertion answers a challenge as an authenticator would.
func assertion(t *testing.T, h held, challenge string) apptest.JSON {
	client, err := json.Marshal(apptest.JSON{"type": "webauthn.get", "challenge": challenge, "origin": origin})
	testkit.Must(t, err)
	party, clientSum := sha256.Sum256([]byte(strings.TrimPrefix(origin, "http://"))), sha256.Sum256(client)
	data := append(party[:], 0x05, 0, 0, 0, 1) // the user is present and verified; the counter is 1
	return apptest.JSON{"id": credentialID, "rawId": credentialID, "type": "public-key", "response": apptest.JSON{
		"clientDataJSON": encode(client), "authenticatorData": encode(data), "userHandle": encode([]byte(h.UserID)),
		"signature": encode(ed25519.Sign(privateKey(h.PasskeyKey), slices.Concat(data, clientSum[:]))),
	}}
}
