// Package webhooktest runs a webhook endpoint inside a test.
package webhooktest

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"slices"
	"sync"
	"sync/atomic"
	"testing"

	standardwebhooks "github.com/standard-webhooks/standard-webhooks/libraries/go"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/testkit"
)

// Secret is the one that every Endpoint expects.
const Secret = "whsec_dGVzdC13ZWJob29rLXNlY3JldC0wMTIzNDU2Nzg5"

// Hang is the status with which an Endpoint never answers.
const Hang = -1

// Request is one attempt that an Endpoint received.
type Request struct {
	Header http.Header `json:"-"`
	Body   string      `json:"-"`
	Status int         `json:"-"` // what it was answered

	Type      string      `json:"type"`
	Timestamp string      `json:"timestamp"`
	Data      audit.Event `json:"data"`
}

// Endpoint records the requests that it gets, and fails the test for one with a wrong signature.
type Endpoint struct {
	URL string

	t        testing.TB
	status   atomic.Int64
	mu       sync.Mutex
	requests []Request
}

// Start runs an Endpoint that answers 204, until the test ends.
func Start(t testing.TB) *Endpoint {
	e := &Endpoint{t: t}
	e.Answer(http.StatusNoContent)
	verifier, err := standardwebhooks.NewWebhook(Secret)
	if err != nil {
		t.Fatal(err)
	}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, err := io.ReadAll(r.Body)
		if err != nil {
			return // The sender was stopped.
		}
		request := Request{Header: r.Header, Body: string(body), Status: int(e.status.Load())}
		// Tests move the server's clock, so the timestamp may be far from the present.
		if verifier.VerifyIgnoringTimestamp(body, r.Header) != nil || json.Unmarshal(body, &request) != nil {
			t.Errorf("%s got a request that does not verify: %v %s", r.URL, r.Header, body)
		}
		e.mu.Lock()
		e.requests = append(e.requests, request)
		e.mu.Unlock()
		if request.Status == Hang {
			select {
			case <-r.Context().Done():
			case <-t.Context().Done():
			}
			panic(http.ErrAbortHandler)
		}
		w.Header().Set("Location", "/elsewhere")
		w.WriteHeader(request.Status)
	}))
	t.Cleanup(server.Close)
	e.URL = server.URL + "/hook"
	return e
}

// Entry returns the endpoint as an item of the config's list of webhooks.
func (e *Endpoint) Entry(patterns ...string) string {
	events, _ := json.Marshal(patterns) // With no patterns this is null, which means every event.
	return fmt.Sprintf("{url: %q, secret: %q, events: %s}", e.URL, Secret, events)
}

// Answer sets the status of the replies from now on.
func (e *Endpoint) Answer(status int) { e.status.Store(int64(status)) }

// Requests returns those that have come so far.
func (e *Endpoint) Requests() []Request {
	e.mu.Lock()
	defer e.mu.Unlock()
	return slices.Clone(e.requests)
}

// Await waits until at least count requests have come, and returns all of them.
func (e *Endpoint) Await(count int) []Request {
	e.t.Helper()
	testkit.Eventually(e.t, fmt.Sprint(count, " requests"), func() bool { return len(e.Requests()) >= count })
	return e.Requests()
}
