// Package secret holds AUTH_SECRET and everything that is signed, derived or encrypted with it.
package secret

import (
	"crypto/aes"
	"crypto/cipher"
	"crypto/hkdf"
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/base64"
	"encoding/binary"
	"encoding/hex"
	"strings"
)

// Key is one secret.
type Key struct {
	// ID names the secret in the database.
	ID string

	signing  []byte
	deriving []byte
	sealing  cipher.AEAD
}

// Keyring is the current secret, then any that is still accepted.
type Keyring []*Key

// NewKeyring returns the keys of both secrets. previous may be empty.
func NewKeyring(current, previous string) Keyring {
	ring := Keyring{newKey(current)}
	if previous != "" && previous != current {
		ring = append(ring, newKey(previous))
	}
	return ring
}

func newKey(secret string) *Key {
	subkey := func(purpose string) []byte {
		return must(hkdf.Key(sha256.New, []byte(secret), nil, "sojourn "+purpose, 32))
	}
	return &Key{
		ID:       hex.EncodeToString(subkey("id")[:6]),
		signing:  []byte(secret), // Better Auth signs with the secret itself.
		deriving: subkey("derive"),
		sealing:  must(cipher.NewGCMWithRandomNonce(must(aes.NewCipher(subkey("seal"))))),
	}
}

// must is for calls that fail only on a wrong key size.
func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// Current returns the key for everything new.
func (r Keyring) Current() *Key { return r[0] }

// Find returns the key with that ID, or nil.
func (r Keyring) Find(id string) *Key {
	for _, key := range r {
		if key.ID == id {
			return key
		}
	}
	return nil
}

// IDs lists the accepted keys.
func (r Keyring) IDs() []string {
	ids := make([]string, len(r))
	for i, key := range r {
		ids[i] = key.ID
	}
	return ids
}

// Sign returns payload with its signature, in the format of Better Auth's cookies.
func (k *Key) Sign(payload string) string {
	mac := hmac.New(sha256.New, k.signing)
	mac.Write([]byte(payload))
	return payload + "." + base64.StdEncoding.EncodeToString(mac.Sum(nil))
}

// Verify returns the payload of a value that one of the keys signed.
func (r Keyring) Verify(signed string) (payload string, ok bool) {
	dot := strings.LastIndexByte(signed, '.')
	if dot < 1 {
		return "", false
	}
	for _, key := range r {
		if hmac.Equal([]byte(key.Sign(signed[:dot])), []byte(signed)) {
			return signed[:dot], true
		}
	}
	return "", false
}

// Derive returns 32 bytes that only holders of the secret can compute from
// parts. The first part should name the purpose.
func (k *Key) Derive(parts ...string) []byte {
	mac := hmac.New(sha256.New, k.deriving)
	for _, part := range parts {
		mac.Write(append(binary.AppendUvarint(nil, uint64(len(part))), part...))
	}
	return mac.Sum(nil)
}

// Seal encrypts data. Open must be given the same label.
func (k *Key) Seal(label string, data []byte) string {
	return base64.RawURLEncoding.EncodeToString(k.sealing.Seal(nil, nil, data, []byte(label)))
}

// Open decrypts what one of the keys sealed.
func (r Keyring) Open(label, sealed string) (data []byte, ok bool) {
	box, err := base64.RawURLEncoding.DecodeString(sealed)
	if err != nil {
		return nil, false
	}
	for _, key := range r {
		if data, err := key.sealing.Open(nil, nil, box, []byte(label)); err == nil {
			return data, true
		}
	}
	return nil, false
}

// NewToken returns 256 random bits as text that is safe in a URL or a cookie.
func NewToken() string {
	var bits [32]byte
	rand.Read(bits[:])
	return base64.RawURLEncoding.EncodeToString(bits[:])
}

// Hash returns the form in which a token is stored.
func Hash(token string) string {
	sum := sha256.Sum256([]byte(token))
	return hex.EncodeToString(sum[:])
}

// Equal compares two secrets without revealing where they differ. An empty one equals nothing.
func Equal(a, b string) bool {
	if a == "" {
		return false
	}
	sumA, sumB := sha256.Sum256([]byte(a)), sha256.Sum256([]byte(b)) // Digests hide the lengths too.
	return hmac.Equal(sumA[:], sumB[:])
}
