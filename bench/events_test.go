package bench

import (
	"bytes"
	"fmt"
	"math"
	"net/http"
	"net/http/httptest"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/testkit"
	"github.com/sojourn/sojourn/internal/webhook/webhooktest"
)

// BenchmarkEvents measures the revocation stream, a watching verifier and webhooks. It takes ten minutes:
//
//	go test ./bench -bench Events
func BenchmarkEvents(b *testing.B) {
	for _, engine := range engines {
		for _, part := range []struct {
			name string
			run  func(*testing.B, string)
		}{{"watch", measureWatch}, {"webhook", measureWebhook}, {"mass end", measureMassEnd}} {
			// Each part is a benchmark of its own, so that its servers have stopped before the next begins.
			if name := part.name + ", " + engine; wanted(name) {
				b.Run(name, func(b *testing.B) {
					part.run(b, engine)
					b.SkipNow() // A benchmark that took under a second would be run again.
				})
			}
		}
	}
}

const (
	eventsBaseURL      = "http://auth.example.test"
	webhookHistoryTime = 4 * time.Second
	webhookRounds      = 96
	webhookRoundTime   = 500 * time.Millisecond
	webhookWarmUpTime  = 300 * time.Millisecond
)

// startWith runs the binary with a service key and a config file.
func startWith(b *testing.B, url, yaml string) (server, *testkit.Server) {
	s := testkit.Serve(b, testkit.Options{YAML: yaml, Env: testkit.Env{
		"DATABASE_URL": url, "BASE_URL": eventsBaseURL, "AUTH_SECRET": apptest.Secret, "SERVICE_KEY": apptest.ServiceKey,
	}})
	return server{fmt.Sprint("127.0.0.1:", s.Port), s.PID()}, s
}

// signingInAndOut has each client open a token session with the service key and end it, in turn.
// No password is hashed, so the events are as large a part of the work as they can be.
func signingInAndOut(browsers []browser) []client {
	var users atomic.Int64
	return clients(func() client {
		var sessionID string
		return client{
			request: func(buf []byte) []byte {
				if sessionID != "" {
					return fmt.Appendf(buf, "DELETE /api/v1/sessions/%s HTTP/1.1\r\nHost: localhost\r\n%s\r\n", sessionID, serviceHeader)
				}
				user := browsers[int(users.Add(sessionsPerUser))%len(browsers)].userID
				return appendPost(buf, "/api/v1/sessions", serviceHeader+jsonHeader, `{"kind":"token","userId":"`+user+`"}`)
			},
			right: func(_, body []byte) bool {
				if sessionID != "" {
					sessionID = ""
					return bytes.Contains(body, []byte(`"revoked":1`))
				}
				sessionID = between(body, `"session":{"id":"`, `"`)
				return sessionID != ""
			},
		}
	})
}

// measureWebhook compares the rate of sign-ins and ends with no webhook, with one that gets every event, and with one that hangs.
func measureWebhook(b *testing.B, engine string) {
	var delivered atomic.Int64
	endpoint := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/hangs" {
			<-b.Context().Done()
			return
		}
		delivered.Add(1)
	}))
	b.Cleanup(endpoint.Close)
	hook := func(path string) string {
		return fmt.Sprintf("webhooks: [{url: %q, secret: %s}]", endpoint.URL+path, webhooktest.Secret)
	}

	browsers := newBrowsers(4000)
	var rows []*row
	for _, c := range [][2]string{{"no webhook", ""}, {"a webhook", hook("/answers")}, {"a webhook that hangs", hook("/hangs")}} {
		url := newDatabase(b, engine)
		seed(b, url, browsers)
		s, _ := startWith(b, url, c[1])
		r := &row{name: c[0] + ", " + engine, server: s, clients: fixed(signingInAndOut(browsers))}
		// The seed has no history. PostgreSQL would keep its plans for those empty tables until autovacuum came, at another moment in each case.
		load(s.addr, r.clients(), after(webhookHistoryTime))
		analyze(b, url)
		rows = append(rows, r)
	}
	var behind []time.Duration
	for turn := range webhookRounds {
		for place := range rows {
			// The cases come in each of the six orders, as a round also pays for the disk writes that the one before it has left.
			i := (turn + place) % len(rows)
			if turn%2 == 1 {
				i = (turn + len(rows) - place) % len(rows)
			}
			r := rows[i]
			var result round
			before := delivered.Load()
			warmUp := load(r.server.addr, r.clients(), after(webhookWarmUpTime))
			result.peakMB, result.cpu = watch(r.server.pid, func() { result.tally = load(r.server.addr, r.clients(), after(webhookRoundTime)) })
			if r.rounds = append(r.rounds, result); result.wrong > 0 || result.right == 0 {
				b.Fatalf("%s: %d wrong replies and %d right ones", r.name, result.wrong, result.right)
			}
			if i == 1 { // Deliveries that are left over must not fall into the next row's round.
				behind = append(behind, waitUntil(b, func() bool { return delivered.Load()-before >= int64(warmUp.right+result.right) }))
			}
		}
	}
	report("Sign-ins and ends", "the rate with no webhook", rows, func(*row) *row { return rows[0] })
	for _, r := range rows[1:] {
		// Of n values, the true median lies within √n places of the middle with a confidence of 95%.
		shares, margin := r.shares(rows[0]), int(math.Ceil(math.Sqrt(webhookRounds)))
		fmt.Printf("\n%s: between %.1f%% and %.1f%%, with a confidence of 95%%.\n", r.name, 100*shares[webhookRounds/2-margin], 100*shares[webhookRounds/2+margin-1])
	}
	fmt.Printf("\nThe webhook got %d events, the last of a round at most %d ms after it.\n", delivered.Load(), slices.Max(behind).Milliseconds())
}

// waitUntil returns how long it took for a condition to hold.
func waitUntil(b *testing.B, holds func() bool) time.Duration {
	b.Helper()
	began := time.Now()
	for ; !holds(); time.Sleep(time.Millisecond) {
		if time.Since(began) > time.Minute {
			b.Fatal("waited for a minute")
		}
	}
	return time.Since(began)
}
