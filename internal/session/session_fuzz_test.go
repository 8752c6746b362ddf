package session

import (
	"log/slog"
	"net/netip"
	"testing"

	"github.com/google/uuid"
)

func FuzzRefreshTokenHasOneForm(f *testing.F) {
	f.Add("6BA7B810-9DAD-41D1-80B4-00C04FD430C8")
	f.Add("{6ba7b810-9dad-41d1-80b4-00c04fd430c8}")
	f.Fuzz(func(t *testing.T, text string) {
		if token, err := parseRefreshToken(text); err == nil && uuid.MustParse(text).String() != token {
			t.Errorf("%q became %q", text, token)
		}
	})
}

func FuzzAddressIsBareOrDropped(f *testing.F) {
	for _, seed := range []string{"203.0.113.7:51234", "[::ffff:203.0.113.7]:1", "fe80::1%eth0", "unknown"} {
		f.Add(seed)
	}
	e := &Engine{log: slog.New(slog.DiscardHandler)}
	f.Fuzz(func(t *testing.T, text string) {
		got := e.cleanAddress(text)
		if addr, err := netip.ParseAddr(got); got != "" && (err != nil || addr.Zone() != "" || addr.Is4In6()) {
			t.Errorf("%q became %q", text, got)
		}
	})
}
