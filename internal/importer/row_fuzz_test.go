package importer

import (
	"strconv"
	"testing"
	"time"
)

func FuzzTimeIsTheSameInEveryNotation(f *testing.F) {
	for _, seed := range []string{"2030-01-02 03:04:05.678+02", "2030-01-02T03:04:05", "1900000000", "1900000000123", "NaN", "1e400"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		at, ok := parseTime(text)
		if at = at.UTC(); !ok || at.Year() < 1974 || at.Year() > 9999 {
			return
		}
		for _, notation := range []string{at.Format(time.RFC3339Nano), strconv.FormatInt(at.UnixMilli(), 10)} {
			if again, ok := parseTime(notation); !ok || again.UnixMilli() != at.UnixMilli() {
				t.Errorf("%q is %s, but %q is %s", text, at, notation, again)
			}
		}
	})
}
