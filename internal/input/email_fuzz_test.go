package input

import (
	"slices"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/value"
)

func FuzzEmailIsSafeInAHeaderAndKeepsItsKeyWhenStored(f *testing.F) {
	for _, seed := range []string{
		" Ada@Example.COM ", "Ada <ada@example.com>", `"a b"@example.com`, "İ@example.com", "a@example.com\r\nBcc: b@example.com",
		"zoe\u0308@mühle.test", "a\u037eb@example.com", "\u200b@example.com", "a@xn--example-.ｃom", "a@\u00ad.com",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		email, err := Email(text)
		if err != nil {
			return
		}
		stored := StoredEmail(email)
		for _, form := range []string{email, stored} {
			if again, _ := Email(form); again != form || !value.Storable(form) || strings.Count(form, "@") != 1 || strings.ContainsAny(form, "\r\n <>,;") {
				t.Errorf("%+q became %+q, and that %+q", text, form, again)
			}
		}
		if !SameEmail(stored, email) || !slices.Contains(EmailSpellings(Trim(email)), stored) {
			t.Errorf("%+q is stored as %+q, where it is not found again", email, stored)
		}
	})
}
