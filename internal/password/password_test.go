package password

import (
	"context"
	"errors"
	"strings"
	"testing"
)

func TestOnlyThePasswordMatchesItsHash(t *testing.T) {
	h := NewHasher()
	hash, err := h.Hash(t.Context(), "caf\u00e9 au lait")
	if err != nil || Outdated(hash) {
		t.Fatal(hash, err)
	}
	keyless := hash[:strings.LastIndex(hash, "$")+1]
	for _, test := range []struct {
		password, hash string
		want           bool
	}{
		{"cafe\u0301 au lait", hash, true},
		{"cafe au lait", hash, false},
		{"", "", false},
		{"anything", keyless, false},
		{"anything", strings.Replace(hash, "p=1", "p=0", 1), false},
		{"anything", strings.Replace(hash, "m=19456", "m=4000000000", 1), false},
		{"plain text", "plain text", false},
	} {
		if got, err := h.Verify(t.Context(), test.password, test.hash); got != test.want || err != nil {
			t.Errorf("%q against %q: %v, %v", test.password, test.hash, got, err)
		}
	}
}

func TestPastItsQueueTheHasherRefusesAtOnce(t *testing.T) {
	h := &Hasher{workers: make(chan struct{}, 1), queue: make(chan struct{}, 1)}
	err := h.run(t.Context(), func() {
		if _, err := h.Hash(context.Background(), "password"); !errors.Is(err, errBusy) {
			t.Errorf("got %v", err)
		}
	})
	if err != nil {
		t.Fatal(err)
	}
}
