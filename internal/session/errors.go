package session

import "github.com/sojourn/sojourn/internal/fault"

// Why a session is refused. Where it has ended, the error carries its reason.
var (
	ErrNoSession     = fault.Unauthorized.New("UNAUTHORIZED", "there is no live session: sign in")
	ErrNotFound      = fault.NotFound.New("SESSION_NOT_FOUND", "there is no session with that id")
	ErrImpersonating = fault.Forbidden.New("NOT_ALLOWED_WHILE_IMPERSONATING", "an impersonated session cannot change credentials or open another session")

	errKeptSessionGone = fault.Internal.New("CURRENT_SESSION_GONE", "the current session ended meanwhile, so nothing was changed")

	errRefreshUnknown = fault.Unauthorized.New("INVALID_REFRESH_TOKEN", "refreshToken is not known here")
	errRefreshRevoked = fault.Unauthorized.New("REFRESH_TOKEN_REVOKED", "refreshToken has been used or revoked")
	errRefreshExpired = fault.Unauthorized.New("REFRESH_TOKEN_EXPIRED", "refreshToken has expired")
)

const reasonField = "reason"

// ReasonOf returns why the session that err refuses has ended, or "".
func ReasonOf(err error) Reason {
	if refusal := fault.As(err); refusal != nil {
		reason, _ := refusal.Fields[reasonField].(Reason)
		return reason
	}
	return ""
}
