package policy

import (
	"fmt"
	"slices"

	"github.com/sojourn/sojourn/internal/value"
)

// Override changes some rules of a Policy; nil leaves a rule as it is.
type Override struct {
	ExpiresIn              *value.Duration    `json:"expiresIn,omitempty"`
	UpdateAge              *value.Duration    `json:"updateAge,omitempty"`
	MaxLifetime            *value.Duration    `json:"maxLifetime,omitempty"`
	AccessTokenExpiresIn   *value.Duration    `json:"accessTokenExpiresIn,omitempty"`
	RefreshTokenExpiresIn  *value.Duration    `json:"refreshTokenExpiresIn,omitempty"`
	HardExpiry             HardExpiryOverride `json:"hardExpiry,omitzero"`
	IdleTimeout            *value.Duration    `json:"idleTimeout,omitempty"`
	MaxConcurrentSessions  *int               `json:"maxConcurrentSessions,omitempty"`
	OnSessionLimit         *string            `json:"onSessionLimit,omitempty"`
	Binding                *string            `json:"binding,omitempty"`
	RefreshReuseGrace      *value.Duration    `json:"refreshReuseGrace,omitempty"`
	ImpersonationExpiresIn *value.Duration    `json:"impersonationExpiresIn,omitempty"`
}

// HardExpiryOverride changes either half of a HardExpiry.
type HardExpiryOverride struct {
	Web    *value.Duration `json:"web,omitempty"`
	Mobile *value.Duration `json:"mobile,omitempty"`
}

// Violation names the key of an Override whose value is not allowed.
type Violation struct {
	Key     string // such as hardExpiry.web
	Problem string // continues the key: "must be 1s or more"
}

func (v *Violation) Error() string { return v.Key + " " + v.Problem }

// lifetime pairs one duration of an Override with its place in a Policy.
type lifetime struct {
	key      string
	override **value.Duration
	rule     *value.Duration
}

// maxLifetimeKey is the one duration for which zero has a meaning.
const maxLifetimeKey = "maxLifetime"

func lifetimes(o *Override, p *Policy) []lifetime {
	return []lifetime{
		{"expiresIn", &o.ExpiresIn, &p.ExpiresIn},
		{"updateAge", &o.UpdateAge, &p.UpdateAge},
		{maxLifetimeKey, &o.MaxLifetime, &p.MaxLifetime},
		{"accessTokenExpiresIn", &o.AccessTokenExpiresIn, &p.AccessTokenExpiresIn},
		{"refreshTokenExpiresIn", &o.RefreshTokenExpiresIn, &p.RefreshTokenExpiresIn},
		{"hardExpiry.web", &o.HardExpiry.Web, &p.HardExpiry.Web},
		{"hardExpiry.mobile", &o.HardExpiry.Mobile, &p.HardExpiry.Mobile},
		{"idleTimeout", &o.IdleTimeout, &p.IdleTimeout},
		{"refreshReuseGrace", &o.RefreshReuseGrace, &p.RefreshReuseGrace},
		{"impersonationExpiresIn", &o.ImpersonationExpiresIn, &p.ImpersonationExpiresIn},
	}
}

// With returns p as changed by o.
func (p Policy) With(o Override) Policy {
	for _, l := range lifetimes(&o, &p) {
		if d := *l.override; d != nil {
			*l.rule = *d
		}
	}
	if o.MaxConcurrentSessions != nil {
		p.MaxConcurrentSessions = *o.MaxConcurrentSessions
	}
	if o.Binding != nil {
		p.Binding = *o.Binding
	}
	if o.OnSessionLimit != nil {
		p.OnSessionLimit = *o.OnSessionLimit
	}
	return p
}

// Validate returns a *Violation for the first value that no policy may hold.
func (o Override) Validate() error {
	for _, l := range lifetimes(&o, &Policy{}) {
		if d := *l.override; d != nil && *d < value.Second && l.key != maxLifetimeKey {
			return &Violation{l.key, "must be 1s or more"}
		}
	}
	if limit := o.MaxConcurrentSessions; limit != nil && *limit < 0 {
		return &Violation{"maxConcurrentSessions", "must be 0 (no limit) or more"}
	}
	if o.Binding != nil && !slices.Contains(bindings, *o.Binding) {
		return &Violation{"binding", fmt.Sprintf("must be off, optional or required, not %.40q", *o.Binding)}
	}
	if action := o.OnSessionLimit; action != nil && *action != EvictOldest && *action != Reject {
		return &Violation{"onSessionLimit", fmt.Sprintf("must be %s or %s, not %.40q", EvictOldest, Reject, *action)}
	}
	return nil
}
