package brand

import (
	"encoding/hex"
	"fmt"
	"math"
	"strings"
)

// Color is red, green and blue.
type Color [3]uint8

// The two colors that text on a button can have.
var (
	Black = Color{0, 0, 0}
	White = Color{255, 255, 255}
)

const (
	// minContrast is what WCAG 2 asks of normal text at level AA.
	minContrast = 4.5
	// minButtonContrast is its bound for large text. With the stricter one, most blues and reds
	// would get black labels, which have the higher ratio there but are harder to read.
	minButtonContrast = 3
)

// ParseColor reads "#0a7cff" or "#07f". The # is optional.
func ParseColor(text string) (Color, error) {
	digits := strings.TrimPrefix(strings.TrimSpace(text), "#")
	if len(digits) == 3 {
		digits = string([]byte{digits[0], digits[0], digits[1], digits[1], digits[2], digits[2]})
	}
	channels, err := hex.DecodeString(digits)
	if err != nil || len(channels) != 3 {
		return Color{}, fmt.Errorf(`must be a hex color in quotes, such as "#0a7cff", not %.40q`, text)
	}
	return Color(channels), nil
}

// String returns the color as CSS writes it.
func (c Color) String() string { return "#" + hex.EncodeToString(c[:]) }

// Mix returns c with a share, from 0 to 1, of other.
func (c Color) Mix(other Color, share float64) Color {
	for i := range c {
		c[i] = uint8(math.Round(float64(c[i])*(1-share) + float64(other[i])*share))
	}
	return c
}

// TextColor returns the color for the label of a button in c: white if that is readable, or else black.
func (c Color) TextColor() Color {
	if Contrast(c, White) >= minButtonContrast {
		return White
	}
	return Black
}

// ReadableOn returns c, made as much darker or lighter as text needs on that background.
func (c Color) ReadableOn(background Color) Color {
	const steps = 50
	for step := range steps {
		if mixed := c.Mix(background.TextColor(), float64(step)/steps); Contrast(mixed, background) >= minContrast {
			return mixed
		}
	}
	return background.TextColor()
}

// Contrast returns the contrast ratio of WCAG 2, from 1 to 21.
func Contrast(a, b Color) float64 {
	x, y := a.luminance()+0.05, b.luminance()+0.05
	return max(x, y) / min(x, y)
}

func (c Color) luminance() float64 {
	linear := func(channel uint8) float64 {
		v := float64(channel) / 255
		if v <= 0.04045 {
			return v / 12.92
		}
		return math.Pow((v+0.055)/1.055, 2.4)
	}
	return 0.2126*linear(c[0]) + 0.7152*linear(c[1]) + 0.0722*linear(c[2])
}
