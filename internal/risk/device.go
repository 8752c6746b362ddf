package risk

import (
	"cmp"
	"strings"

	"github.com/sojourn/sojourn/internal/value"
)

// Device is what a client says about itself, without version numbers.
//
// A few short tables replace a user-agent library. They are enough to name a
// device, and a library's index would be the largest thing in an idle server.
type Device struct {
	Program string // a browser, or an app's own name
	System  string
}

// signature is a part of a User-Agent header that identifies a browser or a system. The first
// match wins, as each browser also claims to be the ones it descends from.
type signature struct{ text, name string }

var browsers = []signature{
	{"Edg/", "Edge"}, {"EdgA/", "Edge"}, {"EdgiOS/", "Edge"}, {"Edge/", "Edge"},
	{"OPR/", "Opera"}, {"OPT/", "Opera"},
	{"SamsungBrowser/", "Samsung Internet"},
	{"Vivaldi/", "Vivaldi"},
	{"YaBrowser/", "Yandex Browser"},
	{"DuckDuckGo/", "DuckDuckGo"}, {"Ddg/", "DuckDuckGo"},
	{"Electron/", "Desktop app"},
	{"Firefox/", "Firefox"}, {"FxiOS/", "Firefox"},
	{"Chrome/", "Chrome"}, {"CriOS/", "Chrome"},
	{"Safari/", "Safari"},
	{"Mozilla/", "Browser"},
	{"okhttp/", "App"}, {"Dalvik/", "App"}, // Android's libraries name themselves, not the app.
}

var systems = []signature{
	{"iPhone", "iPhone"},
	{"iPad", "iPad"},
	{"Android", "Android"},
	{"Windows", "Windows"},
	{"CrOS", "ChromeOS"},
	{"Macintosh", "macOS"}, {"macOS", "macOS"},
	{"iOS", "iOS"},
	{"FreeBSD", "FreeBSD"},
	{"Linux", "Linux"},
}

// librarySystems knows a system by the HTTP library that its apps use. It is a
// guess, so a platform that the sign-in named comes first.
var librarySystems = []signature{
	{"okhttp/", "Android"},
	{"CFNetwork/", "iOS"},
}

// platformSystems fills in for apps, whose headers seldom name a system.
var platformSystems = map[string]string{"ios": "iOS", "android": "Android", "mobile": "a phone", "desktop": "a computer"}

// ParseDevice reads a User-Agent header and the platform that the sign-in named.
func ParseDevice(userAgent, platform string) Device {
	system := firstMatch(systems, userAgent)
	if system == "" && (platform == "mobile" || platformSystems[platform] == "") {
		system = firstMatch(librarySystems, userAgent)
	}
	return Device{
		Program: cmp.Or(firstMatch(browsers, userAgent), productName(userAgent)),
		System:  cmp.Or(system, platformSystems[platform]),
	}
}

// String describes the device in plain words, such as "Chrome on macOS".
func (d Device) String() string {
	if d.System == "" {
		return cmp.Or(d.Program, "Unknown device")
	}
	return cmp.Or(d.Program, "App") + " on " + d.System
}

// Handheld reports whether the device is a phone or a tablet.
func (d Device) Handheld() bool {
	switch d.System {
	case "iPhone", "iPad", "iOS", "Android", platformSystems["mobile"]:
		return true
	}
	return false
}

func firstMatch(signatures []signature, userAgent string) string {
	for _, m := range signatures {
		if strings.Contains(userAgent, m.text) {
			return m.name
		}
	}
	return ""
}

// productName returns the "curl" of "curl/8.5.0".
func productName(userAgent string) string {
	if end := strings.IndexAny(userAgent, "/("); end >= 0 {
		userAgent = userAgent[:end]
	}
	return strings.TrimSpace(value.Clip(userAgent, 40))
}
