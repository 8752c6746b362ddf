//go:build linux

package faults

import (
	"flag"
	"fmt"
	"net/http"
	"slices"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/testkit"
)

var expiring = flag.Int("expiring", 5000, "how many sessions expire together")

// Each user gets five sessions, which all expire one second into 1970.
const expiredSessions = `
	WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i < (%[1]d - 1) / 5)
	INSERT INTO users (id, realm, email, email_verified, name, role, is_anonymous, banned, created_at, updated_at)
	SELECT 'u' || i, 'main', i || '@example.test', TRUE, '', 'user', FALSE, FALSE, 1, 1 FROM n;

	WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i < %[1]d - 1)
	INSERT INTO sessions (id, user_id, realm, kind, auth_method, platform, user_agent, ip_address, created_at, updated_at, last_active_at,
		expires_at, deadline, risk_score, token_hash, secret_id, transient, refreshes, terms)
	SELECT 's' || i, 'u' || (i / 5), 'main', 'cookie', 'external', 'web', '', '', 1, 1, 1, 1000, 1000, 0, 'h' || i, '', FALSE, 0, '{}' FROM n`

const sweepConfig = `session: {sweepEvery: %s, archiveAfter: 36500d}`

func TestSessionsThatExpireTogetherAreSweptWhileSignInsGoOn(t *testing.T) {
	t.Parallel()
	testkit.Databases(t, func(t *testing.T, url string) {
		first := startNode(t, testkit.Binary(t), url, fmt.Sprintf(sweepConfig, "24h"))
		userID, _ := first.signIn("awake@example.test", "cookie")
		first.Stop()
		direct := openSQL(t, url)
		execute(t, direct, fmt.Sprintf(expiredSessions, *expiring))
		n := startNode(t, testkit.Binary(t), url, fmt.Sprintf(sweepConfig, "1s"))
		if db.IsPostgres(url) {
			startNode(t, testkit.Binary(t), url, fmt.Sprintf(sweepConfig, "1s"))
		}

		const left = `SELECT count(*) FROM (SELECT 1 FROM sessions WHERE deadline = 1000 ORDER BY deadline LIMIT 1) one`
		var waits []time.Duration
		began := time.Now()
		for count(t, direct, left) > 0 {
			asked := time.Now()
			if asked.Sub(began) > patience+time.Duration(*expiring)*2*time.Millisecond {
				t.Fatal("the sweep does not end")
			}
			r := n.send("POST /api/v1/sessions", bearer(serviceKey), object{"userId": userID, "kind": "cookie"})
			if r.status != http.StatusCreated {
				t.Fatalf("a sign-in during the sweep: %s", r)
			}
			waits = append(waits, time.Since(asked))
			time.Sleep(backOff)
		}
		took := time.Since(began)

		for _, recorded := range []string{`ended_sessions WHERE revoke_reason = 'EXPIRED'`, `audit_events WHERE reason = 'EXPIRED'`} {
			if got := count(t, direct, `SELECT count(*) FROM `+recorded); got != *expiring {
				t.Errorf("%d rows in %s, want %d", got, recorded, *expiring)
			}
		}
		if len(waits) > 0 {
			slices.Sort(waits)
			t.Logf("%d sessions swept in %.0f s, beside %d sign-ins: median %d ms, slowest %d ms",
				*expiring, took.Seconds(), len(waits), waits[len(waits)/2].Milliseconds(), waits[len(waits)-1].Milliseconds())
		}
	})
}
