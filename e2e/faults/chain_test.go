//go:build linux

package faults

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/testkit"
)

// longChain adds a live session to a database of the first release, with %[1]d spent tokens.
const longChain = `
	INSERT INTO users (id, realm, email, email_verified, name, role, is_anonymous, banned, created_at, updated_at)
	VALUES ('veteran', 'main', 'veteran@example.test', TRUE, '', 'user', FALSE, FALSE, 1, 1);

	INSERT INTO sessions (id, user_id, realm, kind, auth_method, platform, user_agent, ip_address, created_at, updated_at, last_active_at,
		expires_at, deadline, risk_score, token_hash, secret_id, transient, refreshes, terms)
	VALUES ('long', 'veteran', 'main', 'token', 'external', 'ios', '', '', 1, 1, 1, 9000000000000, 9000000000000, 0, 'ff', '', FALSE, %[1]d, '{}');

	WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i < %[1]d - 1)
	INSERT INTO spent_tokens SELECT %[2]s, 'long', i, i + 1, i + 60001, i + 2, 'TOKEN_ROTATION' FROM n`

// restoreFirstRelease fills an empty database with the fixture of format 1 and a long chain.
func restoreFirstRelease(t *testing.T, url string, spentTokens int) {
	file, randomHash := "sqlite.db", `lower(hex(randomblob(32)))`
	if db.IsPostgres(url) {
		file, randomHash = "postgres.sql", `md5(i::text) || md5('-' || i)`
	}
	fixture, err := os.ReadFile(filepath.Join(testkit.Root(), "e2e/format/testdata/0001", file))
	testkit.Must(t, err)
	if db.IsPostgres(url) {
		testkit.Exec(t, url, string(fixture))
	} else {
		testkit.Must(t, os.WriteFile(url, fixture, 0o600))
	}
	direct := testkit.OpenSQL(t, url)
	execute(t, direct, fmt.Sprintf(longChain, spentTokens, randomHash))
	testkit.Must(t, direct.Close())
}

func TestSessionWithALongChainIsUpgradedListedArchivedAndDeletedUnderAMemoryCap(t *testing.T) {
	t.Parallel()
	spent := byForm(5000, 600_000)
	testkit.Databases(t, func(t *testing.T, url string) {
		restoreFirstRelease(t, url, spent)
		began := time.Now()
		n := startNode(t, testkit.Binary(t), url, `session: {sweepEvery: 1s, archiveAfter: 1s}`)
		t.Logf("%s: upgraded with %d spent tokens in %.1f s", t.Name(), spent, time.Since(began).Seconds())
		capMemory(n)
		direct := testkit.OpenSQL(t, url)
		userID, _ := n.signIn("awake@example.test", "cookie")
		var slowest time.Duration
		signInUntilNone := func(rows string) {
			testkit.Eventually(t, "no more "+rows, func() bool {
				asked := time.Now()
				n.insist("POST /api/v1/sessions", bearer(serviceKey), object{"userId": userID, "kind": "cookie"})
				slowest = max(slowest, time.Since(asked))
				return count(t, direct, `SELECT count(*) FROM `+rows) == 0
			})
		}
		expectPage := func() {
			t.Helper()
			var page struct {
				RefreshTokens []any
				NextCursor    string
			}
			testkit.Must(t, json.Unmarshal(n.insist("GET /api/v1/sessions/long", bearer(serviceKey), nil).body, &page))
			if len(page.RefreshTokens) != 1000 || page.NextCursor == "" {
				t.Fatalf("%d tokens, and the cursor %q", len(page.RefreshTokens), page.NextCursor)
			}
		}

		expectPage()
		n.insist("DELETE /api/v1/sessions/long", bearer(serviceKey), nil)
		signInUntilNone(`ended_sessions WHERE id = 'long'`)
		expectPage()
		if exported := exportedTokens(t, n, "long"); exported != spent+1 {
			t.Errorf("the export has %d tokens", exported)
		}
		checkPeakMemory(n)

		n.Stop()
		n = startNode(t, testkit.Binary(t), url, "session: {sweepEvery: 1s}\nretention: {sessions: 1s}")
		capMemory(n)
		signInUntilNone(`archived_sessions WHERE id = 'long'`)
		if left := count(t, direct, `SELECT count(*) FROM refresh_history`); left > 10 {
			t.Errorf("%d tokens are left", left)
		}
		checkPeakMemory(n)
		t.Logf("%s: the slowest sign-in took %d ms", t.Name(), slowest.Milliseconds())
	})
}

func exportedTokens(t *testing.T, n *node, sessionID string) int {
	cmd := exec.Command(n.binary, "sessions", "export")
	cmd.Dir, cmd.Env = n.dir, n.env.List()
	out, err := cmd.Output()
	testkit.Must(t, err)
	for line := range bytes.Lines(out) {
		var record struct {
			ID            string
			RefreshTokens []struct{}
		}
		testkit.Must(t, json.Unmarshal(line, &record))
		if record.ID == sessionID {
			return len(record.RefreshTokens)
		}
	}
	return 0
}
