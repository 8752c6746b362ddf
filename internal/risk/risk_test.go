package risk

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/risk/risktest"
	"github.com/sojourn/sojourn/internal/value"
)

const (
	chromeOnMac    = "Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/140.0.0.0 Safari/537.36"
	firefoxOnLinux = "Mozilla/5.0 (X11; Linux x86_64; rv:142.0) Gecko/20100101 Firefox/142.0"
)

func openGeoIP(t *testing.T, path string) *GeoIP {
	t.Helper()
	geoIP, err := OpenGeoIP(path)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { geoIP.Close() })
	return geoIP
}

func TestSignalsCompareASignInWithEarlierOnes(t *testing.T) {
	geoIP := openGeoIP(t, risktest.WriteGeoIP(t))
	web := func(minute int, agent, ip string) SignIn {
		at := value.Time(1).Add(value.Duration(minute) * value.Minute)
		return SignIn{At: at, Platform: "web", UserAgent: agent, IPAddress: ip, Place: geoIP.Locate(ip)}
	}
	app := func(device, ip string) SignIn {
		return SignIn{At: 1, Platform: "ios", DeviceID: device, UserAgent: "Acme/3", IPAddress: ip}
	}
	const day = 24 * 60
	home := []SignIn{web(0, chromeOnMac, risktest.Berlin)}

	for _, c := range []struct {
		name    string
		earlier []SignIn
		next    SignIn
		signals []string
		score   int
	}{
		{"a first sign-in", nil, home[0], nil, 0},
		{"the same again", home, web(1, chromeOnMac, risktest.Berlin), nil, 0},
		{"a browser update", home, web(1, strings.Replace(chromeOnMac, "140", "141", 1), risktest.Berlin), nil, 0},
		{"the next town, at once", home, web(0, chromeOnMac, risktest.Potsdam), nil, 0},
		{"an IPv4 address in IPv6 form", home, web(1, chromeOnMac, "::ffff:"+risktest.Berlin), nil, 0},
		{"no address", home, web(1, chromeOnMac, ""), nil, 0},
		{"another browser", home, web(1, firefoxOnLinux, risktest.Berlin), []string{NewDevice}, 30},
		{"a client that hides its agent", home, web(1, "", risktest.Berlin), []string{NewDevice}, 30},
		{"another phone with the same app", []SignIn{app("a", "")}, app("b", ""), []string{NewDevice}, 30},
		{"the same IPv6 site", []SignIn{app("a", "2001:db8:1:1::1")}, app("a", "2001:db8:1:2::1"), nil, 0},
		{"nothing familiar", home, app("a", "10.0.0.1"), []string{NewDevice, NewPlatform, NewNetwork}, 60},
		{"a flight to Paris", home, web(120, chromeOnMac, risktest.Paris), []string{NewNetwork, NewCountry}, 50},
		{"Paris in ten minutes", home, web(10, chromeOnMac, risktest.Paris), []string{NewNetwork, NewCountry, ImpossibleTravel}, 100},
		{"a country without coordinates", home, web(1, chromeOnMac, risktest.Brazil), []string{NewNetwork, NewCountry}, 50},
		{"earlier ones without a place", []SignIn{web(0, chromeOnMac, "")}, web(1, chromeOnMac, risktest.Sydney), nil, 0},
		{
			"home again too soon, past a sign-in without a place",
			[]SignIn{web(day+1, chromeOnMac, ""), home[0], web(day, chromeOnMac, risktest.Sydney)},
			web(day+60, chromeOnMac, risktest.Berlin), []string{ImpossibleTravel}, 60,
		},
	} {
		t.Run(c.name, func(t *testing.T) {
			got := Assess(c.next, c.earlier)
			if !slices.Equal(got.Signals, c.signals) || got.Score != c.score || got.High() != (c.score >= 60) {
				t.Errorf("got %+v, want %d for %v", got, c.score, c.signals)
			}
		})
	}
}

func TestVagueCoordinatesAreNotTravel(t *testing.T) {
	berlin := SignIn{At: 1, Place: Place{Latitude: 52.52, Longitude: 13.405, Accuracy: 20}}
	nearParis := SignIn{At: 2, Place: Place{Latitude: 48.857, Longitude: 2.352, Accuracy: 1000}}
	if got := Assess(nearParis, []SignIn{berlin}); got.Score != 0 {
		t.Errorf("got %+v", got)
	}
}

func TestGeoIPPlacesTheAddressesItKnows(t *testing.T) {
	geoIP := openGeoIP(t, risktest.WriteGeoIP(t))
	for ip, want := range map[string]Place{
		risktest.Berlin: {"DE", "Berlin", 52.52, 13.405, 20},
		risktest.Tokyo:  {"JP", "Tokyo", 35.68, 139.69, 20},
		risktest.Brazil: {Country: "BR"},
		"10.0.0.1":      {},
		"not an ip":     {},
	} {
		got := geoIP.Locate(ip)
		if got != want {
			t.Errorf("Locate(%q) = %+v, want %+v", ip, got, want)
		}
		stored, _ := got.Value()
		var read Place
		if err := read.Scan(stored); err != nil || read != want || (stored == nil) != (want == Place{}) {
			t.Errorf("%+v is stored as %v and read as %+v, %v", want, stored, read, err)
		}
	}
	if got := (*GeoIP)(nil).Locate(risktest.Berlin); got != (Place{}) {
		t.Errorf("a nil geoIP knows %+v", got)
	}
}

func TestOverwritingTheFileInUseLosesOnlyThePlace(t *testing.T) {
	path := risktest.WriteGeoIP(t)
	geoIP := openGeoIP(t, path)
	if err := os.Truncate(path, 0); err != nil {
		t.Skip("this system protects a mapped file:", err)
	}
	if got := geoIP.Locate(risktest.Berlin); got != (Place{}) {
		t.Errorf("got %+v", got)
	}
}

func TestAnotherKindOfFileIsRefusedByName(t *testing.T) {
	path := filepath.Join(t.TempDir(), "city.csv")
	if err := os.WriteFile(path, []byte("network,city\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	if _, err := OpenGeoIP(path); err == nil || !strings.Contains(err.Error(), path) {
		t.Errorf("got %v", err)
	}
}

func TestDevicesAreNamedInPlainWords(t *testing.T) {
	const webKit = " AppleWebKit/537.36 (KHTML, like Gecko) "
	for _, c := range []struct{ agent, platform, want string }{
		{chromeOnMac, "web", "Chrome on macOS"},
		{firefoxOnLinux, "web", "Firefox on Linux"},
		{"Mozilla/5.0 (Windows NT 10.0; Win64; x64)" + webKit + "Chrome/140.0 Safari/537.36 Edg/140.0", "web", "Edge on Windows"},
		{"Mozilla/5.0 (iPhone; CPU iPhone OS 18_0 like Mac OS X)" + webKit + "Version/18.0 Mobile/15E148 Safari/604.1", "web", "Safari on iPhone"},
		{"Mozilla/5.0 (iPad; CPU OS 18_0 like Mac OS X)" + webKit + "CriOS/140.0 Mobile/15E148 Safari/604.1", "web", "Chrome on iPad"},
		{"Mozilla/5.0 (Linux; Android 15; K)" + webKit + "SamsungBrowser/28.0 Chrome/130.0 Mobile Safari/537.36", "web", "Samsung Internet on Android"},
		{"Acme/3.2 CFNetwork/1490.0.4 Darwin/23.2.0", "ios", "Acme on iOS"},
		{"okhttp/4.12.0", "web", "App on Android"},
		{"okhttp/4.12.0", "mobile", "App on Android"},
		{"Expo/1 CFNetwork/1568 Darwin/24.0.0", "other", "Expo on iOS"},
		{"Acme/3.2 CFNetwork/1568 Darwin/24.0.0", "desktop", "Acme on a computer"},
		{"curl/8.5.0", "other", "curl"},
		{"", "android", "App on Android"},
		{"", "other", "Unknown device"},
		{strings.Repeat("é", 4000), "", strings.Repeat("é", 20)},
	} {
		if got := ParseDevice(c.agent, c.platform).String(); got != c.want {
			t.Errorf("%.60q on %q is %q, want %q", c.agent, c.platform, got, c.want)
		}
	}
}
