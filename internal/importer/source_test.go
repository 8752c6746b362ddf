package importer_test

import (
	"database/sql"
	"maps"
	"net/url"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/importer"
	"github.com/sojourn/sojourn/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

// Better Auth made this hash.
const (
	oldPassword = "password-fi"
	oldHash     = "33794ad24ccf7aece75775ec1180b953:7b0da7dda80d73211b9b04ed3d60146b6fe81ec0772411e6e5e6af87b9327825" +
		"f1c3a44af0eb92b23e12cf19e4d498786a1b1583d0968a397be7c52cabfacda0"
	day = 24 * time.Hour
)

// tables is Better Auth's schema without its constraints, so that tests can break them.
var tables = map[string]string{
	"user":         "id name email emailVerified image createdAt updatedAt isAnonymous role banned banReason banExpires twoFactorEnabled",
	"session":      "id userId token expiresAt createdAt updatedAt ipAddress userAgent activeOrganizationId activeTeamId impersonatedBy",
	"account":      "id userId providerId accountId password scope accessToken refreshToken createdAt updatedAt",
	"passkey":      "id userId name credentialID publicKey counter deviceType backedUp transports aaguid createdAt",
	"twoFactor":    "id userId secret backupCodes",
	"organization": "id name slug logo metadata createdAt",
	"member":       "id organizationId userId role createdAt",
	"team":         "id organizationId name createdAt updatedAt",
	"teamMember":   "id teamId userId createdAt",
	"invitation":   "id organizationId email role teamId status inviterId createdAt expiresAt",
}

type fields = map[string]any

// move is a source, and the node that it is imported into.
type move struct {
	*apptest.Node
	t      *testing.T
	url    string
	source *sql.DB

	snakeCase bool                // and plural
	dateType  string              // by default the one that Better Auth makes
	date      func(time.Time) any // by default ISO text
}

// eachMove runs test with both databases as source and as target.
func eachMove(t *testing.T, yaml string, test func(*testing.T, *move)) {
	apptest.Each(t, yaml, func(t *testing.T, n *apptest.Node) { test(t, newMove(t, n, db.IsPostgres(n.Config.DatabaseURL))) })
}

func sqliteNode(t *testing.T) *apptest.Node {
	return apptest.Start(t, config.Env{DatabaseURL: filepath.Join(t.TempDir(), "sojourn.db")})
}

func newMove(t *testing.T, n *apptest.Node, postgres bool) *move {
	m := &move{Node: n, t: t, url: filepath.Join(t.TempDir(), "old #1?.db"), dateType: "date"}
	m.date = func(at time.Time) any { return at.UTC().Format("2006-01-02T15:04:05.000Z") }
	driver, dsn := "sqlite", (&url.URL{Scheme: "file", Path: m.url}).String()+"?_pragma=journal_mode(WAL)&_pragma=synchronous(OFF)"
	if postgres {
		m.url, m.dateType = testkit.PostgresURL(t), "timestamptz"
		driver, dsn = "pgx", m.url
	}
	var err error
	if m.source, err = sql.Open(driver, dsn); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { m.source.Close() })
	return m
}

var hump = regexp.MustCompile(`([a-z])([A-Z])`)

func (m *move) column(name string) string {
	if m.snakeCase {
		name = strings.ToLower(hump.ReplaceAllString(name, "${1}_$2"))
	}
	return `"` + name + `"`
}

func (m *move) table(name string) string {
	if m.snakeCase {
		name += "s"
	}
	return m.column(name)
}

func (m *move) run(statement string, args ...any) {
	m.t.Helper()
	if _, err := m.source.Exec(statement, args...); err != nil {
		m.t.Fatalf("%s: %v", statement, err)
	}
}

func (m *move) create(table string) {
	var columns []string
	for name := range strings.FieldsSeq(tables[table]) {
		kind := "text"
		switch {
		case strings.HasSuffix(name, "At"), name == "banExpires":
			kind = m.dateType
		case slices.Contains([]string{"emailVerified", "isAnonymous", "banned", "backedUp", "twoFactorEnabled"}, name):
			kind = "boolean"
		case name == "counter":
			kind = "integer"
		}
		columns = append(columns, m.column(name)+" "+kind)
	}
	m.run(`CREATE TABLE IF NOT EXISTS ` + m.table(table) + ` (` + strings.Join(columns, ", ") + `)`)
}

// put adds a row to the source, or replaces it. A time.Duration is a date, that far from now.
func (m *move) put(table string, row fields, more ...fields) {
	m.t.Helper()
	for _, extra := range more {
		maps.Copy(row, extra)
	}
	m.create(table)
	m.drop(table, row["id"])
	var columns db.Columns
	var values []any
	for name, v := range row {
		if offset, ok := v.(time.Duration); ok {
			v = m.date(m.Clock.Now().Add(offset))
		}
		columns, values = append(columns, m.column(name)), append(values, v)
	}
	m.run(columns.Insert(m.table(table)), values...)
}

func (m *move) drop(table string, id any) { m.run(`DELETE FROM `+m.table(table)+` WHERE id = $1`, id) }

func (m *move) user(id string, more ...fields) {
	m.put("user", fields{"id": id, "name": id, "email": id + "@example.test", "emailVerified": true, "createdAt": -30 * day}, more...)
}

func (m *move) password(userID, hash string) {
	m.put("account", fields{"id": "password-" + userID, "userId": userID, "providerId": "credential", "accountId": userID, "password": hash})
}

func (m *move) passkey(id, userID string, more ...fields) {
	m.put("passkey", fields{"id": id, "userId": userID, "credentialID": id + "AA", "publicKey": "pQECAw==", "counter": 3, "backedUp": true}, more...)
}

func (m *move) organization(id string, more ...fields) {
	m.put("organization", fields{"id": id, "name": id, "slug": id}, more...)
}

func (m *move) member(tenantID, userID string, more ...fields) {
	m.put("member", fields{"id": tenantID + "-" + userID, "organizationId": tenantID, "userId": userID, "role": "member"}, more...)
}

func (m *move) team(id, tenantID string, userIDs ...string) {
	m.put("team", fields{"id": id, "organizationId": tenantID, "name": id})
	for _, userID := range userIDs {
		m.put("teamMember", fields{"id": id + "-" + userID, "teamId": id, "userId": userID})
	}
}

// session adds one that is an hour old, and returns the browser that holds it.
func (m *move) session(id, userID string, more ...fields) *apptest.Client {
	token := "token-of-" + id
	m.put("session", fields{
		"id": id, "userId": userID, "token": token, "createdAt": -time.Hour, "updatedAt": -time.Hour, "expiresAt": 7*day - time.Hour,
	}, more...)
	browser := m.Client()
	for _, name := range []string{apptest.SessionCookie, "client_auth.session_token"} {
		browser.SetCookie(name, url.QueryEscape(m.Secrets.Current().Sign(token)))
	}
	return browser
}

func (m *move) signIn(userID, password string) *apptest.Reply {
	return m.Client().Post("/api/auth/sign-in/email", fields{"email": userID + "@example.test", "password": password})
}

func (m *move) open(edits ...func(*importer.Options)) (*importer.Import, error) {
	opts := importer.Options{Config: m.Config, Source: m.url, Target: m.Config.DatabaseURL}
	for _, edit := range edits {
		edit(&opts)
	}
	job, err := importer.Open(m.t.Context(), opts)
	if err == nil {
		m.t.Cleanup(job.Close)
	}
	return job, err
}

func (m *move) try(dry bool, edits ...func(*importer.Options)) (*importer.Report, error) {
	job, err := m.open(edits...)
	if err != nil {
		return nil, err
	}
	defer job.Close()
	if dry {
		return job.DryRun(m.t.Context(), func(int64) {})
	}
	return job.Run(m.t.Context(), m.Accounts, func(int64) {})
}

func (m *move) carry(edits ...func(*importer.Options)) report {
	m.t.Helper()
	r, err := m.try(false, edits...)
	if err != nil {
		m.t.Fatal(err)
	}
	return report{r, m.t}
}

func prune(opts *importer.Options) { opts.Prune = true }

type report struct {
	*importer.Report
	t *testing.T
}

// names fails unless a finding of a kind names a row, for a reason that holds why.
func (r report) names(outcome importer.Outcome, kind, id, why string) report {
	r.t.Helper()
	if !slices.ContainsFunc(r.Findings, func(f importer.Finding) bool {
		return f.Outcome == outcome && f.Kind == kind && strings.Contains(f.Why, why) &&
			slices.ContainsFunc(f.Rows, func(row string) bool { return row == id || strings.HasPrefix(row, id+" <") })
	}) {
		r.t.Errorf("%s %s is not %s for %q: %+v", kind, id, outcome, why, r.Findings)
	}
	return r
}

func (r report) skips(kind, id, why string) report {
	r.t.Helper()
	return r.names(importer.Skipped, kind, id, why)
}

func (r report) warns(text string) report {
	r.t.Helper()
	if !strings.Contains(strings.Join(r.Warnings, "\n"), text) {
		r.t.Errorf("no warning holds %q: %q", text, r.Warnings)
	}
	return r
}

func (r report) counts(want importer.Tally) report {
	r.t.Helper()
	if !slices.Contains(r.Tallies, want) {
		r.t.Errorf("no tally is %+v: %+v", want, r.Tallies)
	}
	return r
}

func (m *move) has(want int, rows string) {
	m.t.Helper()
	if got := m.Count(`SELECT count(*) FROM ` + rows); got != want {
		m.t.Errorf("%s: %d rows, want %d", rows, got, want)
	}
}
