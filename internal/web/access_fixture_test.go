package web_test

import (
	"io"
	"net/http"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
)

const accessYAML = `
auth:
  strategies: [{type: emailAndPassword}, {type: emailOTP}, {type: magicLink}, {type: passkey}, {type: anonymous}]
  scopeTables: [clients]
tables: [{name: clients, rowLevelPermissions: {read: {when: {field: id, operator: eq, value: $currentUser.activeAssignment}}}}]
realms: [{name: client}]
rateLimit: {enabled: false}
`

// accessFixture is a server with one caller of each kind. Every call finds it in the same state.
// It runs on SQLite alone, as the table takes thousands of requests.
type accessFixture struct {
	t       *testing.T
	node    *apptest.Node
	callers map[string]*apptest.Client
	names   *strings.Replacer
	tables  []string
}

func newAccessFixture(t *testing.T) *accessFixture {
	n := apptest.Start(t, config.Env{DatabaseURL: filepath.Join(t.TempDir(), "sojourn.db"), YAML: accessYAML, BaseURL: "http://localhost"})
	ids := map[string]string{}
	for _, name := range []string{"usr", "mem", "adm", "own", "omb", "oad"} {
		ids[name] = n.NewUser(name + "@example.com")
	}
	for _, name := range []string{"gad", "cjw"} {
		ids[name] = n.NewUser(name+"@example.com", apptest.JSON{"role": "admin"})
	}
	ids["rus"] = n.NewUser("rus@example.com", apptest.JSON{"realm": "client"})
	ids["rad"] = n.NewUser("rad@example.com", apptest.JSON{"realm": "client", "role": "admin"})
	tenant := n.NewTenant("This", map[string]string{ids["mem"]: "member", ids["adm"]: "admin", ids["own"]: "owner", ids["cjw"]: "owner"})
	n.NewTenant("Other", map[string]string{ids["omb"]: "member", ids["oad"]: "admin"})
	n.Service().Do(http.MethodPut, "/api/v1/users/"+ids["mem"]+"/access/clients/7", nil).OK()

	c := map[string]*apptest.Client{
		"vis": n.Client(), "gue": n.Client(), "imp": n.Browser(ids["gad"]), "end": n.Browser(ids["gad"]),
		"svc": n.Service(), "int": n.Bearer(apptest.IntrospectionKey),
		"mtk": n.Bearer(n.Login(ids["mem"]).Text("accessToken")), "atk": n.Bearer(n.Login(ids["gad"]).Text("accessToken")),
	}
	for name, id := range ids {
		c[name] = n.Browser(id)
	}
	c["gue"].Post("/api/auth/sign-in/anonymous", nil).OK()
	c["imp"].Post("/api/auth/admin/impersonate-user", apptest.JSON{"userId": ids["mem"]}).OK()
	c["end"].Copy().Post("/api/auth/sign-out", nil).OK()
	c["cjw"] = n.Bearer(c["cjw"].Get("/api/auth/token").OK().Text("token"))
	for _, name := range []string{"rus", "rad"} { // They send their cookie under both realms' names.
		c[name].Get("/api/client-auth/get-session").Has("user.id", ids[name])
		c[name].SetCookie(apptest.SessionCookie, c[name].Cookies()["client_auth.session_token"])
	}

	asOwner := func(route string, body apptest.JSON) string {
		return c["own"].Post("/api/auth/organization/"+route, body).OK().Text("id")
	}
	asOwner("create-team", apptest.JSON{"name": "Spare"}) // The last team cannot be removed.
	team := asOwner("create-team", apptest.JSON{"name": "Sales"})
	for _, name := range []string{"mem", "adm", "own"} {
		asOwner("add-team-member", apptest.JSON{"teamId": team, "userId": ids[name]})
	}
	session := n.Login(ids["mem"]).Text("session.id")

	f := &accessFixture{t: t, node: n, callers: c, names: strings.NewReplacer(
		"$tenant", tenant, "$team", team, "$user", ids["mem"], "$session", session,
		"$membership", c["mem"].Get("/api/auth/organization/get-active-member").OK().Text("id"),
		"$invitation", asOwner("invite-member", apptest.JSON{"email": "usr@example.com", "role": "member"}),
		"/tenants/{id}", "/tenants/"+tenant, "/users/{id}", "/users/"+ids["mem"], "/sessions/{id}", "/sessions/"+session,
		"{userId}", ids["mem"], "{table}", "clients", "{tableSlug}", "clients", "{$}", "",
	)}
	f.save()
	return f
}

// save copies the tables. The audit log is left out, as no answer depends on it and it has readers.
func (f *accessFixture) save() {
	var err error
	f.tables, err = db.Column[string](f.t.Context(), f.node.DB,
		`SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT LIKE 'sqlite%' AND name <> 'audit_events'`)
	if err != nil {
		f.t.Fatal(err)
	}
	for _, table := range f.tables {
		columns, err := db.Column[string](f.t.Context(), f.node.DB, `SELECT name FROM pragma_table_info($1)`, table) // It leaves out generated ones.
		if err != nil {
			f.t.Fatal(err)
		}
		f.node.Exec(`CREATE TABLE saved_` + table + ` AS SELECT ` + strings.Join(columns, ", ") + ` FROM ` + table)
	}
}

func (f *accessFixture) restore() {
	err := f.node.DB.Write(f.t.Context(), func(tx *db.Tx) error {
		tx.Do(`PRAGMA defer_foreign_keys = ON`)
		for _, table := range f.tables {
			tx.Do(`DELETE FROM ` + table)
		}
		for _, table := range f.tables {
			tx.Do(`INSERT INTO ` + table + ` SELECT * FROM saved_` + table)
		}
		return nil
	})
	if err != nil {
		f.t.Fatal(err)
	}
}

var pathWildcard = regexp.MustCompile(`\{[\w.]+\}`)

// call returns the status that a caller gets, and undoes whatever the call has changed.
func (f *accessFixture) call(caller string, row accessRow) int {
	path := pathWildcard.ReplaceAllString(f.names.Replace(row.path+row.query), "x")
	req, err := http.NewRequestWithContext(f.t.Context(), row.method, f.node.URL+path, strings.NewReader(f.names.Replace(row.body)))
	if err != nil {
		f.t.Fatal(err)
	}
	req.Header = f.callers[caller].Header.Clone()
	req.Header.Set("Content-Type", "application/json")
	for name, text := range f.callers[caller].Cookies() {
		req.AddCookie(&http.Cookie{Name: name, Value: text})
	}
	res, err := http.DefaultTransport.RoundTrip(req)
	if err != nil {
		f.t.Fatal(err)
	}
	defer res.Body.Close()
	if res.Header.Get("Content-Type") != "text/event-stream" {
		_, _ = io.Copy(io.Discard, res.Body) // The connection can then be used again.
	}

	if row.method != http.MethodGet && res.StatusCode < http.StatusMultipleChoices {
		f.restore()
	}
	isPage := !strings.HasPrefix(path, "/api/")
	if isPage && res.StatusCode == http.StatusFound && strings.HasPrefix(res.Header.Get("Location"), "/signin?") {
		return http.StatusUnauthorized
	}
	return res.StatusCode
}
