package betterauth_test

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/sha256"
	"encoding/base64"
	"encoding/binary"
	"encoding/json"
	"slices"
	"testing"

	"github.com/go-webauthn/webauthn/protocol/webauthncbor"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/testkit"
)

// authenticator holds one passkey, as a phone does for a native app. Unlike a
// browser's, it can be made to answer at any origin and with any counter.
type authenticator struct {
	t       *testing.T
	key     *ecdsa.PrivateKey
	id      []byte
	origin  string
	counter uint32
	flags   byte // of its assertions
}

func newAuthenticator(t *testing.T, origin string) *authenticator {
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	testkit.Must(t, err)
	return &authenticator{t: t, key: key, id: []byte(rand.Text()), origin: origin, flags: presentAndVerified}
}

var base64url = base64.RawURLEncoding.EncodeToString

const present, presentAndVerified, withCredential = 0x01, 0x05, 0x40

func (a *authenticator) create(options *apptest.Reply) JSON {
	point, err := a.key.PublicKey.Bytes()
	testkit.Must(a.t, err)
	publicKey, err := webauthncbor.Marshal(map[int]any{1: 2, 3: -7, -1: 1, -2: point[1:33], -3: point[33:]})
	testkit.Must(a.t, err)
	data := slices.Concat(a.data(options.Text("rp.id"), presentAndVerified|withCredential),
		make([]byte, 16), []byte{0, byte(len(a.id))}, a.id, publicKey)
	attestation, err := webauthncbor.Marshal(JSON{"fmt": "none", "attStmt": JSON{}, "authData": data})
	testkit.Must(a.t, err)
	return a.credential(JSON{
		"clientDataJSON":    base64url(a.clientData("webauthn.create", options)),
		"attestationObject": base64url(attestation),
		"transports":        []string{"internal", "hybrid"},
	})
}

// get gives a random user handle, as a passkey that Better Auth registered does.
func (a *authenticator) get(options *apptest.Reply) JSON {
	a.counter++
	data, client := a.data(options.Text("rpId"), a.flags), a.clientData("webauthn.get", options)
	clientHash := sha256.Sum256(client)
	digest := sha256.Sum256(slices.Concat(data, clientHash[:]))
	signature, err := ecdsa.SignASN1(rand.Reader, a.key, digest[:])
	testkit.Must(a.t, err)
	return a.credential(JSON{
		"clientDataJSON":    base64url(client),
		"authenticatorData": base64url(data),
		"signature":         base64url(signature),
		"userHandle":        base64url([]byte(rand.Text())),
	})
}

func (a *authenticator) data(rpID string, flags byte) []byte {
	hash := sha256.Sum256([]byte(rpID))
	return binary.BigEndian.AppendUint32(append(hash[:], flags), a.counter)
}

func (a *authenticator) clientData(ceremony string, options *apptest.Reply) []byte {
	data, err := json.Marshal(JSON{"type": ceremony, "challenge": options.Text("challenge"), "origin": a.origin})
	testkit.Must(a.t, err)
	return data
}

func (a *authenticator) credential(response JSON) JSON {
	return JSON{"id": base64url(a.id), "rawId": base64url(a.id), "type": "public-key", "response": response}
}
