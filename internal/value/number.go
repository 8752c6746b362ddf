package value

import (
	"math"
	"regexp"
	"strconv"
)

var jsonFloat = regexp.MustCompile(`^-?\d+(\.\d+)?([eE][-+]?\d+)?$`)

// WholeJSON rewrites a JSON number such as 1200.0 or 1.2e3 as 1200, which is the
// only form that encoding/json reads into an integer. Python and Dart write whole
// numbers that way after any division. Any other JSON is returned as it is.
func WholeJSON(data []byte) []byte {
	if !jsonFloat.Match(data) {
		return data
	}
	number, err := strconv.ParseFloat(string(data), 64)
	if err != nil || number != math.Trunc(number) || math.Abs(number) >= 1<<53 {
		return data
	}
	return strconv.AppendInt(nil, int64(number), 10)
}

// Three zeros are left alone, because 1.000 is a thousand in much of the world.
var zeroFraction = regexp.MustCompile(`^(\d+)\.00?$`)

// WholeText drops the fraction of a typed number such as 1200.0.
func WholeText(text string) string { return zeroFraction.ReplaceAllString(text, "$1") }
