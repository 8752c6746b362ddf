package pages

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/risk"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
)

// How the pages put codes, times and numbers in plain words.

// ending is why a session ended.
type ending struct {
	Label  string // in a list
	Notice string // to whoever held the session
	Alarm  bool
}

var endings = map[session.Reason]ending{
	session.UserLogout:         {Label: "Signed out", Notice: "You have signed out."},
	session.ManualRevoke:       {Label: "Revoked", Notice: "Your session was ended from another device or by an admin."},
	session.OverLimit:          {Label: "Over the device limit", Notice: "You were signed out to make room for a sign-in on another device."},
	session.SameDevice:         {Label: "Signed in again", Notice: "A newer sign-in on this device took the place of your session."},
	session.TokenReuse:         {Label: "Token reused", Notice: "Your session was ended because its token may have been stolen.", Alarm: true},
	session.AccountDeactivated: {Label: "Account deactivated", Notice: "You were signed out because your account was deactivated or deleted."},
	session.AddressProved:      {Label: "Address proved elsewhere", Notice: "You were signed out because the owner of this address proved it on another device."},
	session.PasswordChanged:    {Label: "Password changed", Notice: "You were signed out because your password was changed."},
	session.MembershipEnded:    {Label: "Left the organization", Notice: "You were signed out because you left the organization."},
	session.Replaced:           {Label: "Replaced", Notice: "A newer sign-in in this browser took the place of your session."},
	session.ProviderLogout:     {Label: "Signed out at the provider", Notice: "You were signed out by your identity provider."},
	session.IdleTimeout:        {Label: "Idle too long", Notice: "You were signed out after a long time without activity."},
	session.Expired:            {Label: "Expired", Notice: "Your session has expired. Sign in again to go on."},
}

func endingOf(reason session.Reason) ending {
	return cmp.Or(endings[reason], ending{Label: plain(string(reason))})
}

var methodNames = map[string]string{
	config.EmailAndPassword: "Password", config.EmailOTP: "Email code", config.MagicLink: "Email link", config.Anonymous: "Guest",
	config.OIDC: "SSO (OIDC)", config.SAML: "SSO (SAML)", config.GitHub: "GitHub", session.MethodExternal: "App’s own login",
}

func methodName(method string) string { return cmp.Or(methodNames[method], plain(method)) }

func platformName(platform string) string {
	if platform == "ios" {
		return "iOS"
	}
	return plain(platform)
}

func signalNames(signals []string) string { return plain(strings.Join(signals, ", ")) }

var eventNames = map[string]string{"session.created": "Signed in", "session.high_risk": "High-risk sign-in"}

func eventName(kind string) string { return cmp.Or(eventNames[kind], plain(kind)) }

var separators = strings.NewReplacer("_", " ", ".", " ")

// plain turns NEW_DEVICE or user.created into words.
func plain(code string) string { return capitalize(separators.Replace(strings.ToLower(code))) }

func capitalize(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	if size == 0 {
		return ""
	}
	return string(unicode.ToUpper(first)) + text[size:]
}

func sentence(message string) string { return capitalize(strings.TrimSuffix(message, ".")) + "." }

func deviceOf(s session.Session) risk.Device { return risk.ParseDevice(s.UserAgent, s.Platform) }

func placeName(p risk.Place) string {
	if p.City != "" && p.Country != "" {
		return p.City + ", " + p.Country
	}
	return p.City + p.Country
}

func personName(u user.User) string {
	if u.IsAnonymous {
		return "Guest"
	}
	return cmp.Or(strings.TrimSpace(u.Name), u.Email)
}

func initial(name string) string {
	first, _ := utf8.DecodeRuneInString(name)
	return string(unicode.ToUpper(first))
}

// number groups the digits of a count.
func number(n int) string {
	digits := strconv.Itoa(n)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// moment is a time as seen from now.
type moment struct{ At, now value.Time }

var spans = []struct {
	name string
	size value.Duration
}{{"year", 365 * value.Day}, {"day", value.Day}, {"hour", value.Hour}, {"minute", value.Minute}}

// Relative says "3 hours ago" or "in 7 days".
func (m moment) Relative() string {
	distance, format, near := m.now.Sub(m.At), "%d %s ago", "just now"
	if distance < 0 {
		distance, format, near = -distance, "in %d %s", "in under a minute"
	}
	for _, span := range spans {
		if distance < span.size {
			continue
		}
		count := (distance + span.size/2) / span.size
		if count > 1 {
			span.name += "s"
		}
		return fmt.Sprintf(format, count, span.name)
	}
	return near
}

// Roughly is Relative to the day. A cookie's activity is recorded only when it
// renews, so "5 hours ago" could be said of a browser that is in use.
func (m moment) Roughly() string {
	switch m.now.Sub(m.At) / value.Day {
	case 0:
		return "today"
	case 1:
		return "yesterday"
	}
	return m.Relative()
}
