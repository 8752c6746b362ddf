//go:build linux

package faults

import (
	"net/http"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/testkit"
)

func TestOutageIs503AndSignsNobodyOut(t *testing.T) {
	t.Parallel()
	together(t, map[string]func(*testing.T){
		"stopped": func(t *testing.T) {
			postgres := testkit.StartPostgres(t)
			rideOut(t, postgres.URL, postgres.Stop, postgres.Start)
		},
		"stalled": func(t *testing.T) {
			l := startLink(t, testkit.PostgresURL(t))
			rideOut(t, l.url, func() { l.hold(true) }, func() { l.hold(false) })
		},
		"slow": func(t *testing.T) {
			url := testkit.PostgresURL(t)
			var unlock func()
			rideOut(t, url, func() { unlock = lock(t, url, `users, sessions, schema_version`) }, func() { unlock() })
		},
		"out of connections": func(t *testing.T) {
			url := testkit.PostgresURL(t)
			admin := testkit.OpenSQL(t, url)
			execute(t, admin, `DROP ROLE IF EXISTS limited; CREATE ROLE limited LOGIN; GRANT ALL ON SCHEMA public TO limited`)
			exhaust := func() {
				execute(t, admin, `ALTER ROLE limited CONNECTION LIMIT 0`)
				testkit.Eventually(t, "the node's connections to end", func() bool {
					return count(t, admin, `SELECT count(pg_terminate_backend(pid)) FROM pg_stat_activity WHERE usename = 'limited'`) == 0
				})
			}
			rideOut(t, strings.Replace(url, "postgres@", "limited@", 1), exhaust, func() { execute(t, admin, `ALTER ROLE limited CONNECTION LIMIT -1`) })
		},
	})
}

// rideOut asks in every way about two sessions during an outage, and uses both afterwards.
func rideOut(t *testing.T, databaseURL string, begin, end func()) {
	n := startNode(t, testkit.Binary(t), databaseURL, "")
	_, browser := n.signIn("browser@example.test", "cookie")
	_, app := n.signIn("app@example.test", "token")
	refreshBody := object{"refreshToken": app.RefreshToken}

	begin()
	var asking sync.WaitGroup
	for _, req := range []request{
		{operation: operation{verb: check}, route: "GET /api/auth/get-session", header: browser.cookie()},
		{route: "GET /api/auth/list-sessions", header: bearer(app.AccessToken)},
		{route: "GET /api/session/verify?redirect=1", header: browser.cookie()},
		{route: "POST /api/auth/sign-out", header: browser.cookie()},
		{route: "POST /api/v1/introspect", header: bearer(serviceKey), body: object{"token": app.AccessToken}},
		{operation: operation{verb: refresh}, route: "POST /api/v1/refresh", body: refreshBody},
		{route: "POST /api/v1/login", body: object{"email": "app@example.test", "password": password}},
		{route: "GET /readyz"},
	} {
		asking.Go(func() {
			asked := time.Now()
			r := n.send(req.route, req.header, req.body)
			if !r.isOutage() {
				t.Errorf("%s: %s with %v, want 503 with Retry-After and no cookie", req.route, r, r.header)
			}
			if req.verb == check || req.verb == refresh {
				t.Logf("%s: a %s was refused after %.1f s", t.Name(), req.verb, time.Since(asked).Seconds())
			}
		})
	}
	asking.Wait()
	if r := n.send("GET /healthz", nil, nil); r.status != http.StatusOK {
		t.Errorf("GET /healthz: %s", r)
	}

	end()
	n.awaitReady()
	n.accepts(browser)
	n.insist("POST /api/v1/refresh", http.Header{"Idempotency-Key": {"after-the-outage"}}, refreshBody)
}

// After a failover or a firewall's time-out, every connection in the pool is dead and none says so.
func TestNodeDropsConnectionsThatWentSilent(t *testing.T) {
	t.Parallel()
	url := testkit.PostgresURL(t)
	l := startLink(t, url)
	n := startNode(t, testkit.Binary(t), l.url, "")
	userID, browser := n.signIn("browser@example.test", "cookie")

	const pooled = 12
	var filling sync.WaitGroup
	unlock := lock(t, url, `users`)
	for range pooled {
		filling.Go(func() {
			for n.send("GET /api/v1/users/"+userID, bearer(serviceKey), nil).isOutage() {
				time.Sleep(backOff)
			}
		})
	}
	testkit.Eventually(t, "the pool to fill", func() bool { return l.connections() >= pooled })
	unlock()
	filling.Wait()

	l.lose()
	defer l.cut() // or the node would wait to close them politely
	lost, failures := time.Now(), 0
	for n.send("GET /api/auth/get-session", browser.cookie(), nil).isOutage() {
		if failures++; failures == 3 {
			t.Fatalf("%d checks in a row have failed: the node tries its dead connections one by one", failures)
		}
	}
	t.Logf("checks work again after %.1f s", time.Since(lost).Seconds())
	n.accepts(browser)
}
