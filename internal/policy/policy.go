// Package policy says how long sessions last and how many a user may hold.
// A session's policy is its tenant's Override on top of its realm's Policy.
package policy

import "github.com/sojourn/sojourn/internal/value"

// What to do when a sign-in would pass the limit.
const (
	EvictOldest = "evictOldest"
	Reject      = "reject"
)

// Web is the platform of browsers. Every other one takes the mobile hard expiry.
const Web = "web"

// Platforms lists where a session can be opened.
var Platforms = []string{Web, "ios", "android", "mobile", "desktop", "other"}

// Policy holds every rule, with nothing left to inherit.
type Policy struct {
	ExpiresIn              value.Duration `json:"expiresIn"`
	UpdateAge              value.Duration `json:"updateAge"`
	MaxLifetime            value.Duration `json:"maxLifetime"` // 0 is no cap
	AccessTokenExpiresIn   value.Duration `json:"accessTokenExpiresIn"`
	RefreshTokenExpiresIn  value.Duration `json:"refreshTokenExpiresIn"`
	HardExpiry             HardExpiry     `json:"hardExpiry"`
	IdleTimeout            value.Duration `json:"idleTimeout"`
	MaxConcurrentSessions  int            `json:"maxConcurrentSessions"` // 0 is no limit
	OnSessionLimit         string         `json:"onSessionLimit"`
	Binding                string         `json:"binding" enum:"off,optional,required"`
	RefreshReuseGrace      value.Duration `json:"refreshReuseGrace"`
	ImpersonationExpiresIn value.Duration `json:"impersonationExpiresIn"`
}

// HardExpiry is the whole life of a token session, by platform.
type HardExpiry struct {
	Web    value.Duration `json:"web"`
	Mobile value.Duration `json:"mobile"`
}

// Default returns the policy of a server with no config file.
func Default() Policy {
	return Policy{
		ExpiresIn:              7 * value.Day,
		UpdateAge:              value.Day,
		AccessTokenExpiresIn:   15 * value.Minute,
		RefreshTokenExpiresIn:  7 * value.Day,
		HardExpiry:             HardExpiry{Web: value.Day, Mobile: 90 * value.Day},
		IdleTimeout:            30 * value.Day,
		MaxConcurrentSessions:  5,
		OnSessionLimit:         EvictOldest,
		Binding:                BindingOff,
		RefreshReuseGrace:      30 * value.Second,
		ImpersonationExpiresIn: value.Hour,
	}
}

// RenewAfter is UpdateAge held to half of ExpiresIn. Any later, and a session
// in steady use could expire before it was ever renewed.
func (p Policy) RenewAfter() value.Duration { return min(p.UpdateAge, p.ExpiresIn/2) }

// For returns the hard expiry on a platform.
func (h HardExpiry) For(platform string) value.Duration {
	if platform == Web {
		return h.Web
	}
	return h.Mobile
}

// The values of Binding, which says whether sessions are bound to a key on their device.
const (
	BindingOff      = "off"
	BindingOptional = "optional" // those whose client offers a key
	BindingRequired = "required" // the same, and a token login without one is refused
)

// bindings lists them from the loosest to the strictest.
var bindings = []string{BindingOff, BindingOptional, BindingRequired}
