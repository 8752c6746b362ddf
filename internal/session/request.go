package session

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/policy"
	"github.com/sojourn/sojourn/internal/value"
)

// Request asks for a session. The web layer says where it comes from, and a
// sign-in method adds who the user is and how they proved it.
type Request struct {
	Realm     string // "" accepts the user's own
	Kind      Kind
	Platform  string // by default web for a cookie and other for a token
	DeviceID  string
	UserAgent string
	IPAddress string
	TenantID  string     // one of the user's; by default their primary one
	Transient bool       // the user does not want to be remembered
	ExpiresAt value.Time // ends the session sooner than its policy would
	Replaces  []string   `json:"-"` // the credentials that the device still holds, and its proofs of keys
	Browser   string     `json:"-"` // the secret by which a browser is known from one sign-in to the next

	// Key is the thumbprint of a key that the client has shown to hold. A token session is bound to it, if its policy says so.
	Key string
	// KeyFault refuses the client's proof of a key, should the policy bind sessions.
	KeyFault error `json:"-"`

	// TrustedDevice is the token of a browser or app that is spared the second factor.
	TrustedDevice string `json:"-"`
	// CallbackURL is where a verification link leads, should the sign-in have to mail one.
	CallbackURL string `json:"-"`

	UserID       string
	Method       string
	Platforms    []string    // where Method is allowed; empty is everywhere
	Proofs       []Proof     // beyond what Method implies
	Actor        audit.Actor // who asks; by default the user
	Impersonator *Session    `json:"-"` // the admin's own session

	// ProviderLoginID is from RecordProviderLogin, for a session that an identity provider can end.
	ProviderLoginID string
}

const (
	maxUserAgent = 512
	maxDeviceID  = 256
)

// Validate fills in the defaults and refuses what no user could open. Open
// calls it; a method calls it too before work that is slow or uses something up.
func (r *Request) Validate() error {
	switch r.Kind {
	case Cookie:
		r.Platform = cmp.Or(r.Platform, policy.Web)
	case Token:
		r.Platform = cmp.Or(r.Platform, "other")
	default:
		return fault.Field("kind", "must be cookie or token")
	}
	if !slices.Contains(policy.Platforms, r.Platform) {
		return fault.Field("platform", "must be one of %s", strings.Join(policy.Platforms, ", "))
	}
	if len(r.Platforms) > 0 && !slices.Contains(r.Platforms, r.Platform) {
		return fault.Forbidden.New("METHOD_NOT_ALLOWED_ON_PLATFORM", "%s is not allowed on the platform %s, only on %s",
			r.Method, r.Platform, strings.Join(r.Platforms, ", "))
	}
	if r.Platform == policy.Web {
		r.DeviceID = ""
	}
	// Two device ids must not be clipped into one: the second would end the first's session.
	return cmp.Or(fault.Line("deviceId", r.DeviceID, maxDeviceID), fault.Line("tenantId", r.TenantID, 256))
}

// cleanAddress returns a bare IP address. Metadata never fails a sign-in, so anything else is dropped.
func (e *Engine) cleanAddress(text string) string {
	if addr := value.ParseAddress(text); addr.IsValid() {
		return addr.String()
	}
	if strings.TrimSpace(text) != "" {
		e.log.Warn("ignoring a malformed IP address", "ipAddress", value.Clip(text, 64))
	}
	return ""
}
