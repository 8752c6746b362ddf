// Package format keeps a database of each released schema, for each engine, and
// shows that today's code can still use them. A released fixture is never changed.
package format

import (
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

const settings = `
auth:
  strategies: [{type: emailAndPassword}, {type: emailOTP}, {type: passkey}, {type: anonymous}]
  scopeTables: [clients]
tables: [{name: clients}]
session: {archiveAfter: 1d, sweepEvery: 24h}
realms: [{name: client, basePath: /api/client-auth, cookiePrefix: client_auth}]
`

const (
	origin = "http://auth.example.test"
	ada    = "ada@example.test"
)

// held is what clients had in hand when a fixture was made.
type held struct {
	At                           time.Time
	Secret, Password             string
	UserID, TenantID, TeamID     string
	Cookies                      map[string]map[string]string // by device
	AccessToken, RefreshToken    string
	SpentToken, RetryKey         string // the refresh that gave RefreshToken
	ArchivedID, InvitationID     string
	ResetToken, Code, PasskeyKey string
	TOTPKey, BackupCode          string // Grace has a second factor, from version 2 on.
}

// start runs a node whose clock stands at a fixture's moment, however long ago that is.
func start(t *testing.T, url string, h held) *apptest.Node {
	n := apptest.Start(t, config.Env{DatabaseURL: url, YAML: settings, BaseURL: origin, Secret: h.Secret})
	n.Clock.Advance(h.At.Sub(n.Clock.Now()))
	return n
}

func engineOf(url string) string {
	if db.IsPostgres(url) {
		return "postgres"
	}
	return "sqlite"
}

// open loads a fixture into an empty database.
func open(t *testing.T, dir, url string) (*apptest.Node, held) {
	var h held
	testkit.Must(t, json.Unmarshal(read(t, dir, engineOf(url)+".json"), &h))
	if db.IsPostgres(url) {
		restorePostgres(t, url, read(t, dir, "postgres.sql"))
	} else {
		testkit.Must(t, os.WriteFile(url, read(t, dir, "sqlite.db"), 0o600))
	}
	return start(t, url, h), h
}

func newestFixture(t *testing.T) string {
	versions, err := os.ReadDir(filepath.Join(testkit.Root(), "internal/db/migrations"))
	testkit.Must(t, err)
	return filepath.Join("testdata", versions[len(versions)-1].Name())
}

func TestDatabasesOfEveryReleaseStillWork(t *testing.T) {
	if *update {
		testkit.Databases(t, func(t *testing.T, url string) { writeFixture(t, newestFixture(t), url) })
	}
	dirs, err := filepath.Glob("testdata/*")
	testkit.Must(t, err)
	for _, dir := range dirs {
		t.Run(filepath.Base(dir), func(t *testing.T) {
			testkit.Databases(t, func(t *testing.T, url string) {
				n, h := open(t, dir, url)
				useSessions(n, h)
				useCredentials(t, n, h)
			})
		})
	}
}

func (h held) device(n *apptest.Node, name string) *apptest.Client {
	c := n.Client()
	for cookie, text := range h.Cookies[name] {
		c.SetCookie(cookie, text)
	}
	return c
}

func useSessions(n *apptest.Node, h held) {
	browser := h.device(n, "browser")
	browser.Session().Has("user.id", h.UserID).Has("session.tenantId", h.TenantID).Has("session.activeTeamId", h.TeamID).Has("session.modules.0", "billing")
	browser.Get("/api/session/current-user").OK().Has("activeAssignment.clients", "client-1")
	browser.Get("/api/auth/organization/list-invitations").OK().Has("0.id", h.InvitationID)
	h.device(n, "impersonator").Session().Has("user.id", h.UserID)
	h.device(n, "guest").Session().Has("user.isAnonymous", true)
	h.device(n, "portal").Get("/api/client-auth/get-session").OK().Has("user.realm", "client")
	h.device(n, "signed out").Ended("USER_LOGOUT")
	n.Record(h.ArchivedID).Has("revokeReason", "USER_LOGOUT").Has("refreshTokens.#", 1)
	n.Service().Get("/api/v1/audit?sessionId="+h.ArchivedID).OK().Has("events.0.type", "session.ended")
	n.Service().Get("/api/v1/tenants/"+h.TenantID+"/config").OK().Has("overrides.maxConcurrentSessions", 9)

	refresh := func(c *apptest.Client, token string) *apptest.Reply {
		return c.Post("/api/v1/refresh", apptest.JSON{"refreshToken": token})
	}
	n.Bearer(h.AccessToken).Session().Has("session.kind", "token")
	refresh(n.Client().With("Idempotency-Key", h.RetryKey), h.SpentToken).OK().Has("refreshToken", h.RefreshToken)
	refresh(n.Client(), h.SpentToken).Refused(http.StatusUnauthorized, "REFRESH_TOKEN_REVOKED")
	n.Bearer(refresh(n.Client(), h.RefreshToken).OK().Text("accessToken")).Session()
}

func useCredentials(t *testing.T, n *apptest.Node, h held) {
	n.Client().Post("/api/v1/login", apptest.JSON{"email": ada, "password": h.Password}).OK()
	n.Client().Post("/api/v1/login/email-otp", apptest.JSON{"email": ada, "otp": h.Code}).OK()
	challenge := n.Client().Post("/api/v1/login/passkey/options", nil).OK().Text("challenge")
	n.Client().Post("/api/v1/login/passkey", apptest.JSON{"response": assertion(t, h, challenge)}).OK().Has("user.id", h.UserID)

	// The browser's session slides by the terms that were stored with it, until the link ends it.
	n.Clock.Advance(30 * time.Minute)
	browser := h.device(n, "browser")
	browser.Session().Has("session.lastActiveAt", n.Clock.Now().Format("2006-01-02T15:04:05.000Z"))
	n.Client().Post("/api/auth/reset-password", apptest.JSON{"token": h.ResetToken, "newPassword": "another " + h.Password}).OK()
	browser.Ended("PASSWORD_CHANGED")
}

func TestNewestFixtureHasTodaysSchemaAndARowInEveryTable(t *testing.T) {
	testkit.Databases(t, func(t *testing.T, url string) {
		emptyURL := filepath.Join(t.TempDir(), "new.db")
		if db.IsPostgres(url) {
			emptyURL = testkit.PostgresURL(t)
		}
		n, h := open(t, newestFixture(t), url)
		got, want := schema(t, n), schema(t, start(t, emptyURL, h))
		for _, table := range slices.Sorted(maps.Keys(want)) {
			if got[table] != want[table] {
				t.Errorf("a released migration must not change: add a version. If this one is unreleased, run with -update.\n"+
					"%s in the fixture:\n%s\nin a new database:\n%s", table, got[table], want[table])
			} else if n.Count(`SELECT count(*) FROM `+table) == 0 {
				t.Errorf("%s has no row: add one in populate, and run with -update", table)
			}
		}
	})
}

const (
	sqliteSchema   = `SELECT tbl_name, sql FROM sqlite_schema WHERE sql IS NOT NULL AND name NOT LIKE 'sqlite%' ORDER BY name`
	postgresSchema = `SELECT table_name::text, concat_ws(' ', column_name, data_type, is_nullable, collation_name) FROM information_schema.columns WHERE table_schema = 'public'
		UNION ALL SELECT tablename::text, indexname::text FROM pg_indexes WHERE schemaname = 'public' ORDER BY 1, 2`
)

var sqlComment = regexp.MustCompile(`--.*`)

// schema describes each table with its indexes.
func schema(t *testing.T, n *apptest.Node) map[string]string {
	query := sqliteSchema
	if db.IsPostgres(n.Config.DatabaseURL) {
		query = postgresSchema
	}
	rows, err := db.All(t.Context(), n.DB, func(row *[2]string) []any { return []any{&row[0], &row[1]} }, query)
	testkit.Must(t, err)
	tables := map[string]string{}
	for _, row := range rows {
		tables[row[0]] += fmt.Sprintln(strings.Fields(sqlComment.ReplaceAllString(row[1], "")))
	}
	return tables
}

func read(t *testing.T, dir, name string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(dir, name))
	if err != nil {
		t.Fatalf("%v: a new version of the schema gets its fixture from -update", err)
	}
	return data
}
