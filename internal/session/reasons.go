package session

import "github.com/sojourn/sojourn/internal/value"

// Reason says why a session ended or a refresh token was revoked.
type Reason string

// The reasons.
const (
	UserLogout         Reason = "USER_LOGOUT"
	ManualRevoke       Reason = "MANUAL_REVOKE"
	OverLimit          Reason = "AUTOMATIC_SESSION_LIMIT"
	TokenRotation      Reason = "TOKEN_ROTATION" // of a refresh token alone
	SameDevice         Reason = "TOKEN_ROTATION_FAILURE"
	TokenReuse         Reason = "TOKEN_REUSE"
	AccountDeactivated Reason = "ACCOUNT_DEACTIVATED"
	PasswordChanged    Reason = "PASSWORD_CHANGED"
	MembershipEnded    Reason = "MEMBERSHIP_ENDED"
	Replaced           Reason = "REPLACED"
	ProviderLogout     Reason = "PROVIDER_LOGOUT"
	AddressProved      Reason = "ADDRESS_PROVED"
	IdleTimeout        Reason = "IDLE_TIMEOUT"
	Expired            Reason = "EXPIRED"
)

// MarshalJSON writes null for a session that has not ended.
func (r Reason) MarshalJSON() ([]byte, error) { return value.Text(r).MarshalJSON() }

// Reasons lists every Reason, for the description of the API.
var Reasons = []Reason{
	UserLogout, ManualRevoke, OverLimit, TokenRotation, SameDevice, TokenReuse, AccountDeactivated,
	PasswordChanged, MembershipEnded, Replaced, AddressProved, ProviderLogout, IdleTimeout, Expired,
}
