//go:build linux

package faults

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/testkit"
)

// Each user gets five sessions, which all expire one second into 1970.
const expiredSessions = `
	WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i < (%[1]d - 1) / 5)
	INSERT INTO users (id, realm, email, email_verified, name, role, is_anonymous, banned, created_at, updated_at)
	SELECT 'u' || i, 'main', i || '@example.test', TRUE, '', 'user', FALSE, FALSE, 1, 1 FROM n;

	WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i < %[1]d - 1)
	INSERT INTO sessions (id, user_id, realm, kind, auth_method, platform, user_agent, ip_address, created_at, updated_at, last_active_at,
		expires_at, deadline, risk_score, token_hash, secret_id, is_transient, refreshes, terms)
	SELECT 's' || i, 'u' || (i / 5), 'main', 'cookie', 'external', 'web', '', '', 1, 1, 1, 1000, 1000, 0, 'h' || i, '', FALSE, 0, '{}' FROM n`

// obstacle fails the transaction that ends the last session, and so shows that all but a small batch end in others.
const obstacle = `
	INSERT INTO ended_sessions (id, user_id, realm, kind, auth_method, platform, user_agent, ip_address, created_at, updated_at, last_active_at,
		expires_at, risk_score, token_hash, revoked_at, revoke_reason)
	VALUES ('s%d', '', 'main', 'cookie', '', '', '', '', 1, 1, 1, 1, 0, '', 1, 'OBSTACLE')`

const smallBatch = 500

const sweepConfig = `session: {sweepEvery: %s, archiveAfter: 36500d}`

func TestSessionsThatExpireTogetherAreSweptWhileSignInsGoOn(t *testing.T) {
	t.Parallel()
	expiring := byForm(3000, 1_000_000)
	testkit.Databases(t, func(t *testing.T, url string) {
		first := startNode(t, testkit.Binary(t), url, fmt.Sprintf(sweepConfig, "24h"))
		userID, _ := first.signIn("awake@example.test", "cookie")
		first.Stop()
		direct := testkit.OpenSQL(t, url)
		execute(t, direct, fmt.Sprintf(expiredSessions, expiring))
		execute(t, direct, fmt.Sprintf(obstacle, expiring-1))
		n := startNode(t, testkit.Binary(t), url, fmt.Sprintf(sweepConfig, "1s"))
		if db.IsPostgres(url) {
			startNode(t, testkit.Binary(t), url, fmt.Sprintf(sweepConfig, "1s"))
		}

		var waits []time.Duration
		began := time.Now()
		signInUntil := func(left int) {
			waiting := fmt.Sprintf(`SELECT count(*) FROM (SELECT 1 FROM sessions WHERE deadline <= 1000 ORDER BY deadline LIMIT %d) few`, left+1)
			for ; count(t, direct, waiting) > left; time.Sleep(backOff) {
				asked := time.Now()
				if asked.Sub(began) > patience+time.Duration(expiring)*2*time.Millisecond {
					t.Fatalf("the sweep does not get down to %d sessions", left)
				}
				n.insist("POST /api/v1/sessions", bearer(serviceKey), object{"userId": userID, "kind": "cookie"})
				waits = append(waits, time.Since(asked))
			}
		}
		signInUntil(smallBatch)
		execute(t, direct, `DELETE FROM ended_sessions WHERE revoke_reason = 'OBSTACLE'`)
		signInUntil(0)
		took := time.Since(began)

		for _, recorded := range []string{`ended_sessions WHERE revoke_reason = 'EXPIRED'`, `audit_events WHERE reason = 'EXPIRED'`} {
			if got := count(t, direct, `SELECT count(*) FROM `+recorded); got != expiring {
				t.Errorf("%d rows in %s, want %d", got, recorded, expiring)
			}
		}
		if len(waits) > 0 {
			slices.Sort(waits)
			t.Logf("%s: %d sessions swept in %.0f s, beside %d sign-ins: median %d ms, slowest %d ms",
				t.Name(), expiring, took.Seconds(), len(waits), waits[len(waits)/2].Milliseconds(), waits[len(waits)-1].Milliseconds())
		}
	})
}
