package revocation_test

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"net"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/testkit"
	"github.com/sojourn/sojourn/internal/value"
)

func TestMain(m *testing.M) { testkit.Main(m) }

// revocationStream is an open GET /api/v1/revocations.
type revocationStream struct {
	t     *testing.T
	lines *bufio.Scanner
}

func openRevocations(t *testing.T, n *apptest.Node) *revocationStream {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	t.Cleanup(cancel)
	req, _ := http.NewRequestWithContext(ctx, http.MethodGet, n.URL+"/api/v1/revocations", nil)
	req.Header.Set("Authorization", "Bearer "+apptest.IntrospectionKey)
	res, err := http.DefaultClient.Do(req) //nolint:bodyclose // The end of ctx closes it.
	if err != nil || res.StatusCode != http.StatusOK || res.Header.Get("Content-Type") != "text/event-stream" {
		t.Fatalf("got %+v, %v", res, err)
	}
	return &revocationStream{t, bufio.NewScanner(res.Body)}
}

type streamEvent struct {
	name      string
	SessionID string `json:"sid"`
	Until     int64
	Now       int64
}

func (s *revocationStream) next() (event streamEvent) {
	s.t.Helper()
	for s.lines.Scan() {
		if name, ok := strings.CutPrefix(s.lines.Text(), "event: "); ok {
			event.name = name
		}
		if data, ok := strings.CutPrefix(s.lines.Text(), "data: "); ok && json.Unmarshal([]byte(data), &event) == nil {
			return event
		}
	}
	s.t.Fatalf("the stream ended: %v", s.lines.Err())
	return event
}

// opening returns the until of each session that is listed before "ready".
func (s *revocationStream) opening() map[string]int64 {
	s.t.Helper()
	listed := map[string]int64{}
	for event := s.next(); event.name != "ready"; event = s.next() {
		listed[event.SessionID] = event.Until
	}
	return listed
}

func (s *revocationStream) nextRevoked() streamEvent {
	s.t.Helper()
	for {
		if event := s.next(); event.name != "alive" {
			return event
		}
	}
}

func TestTheStreamListsAnEndedSessionForAsLongAsItsTokensLast(t *testing.T) {
	apptest.Each(t, "session: {archiveAfter: 1s}", func(t *testing.T, n *apptest.Node) {
		ada, bob, start := n.NewUser("ada@example.com"), n.NewUser("bob@example.com"), n.Clock.Now()
		acme := n.NewTenant("Acme", map[string]string{bob: "member"})
		setLifetime := func(to string) {
			n.Service().Do(http.MethodPatch, "/api/v1/tenants/"+acme+"/config", apptest.JSON{"accessTokenExpiresIn": to}).OK()
		}
		setLifetime("2h")
		short, long := n.Login(ada).Text("session.id"), n.Login(bob).Text("session.id")
		setLifetime("1m") // The session keeps the lifetime that it was opened with.
		n.Service().Delete("/api/v1/sessions/" + short).OK()
		n.Service().Delete("/api/v1/sessions/" + long).OK()
		live := n.Login(ada).Text("session.id")
		n.Clock.Advance(time.Minute)
		n.RunSweep() // This archives both.

		stream := openRevocations(t, n)
		want := map[string]int64{short: start.Unix() + 15*60 + 10, long: start.Unix() + 2*3600 + 10}
		if got := stream.opening(); !maps.Equal(got, want) {
			t.Errorf("the stream opens with %v, want %v", got, want)
		}
		if event := stream.next(); event.name != "alive" {
			t.Errorf("got %+v, want alive", event)
		}

		n.Clock.Advance(time.Hour)
		delete(want, short)
		for _, node := range []*apptest.Node{n, n.Another()} { // One has the list in memory, and one reads it anew.
			if got := openRevocations(t, node).opening(); !maps.Equal(got, want) {
				t.Errorf("an hour later, a stream opens with %v, want %v", got, want)
			}
		}
		n.Clock.Advance(30 * 24 * time.Hour)
		n.RunSweep()
		if event := stream.nextRevoked(); event.SessionID != live || event.Until > n.Clock.Now().Unix() {
			t.Errorf("got %+v, want the expired session, whose tokens have expired too", event)
		}
	})
}

func TestAnEndThatTheFirstReleaseRecordedIsListed(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		bob := n.NewUser("bob@example.com")
		acme := n.NewTenant("Acme", map[string]string{bob: "member"})
		n.Service().Do(http.MethodPatch, "/api/v1/tenants/"+acme+"/config", apptest.JSON{"accessTokenExpiresIn": "2h"}).OK()
		id, expiry := n.Login(bob).Text("session.id"), n.Clock.Now().Add(2*time.Hour).Unix()
		n.Service().Delete("/api/v1/sessions/" + id).OK()
		n.Exec(`UPDATE audit_events SET position = 0, revoked_until = NULL`)
		n.Clock.Advance(time.Hour)
		if got := openRevocations(t, n).opening(); got[id] != expiry {
			t.Errorf("the stream opens with %v, want %s until %d", got, id, expiry)
		}
	})
}

func TestNoStreamIsReadyOrAliveWhileTheLogCannotBeRead(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		id := n.Login(n.NewUser("ada@example.com")).Text("session.id")
		stream := openRevocations(t, n)
		stream.opening()
		n.Exec(`ALTER TABLE audit_numbering RENAME TO elsewhere`)
		testkit.Eventually(t, "a warning", func() bool { return strings.Contains(n.Logged(), "revocation streams are waiting") })
		n.Service().Delete("/api/v1/sessions/" + id).OK()
		lastGoodRead := n.Clock.Now().Unix()
		n.Clock.Advance(time.Minute) // A heartbeat from the outage would now carry a later time.
		if status := n.Service().Get("/api/v1/revocations").Status; status < http.StatusInternalServerError {
			t.Errorf("a new stream got %d", status)
		}
		n.Exec(`ALTER TABLE elsewhere RENAME TO audit_numbering`)
		event := stream.next()
		for event.name == "alive" && event.Now == lastGoodRead {
			event = stream.next()
		}
		if event.SessionID != id {
			t.Errorf("got %+v, want the session that ended meanwhile", event)
		}
	})
}

func TestAVerifierThatStopsReadingIsDroppedAndDelaysNoOther(t *testing.T) {
	n := apptest.Start(t, config.Env{})
	stalled, err := net.Dial("tcp", strings.TrimPrefix(n.URL, "http://"))
	if err != nil {
		t.Fatal(err)
	}
	defer stalled.Close()
	fmt.Fprintf(stalled, "GET /api/v1/revocations HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer %s\r\n\r\n", apptest.IntrospectionKey)
	reading := openRevocations(t, n)
	reading.opening()
	testkit.Eventually(t, "two streams", func() bool { return n.Revocations.Streams() == 2 })

	// Long ids fill the socket's buffers with few events.
	const count = 1500
	err = n.DB.Write(t.Context(), func(tx *db.Tx) error {
		for i := range count {
			audit.Record(tx, audit.Event{Type: audit.SessionEnded, SessionID: value.Text(fmt.Sprintf("%08000d", i)), RevokedUntil: tx.Now().Add(value.Hour)})
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	for range count {
		reading.nextRevoked()
	}
	testkit.Eventually(t, "the stalled stream is dropped", func() bool { return n.Revocations.Streams() == 1 })
	if sent, _ := io.Copy(io.Discard, stalled); sent >= count*8000 {
		t.Errorf("all %d bytes were kept for the stalled stream", sent)
	}
}
