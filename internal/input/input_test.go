package input

import (
	"slices"
	"testing"
)

func TestSpellingsOfOneAddressShareAKey(t *testing.T) {
	for key, spellings := range map[string][]string{
		"ada@xn--mhle-0ra.test": {"ada@mühle.test", "Ada@MÜHLE.test", "ada@mu\u0308hle.test", "ADA@XN--MHLE-0RA.TEST", "ada@mühle。test"},
		"rené@example.com":      {"rené@example.com", "rene\u0301@example.com", "RENÉ@example.com"},
		"ada@example.com":       {" ada@example.com\u00a0", "\u202aada@example.com\u202c", "ada@example.com\u200b", "ada@ｅｘａｍｐｌｅ.com"},
	} {
		for _, spelling := range spellings {
			email, err := Email(spelling)
			if got := EmailKey(email); got != key || err != nil {
				t.Errorf("%+q has the key %+q, %v", spelling, got, err)
			}
		}
	}
}

func TestDifferentAddressesStayDifferent(t *testing.T) {
	for _, pair := range [][2]string{
		{"ada@straße.de", "ada@strasse.de"}, {"ada@mühle.test", "ada@muhle.test"}, {"rené@example.com", "rene@example.com"},
		{"a.da@gmail.com", "ada@gmail.com"}, {"ada+shop@example.com", "ada@example.com"}, {"ａda@example.com", "ada@example.com"},
		{"ada@xn--example-.com", "ada@example.com"},
	} {
		if SameEmail(pair[0], pair[1]) {
			t.Errorf("%q and %q count as one", pair[0], pair[1])
		}
	}
}

func TestANewAddressIsStoredInTheScriptItWasTypedIn(t *testing.T) {
	for email, want := range map[string]string{
		"ada@mu\u0308hle.test": "ada@mühle.test", "ada@xn--mhle-0ra.test": "ada@xn--mhle-0ra.test",
		"rene\u0301@example.com": "rené@example.com", "ada@ｅxample.com\u200b": "ada@example.com", "ada@my_höst.test": "ada@my_höst.test",
	} {
		if got := StoredEmail(email); got != want {
			t.Errorf("%+q is stored as %+q, want %+q", email, got, want)
		}
	}
}

func TestCodesLoseTheirSeparators(t *testing.T) {
	for _, typed := range []string{"123456", "123 456", "123-456", " 123\u00a0456\n", "123–456", "\u200e123456", "１２３４５６", "١٢٣٤٥٦", "۱۲۳۴۵۶"} {
		if got := Code(typed); got != "123456" {
			t.Errorf("%+q became %+q", typed, got)
		}
	}
}

func TestOnlyUUIDsLoseTheirCase(t *testing.T) {
	for typed, want := range map[string]string{
		" 0195A1F2-7C3B-7D4E-8F90-ABCDEF012345\n": "0195a1f2-7c3b-7d4e-8f90-abcdef012345",
		"Kq3ZbX0aTn9LmP2sVw8YcD4eFg6HjR1u":        "Kq3ZbX0aTn9LmP2sVw8YcD4eFg6HjR1u",
		"0195A1F27C3B7D4E8F90ABCDEF012345":        "0195A1F27C3B7D4E8F90ABCDEF012345",
	} {
		if got := ID(typed); got != want {
			t.Errorf("%q became %q", typed, got)
		}
	}
}

func TestASCIISearchTextIsOneTerm(t *testing.T) {
	if got := SearchTerms(" Ada@Example.com "); !slices.Equal(got, []string{"ada@example.com"}) {
		t.Errorf("got %q", got)
	}
}
