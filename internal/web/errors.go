package web

import (
	"fmt"
	"maps"
	"net/http"
	"strconv"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/dpop"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/value"
)

var statuses = map[fault.Kind]int{
	fault.Invalid:       http.StatusBadRequest,
	fault.Unauthorized:  http.StatusUnauthorized,
	fault.Forbidden:     http.StatusForbidden,
	fault.NotFound:      http.StatusNotFound,
	fault.NotAllowed:    http.StatusMethodNotAllowed,
	fault.Conflict:      http.StatusConflict,
	fault.TooLarge:      http.StatusRequestEntityTooLarge,
	fault.Unsupported:   http.StatusUnsupportedMediaType,
	fault.Unprocessable: http.StatusUnprocessableEntity,
	fault.TooMany:       http.StatusTooManyRequests,
	fault.Internal:      http.StatusInternalServerError,
	fault.BadGateway:    http.StatusBadGateway,
	fault.Unavailable:   http.StatusServiceUnavailable,
}

var errInternal = fault.Internal.New("INTERNAL_ERROR", "the server failed; its log has the cause")

// Explain returns what the caller may know of err, and its status. It logs
// failures on the server's side, and sets the headers that go with the status.
func (c *Call) Explain(err error) (*fault.Error, int) {
	refusal := fault.As(err)
	if refusal == nil {
		refusal = errInternal
	}
	status, header := statuses[refusal.Kind], c.W.Header()
	if status >= http.StatusInternalServerError {
		header.Del("Set-Cookie") // An outage must never read as a sign-out.
		if c.Context().Err() == nil {
			// The route's pattern is logged, as a path can hold a token.
			c.Log.Error("request failed", "route", c.R.Pattern, "status", status, "error", err)
		}
	}
	if status == http.StatusUnauthorized {
		header.Set("WWW-Authenticate", c.bearerChallenge(refusal))
	}
	if refusal.RetryAfter > 0 {
		header.Set("Retry-After", strconv.Itoa(value.Duration(refusal.RetryAfter).Seconds()))
	}
	return refusal, status
}

// bearerChallenge returns the WWW-Authenticate header for a refusal with status 401.
func (c *Call) bearerChallenge(refusal *fault.Error) string {
	scheme, hasToken := "Bearer", c.Bearer() != ""
	if code, ok := refusal.Fields["error"].(string); ok {
		return dpop.Challenge(code)
	} else if c.dpopToken() != "" {
		scheme, hasToken = dpop.Header, true
	}
	switch {
	case refusal.Code != codeReauthenticate && scheme == dpop.Header:
		return dpop.Challenge(dpop.InvalidToken)
	case refusal.Code != codeReauthenticate, !hasToken:
		return scheme
	}
	challenge := scheme + ` error="insufficient_user_authentication"` // This is the step-up challenge of RFC 9470.
	if maxAge, ok := refusal.Fields["maxAge"]; ok {
		challenge += fmt.Sprintf(`, max_age="%v"`, maxAge)
	}
	return challenge
}

// Fail replies with an error in the one shape that all errors have.
func (c *Call) Fail(err error) {
	if fault.As(err) == db.ErrUnstorable {
		if named := c.findNUL(); named != nil {
			err = named
		}
	}
	refusal, status := c.Explain(err)
	body := map[string]any{"code": refusal.Code, "message": refusal.Message}
	if c.endpoint != nil && c.endpoint.Group.InEachRealm {
		c.useBetterAuthWording(body, refusal)
	}
	maps.Copy(body, refusal.Fields)
	_ = c.send(status, body) // Its values are strings and numbers, which always encode.
}

// IsRefusal reports whether err is the request's fault, which a page can explain, and not a failure of the server.
func IsRefusal(err error) bool {
	return fault.As(err) != nil && !fault.Is(err, fault.Unavailable) && !fault.Is(err, fault.Internal)
}
