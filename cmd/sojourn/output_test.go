package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
)

func TestUsersTextCannotDriveTheTerminal(t *testing.T) {
	const text = "a\x1b[2J\u009b31m\u202e\n\tb"
	n := apptest.Start(t, config.Env{})
	id := n.Login(n.NewUser("ada@example.com")).Text("session.id")
	// The server refuses most of these, but an imported row may hold any.
	n.Exec(`UPDATE users SET name = $1`, text)
	n.Exec(`UPDATE sessions SET user_agent = $1`, text)
	n.Exec(`UPDATE audit_events SET reason = $1`, text)

	for _, args := range [][]string{{"users"}, {"sessions", "show", id}, {"audit"}} {
		if out := run(t, n, args...); !strings.Contains(out, `a\x1b[2J\u009b31m\u202e\n\tb`) {
			t.Errorf("sojourn %v printed %q", args, out)
		}
	}
	out := run(t, n, "users", "--json")
	var got struct{ Users []struct{ Name string } }
	if err := json.Unmarshal([]byte(out), &got); err != nil || got.Users[0].Name != text || strings.ContainsAny(out, "\x1b\u009b\u202e") {
		t.Errorf("--json printed %q, %v", out, err)
	}
}

func TestExportPagesThroughSessionsThatEndedAtOneInstant(t *testing.T) {
	apptest.Each(t, "session: {maxConcurrentSessions: 0}", func(t *testing.T, n *apptest.Node) {
		const count = 210
		ada, missing := n.NewUser("ada@example.com"), map[string]bool{}
		for range count {
			missing[n.Login(ada).Text("session.id")] = true
		}
		n.Clock.Advance(3 * 365 * 24 * time.Hour)
		n.RunSweep()
		out := run(t, n, "sessions", "export")
		for line := range strings.Lines(out) {
			var record struct {
				ID            string
				RefreshTokens []any
			}
			if err := json.Unmarshal([]byte(line), &record); err != nil || !missing[record.ID] || len(record.RefreshTokens) != 1 {
				t.Fatalf("unexpected line %s: %v", line, err)
			}
			delete(missing, record.ID)
		}
		if len(missing) > 0 {
			t.Errorf("%d of %d sessions were left out", len(missing), count)
		}
	})
}

func TestCommandsPrintTheAppsOwnFields(t *testing.T) {
	const yaml = "auth: {userFields: {plan: {type: string}}, sessionFields: {theme: {type: string}}}"
	n := apptest.Start(t, config.Env{YAML: yaml})
	file := filepath.Join(t.TempDir(), "sojourn.yaml")
	if err := os.WriteFile(file, []byte(yaml), 0o600); err != nil {
		t.Fatal(err)
	}
	prints := func(want string, args ...string) {
		t.Helper()
		if out := run(t, n, append(args, "--config", file)...); !strings.Contains(strings.ReplaceAll(out, " ", ""), want) {
			t.Errorf("sojourn %v lacks %s:\n%s", args, want, out)
		}
	}
	n.Browser(n.NewUser("ada@example.com", apptest.JSON{"plan": "pro"})).Post("/api/auth/update-session", apptest.JSON{"theme": "dark"}).OK()
	prints(`"plan":"pro"`, "users", "--json")
	prints(`"theme":"dark"`, "sessions", "--state", "all", "--json")
	n.Clock.Advance(3 * 365 * 24 * time.Hour)
	n.RunSweep()
	prints(`"theme":"dark"`, "sessions", "export")
}

func TestATenantsSessionsIncludeThoseThatSwitchedIntoIt(t *testing.T) {
	n := apptest.Start(t, config.Env{})
	ada := n.NewUser("ada@example.com")
	n.NewTenant("First", map[string]string{ada: "member"})
	second := n.NewTenant("Second", map[string]string{ada: "member"})
	stays, switched := n.Browser(ada), n.Browser(ada)
	switched.Post("/api/auth/organization/set-active", apptest.JSON{"organizationId": second}).OK()

	if out := run(t, n, "sessions", "--tenant", second); !strings.Contains(out, switched.Session().Text("session.id")) {
		t.Errorf("the list lacks the session that switched:\n%s", out)
	}
	run(t, n, "sessions", "revoke", "--tenant", second)
	switched.Ended("MANUAL_REVOKE")
	stays.Session()
}
