package web

import (
	"cmp"
	"encoding/json"
	"maps"
	"net/http"
	"strconv"
	"sync"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/value"
)

// Status is the reply of those of Better Auth's routes that say {"status": true}.
var Status = struct {
	Status bool `json:"status"`
}{true}

// Success is the reply of those that say {"success": true}.
var Success = struct {
	Success bool `json:"success"`
}{true}

// OK replies 200 with JSON.
func (c *Call) OK(body any) error { return c.JSON(http.StatusOK, body) }

// JSON replies with any status.
func (c *Call) JSON(status int, body any) error {
	encoded, err := json.Marshal(body)
	if err == nil {
		c.RawJSON(status, encoded)
	}
	return err
}

var objects = sync.Pool{New: func() any { return new(value.Object) }}

// Write is JSON for the replies that are sent most, and so write themselves.
func (c *Call) Write(status int, body value.Fields) error {
	o := objects.Get().(*value.Object)
	defer objects.Put(o)
	c.RawJSON(status, o.Encode(body))
	return nil
}

// RawJSON replies with JSON that is already encoded.
func (c *Call) RawJSON(status int, encoded []byte) {
	c.W.Header()["Content-Type"] = jsonType
	c.W.WriteHeader(status)
	_, _ = c.W.Write(encoded) // a client that has left cannot be told
}

// NoContent replies 204.
func (c *Call) NoContent() error {
	c.W.WriteHeader(http.StatusNoContent)
	return nil
}

// Redirect replies 302. A target that came with the request must have passed CheckRedirect.
func (c *Call) Redirect(target string) error {
	c.W.Header().Set("Location", target)
	c.W.WriteHeader(http.StatusFound)
	return nil
}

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
		header.Del("Set-Cookie") // an outage must never read as signed out
		if c.Context().Err() == nil {
			// The route's pattern, as a path can hold a token.
			c.Log.Error("request failed", "route", c.R.Pattern, "status", status, "error", err)
		}
	}
	if status == http.StatusUnauthorized {
		header.Set("WWW-Authenticate", "Bearer")
	}
	if refusal.RetryAfter > 0 {
		header.Set("Retry-After", strconv.Itoa(value.Duration(refusal.RetryAfter).Seconds()))
	}
	return refusal, status
}

// Fail replies with an error in the one shape that all errors have.
func (c *Call) Fail(err error) {
	if fault.As(err) == db.ErrUnstorable {
		err = cmp.Or(c.blameNUL(), err)
	}
	refusal, status := c.Explain(err)
	body := map[string]any{"code": refusal.Code, "message": refusal.Message}
	maps.Copy(body, refusal.Fields)
	_ = c.JSON(status, body) // its values are strings and numbers
}
