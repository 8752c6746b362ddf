//go:build linux

package faults

import (
	"net/http"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/testkit"
)

func TestPoolerPointedAtALaggingStandbyGives503(t *testing.T) {
	t.Parallel()
	primary := testkit.StartPostgres(t)
	standby := primary.StartStandby()
	pooler := testkit.NewPgBouncer(t, primary.URL)
	n := startNode(t, testkit.Binary(t), pooler.URL, "")
	_, endedBrowser := n.signIn("browser@example.test", "cookie")
	_, endedApp := n.signIn("app@example.test", "token")
	standby.CatchUp(primary)
	standby.PauseReplay()
	for _, opened := range []reply{endedBrowser, endedApp} {
		n.insist("DELETE /api/v1/sessions/"+opened.Session.ID, bearer(serviceKey), nil)
	}
	_, newBrowser := n.signIn("later@example.test", "cookie")
	_, newApp := n.signIn("later-app@example.test", "token")

	for _, req := range []request{
		{route: "GET /api/auth/get-session", header: endedBrowser.cookie()},
		{route: "GET /api/session/verify", header: bearer(endedApp.AccessToken)},
		{route: "POST /api/v1/introspect", header: bearer(serviceKey), body: object{"token": endedApp.AccessToken}},
		{route: "GET /api/v1/sessions", header: bearer(serviceKey)},
		// The standby has never heard of these two, and must not sign them out.
		{route: "GET /api/auth/get-session", header: newBrowser.cookie()},
		{route: "POST /api/v1/refresh", body: object{"refreshToken": newApp.RefreshToken}},
		{route: "POST /api/v1/logout", body: object{"refreshToken": newApp.RefreshToken}},
		{route: "GET /readyz"},
	} {
		// Each request finds connections that were opened, and checked, on the primary.
		pooler.Repoint(primary.URL)
		n.accepts(newBrowser)
		pooler.Repoint(standby.URL)
		if r := n.send(req.route, req.header, req.body); !r.isOutage() {
			t.Errorf("%s: %s with %v, want 503 with Retry-After and no cookie", req.route, r, r.header)
		}
	}
	n.WaitFor("the server is a standby")

	pooler.Repoint(primary.URL)
	n.insist("POST /api/v1/refresh", nil, object{"refreshToken": newApp.RefreshToken})
	if r := n.insist("GET /api/auth/get-session", endedBrowser.cookie(), nil); string(r.body) != "null" {
		t.Errorf("the ended session gets %s", r)
	}
}

// failoverLimit is how soon a node must serve again. Only the long form holds it to that.
const failoverLimit = 15 * time.Second

func TestNodeFollowsThePrimaryThroughAFailover(t *testing.T) {
	t.Parallel()
	together(t, map[string]func(*testing.T){
		"killed": func(t *testing.T) { failOver(t, (*testkit.Postgres).Crash) },
		"frozen": func(t *testing.T) { failOver(t, func(pg *testkit.Postgres) { pg.Freeze() }) },
	})
}

// failOver promotes a synchronous standby after fail has struck the primary, while clients keep the node's whole pool busy.
func failOver(t *testing.T, fail func(*testkit.Postgres)) {
	primary := testkit.StartPostgres(t)
	standby := primary.StartStandby()
	primary.RequireStandby()
	url := testkit.MultiHostURL(primary.Port, standby.Port) + "&connection_limit=4"
	n := startNode(t, testkit.Binary(t), url, "")
	userID, live := n.signIn("live@example.test", "cookie")
	_, ended := n.signIn("ended@example.test", "cookie")
	n.insist("POST /api/auth/sign-out", ended.cookie(), nil)

	var stopping atomic.Bool
	var clients sync.WaitGroup
	defer clients.Wait()
	defer stopping.Store(true)
	for range 8 {
		clients.Go(func() {
			for !stopping.Load() {
				if r := n.send("GET /api/v1/users/"+userID, bearer(serviceKey), nil); r.status != http.StatusOK && !r.isOutage() {
					t.Errorf("during the failover: %s", r)
				}
				time.Sleep(backOff)
			}
		})
	}

	fail(primary)
	standby.Promote()
	promoted := time.Now()
	n.accepts(live)
	n.signIn("after@example.test", "token")
	took := time.Since(promoted)
	t.Logf("%s: checks and sign-ins work %.1f s after the promotion", t.Name(), took.Seconds())
	if *long && took > failoverLimit {
		t.Errorf("the limit is %s", failoverLimit)
	}
	if r := n.insist("GET /api/auth/get-session", ended.cookie(), nil); string(r.body) != "null" {
		t.Errorf("the ended session gets %s", r)
	}
	startNode(t, testkit.Binary(t), url, "").accepts(live)
}

func TestNodesKeepThePromisesThroughFailovers(t *testing.T) {
	t.Parallel()
	primary := testkit.StartPostgres(t)
	standby := primary.StartStandby()
	primary.RequireStandby()
	url := testkit.MultiHostURL(primary.Port, standby.Port)
	w := startWorkload(t, startNode(t, testkit.Binary(t), url, workloadConfig), startNode(t, testkit.Binary(t), url, workloadConfig))

	for pass := range byForm(2, 20) {
		w.progress(byForm(60, 17_000)) // The long form makes a million operations.
		if pass%2 == 0 {
			w.suffer("primary killed", func() {
				primary.Crash()
				standby.Promote()
			})
		} else {
			var thaw func()
			w.suffer("primary frozen", func() {
				thaw = primary.Freeze()
				standby.Promote()
			})
			// It wakes up still a primary, with its connections open, and must be ignored.
			thaw()
			w.progress(40)
			primary.Crash()
		}
		primary, standby = standby, primary
		standby.Rejoin(primary)
		primary.RequireStandby()
	}
	w.progress(40)
	w.judge().demand(t)
}

func TestNodesKeepThePromisesWhileAPoolerIsPointedAtALaggingStandby(t *testing.T) {
	t.Parallel()
	primary := testkit.StartPostgres(t)
	standby := primary.StartStandby()
	pooler := testkit.NewPgBouncer(t, primary.URL)
	w := startWorkload(t, startNode(t, testkit.Binary(t), pooler.URL, workloadConfig), startNode(t, testkit.Binary(t), pooler.URL, workloadConfig))

	for range byForm(3, 20) {
		standby.CatchUp(primary)
		standby.PauseReplay()
		w.progress(20)
		w.suffer("pooler on a standby", func() {
			pooler.Repoint(standby.URL)
			time.Sleep(300 * time.Millisecond)
			pooler.Repoint(primary.URL)
		})
		standby.ResumeReplay()
	}
	w.progress(40)
	w.judge().demand(t)
}
