package session

// Reasons lists every Reason, for the description of the API.
var Reasons = []Reason{
	UserLogout, ManualRevoke, OverLimit, TokenRotation, SameDevice, TokenReuse, AccountDeactivated,
	PasswordChanged, MembershipEnded, Replaced, IdleTimeout, Expired,
}
