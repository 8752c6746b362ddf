package policy

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"

	"github.com/sojourn/sojourn/internal/value"
)

// Patch is a change to an Override, key by key. A null value restores the default.
type Patch map[string]json.RawMessage

// Patched returns o with the patch applied, or a *Violation.
func (o Override) Patched(patch Patch) (Override, error) {
	for _, key := range slices.Sorted(maps.Keys(patch)) {
		if err := o.set(key, patch[key]); err != nil {
			return o, err
		}
	}
	return o, o.Validate()
}

func (o *Override) set(key string, raw json.RawMessage) error {
	switch key {
	case "maxConcurrentSessions":
		return replace(&o.MaxConcurrentSessions, key, raw, "a whole number")
	case "binding":
		return replace(&o.Binding, key, raw, "off, optional or required")
	case "onSessionLimit":
		return replace(&o.OnSessionLimit, key, raw, EvictOldest+" or "+Reject)
	case "hardExpiry":
		var halves Patch
		if json.Unmarshal(raw, &halves) != nil {
			return &Violation{key, "must be an object with web, mobile or both"}
		}
		if halves == nil {
			o.HardExpiry = HardExpiryOverride{}
		}
		for half, raw := range halves {
			if err := o.set(key+"."+half, raw); err != nil {
				return err
			}
		}
		return nil
	}
	for _, l := range lifetimes(o, &Policy{}) {
		if l.key == key {
			return replace(l.override, key, raw, "a duration such as 90s, 15m, 24h, 7d or a whole number of seconds")
		}
	}
	return &Violation{value.Clip(key, 64), "is not a setting of a tenant"}
}

// replace points *field at a new value, as the old one may be shared.
func replace[T any](field **T, key string, raw json.RawMessage, expected string) error {
	*field = nil
	if json.Unmarshal(value.WholeJSON(raw), field) != nil {
		return &Violation{key, "must be " + expected}
	}
	return nil
}

// minTenantLifetime keeps a tenant's admin from locking its members out, or loading the server with renewals.
const minTenantLifetime = value.Minute

// Within returns a *Violation if o is looser than limit in any rule, or has a lifetime under a minute.
func (o Override) Within(limit Policy) error {
	looser := func(key string, allowed any) error {
		return &Violation{key, fmt.Sprintf("may not be looser than the server's, which is %v", allowed)}
	}
	for _, l := range lifetimes(&o, &limit) {
		d := *l.override
		switch {
		case d == nil:
		case exceeds(*d, *l.rule):
			return looser(l.key, *l.rule)
		case *d != 0 && *d < minTenantLifetime && l.rule != &limit.RefreshReuseGrace:
			return &Violation{l.key, "must be " + minTenantLifetime.String() + " or more"}
		}
	}
	if n := o.MaxConcurrentSessions; n != nil && exceeds(*n, limit.MaxConcurrentSessions) {
		return looser("maxConcurrentSessions", limit.MaxConcurrentSessions)
	}
	if o.Binding != nil && slices.Index(bindings, *o.Binding) < slices.Index(bindings, limit.Binding) {
		return looser("binding", limit.Binding)
	}
	if action := o.OnSessionLimit; action != nil && *action == EvictOldest && limit.OnSessionLimit == Reject {
		return looser("onSessionLimit", Reject)
	}
	return nil
}

// exceeds compares bounds of which zero means none.
func exceeds[T int | value.Duration](bound, limit T) bool {
	return limit != 0 && (bound == 0 || bound > limit)
}
