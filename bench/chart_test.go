package bench

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// chart draws the rates of get-session as bars. It has a background of its own, to read on light and dark pages.
func chart(rows []*row) []byte {
	const left, longest, top, pitch = 300, 380, 48, 30
	bars := slices.DeleteFunc(slices.Clone(rows), func(r *row) bool {
		return strings.HasPrefix(r.name, "sojourn") && !strings.HasPrefix(r.name, ourCheck)
	})
	slices.SortFunc(bars, func(a, b *row) int { return cmp.Compare(b.median().rate, a.median().rate) })

	var svg bytes.Buffer
	fmt.Fprintf(&svg, `<svg xmlns="http://www.w3.org/2000/svg" width="760" height="%d" font-family="system-ui, sans-serif" font-size="13" fill="#1f2430">
<rect width="100%%" height="100%%" rx="8" fill="#fff"/>
<text x="16" y="28" font-size="15" font-weight="600">Session checks a second</text>
`, top+pitch*len(bars)+10)
	for i, r := range bars {
		label, colour := strings.Replace(r.name, " get-session", "", 1), "#9aa3b2"
		if r.name == "floor" {
			label, colour = "net/http with a fixed reply", "#d5d9e0"
		} else if strings.HasPrefix(r.name, ourCheck) {
			colour = "#4f46e5"
		}
		y, rate := top+pitch*i, r.median().rate
		width := longest * rate / bars[0].median().rate
		fmt.Fprintf(&svg, `<text x="%d" y="%d" text-anchor="end">%s</text><rect x="%d" y="%d" width="%.1f" height="20" rx="2" fill="%s"/><text x="%.1f" y="%d">%.0f</text>`+"\n",
			left-10, y+15, label, left, y, width, colour, left+width+8, y+15, rate)
	}
	return append(svg.Bytes(), "</svg>\n"...)
}
