package dbsc_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/dbsc"
	"github.com/sojourn/sojourn/internal/dpop"
	"github.com/sojourn/sojourn/internal/dpop/dpoptest"
)

func TestProofIsGoodOnlyWithItsKey(t *testing.T) {
	own, other := dpoptest.NewKey(), dpoptest.NewKey()
	registration, err := dbsc.Parse(own.Sign("dbsc+jwt", true, dpoptest.Claims{"jti": "c0"}))
	if err != nil {
		t.Fatal(err)
	}
	publicKey, err := registration.OwnKey()
	if err != nil {
		t.Fatal(err)
	}
	for signer, want := range map[*dpoptest.Key]string{&own: own.Thumbprint(), &other: ""} {
		proof, err := dbsc.Parse(`"` + signer.Sign("dbsc+jwt", false, dpoptest.Claims{"jti": "c1"}) + `"`)
		if err != nil {
			t.Fatal(err)
		}
		if got, _ := proof.Verify(publicKey); got != want || proof.Challenge != "c1" {
			t.Errorf("got the key %q and the challenge %q, want %q and c1", got, proof.Challenge, want)
		}
	}
	for header, want := range map[string]string{
		own.Sign("dpop+jwt", true, dpoptest.Claims{"jti": "c0"}): "typ",
		own.Sign("dbsc+jwt", true, dpoptest.Claims{}):            "jti",
		strings.Repeat("a", dbsc.MaxSize+1):                      "longer",
		"a.b.c":                                                  "not a JWT",
	} {
		if _, err := dbsc.Parse(header); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want an error about %s", err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	key := dpoptest.NewKey()
	f.Add(key.Sign("dbsc+jwt", true, dpoptest.Claims{"jti": "c0"}))
	f.Add(key.Sign("dbsc+jwt", false, dpoptest.Claims{"jti": "c0"}))
	f.Fuzz(func(t *testing.T, header string) {
		proof, err := dbsc.Parse(header)
		if err != nil {
			return
		}
		publicKey, _ := proof.OwnKey()
		if thumbprint, err := proof.Verify(publicKey); proof.Challenge == "" || (err == nil) != dpop.IsThumbprint(thumbprint) {
			t.Errorf("the challenge is %q, and the key %q (%v)", proof.Challenge, thumbprint, err)
		}
	})
}
