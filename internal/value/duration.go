package value

import (
	"encoding/json"
	"fmt"
	"strconv"
	"strings"
	"time"
)

// Duration is a length of time, written as 90s, 15m, 24h, 7d or a number of seconds.
type Duration time.Duration

// The units of a Duration.
const (
	Second = Duration(time.Second)
	Minute = 60 * Second
	Hour   = 60 * Minute
	Day    = 24 * Hour

	// maxDuration keeps every expiry clear of overflow.
	maxDuration = 36500 * Day
)

var units = []struct {
	suffix string
	size   Duration
}{{"d", Day}, {"h", Hour}, {"m", Minute}, {"s", Second}}

// ParseDuration reads a whole number with an optional unit. It accepts zero,
// which only some settings allow.
func ParseDuration(text string) (Duration, error) {
	digits, size := strings.TrimSpace(text), Second
	for _, unit := range units {
		if rest, ok := strings.CutSuffix(digits, unit.suffix); ok {
			digits, size = strings.TrimSpace(rest), unit.size
			break
		}
	}
	count, err := strconv.ParseUint(WholeText(digits), 10, 63)
	if err != nil {
		return 0, fmt.Errorf("%.40q is not a duration: write 90s, 15m, 24h, 7d or a whole number of seconds", text)
	}
	if Duration(count) > maxDuration/size {
		return 0, fmt.Errorf("%q is longer than %s", text, maxDuration)
	}
	return Duration(count) * size, nil
}

// Std returns d as a time.Duration.
func (d Duration) Std() time.Duration { return time.Duration(d) }

// Seconds returns d in seconds, rounded up.
func (d Duration) Seconds() int { return int((d + Second - 1) / Second) }

// String uses the largest unit that divides d.
func (d Duration) String() string {
	for _, unit := range units {
		if d != 0 && d%unit.size == 0 {
			return strconv.FormatInt(int64(d/unit.size), 10) + unit.suffix
		}
	}
	return strconv.Itoa(d.Seconds()) + "s"
}

// MarshalJSON writes a number of seconds.
func (d Duration) MarshalJSON() ([]byte, error) { return json.Marshal(d.Std().Seconds()) }

// UnmarshalJSON reads a number of seconds or a string with a unit.
func (d *Duration) UnmarshalJSON(data []byte) error {
	return d.UnmarshalText([]byte(strings.Trim(string(WholeJSON(data)), `"`)))
}

// UnmarshalText implements encoding.TextUnmarshaler.
func (d *Duration) UnmarshalText(text []byte) (err error) {
	*d, err = ParseDuration(string(text))
	return err
}
