package methods

import (
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/web"
)

var (
	errJWTForJWT = fault.Unauthorized.New("UNAUTHORIZED", "an access token cannot be traded for another: send the session's cookie or bearer token, or refresh")
	errDelegated = fault.Forbidden.New("FORBIDDEN", "a browser's JWT is for other services: send the session's cookie or bearer token")
)

func issueJWT(c *web.Call, caller web.Caller) error {
	if caller.Via == web.ViaJWT {
		return errJWTForJWT
	}
	access, err := c.Tokens.Issue(c.Context(), caller.Live)
	if err != nil {
		return err
	}
	return c.OK(struct {
		Token string `json:"token"`
	}{access.JWT})
}

// withOwner is WithCaller for routes that change how an account is entered. A
// service that a browser has shown its JWT to must not make that a key of its own.
func withOwner(h func(*web.Call, web.Caller) error) web.Handler {
	return web.WithCaller(func(c *web.Call, caller web.Caller) error {
		if caller.Via == web.ViaJWT && caller.Kind == session.Cookie {
			return errDelegated
		}
		return h(c, caller)
	})
}
