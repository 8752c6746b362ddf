package brand

import (
	"math"
	"testing"
)

func TestContrastIsWCAGs(t *testing.T) {
	grey, _ := ParseColor("#777")
	if got := Contrast(grey, White); math.Abs(got-4.48) > 0.01 || math.Round(Contrast(Black, White)) != 21 {
		t.Errorf("#777 on white has a contrast of %v", got)
	}
}

func TestTextIsReadableWithAnyColor(t *testing.T) {
	for i := range 16 * 16 * 16 {
		c := Color{uint8(i>>8) * 17, uint8(i>>4&15) * 17, uint8(i&15) * 17}
		if Contrast(c, c.TextColor()) < minButtonContrast {
			t.Fatalf("a button in %s is not readable", c)
		}
		for _, background := range []Color{White.Mix(c, 0.1), Black.Mix(c, 0.25)} {
			if Contrast(c.ReadableOn(background), background) < minContrast {
				t.Fatalf("a link in %s is not readable on %s", c, background)
			}
		}
	}
}
