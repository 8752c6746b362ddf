// Package dbsc reads the proofs of Device Bound Session Credentials, by which a browser shows that it holds a key.
package dbsc

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/go-jose/go-jose/v4"

	"github.com/sojourn/sojourn/internal/dpop"
)

// The protocol's headers.
const (
	RegistrationHeader = "Secure-Session-Registration"
	ChallengeHeader    = "Secure-Session-Challenge"
	SessionIDHeader    = "Sec-Secure-Session-Id"
)

// MaxSize leaves room for a 4096-bit RSA key.
const MaxSize = 8 << 10

// ErrSignature refuses a proof that another key has signed.
var ErrSignature = errors.New("the proof is not signed with the session's key")

// Offer returns the RegistrationHeader that asks a browser to sign a challenge with a new key, and to post that to path.
func Offer(path, challenge string) string {
	return fmt.Sprintf(`(ES256 RS256);path=%q;challenge=%q`, path, challenge)
}

// Challenge returns the ChallengeHeader that asks a browser to sign with the key of a session.
func Challenge(sessionID, challenge string) string {
	return fmt.Sprintf(`%q;id=%q`, challenge, sessionID)
}

// Unquote reads a header's value. The draft has it in quotes, and Chromium leaves them out.
func Unquote(header string) string { return strings.Trim(header, `"`) }

// Proof is a browser's answer to a challenge. Its signature has not been checked yet.
type Proof struct {
	Challenge string
	signed    *jose.JSONWebSignature
}

// Parse reads the header Secure-Session-Response.
func Parse(header string) (*Proof, error) {
	if len(header) > MaxSize {
		return nil, fmt.Errorf("the proof is longer than %d bytes", MaxSize)
	}
	signed, err := jose.ParseSignedCompact(Unquote(header), []jose.SignatureAlgorithm{jose.ES256, jose.RS256})
	if err != nil {
		return nil, errors.New("the proof is not a JWT that is signed with ES256 or RS256")
	}
	if signed.Signatures[0].Protected.ExtraHeaders[jose.HeaderType] != "dbsc+jwt" {
		return nil, errors.New("the proof's typ is not dbsc+jwt")
	}
	var claims struct {
		ID string `json:"jti"`
	}
	if json.Unmarshal(signed.UnsafePayloadWithoutVerification(), &claims) != nil || claims.ID == "" {
		return nil, errors.New("the proof has no challenge in jti")
	}
	return &Proof{claims.ID, signed}, nil
}

// OwnKey returns the public key that a registration carries, as a JWK. Verify checks that it has signed.
func (p *Proof) OwnKey() (string, error) {
	key := p.signed.Signatures[0].Protected.JSONWebKey
	if key == nil || !key.IsPublic() {
		return "", errors.New("the proof has no public key in jwk")
	}
	encoded, err := jose.JSONWebKey{Key: key.Key}.MarshalJSON()
	return string(encoded), err
}

// Verify checks the signature against a JWK, and returns that key's thumbprint.
func (p *Proof) Verify(publicKey string) (string, error) {
	var key jose.JSONWebKey
	if err := key.UnmarshalJSON([]byte(publicKey)); err != nil {
		return "", err
	}
	thumbprint, err := dpop.Thumbprint(&key)
	if err != nil {
		return "", fmt.Errorf("the proof's key %w", err)
	}
	if _, err := p.signed.Verify(&key); err != nil {
		return "", ErrSignature
	}
	return thumbprint, nil
}
