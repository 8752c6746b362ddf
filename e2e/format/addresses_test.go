package format

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"os"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/doctor"
	"github.com/sojourn/sojourn/internal/testkit"
)

// firstReleaseUsers are ids and addresses as the first release stored them, oldest first.
var firstReleaseUsers = [][2]string{
	{"unicode", "bo@mühle.test"}, {"punycode", "bo@xn--mhle-0ra.test"},
	{"decomposed", "rene\u0301@example.test"}, {"composed", "rené@example.test"},
	{"wide", "cy@ｅxample.test"}, {"plain", "cy@example.test"},
	{"alone", "zoe\u0308@mu\u0308hle.test"}, {"not-idna", "di@my_höst.test"},
}

// openWithFirstReleaseUsers adds them to the first fixture before it is migrated. They have Ada's password.
func openWithFirstReleaseUsers(t *testing.T, url string) (*apptest.Node, held) {
	return openFirstReleaseWith(t, url, func(h held) string {
		var inserts strings.Builder
		for i, u := range firstReleaseUsers {
			fmt.Fprintf(&inserts, `INSERT INTO users (id, realm, email, email_verified, name, role, is_anonymous, banned, created_at, updated_at, password_hash)
				SELECT '%s', realm, '%s', TRUE, '', role, FALSE, FALSE, created_at + %d, updated_at, password_hash FROM users WHERE id = '%s';`, u[0], u[1], i, h.UserID)
		}
		return inserts.String()
	})
}

// openFirstReleaseWith runs SQL on the first fixture before it is migrated.
func openFirstReleaseWith(t *testing.T, url string, statements func(held) string) (*apptest.Node, held) {
	const dir = "testdata/0001"
	var h held
	testkit.Must(t, json.Unmarshal(read(t, dir, engineOf(url)+".json"), &h))
	if db.IsPostgres(url) {
		restorePostgres(t, url, read(t, dir, "postgres.sql"))
		restorePostgres(t, url, []byte(statements(h)))
		return start(t, url, h), h
	}
	testkit.Must(t, os.WriteFile(url, read(t, dir, "sqlite.db"), 0o600))
	file := testkit.OpenSQL(t, url)
	_, err := file.Exec(statements(h))
	testkit.Must(t, err)
	testkit.Must(t, file.Close())
	return start(t, url, h), h
}

func TestUsersWhoseAddressesNowCountAsOneAllStillSignIn(t *testing.T) {
	testkit.Databases(t, func(t *testing.T, database string) {
		n, h := openWithFirstReleaseUsers(t, database)
		signIn := func(email string) *apptest.Reply {
			return n.Client().Post("/api/v1/login", apptest.JSON{"email": email, "password": h.Password}).OK()
		}
		for _, u := range firstReleaseUsers {
			signIn(u[1]).Has("user.id", u[0]).Has("user.email", u[1])
		}
		signIn("zoë@xn--mhle-0ra.test").Has("user.id", "alone")
		n.Service().Get("/api/v1/users?email="+url.QueryEscape("zoë@mühle.test")).OK().Has("users.0.id", "alone")
		n.Service().Post("/api/v1/users", apptest.JSON{"email": "zoë@mühle.test"}).Is(http.StatusUnprocessableEntity)

		report, err := doctor.Examine(t.Context(), doctor.Subject{Config: n.Config, App: n.App})
		testkit.Must(t, err)
		var named []string
		for _, finding := range report {
			if finding.Topic == "users" {
				named = append(named, finding.Text)
			}
		}
		if len(named) != 3 {
			t.Fatalf("doctor names %q, want three pairs", named)
		}
		for i, u := range firstReleaseUsers[:6] {
			if !strings.Contains(named[i/2], "id "+u[0]+")") {
				t.Errorf("%q does not name %s", named[i/2], u[0])
			}
		}

		// Once one of a pair is gone, the other has every spelling.
		n.Exec(`DELETE FROM sessions WHERE user_id = 'decomposed'`)
		n.Exec(`DELETE FROM users WHERE id = 'decomposed'`)
		signIn("rene\u0301@example.test").Has("user.id", "composed")
	})
}
