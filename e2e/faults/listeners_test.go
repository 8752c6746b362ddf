//go:build linux

package faults

import (
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"slices"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/testkit"
	"github.com/sojourn/sojourn/internal/webhook/webhooktest"
	"github.com/sojourn/sojourn/verify"
)

// maxStaleness is how long after an end a watching verifier may still accept the session, whatever has failed.
const maxStaleness = 6 * time.Second

// deliveredEvents holds the id of each event that the webhook has accepted. All
// tests share one endpoint, which lasts as long as the process.
var deliveredEvents sync.Map

var webhookConfig = fmt.Sprintf("webhooks: [{url: %q, secret: %s}]\n", httptest.NewServer(http.HandlerFunc(acceptDelivery)).URL, webhooktest.Secret)

func acceptDelivery(_ http.ResponseWriter, r *http.Request) {
	var delivery struct{ Data struct{ ID string } }
	if json.NewDecoder(r.Body).Decode(&delivery) == nil {
		deliveredEvents.Store(delivery.Data.ID, true)
	}
}

// listeners are the clients of a workload that hear of changes instead of asking: a
// watching verifier for each node, a reader of the event log, and the webhook.
type listeners struct {
	w         *workload
	userID    string
	verifiers []*verify.Verifier

	// Only one goroutine at a time reads the log.
	cursor string
	read   map[string]int // how often each event has come, by id

	mu     sync.Mutex
	ends   []endedToken
	checks int
	stale  []string
}

// endedToken is the access token of a session whose end has been acknowledged.
type endedToken struct {
	token string
	at    time.Time
}

// startListeners adds the listeners to a workload's clients.
func (w *workload) startListeners() *listeners {
	w.t.Helper()
	first, key := w.nodes[0], bearer(serviceKey)
	l := &listeners{w: w, read: map[string]int{}, userID: first.insist("POST /api/v1/users", key, object{"email": "watched@example.test"}).ID}
	// The verifiers go by this machine's clock, so tokens must outlast the difference to the database's.
	tenant := "/api/v1/tenants/" + first.insist("POST /api/v1/tenants", key, object{"name": "Watched"}).ID
	first.insist("PATCH "+tenant+"/config", key, object{"accessTokenExpiresIn": "30d", "refreshTokenExpiresIn": "30d", "maxConcurrentSessions": 0})
	first.insist("PUT "+tenant+"/members/"+l.userID, key, nil)

	for _, n := range w.nodes {
		v, err := verify.New(verify.Config{BaseURL: n.env["BASE_URL"], InternalURL: "http://" + n.address, IntrospectionKey: serviceKey, Watch: true})
		testkit.Must(w.t, err)
		w.t.Cleanup(func() { _ = v.Close() })
		l.verifiers = append(l.verifiers, v)
		l.repeat(20*time.Millisecond, func() { l.checkEnded(v) })
		l.repeat(200*time.Millisecond, func() { l.openAndEnd(n) })
	}
	l.repeat(50*time.Millisecond, func() { l.readLog(w.nodes[rand.IntN(len(w.nodes))]) })
	return l
}

func (l *listeners) repeat(pause time.Duration, step func()) {
	l.w.running.Go(func() {
		for ; !l.w.stopping.Load(); time.Sleep(pause) {
			step()
		}
	})
}

func (l *listeners) opening() (route string, header http.Header, body object) {
	return "POST /api/v1/sessions", bearer(serviceKey), object{"userId": l.userID, "kind": "token"}
}

func (l *listeners) openAndEnd(n *node) {
	opened := n.send(l.opening())
	if opened.AccessToken == "" || n.send("DELETE /api/v1/sessions/"+opened.Session.ID, bearer(serviceKey), nil).status != http.StatusOK {
		return
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	l.ends = append(l.ends, endedToken{opened.AccessToken, time.Now()})
}

// checkEnded tries the newest of the sessions that ended too long ago, which a verifier is the most likely to have missed.
func (l *listeners) checkEnded(v *verify.Verifier) {
	l.mu.Lock()
	due, _ := slices.BinarySearchFunc(l.ends, time.Now().Add(-maxStaleness), func(e endedToken, cutoff time.Time) int { return e.at.Compare(cutoff) })
	newest := l.ends[max(0, due-3):due]
	l.mu.Unlock()
	for _, e := range newest {
		_, err := v.Verify(l.w.t.Context(), e.token)
		l.mu.Lock()
		if l.checks++; err == nil {
			l.stale = append(l.stale, fmt.Sprintf("a verifier accepted a session %s after its end", time.Since(e.at)))
		}
		l.mu.Unlock()
	}
}

type eventPage struct {
	Events             []struct{ ID string }
	Cursor, NextCursor string
}

// readLog reads one page, and reports whether it reached the end of the log.
func (l *listeners) readLog(n *node) bool {
	r := n.send("GET /api/v1/events?limit=500&after="+l.cursor, bearer(serviceKey), nil)
	var page eventPage
	if r.status != http.StatusOK || json.Unmarshal(r.body, &page) != nil {
		return false
	}
	for _, e := range page.Events {
		l.read[e.ID]++
	}
	l.cursor = page.Cursor
	return len(page.Events) == 0
}

// judge wants every stored event to have reached the reader once and the webhook
// at least once, and every end to have reached each verifier. The workload must have stopped.
func (l *listeners) judge(v *verdict) {
	t, first := l.w.t, l.w.nodes[0]
	t.Helper()
	v.violations = append(v.violations, l.stale...)
	live := first.insist(l.opening()).AccessToken
	for _, verifier := range l.verifiers {
		testkit.Eventually(t, "a verifier to accept a live session", func() bool {
			_, err := verifier.Verify(t.Context(), live)
			return err == nil
		})
		for _, e := range l.ends {
			testkit.Eventually(t, "a verifier to refuse an ended session", func() bool {
				began := time.Now()
				_, err := verifier.Verify(t.Context(), e.token)
				if err == nil && began.Sub(e.at) > maxStaleness {
					t.Fatalf("a verifier accepts a session %s after its end", began.Sub(e.at))
				}
				return errors.Is(err, verify.ErrInvalid)
			})
		}
	}

	var stored []string
	for page, more := (eventPage{}), true; more; more = page.NextCursor != "" {
		r := first.insist("GET /api/v1/audit?limit=1000&cursor="+page.NextCursor, bearer(serviceKey), nil)
		page = eventPage{}
		testkit.Must(t, json.Unmarshal(r.body, &page))
		for _, e := range page.Events {
			stored = append(stored, e.ID)
		}
	}
	testkit.Eventually(t, "the reader to reach the end of the log", func() bool { return l.readLog(first) })
	for _, id := range stored {
		if l.read[id] != 1 {
			v.violations = append(v.violations, fmt.Sprintf("the reader got the event %s %d times", id, l.read[id]))
		}
		// What a killed node had taken is sent when its lease has run out.
		testkit.Eventually(t, "the webhook to get the event "+id, func() bool {
			_, delivered := deliveredEvents.Load(id)
			return delivered
		})
	}
	t.Logf("%s: %d events read and delivered; %d watched ends, tried %d times after %s", t.Name(), len(stored), len(l.ends), l.checks, maxStaleness)
}

// The faults of the short form pass before a verifier would give up on its stream. These do not.
func TestAVerifierDoesNotTrustANodeThatIsCutOff(t *testing.T) {
	t.Parallel()
	url := testkit.PostgresURL(t)
	link := startLink(t, url)
	healthy := startNode(t, testkit.Binary(t), url, workloadConfig)
	frozen, stalled := startNode(t, testkit.Binary(t), url, workloadConfig), startNode(t, testkit.Binary(t), link.url, workloadConfig)
	w := startWorkload(t, healthy, frozen, stalled)
	w.progress(40)
	w.suffer("one node frozen and one stalled", func() {
		link.hold(true)
		testkit.Must(t, syscall.Kill(frozen.PID(), syscall.SIGSTOP))
		time.Sleep(2 * maxStaleness)
		testkit.Must(t, syscall.Kill(frozen.PID(), syscall.SIGCONT))
		link.hold(false)
	})
	w.progress(40)
	w.judge().demand(t)
	if w.listeners.checks == 0 {
		t.Error("no ended session was tried during the fault")
	}
}
