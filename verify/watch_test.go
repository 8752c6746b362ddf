package verify_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"testing"
	"testing/synctest"
	"time"

	"github.com/go-jose/go-jose/v4"

	"github.com/sojourn/sojourn/verify"
)

// streamer is an issuer with a revocation stream that the test writes by hand.
// Its introspection is down unless the test sets a reply.
type streamer struct {
	issuer
	key jose.JSONWebKey

	stream         *io.PipeWriter
	openedAt       time.Time
	connections    int
	introspections int
	introspection  string
}

var errUnreachable = errors.New("connection refused")

func (s *streamer) RoundTrip(r *http.Request) (res *http.Response, err error) {
	switch r.URL.Path {
	case "/api/v1/revocations":
		body, stream := io.Pipe()
		context.AfterFunc(r.Context(), func() { body.Close() })
		s.change(func() { s.stream, s.openedAt, s.connections = stream, time.Now(), s.connections+1 })
		return &http.Response{StatusCode: http.StatusOK, Body: body}, nil
	case "/api/v1/introspect":
		s.mu.Lock()
		defer s.mu.Unlock()
		s.introspections++
		if s.introspection == "" {
			return nil, errUnreachable
		}
		w := httptest.NewRecorder()
		_, err := w.WriteString(s.introspection)
		return w.Result(), err
	}
	return s.issuer.RoundTrip(r)
}

func (s *streamer) send(name, data string) {
	synctest.Wait()
	fmt.Fprintf(s.stream, ": a comment\r\nevent: %s\r\ndata: %s\r\n\r\n", name, data)
	synctest.Wait()
}

// beat sends "ready" or "alive" for a read of the database at a moment.
func (s *streamer) beat(name string, readAt time.Time) {
	synctest.Wait()
	s.send(name, fmt.Sprintf(`{"now": %d, "elapsedMs": %d, "keys": [%q]}`, readAt.Unix(), readAt.Sub(s.openedAt).Milliseconds(), s.key.KeyID))
}

func (s *streamer) revoke(sessionID string) {
	s.send("revoked", fmt.Sprintf(`{"sid": %q, "until": %d}`, sessionID, time.Now().Add(15*time.Minute).Unix()))
}

func (s *streamer) stayAlive(d time.Duration) {
	for range d / time.Second {
		time.Sleep(time.Second)
		s.beat("alive", time.Now())
	}
}

// watching runs a test with a Verifier whose stream is ready, and a token of the session s1.
func watching(t *testing.T, test func(t *testing.T, s *streamer, v *verify.Verifier, token string)) {
	synctest.Test(t, func(t *testing.T) {
		s := &streamer{}
		s.key = s.publish(jose.EdDSA)
		client := &http.Client{Transport: s, Timeout: 2 * time.Second}
		v := must(verify.New(verify.Config{BaseURL: baseURL, IntrospectionKey: "key", Watch: true, Client: client}))
		defer v.Close()
		s.revoke("ended earlier")
		s.beat("ready", time.Now())
		test(t, s, v, sign(s.key, nil))
	})
}

func TestWatchRefusesEndedSessionsWithNoRequest(t *testing.T) {
	watching(t, func(t *testing.T, s *streamer, v *verify.Verifier, token string) {
		expect(t, v, sign(s.key, map[string]any{"sid": "ended earlier"}), verify.ErrInvalid)
		expect(t, v, token, nil)
		s.stayAlive(time.Minute)
		expect(t, v, token, nil)
		s.revoke("s1")
		expect(t, v, token, verify.ErrInvalid)
		s.stayAlive(3 * time.Minute)
		expect(t, v, token, verify.ErrInvalid)
		if s.introspections != 0 || s.fetches != 1 || s.connections != 1 {
			t.Errorf("%d introspections, %d key fetches and %d streams; want 0, 1 and 1", s.introspections, s.fetches, s.connections)
		}
	})
}

func TestWatchAsksTheServerAfterFiveSilentSeconds(t *testing.T) {
	watching(t, func(t *testing.T, s *streamer, v *verify.Verifier, token string) {
		time.Sleep(4900 * time.Millisecond)
		expect(t, v, token, nil)
		time.Sleep(100 * time.Millisecond)
		expect(t, v, token, errUnreachable)
		expect(t, v, sign(s.key, map[string]any{"sid": "ended earlier"}), verify.ErrInvalid)

		s.introspection = fmt.Sprintf(`{"active": true, "iss": %q, "aud": %[1]q, "sub": "ada", "exp": %d}`, baseURL, time.Now().Unix()+60)
		expect(t, v, token, nil)
		s.introspection = `{"active": false}`
		expect(t, v, token, verify.ErrInvalid)

		time.Sleep(time.Second)
		s.beat("alive", time.Now()) // A new stream counts for nothing until its list is complete.
		expect(t, v, token, verify.ErrInvalid)
		s.beat("ready", time.Now())
		expect(t, v, token, nil)
	})
}

func TestWatchDoesNotTakeALateHeartbeatForAFreshOne(t *testing.T) {
	watching(t, func(t *testing.T, s *streamer, v *verify.Verifier, token string) {
		start := time.Now()
		time.Sleep(4 * time.Second)
		s.beat("alive", start.Add(time.Second))
		expect(t, v, token, nil)
		time.Sleep(3 * time.Second)
		expect(t, v, token, errUnreachable)
		s.beat("alive", start.Add(1500*time.Millisecond))
		expect(t, v, token, errUnreachable)
		time.Sleep(time.Second)
		s.beat("ready", time.Now())
		expect(t, v, token, nil)
	})
}

func TestWatchStopsTrustingAWithdrawnKey(t *testing.T) {
	watching(t, func(t *testing.T, s *streamer, v *verify.Verifier, token string) {
		expect(t, v, token, nil)
		s.key, s.introspection = s.publish(jose.EdDSA), `{"active": false}`
		s.beat("alive", time.Now())
		expect(t, v, token, verify.ErrInvalid)
		expect(t, v, sign(s.key, nil), nil)
	})
}

func TestWatchJudgesExpiryByTheServersClockToo(t *testing.T) {
	watching(t, func(t *testing.T, s *streamer, v *verify.Verifier, token string) {
		s.beat("alive", time.Now().Add(15*time.Minute))
		expect(t, v, token, verify.ErrInvalid)
	})
}

func TestWatchStartsAgainAfterARevocationThatItCannotRead(t *testing.T) {
	watching(t, func(t *testing.T, s *streamer, _ *verify.Verifier, _ string) {
		s.send("revoked", `{"sid": `)
		time.Sleep(time.Second)
		synctest.Wait()
		if s.connections != 2 {
			t.Errorf("%d streams were opened, want 2", s.connections)
		}
	})
}

func TestAClosedVerifierAsksTheServer(t *testing.T) {
	watching(t, func(t *testing.T, _ *streamer, v *verify.Verifier, token string) {
		v.Close()
		expect(t, v, token, errUnreachable)
	})
}

func TestChangingClaimsDoesNotChangeTheNextCheck(t *testing.T) {
	watching(t, func(t *testing.T, s *streamer, v *verify.Verifier, _ string) {
		token := sign(s.key, map[string]any{"modules": []string{"crm"}})
		first := must(v.Verify(t.Context(), token))
		first.Modules[0], first.Roles[0] = "billing", "admin"
		if next := must(v.Verify(t.Context(), token)); next.Modules[0] != "crm" || next.Roles[0] != "user" {
			t.Errorf("got %+v", next)
		}
	})
}

func TestWatchNeedsAKey(t *testing.T) {
	if _, err := verify.New(verify.Config{BaseURL: baseURL, Watch: true}); err == nil {
		t.Error("Watch was accepted with no IntrospectionKey")
	}
}
