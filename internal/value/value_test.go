package value

import (
	"encoding/json"
	"testing"
	"time"
)

func TestDurationsAreWholeNumbersWithAUnit(t *testing.T) {
	for text, want := range map[string]Duration{"90s": 90 * Second, "15m": 15 * Minute, "24h": Day, "7d": 7 * Day, "600": 10 * Minute, " 0 ": 0} {
		got, err := ParseDuration(text)
		if again, _ := ParseDuration(got.String()); got != want || again != want || err != nil {
			t.Errorf("%q: %v, %v", text, got, err)
		}
	}
	for _, text := range []string{"", "d", "-1s", "+1s", "1.5h", "500ms", "1h30m", "7w", "1e3", "99999999999d", "9999999999999999999999"} {
		if got, err := ParseDuration(text); err == nil {
			t.Errorf("%q was read as %v", text, got)
		}
	}
}

func TestAWholeNumberMayHaveAZeroFraction(t *testing.T) {
	for _, text := range []string{`1200.0`, `1200.000`, `1.2e3`, `"1200.0"`, `"20.0m"`} {
		var got Duration
		if err := json.Unmarshal([]byte(text), &got); got != 1200*Second || err != nil {
			t.Errorf("%s: %v, %v", text, got, err)
		}
	}
	for _, text := range []string{`1200.5`, `"1.000"`, `1e400`, `-1.0`} {
		if json.Unmarshal([]byte(text), new(Duration)) == nil {
			t.Errorf("%s was accepted", text)
		}
	}
}

func TestTimesHaveExactlyThreeFractionalDigits(t *testing.T) {
	at := time.Date(2026, 1, 2, 3, 4, 5, 0, time.FixedZone("", 3600))
	got, err := json.Marshal([]Time{TimeOf(at), TimeOf(at.Add(999_999_999)), 0})
	if string(got) != `["2026-01-02T02:04:05.000Z","2026-01-02T02:04:05.999Z",null]` {
		t.Errorf("%s, %v", got, err)
	}
}
