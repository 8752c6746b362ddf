package value

import (
	"strings"
	"testing"
	"unicode"
)

func FuzzDurationIsInRangeAndSurvivesPrinting(f *testing.F) {
	for _, seed := range []string{"90s", " 7 d", "0", "36501d", "9223372036854775807", "-1h", "1.5m"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		d, err := ParseDuration(text)
		if err != nil {
			return
		}
		if again, err := ParseDuration(d.String()); d < 0 || d > maxDuration || again != d {
			t.Errorf("%q is %d ns, which prints as %s and is read back as %s, %v", text, d, d, again, err)
		}
	})
}

func FuzzClipGivesOneShortStorableLine(f *testing.F) {
	f.Add("a\x00b\r\n\xffé😀", uint8(10))
	f.Fuzz(func(t *testing.T, text string, size uint8) {
		if got := Clip(text, int(size)); len(got) > int(size) || !Storable(got) || strings.ContainsFunc(got, unicode.IsControl) {
			t.Errorf("got %q", got)
		}
	})
}
