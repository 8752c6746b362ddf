package dpop_test

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/rsa"
	"encoding/base64"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/go-jose/go-jose/v4"

	"github.com/sojourn/sojourn/internal/dpop"
	"github.com/sojourn/sojourn/internal/dpop/dpoptest"
)

const address = "https://api.example.com/orders/7"

var (
	now     = time.Unix(1_800_000_000, 0)
	request = dpop.Request{Method: "GET", Origins: []string{"https://api.example.com"}, URI: "/orders/7?page=2", AccessToken: "token", Now: now}
)

func rsaKey(t *testing.T, algorithm jose.SignatureAlgorithm, bits int) dpoptest.Key {
	private, err := rsa.GenerateKey(rand.Reader, bits)
	if err != nil {
		t.Fatal(err)
	}
	return dpoptest.Key{SigningKey: jose.SigningKey{Algorithm: algorithm, Key: private}}
}

func TestAProofIsAcceptedInEachAlgorithmAndSpelling(t *testing.T) {
	_, edwards, _ := ed25519.GenerateKey(nil)
	for _, key := range []dpoptest.Key{dpoptest.NewKey(), rsaKey(t, jose.PS256, 2048), {SigningKey: jose.SigningKey{Algorithm: jose.EdDSA, Key: edwards}}} {
		for _, edit := range []dpoptest.Claims{
			nil, {"htu": "HTTPS://API.example.com:443/orders/%37?other=1#top"}, {"iat": now.Unix() - 60}, {"iat": float64(now.Unix()) + 59.5},
		} {
			proof, err := dpop.Check([]string{key.Proof("GET", address, "token", now, edit)}, request)
			if err != nil || proof.Key != key.Thumbprint() || !dpop.IsThumbprint(proof.Key) {
				t.Errorf("%s with %v: %v, %v", key.Algorithm, edit, proof, err)
			}
		}
	}
}

func TestAFaultyProofIsRefusedWithItsFault(t *testing.T) {
	key := dpoptest.NewKey()
	with := func(claim string, value any) string {
		return key.Proof("GET", address, "token", now, dpoptest.Claims{claim: value})
	}
	good, other := strings.Split(with("jti", "a"), "."), strings.Split(with("jti", "b"), ".")
	unsigned := base64.RawURLEncoding.EncodeToString([]byte(`{"alg":"none","typ":"dpop+jwt"}`)) + "." + good[1] + "."
	shared := dpoptest.Key{SigningKey: jose.SigningKey{Algorithm: jose.HS256, Key: make([]byte, 32)}}
	for proof, want := range map[string]string{
		with("htm", "POST"):                                "htm",
		with("htu", address+"/"):                           "htu",
		with("htu", "http://api.example.com/orders/7"):     "htu",
		with("htu", "https://evil.example/orders/7"):       "htu",
		with("iat", now.Unix()-61):                         "iat",
		with("iat", now.Unix()+61):                         "iat",
		with("iat", "now"):                                 "malformed",
		with("ath", dpop.TokenHash("another")):             "ath",
		with("ath", nil):                                   "ath",
		with("jti", nil):                                   "jti",
		with("jti", strings.Repeat("x", dpop.MaxSize)):     "longer",
		good[0] + "." + good[1] + "." + other[2]:           "signature",
		unsigned:                                           "signed with",
		shared.Sign("dpop+jwt", false, nil):                "signed with",
		key.Sign("JWT", true, nil):                         "typ",
		key.Sign("dpop+jwt", false, nil):                   "public key",
		rsaKey(t, jose.RS256, 1024).Proof("", "", "", now): "bits",
	} {
		if _, err := dpop.Check([]string{proof}, request); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, want one about %q", err, want)
		}
	}
	if _, err := dpop.Check([]string{with("jti", "a"), with("jti", "b")}, request); err == nil {
		t.Error("two proofs were accepted")
	}
}

func TestAProofIsRememberedForAsLongAsItCouldPass(t *testing.T) {
	var replays dpop.Replays
	for second := range 300 { // Whenever a proof arrives within a generation, it must outlast the change.
		at := now.Add(time.Duration(second) * time.Second)
		if err := replays.Use(dpop.Proof{Key: "key", ID: at.String()}, at); err != nil {
			t.Fatal(err)
		}
		oldest := dpop.Proof{Key: "key", ID: at.Add(-time.Duration(min(second, 120)) * time.Second).String()}
		if err := replays.Use(oldest, at); !errors.Is(err, dpop.ErrReplayed) {
			t.Fatalf("at second %d a replay gave %v", second, err)
		}
	}
}

func FuzzCheck(f *testing.F) {
	key := dpoptest.NewKey()
	f.Add(key.Proof("GET", address, "token", now))
	f.Add(key.Sign("dpop+jwt", false, nil))
	f.Add(base64.RawURLEncoding.EncodeToString([]byte(`{"alg":"ES256","typ":{},"jwk":{"kty":"RSA","n":"AA","e":"AA"}}`)) + ".e30.AA")
	f.Fuzz(func(t *testing.T, text string) {
		if proof, err := dpop.Check([]string{text}, request); err == nil && (proof.ID == "" || !dpop.IsThumbprint(proof.Key)) {
			t.Errorf("%q was accepted as %v", text, proof)
		}
	})
}
