//go:build linux

package faults

import (
	"cmp"
	"database/sql"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/testkit"
)

// firstRelease is the commit that wrote format 1.
const firstRelease = "b678d37"

func buildFirstRelease(t *testing.T) string {
	if err := exec.Command("git", "-C", testkit.Root(), "cat-file", "-e", firstRelease).Run(); err != nil {
		t.Skip("this needs git, and a clone with the whole history")
	}
	dir := t.TempDir()
	archive, binary := filepath.Join(dir, "source.tar"), filepath.Join(dir, "sojourn")
	for _, args := range [][]string{
		{"git", "-C", testkit.Root(), "archive", "-o", archive, firstRelease},
		{"tar", "-xf", archive, "-C", dir},
		{"go", "build", "-C", dir, "-o", binary, "./cmd/sojourn"},
	} {
		if out, err := exec.Command(args[0], args[1:]...).CombinedOutput(); err != nil {
			t.Fatalf("%s: %v\n%s", args, err, out)
		}
	}
	return binary
}

// multiply copies one row of a table, with the columns of changed set by SQL in which i counts the copies.
func multiply(t *testing.T, direct *sql.DB, table, id string, copies int, changed map[string]string) {
	rows, err := direct.QueryContext(t.Context(), `SELECT * FROM `+table+` LIMIT 0`)
	testkit.Must(t, err)
	columns, err := rows.Columns()
	testkit.Must(t, errors.Join(err, rows.Err(), rows.Close()))
	values := make([]string, len(columns))
	for i, column := range columns {
		values[i] = cmp.Or(changed[column], column)
	}
	execute(t, direct, fmt.Sprintf(`WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i < %d - 1)
		INSERT INTO %[2]s (%[3]s) SELECT %[4]s FROM n, %[2]s WHERE id = '%[5]s'`, copies, table, strings.Join(columns, ", "), strings.Join(values, ", "), id))
}

// stallUpgrade keeps an upgrade from running its last statement, which records
// the new version, until release is called. begun reports whether one is under way.
func stallUpgrade(t *testing.T, url string) (begun func() bool, release func()) {
	direct := testkit.OpenSQL(t, url)
	if db.IsPostgres(url) {
		const waiting = `SELECT count(*) FROM pg_locks WHERE NOT granted AND relation = 'schema_version'::regclass
			AND database = (SELECT oid FROM pg_database WHERE datname = current_database())`
		return func() bool { return count(t, direct, waiting) > 0 }, lock(t, url, `schema_version IN SHARE MODE`)
	}
	execute(t, direct, `CREATE TRIGGER endless BEFORE INSERT ON schema_version WHEN new.version > 1
		BEGIN SELECT count(*) FROM sessions a, sessions b, sessions c; END; PRAGMA busy_timeout = 0`)
	hasWriter := func() bool {
		_, err := direct.Exec(`BEGIN IMMEDIATE; ROLLBACK`)
		return err != nil
	}
	return hasWriter, func() { execute(t, testkit.OpenSQL(t, url), `DROP TRIGGER endless`) }
}

// killDuringUpgrade starts a node of this release, and kills it before its upgrade can commit.
func killDuringUpgrade(t *testing.T, url string, env testkit.Env) {
	begun, release := stallUpgrade(t, url)
	defer release()
	env = maps.Clone(env)
	env["PORT"] = strconv.Itoa(testkit.FreePort(t))
	node := exec.CommandContext(t.Context(), testkit.Binary(t), "serve")
	node.Dir, node.Env = t.TempDir(), env.List()
	testkit.Must(t, node.Start())
	defer func() {
		_ = node.Process.Kill()
		_ = node.Wait() // Its error is the kill.
	}()
	testkit.Eventually(t, "the upgrade to begin", begun)
	time.Sleep(time.Duration(byForm(150, 1500)) * time.Millisecond) // On SQLite, this lets it change some rows first.
}

func TestUpgradeSurvivesAKillSignsNobodyOutAndStopsOldNodes(t *testing.T) {
	oldBinary, total := buildFirstRelease(t), byForm(20_000, 1_000_000)
	testkit.Databases(t, func(t *testing.T, url string) {
		old := startNode(t, oldBinary, url, "")
		credentials := object{"email": "ada@example.test", "password": password}
		userID := old.insist("POST /api/v1/users", bearer(serviceKey), credentials).ID
		browser := old.insist("POST /api/v1/sessions", bearer(serviceKey), object{"userId": userID, "kind": "cookie"})
		app := old.insist("POST /api/v1/login", nil, credentials)

		direct := testkit.OpenSQL(t, url)
		multiply(t, direct, "users", userID, total/4, map[string]string{"id": `'user-' || i`, "email": `'user-' || i || '@example.test'`})
		multiply(t, direct, "sessions", browser.Session.ID, total, map[string]string{
			"id": `'session-' || i`, "user_id": `'user-' || (i / 4)`, "token_hash": `token_hash || i`,
		})

		killDuringUpgrade(t, url, old.env)
		if got := old.insist("GET /api/auth/get-session", browser.cookie(), nil); got.Session.ID != browser.Session.ID {
			t.Errorf("after the kill, the old node answers %s", got)
		}

		began := time.Now()
		n := startNode(t, testkit.Binary(t), url, "")
		t.Logf("%s: upgraded with %d sessions in %.1f s", t.Name(), total, time.Since(began).Seconds())
		if live := count(t, direct, `SELECT count(*) FROM sessions`); live != total+2 {
			t.Errorf("%d sessions are left of %d", live, total+2)
		}

		for route, body := range map[string]object{
			"GET /api/auth/get-session": nil, "GET /api/session/verify": nil, "POST /api/v1/login": credentials, "POST /api/auth/sign-in/email": credentials,
			"POST /api/v1/refresh": {"refreshToken": app.RefreshToken},
		} {
			if got := old.send(route, browser.cookie(), body); got.status < http.StatusInternalServerError || len(got.header["Set-Cookie"]) > 0 {
				t.Errorf("the old node, which knows no second factor and no binding, answers %s with %s", route, got)
			}
		}
		if got := n.insist("GET /api/auth/get-session", browser.cookie(), nil); got.Session.ID != browser.Session.ID {
			t.Errorf("the browser got %s", got)
		}
		n.insist("POST /api/v1/refresh", nil, object{"refreshToken": app.RefreshToken})
	})
}
