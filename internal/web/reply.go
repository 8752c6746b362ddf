package web

import (
	"encoding/json"
	"net/http"
	"sync"

	"github.com/sojourn/sojourn/internal/value"
)

// Reply is a handler's result that sends itself. Any other result is sent as JSON.
type Reply interface {
	Send(c *Call, status int) error
}

func (c *Call) send(status int, out any) error {
	if reply, ok := out.(Reply); ok {
		return reply.Send(c, status)
	}
	c.Config.Fields.Attach(&out)
	encoded, err := json.Marshal(out)
	if err != nil {
		return err
	}
	c.writeJSON(status, encoded)
	return nil
}

// objects keeps the buffers of replies, which is worth a twentieth of the rate of checks.
var objects = sync.Pool{New: func() any { return new(value.Object) }}

// sendFields sends JSON without reflection, for the replies that are sent most.
func (c *Call) sendFields(status int, body value.Fields) error {
	c.Config.Fields.Attach(body)
	o := objects.Get().(*value.Object)
	defer objects.Put(o)
	c.writeJSON(status, o.Encode(body))
	return nil
}

func (c *Call) writeJSON(status int, encoded []byte) {
	c.W.Header()["Content-Type"] = jsonType
	c.W.WriteHeader(status)
	_, _ = c.W.Write(encoded) // A client that has left cannot be told.
}

// NoContent is a 204.
type NoContent struct{}

// Send implements Reply.
func (NoContent) Send(c *Call, _ int) error {
	c.W.WriteHeader(http.StatusNoContent)
	return nil
}

// Redirect is a 302 to a target. One that came with the request must have passed CheckRedirect.
type Redirect string

// Send implements Reply.
func (target Redirect) Send(c *Call, _ int) error { return c.Redirect(string(target)) }

// Redirect sends a Redirect at once, for pages and for OnError.
func (c *Call) Redirect(target string) error {
	c.W.Header().Set("Location", target)
	c.W.WriteHeader(http.StatusFound)
	return nil
}

// Written is the result of a handler that writes its own reply. Route.Responses describes it.
type Written struct{}

// Send implements Reply.
func (Written) Send(*Call, int) error { return nil }

// Either is the result of a handler that has two kinds of reply. One of the fields is set.
type Either[A, B any] struct {
	First  *A
	Second *B
}

// Send implements Reply.
func (e Either[A, B]) Send(c *Call, status int) error {
	if e.First != nil {
		return c.send(status, e.First)
	}
	return c.send(status, e.Second)
}

// Status is the reply of those of Better Auth's routes that say {"status": true}.
type Status struct {
	Status bool `json:"status"`
}

// Success is the reply of those that say {"success": true}.
type Success struct {
	Success bool `json:"success"`
}

// Done returns the Status of a handler whose last step returned err.
func Done(err error) (Status, error) { return Status{true}, err }

// Succeeded returns the Success of a handler whose last step returned err.
func Succeeded(err error) (Success, error) { return Success{true}, err }
