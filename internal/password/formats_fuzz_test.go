package password

import (
	"strings"
	"testing"
)

func FuzzDamagedHashMatchesNoPassword(f *testing.F) {
	f.Add("$argon2id$v=19$m=8,t=1,p=1$c2FsdHNhbHQ$" + strings.Repeat("A", 43))
	f.Add("$argon2id$v=19$m=0,t=0,p=0$$")
	f.Add("$argon2id$v=19$m=4294967295,t=1,p=255$$" + strings.Repeat("A", 22))
	f.Add(strings.Repeat("0", 32) + ":")
	hasher := NewHasher()
	f.Fuzz(func(t *testing.T, hash string) {
		if ok, err := hasher.Verify(t.Context(), "correct horse battery", hash); ok || err != nil {
			t.Errorf("got %t, %v", ok, err)
		}
	})
}
