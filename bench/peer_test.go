package bench

import (
	"fmt"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/testkit"
	"github.com/sojourn/sojourn/internal/value"
)

// analyze does now what PostgreSQL would otherwise do in the middle of a measurement.
func analyze(b *testing.B, url string) {
	if !db.IsPostgres(url) {
		return
	}
	raw := testkit.OpenSQL(b, url)
	defer raw.Close()
	for _, statement := range []string{`VACUUM ANALYZE`, `CHECKPOINT`} {
		_, err := raw.ExecContext(b.Context(), statement)
		testkit.Must(b, err)
	}
}

// startPeer runs Better Auth, core only, in production mode.
func startPeer(b *testing.B, url string, cookieCache bool) server {
	port := strconv.Itoa(testkit.FreePort(b))
	env := testkit.Env{"NODE_ENV": "production", "PLUGINS": "0", "PORT": port, "DATABASE_URL": url, "AUTH_SECRET": apptest.Secret}
	if cookieCache {
		env["COOKIE_CACHE"] = "1"
	}
	return server{"127.0.0.1:" + port, testkit.StartNode(b, "peer.mjs", env).PID()}
}

// seedPeer gives Better Auth's tables the same users and sessions.
func seedPeer(b *testing.B, url string, browsers []browser) {
	raw := testkit.OpenSQL(b, url)
	defer raw.Close()
	tx, err := raw.BeginTx(b.Context(), nil)
	testkit.Must(b, err)
	now := value.TimeOf(time.Now())
	for i, browser := range browsers {
		if i%sessionsPerUser == 0 {
			_, err = tx.Exec(`INSERT INTO "user" (id, name, email, "emailVerified", "createdAt", "updatedAt") VALUES ($1, 'Ada Lovelace', $2, TRUE, $3, $3)`,
				browser.userID, emailOf(i/sessionsPerUser), now.String())
			testkit.Must(b, err)
		}
		_, err = tx.Exec(`INSERT INTO session (id, token, "userId", "expiresAt", "createdAt", "updatedAt", "ipAddress", "userAgent")
			VALUES ($1, $2, $3, $4, $5, $5, '203.0.113.7', $6)`, browser.id, browser.token, browser.userID, now.Add(7*value.Day).String(), now.String(), userAgent)
		testkit.Must(b, err)
	}
	testkit.Must(b, tx.Commit())
	analyze(b, url)
}

// withCacheCookies returns browsers that also hold Better Auth's cookie cache,
// freshly set, so that every check hits it: its best case.
func withCacheCookies(b *testing.B, peer server, browsers []browser) []browser {
	conn, err := dial(peer.addr)
	testkit.Must(b, err)
	defer conn.Close()
	cached := make([]browser, len(browsers))
	for i, browser := range browsers {
		testkit.Must(b, conn.exchange(appendGet(nil, getSessionPath, browser.cookie)))
		data := between(conn.head, "better-auth.session_data=", ";")
		if data == "" {
			b.Fatalf("no cache cookie: %s", strings.TrimSpace(string(conn.head)))
		}
		browser.cookie = fmt.Sprintf("%s; better-auth.session_data=%s", browser.cookie, data)
		cached[i] = browser
	}
	return cached
}
