package user

import (
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/value"
)

func FuzzEmailHasOneFormThatIsSafeInAHeader(f *testing.F) {
	for _, seed := range []string{" Ada@Example.COM ", "Ada <ada@example.com>", `"a b"@example.com`, "İ@example.com", "a@example.com\r\nBcc: b@example.com"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		email, err := ParseEmail(text)
		if err != nil {
			return
		}
		if again, _ := ParseEmail(email); again != email || !value.Storable(email) || strings.Count(email, "@") != 1 || strings.ContainsAny(email, "\r\n <>,;") {
			t.Errorf("%q became %q, and that %q", text, email, again)
		}
	})
}
