// Package risk says how unusual a sign-in is for its user. The answer is advice
// for people and for the audit log: it blocks nobody.
package risk

import (
	"cmp"
	"net/netip"
	"slices"

	"github.com/sojourn/sojourn/internal/value"
)

// The signals that an Assessment can hold.
const (
	NewDevice        = "NEW_DEVICE"
	NewPlatform      = "NEW_PLATFORM"
	NewNetwork       = "NEW_NETWORK"
	NewCountry       = "NEW_COUNTRY"
	ImpossibleTravel = "IMPOSSIBLE_TRAVEL"
)

// HighScore is the lowest score that counts as high. A known laptop taken
// abroad stays below it; an unknown one abroad does not.
const HighScore = 60

const (
	maxScore = 100

	// airlinerSpeed, in km/h, is as fast as a user can travel.
	airlinerSpeed = 1000
	// locationErrorKm is how far off an address is often placed, whatever accuracy the file claims.
	locationErrorKm = 300
)

// Assessment is a score from 0 to 100 and the signals that add up to it.
type Assessment struct {
	Score   int        `json:"score"`
	Signals value.List `json:"signals"`
}

// WriteJSON implements value.Fields.
func (a Assessment) WriteJSON(o *value.Object) {
	o.Int("score", int64(a.Score))
	o.List("signals", a.Signals)
}

// High reports whether the sign-in deserves a look.
func (a Assessment) High() bool { return a.Score >= HighScore }

// SignIn is what is known about one sign-in. Any field may be missing.
type SignIn struct {
	At        value.Time
	Platform  string
	DeviceID  string
	UserAgent string
	IPAddress string
	Place     Place
}

var rules = []struct {
	signal  string
	weight  int
	applies func(next SignIn, earlier []SignIn) bool
}{
	{NewDevice, 30, isNew(deviceOf)},
	{NewPlatform, 10, isNew(func(s SignIn) string { return s.Platform })},
	{NewNetwork, 20, isNew(networkOf)},
	{NewCountry, 30, isNew(func(s SignIn) string { return s.Place.Country })},
	{ImpossibleTravel, 60, isImpossibleTravel},
}

// Assess compares a sign-in with the same user's earlier ones, given in any order.
func Assess(next SignIn, earlier []SignIn) Assessment {
	var found Assessment
	for _, rule := range rules {
		if rule.applies(next, earlier) {
			found.Score = min(found.Score+rule.weight, maxScore)
			found.Signals = append(found.Signals, rule.signal)
		}
	}
	return found
}

// isNew returns a rule that applies when a property differs from all its earlier
// values. The zero value means unknown and is ignored, because adding
// a location file must not make every user's country new.
func isNew[T comparable](property func(SignIn) T) func(SignIn, []SignIn) bool {
	return func(next SignIn, earlier []SignIn) bool {
		var unknown T
		now, differs := property(next), false
		if now == unknown {
			return false
		}
		for _, past := range earlier {
			before := property(past)
			if before == now {
				return false
			}
			differs = differs || before != unknown
		}
		return differs
	}
}

// deviceOf tells devices apart by their id, or else by browser and system, which
// survive an update. Sending neither counts as a device too, so that it cannot hide a new one.
func deviceOf(s SignIn) string {
	if s.DeviceID != "" {
		return "id " + s.DeviceID
	}
	return "agent " + ParseDevice(s.UserAgent, "").String()
}

// networkOf widens an address to the block within which providers move their customers.
func networkOf(s SignIn) netip.Prefix {
	addr, err := netip.ParseAddr(s.IPAddress)
	if err != nil {
		return netip.Prefix{}
	}
	bits := 48
	if addr = addr.Unmap(); addr.Is4() {
		bits = 24
	}
	return netip.PrefixFrom(addr, bits).Masked()
}

// isImpossibleTravel reports whether even a plane could not have brought the user
// here from their last sign-in with known coordinates.
func isImpossibleTravel(next SignIn, earlier []SignIn) bool {
	if !next.Place.hasCoordinates() {
		return false
	}
	located := slices.DeleteFunc(slices.Clone(earlier), func(s SignIn) bool { return !s.Place.hasCoordinates() })
	if len(located) == 0 {
		return false
	}
	last := slices.MaxFunc(located, func(a, b SignIn) int { return cmp.Compare(a.At, b.At) })
	km := next.Place.minDistance(last.Place)
	return km > locationErrorKm && km > airlinerSpeed*next.At.Sub(last.At).Std().Abs().Hours()
}
