package policy

import (
	"database/sql/driver"
	"encoding/json"
	"maps"
	"slices"

	"github.com/sojourn/sojourn/internal/value"
)

// Tenant is what has been set for one tenant.
type Tenant struct {
	Override
	// RequireSecondFactor keeps sessions without a second factor from acting in the tenant.
	RequireSecondFactor bool `json:"requireSecondFactor,omitempty"`
	// SetByTenant lists the keys of Override that the tenant's own admins set. The
	// operator set the rest. It is nil for a value that the first release stored.
	SetByTenant []string `json:"setByTenant"`
}

const (
	limitKey        = "maxConcurrentSessions"
	secondFactorKey = "requireSecondFactor"
)

// Patched returns t with the patch applied and its author noted, or a *Violation.
func (t Tenant) Patched(patch Patch, byTenant bool) (_ Tenant, err error) {
	patch = maps.Clone(patch)
	if raw, given := patch[secondFactorKey]; given {
		if t.RequireSecondFactor = false; json.Unmarshal(raw, &t.RequireSecondFactor) != nil {
			return t, &Violation{secondFactorKey, "must be true or false"}
		}
		delete(patch, secondFactorKey)
	}
	if t.Override, err = t.Override.Patched(patch); err != nil {
		return t, err
	}
	changed, keys := patch.flatten(), []string{}
	for key := range t.values() {
		if _, touched := changed[key]; (touched && byTenant) || (!touched && slices.Contains(t.SetByTenant, key)) {
			keys = append(keys, key)
		}
	}
	slices.Sort(keys)
	t.SetByTenant = keys
	return t, nil
}

// flatten gives the halves of hardExpiry keys of their own.
func (p Patch) flatten() Patch {
	flat, halves := maps.Clone(p), Patch{}
	_ = json.Unmarshal(p["hardExpiry"], &halves) // There are none if the key is absent.
	delete(flat, "hardExpiry")
	for half, raw := range halves {
		flat["hardExpiry."+half] = raw
	}
	return flat
}

// values returns what o sets, by key.
func (o Override) values() Patch {
	var all Patch
	encoded, _ := json.Marshal(o) // Its fields are plain values.
	_ = json.Unmarshal(encoded, &all)
	return all.flatten()
}

// Over returns the policy of the tenant's sessions on a server with the given one. What the
// tenant's admins set counts only where it is stricter, as the server's may have changed since.
func (t Tenant) Over(server Policy) Policy {
	if len(t.SetByTenant) == 0 {
		return server.With(t.Override)
	}
	kept, values := t.Override, t.values()
	for _, key := range t.SetByTenant {
		if alone, err := (Override{}).Patched(Patch{key: values[key]}); err != nil || alone.Within(server) != nil {
			kept, _ = kept.Patched(Patch{key: json.RawMessage("null")})
		}
	}
	return server.With(kept)
}

// SetsOwnLimit reports whether the tenant's own admins set its limit on sessions. That
// limit counts the tenant's sessions alone, and the server's goes on counting all.
func (t Tenant) SetsOwnLimit() bool { return slices.Contains(t.SetByTenant, limitKey) }

// Value implements driver.Valuer.
func (t Tenant) Value() (driver.Value, error) { return value.JSONValue(t) }

// Scan implements sql.Scanner.
func (t *Tenant) Scan(src any) error { return value.ScanJSON(t, src) }
