// Package dpop checks the proofs of RFC 9449, by which a client shows that it holds a key.
// It needs no database, so the server and the verify package share it.
package dpop

import (
	"crypto"
	"crypto/rsa"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"net/url"
	"strings"
	"time"

	"github.com/go-jose/go-jose/v4"
)

const (
	// Header is the request header that carries a proof. It is also the scheme of a bound access token.
	Header = "DPoP"
	// MaxAge is how far a proof's iat may be from the present, in either direction.
	MaxAge = time.Minute
	// MaxSize leaves room for a 4096-bit RSA key and a long URL.
	MaxSize = 16 << 10

	maxIDLength = 256
)

var algorithms = []jose.SignatureAlgorithm{jose.ES256, jose.ES384, jose.ES512, jose.EdDSA, jose.PS256, jose.RS256}

// Challenge returns a WWW-Authenticate header with one of the RFC's error codes.
func Challenge(code string) string {
	return `DPoP error="` + code + `", algs="ES256 ES384 ES512 EdDSA PS256 RS256"`
}

// The error codes of a Challenge.
const (
	InvalidProof = "invalid_dpop_proof"
	InvalidToken = "invalid_token" // The proof is sound, but the token is not bound to its key.
)

// Request is what a proof must have been made for.
type Request struct {
	Method      string
	Origins     []string // The client used one of them.
	URI         string   // the path, with or without its query
	AccessToken string   // empty where the request carries none, as at a login
	Now         time.Time
}

// Proof is a valid proof. Whether it has been used before is for the caller to check.
type Proof struct {
	Key string // the thumbprint of its key (RFC 7638)
	ID  string // its jti
}

type claims struct {
	ID        string  `json:"jti"`
	Method    string  `json:"htm"`
	URL       string  `json:"htu"`
	IssuedAt  float64 `json:"iat"`
	TokenHash string  `json:"ath"`
}

// Check returns the proof in a request's DPoP headers. Its errors are fit to show to the client.
func Check(headers []string, req Request) (Proof, error) {
	switch {
	case len(headers) == 0:
		return Proof{}, errors.New("the DPoP header is missing")
	case len(headers) > 1:
		return Proof{}, errors.New("the request has more than one DPoP header")
	case len(headers[0]) > MaxSize:
		return Proof{}, fmt.Errorf("the DPoP proof is longer than %d bytes", MaxSize)
	}
	signed, err := jose.ParseSignedCompact(headers[0], algorithms)
	if err != nil {
		return Proof{}, errors.New("the DPoP proof is not a JWT with a public jwk, signed with ES256, ES384, ES512, EdDSA, PS256 or RS256")
	}
	header := signed.Signatures[0].Protected
	if header.ExtraHeaders[jose.HeaderType] != "dpop+jwt" {
		return Proof{}, errors.New("the DPoP proof's typ is not dpop+jwt")
	}
	key, err := Thumbprint(header.JSONWebKey)
	if err != nil {
		return Proof{}, fmt.Errorf("the DPoP proof's jwk %w", err)
	}
	// The claims are checked first, because the signature costs far more.
	var c claims
	if err := json.Unmarshal(signed.UnsafePayloadWithoutVerification(), &c); err != nil {
		return Proof{}, errors.New("the DPoP proof's claims are malformed")
	}
	if err := c.check(req); err != nil {
		return Proof{}, fmt.Errorf("the DPoP proof's %w", err)
	}
	if _, err := signed.Verify(header.JSONWebKey); err != nil {
		return Proof{}, errors.New("the DPoP proof's signature is wrong")
	}
	return Proof{Key: key, ID: c.ID}, nil
}

func (c *claims) check(req Request) error {
	switch {
	case c.ID == "" || len(c.ID) > maxIDLength:
		return fmt.Errorf("jti must have 1 to %d characters", maxIDLength)
	case c.Method != req.Method:
		return fmt.Errorf("htm must be %.20s", req.Method)
	case math.Abs(c.IssuedAt-float64(req.Now.Unix())) > MaxAge.Seconds():
		return fmt.Errorf("iat is more than %.0f seconds from the server's time, which is %d", MaxAge.Seconds(), req.Now.Unix())
	case req.AccessToken != "" && c.TokenHash != TokenHash(req.AccessToken):
		return errors.New("ath is not the hash of the access token")
	}
	path, _, _ := strings.Cut(req.URI, "?")
	claimed := normalize(c.URL)
	for _, origin := range req.Origins {
		if claimed != "" && claimed == normalize(origin+path) {
			return nil
		}
	}
	return fmt.Errorf("htu must be %.200s%.200s", req.Origins[0], path)
}

var defaultPorts = map[string]string{"http": ":80", "https": ":443"}

// normalize returns a URL without its query, in a form that its spellings share. It returns "" for a malformed one.
func normalize(address string) string {
	u, err := url.Parse(address)
	if err != nil || u.Host == "" || u.User != nil {
		return ""
	}
	return u.Scheme + "://" + strings.TrimSuffix(strings.ToLower(u.Host), defaultPorts[u.Scheme]) + "/" + strings.TrimPrefix(u.Path, "/")
}

// TokenHash returns the ath claim for an access token.
func TokenHash(accessToken string) string {
	sum := sha256.Sum256([]byte(accessToken))
	return base64.RawURLEncoding.EncodeToString(sum[:])
}

// A smaller RSA key is weak, and a larger one would let any client make the server work hard.
const (
	minRSABits = 2048
	maxRSABits = 4096
)

// Thumbprint returns the name of a client's public key (RFC 7638). Its error continues a sentence about the key.
func Thumbprint(key *jose.JSONWebKey) (string, error) {
	if key == nil || !key.Valid() || !key.IsPublic() {
		return "", errors.New("must be a public key")
	}
	if public, ok := key.Key.(*rsa.PublicKey); ok && (public.N.BitLen() < minRSABits || public.N.BitLen() > maxRSABits) {
		return "", fmt.Errorf("must have %d to %d bits", minRSABits, maxRSABits)
	}
	sum, err := key.Thumbprint(crypto.SHA256)
	if err != nil {
		return "", errors.New("is of an unknown type")
	}
	return base64.RawURLEncoding.EncodeToString(sum), nil
}

// IsThumbprint reports whether text has the form that Thumbprint returns.
func IsThumbprint(text string) bool {
	sum, err := base64.RawURLEncoding.DecodeString(text)
	return err == nil && len(sum) == sha256.Size && base64.RawURLEncoding.EncodeToString(sum) == text
}
