package verify

import (
	"errors"
	"net/http"
	"strings"
	"time"

	"github.com/sojourn/sojourn/internal/dpop"
)

// ErrInvalidProof is wrapped, along with [ErrInvalid], by the error for a
// DPoP proof that is missing, faulty or used.
var ErrInvalidProof = errors.New("invalid DPoP proof")

var (
	errNoToken  = noToken{}
	errBound    = invalid("it is bound to a key, so it must be sent as Authorization: DPoP with a proof")
	errOtherKey = invalid("it is not bound to the key of the DPoP proof")
)

// VerifyRequest returns the claims of the access token in a request's Authorization header.
// A token that is bound to a key must come with a DPoP proof of that key (RFC 9449).
//
// A Verifier accepts each proof once, so call VerifyRequest once for a request.
// It knows nothing of the proofs that other processes have accepted.
func (v *Verifier) VerifyRequest(r *http.Request) (*Claims, error) {
	scheme, token := authorization(r)
	if strings.EqualFold(scheme, "Bearer") {
		return v.Verify(r.Context(), token)
	}
	if !strings.EqualFold(scheme, dpop.Header) {
		return nil, errNoToken
	}
	now := time.Now()
	proof, err := dpop.Check(r.Header.Values(dpop.Header), v.describe(r, token, now))
	if err != nil {
		return nil, invalidProof(err)
	}
	claims, err := v.verify(r.Context(), token)
	if err != nil {
		return nil, err
	}
	if claims.KeyThumbprint != proof.Key {
		return nil, errOtherKey
	}
	// A request that passed Require has used its proof already, and may be checked again further in.
	if outer := FromContext(r.Context()); outer != nil && outer.KeyThumbprint == proof.Key {
		return claims, nil
	}
	if err := v.replays.Use(proof, now); err != nil {
		return nil, invalidProof(err)
	}
	return claims, nil
}

func authorization(r *http.Request) (scheme, token string) {
	scheme, token, _ = strings.Cut(r.Header.Get("Authorization"), " ")
	return scheme, strings.TrimSpace(token)
}

// describe returns what the proof of a request must have been made for.
func (v *Verifier) describe(r *http.Request, token string, now time.Time) dpop.Request {
	described := dpop.Request{Method: r.Method, Origins: []string{v.serviceURL}, URI: r.RequestURI, AccessToken: token, Now: now}
	if v.serviceURL == "" {
		described.Origins = []string{"https://" + r.Host, "http://" + r.Host} // A proxy may have ended TLS.
	}
	// RequestURI is preferred because http.StripPrefix leaves it alone.
	if !strings.HasPrefix(described.URI, "/") {
		described.URI = r.URL.RequestURI()
	}
	return described
}

// proofError is an error that is both ErrInvalid and ErrInvalidProof.
type proofError struct{ cause error }

func invalidProof(cause error) error { return proofError{cause} }

func (e proofError) Error() string { return e.cause.Error() }

func (e proofError) Unwrap() []error { return []error{ErrInvalid, ErrInvalidProof} }

// challenge returns the WWW-Authenticate header for a request that err refuses.
func challenge(r *http.Request, err error) string {
	scheme, _ := authorization(r)
	switch {
	case errors.Is(err, errNoToken):
		return "Bearer"
	case errors.Is(err, ErrInvalidProof):
		return dpop.Challenge(dpop.InvalidProof)
	case errors.Is(err, errBound), strings.EqualFold(scheme, dpop.Header):
		return dpop.Challenge(dpop.InvalidToken)
	}
	return `Bearer error="invalid_token"`
}

// noToken is the ErrInvalid of a request that has none.
type noToken struct{}

func (noToken) Error() string { return "send an access token as Authorization: Bearer" }
func (noToken) Unwrap() error { return ErrInvalid }
