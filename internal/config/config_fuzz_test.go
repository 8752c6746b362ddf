package config

import (
	"maps"
	"strings"
	"testing"
	"unicode/utf8"
)

func FuzzTextIsDecodedToPlainLines(f *testing.F) {
	for _, save := range savedAs {
		f.Add([]byte(save("a\né\n")))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if text, err := decodeText(data); err == nil && (!utf8.ValidString(text) || strings.ContainsAny(text, "\r\x00")) {
			t.Errorf("decoded to %q", text)
		}
	})
}

func FuzzDotenvGivesBackAQuotedValue(f *testing.F) {
	f.Add("A=1\nexport B = \"x\\n${A}\" # note\nC='$A'\nD=`\n`", `pa$$ #"word`)
	unset := func(string) (string, bool) { return "", false }
	f.Fuzz(func(t *testing.T, before, secret string) {
		want, err := parseDotenv(before, unset)
		if err != nil || strings.Contains(secret, "'") {
			return
		}
		want["SECRET"] = secret
		if got, err := parseDotenv(before+"\nSECRET='"+secret+"'\n", unset); !maps.Equal(got, want) {
			t.Errorf("got %q, %v, want %q", got, err, want)
		}
	})
}

func FuzzAddressesHaveOneForm(f *testing.F) {
	for _, seed := range []string{"HTTPS://*.Example.com:443/", "myapp://", "http://[::1]:80", "10.1.2.3/8", "::ffff:10.0.0.1", ".Example.com."} {
		f.Add(seed)
	}
	network := func(text string) (string, error) {
		prefix, err := parseNetwork(text)
		return prefix.String(), err
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, parse := range []func(string) (string, error){parseOrigin, parseDomain, network} {
			if once, err := parse(text); err == nil {
				if twice, err := parse(once); twice != once {
					t.Errorf("%q became %q, and that %q, %v", text, once, twice, err)
				}
			}
		}
	})
}
