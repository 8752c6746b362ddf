package secret

import (
	"bytes"
	"testing"
)

func TestSignatureIsBetterAuths(t *testing.T) {
	const (
		secret = "0123456789abcdef0123456789abcdefXYZ"
		token  = "1O7iXjWSYNQRTSIvoZj8e6qOSIbXN2eS"
		signed = token + ".66mKx/vBMCiwNSNXEZVApy7YIRNzrFk8rp12KzllIZs="
	)
	if got := NewKeyring(secret, "").Current().Sign(token); got != signed {
		t.Errorf("signed %q", got)
	}
	rotated := NewKeyring("another", secret)
	if got, ok := rotated.Verify(signed); !ok || got != token {
		t.Errorf("under the previous secret: %q, %v", got, ok)
	}
	for _, forged := range []string{"", ".", token, token + ".", "x" + signed, signed[:len(signed)-1], NewKeyring("third", "").Current().Sign(token)} {
		if _, ok := rotated.Verify(forged); ok {
			t.Errorf("accepted %q", forged)
		}
	}
}

func TestSealedDataNeedsItsKeyAndLabel(t *testing.T) {
	ring := NewKeyring("one", "")
	sealed := ring.Current().Seal("label", []byte("data"))
	data, ok := NewKeyring("two", "one").Open("label", sealed)
	_, otherLabel := ring.Open("other", sealed)
	_, otherKey := NewKeyring("two", "").Open("label", sealed)
	if !ok || string(data) != "data" || otherLabel || otherKey {
		t.Errorf("opened %q %v; other label %v, other key %v", data, ok, otherLabel, otherKey)
	}
}

func TestDeriveKeepsItsPartsApart(t *testing.T) {
	key := NewKeyring("one", "").Current()
	if bytes.Equal(key.Derive("ab", "c"), key.Derive("a", "bc")) {
		t.Error("two lists of parts gave one result")
	}
}
