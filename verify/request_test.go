package verify_test

import (
	"errors"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/go-jose/go-jose/v4"

	"github.com/sojourn/sojourn/internal/dpop/dpoptest"
	"github.com/sojourn/sojourn/verify"
)

func TestABoundTokenNeedsANewProofOfItsKeyForThisRequest(t *testing.T) {
	const orders = "https://api.example.com/orders"
	i, v := setUp()
	key, now := dpoptest.NewKey(), time.Now()
	token := sign(i.publish(jose.EdDSA), map[string]any{"cnf": map[string]string{"jkt": key.Thumbprint()}})
	checkedAgain := v.Require(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		if _, err := v.VerifyRequest(r); err != nil {
			t.Errorf("a second check behind Require: %v", err)
		}
	}))
	request := func(scheme, proof string) *http.Request {
		r := httptest.NewRequest(http.MethodGet, orders, nil)
		r.Header.Set("Authorization", scheme+" "+token)
		if proof != "" {
			r.Header.Set("DPoP", proof)
		}
		return r
	}
	good := key.Proof(http.MethodGet, orders, token, now)
	for _, c := range []struct{ name, scheme, proof, refusal string }{
		{"a good proof", "DPoP", good, ""},
		{"the same proof again", "DPoP", good, "invalid_dpop_proof"},
		{"no proof", "DPoP", "", "invalid_dpop_proof"},
		{"another URL", "DPoP", key.Proof(http.MethodGet, orders+"/7", token, now), "invalid_dpop_proof"},
		{"another key", "DPoP", dpoptest.NewKey().Proof(http.MethodGet, orders, token, now), "invalid_token"},
		{"as a bearer token", "Bearer", key.Proof(http.MethodGet, orders, token, now), "invalid_token"},
	} {
		w := httptest.NewRecorder()
		checkedAgain.ServeHTTP(w, request(c.scheme, c.proof))
		if challenge := w.Header().Get("WWW-Authenticate"); (w.Code == http.StatusOK) != (c.refusal == "") || !strings.Contains(challenge, c.refusal) {
			t.Errorf("%s: got %d with %q, want %q", c.name, w.Code, challenge, c.refusal)
		}
	}
	if _, err := v.VerifyRequest(request("DPoP", good)); !errors.Is(err, verify.ErrInvalid) || !errors.Is(err, verify.ErrInvalidProof) {
		t.Errorf("a used proof gives %v", err)
	}
}
