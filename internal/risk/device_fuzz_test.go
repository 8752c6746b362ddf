package risk

import (
	"testing"

	"github.com/sojourn/sojourn/internal/fault"
)

func FuzzDeviceIsOneShortLine(f *testing.F) {
	f.Add("Mozilla/5.0 (iPhone) CriOS/1", "web")
	f.Add("\xffApp\r\n(1)", "ios")
	f.Fuzz(func(t *testing.T, userAgent, platform string) {
		if name := ParseDevice(userAgent, platform).String(); name == "" || fault.Line("name", name, 64) != nil {
			t.Errorf("got %q", name)
		}
	})
}
