package e2e

import (
	"bytes"
	"encoding/json"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/importer"
	"github.com/sojourn/sojourn/internal/testkit"
)

// importCommand returns "sojourn import better-auth" with a folder and variables.
func importCommand(t testing.TB, dir string, env testkit.Env, args ...string) *exec.Cmd {
	cmd := exec.Command(testkit.Binary(t), append([]string{"import", "better-auth"}, args...)...)
	cmd.Dir, cmd.Env = dir, env.List()
	return cmd
}

// runImport returns the report of an import that must succeed.
func runImport(t testing.TB, cmd *exec.Cmd) (report importer.Report) {
	t.Helper()
	var stderr bytes.Buffer
	cmd.Args, cmd.Stderr = append(cmd.Args, "--json"), &stderr
	out, err := cmd.Output()
	if err == nil {
		err = json.Unmarshal(out, &report)
	}
	if err != nil || strings.Contains(stderr.String(), "\r") {
		t.Fatalf("the import failed, or drew its progress off a terminal: %v\n%s%q", err, out, &stderr)
	}
	return report
}

func TestUsersOfARealBetterAuthServerNoticeNoMove(t *testing.T) {
	testkit.Databases(t, func(t *testing.T, source string) {
		port := strconv.Itoa(testkit.FreePort(t))
		env := testkit.Env{"PORT": port, "BASE_URL": "http://localhost:" + port, "AUTH_SECRET": apptest.Secret, "DATABASE_URL": source}
		old := maps.Clone(env)
		old["ADMIN_EMAIL"], old["ADMIN_PASSWORD"] = "admin@example.test", apptest.Password
		peer := testkit.StartNode(t, "peer.mjs", old)
		old["DEVICES"] = testkit.Node(t, "import-check.mjs", old, "fill")

		dir := t.TempDir()
		out, err := importCommand(t, dir, env, source).CombinedOutput()
		if err == nil || !strings.Contains(string(out), "DATABASE_URL names Better Auth's database") {
			t.Errorf("an import into the source itself: %v: %s", err, out)
		}
		out, err = importCommand(t, dir, testkit.Env{"AUTH_SECRET": apptest.ServiceKey}, source, "--dry-run").CombinedOutput()
		if err != nil || !strings.Contains(string(out), "AUTH_SECRET is not the secret") || !strings.Contains(string(out), "nothing was written") {
			t.Errorf("a dry run with the wrong secret: %v: %s", err, out)
		}
		if made, _ := os.ReadDir(dir); len(made) > 0 {
			t.Errorf("a refusal and a dry run left %v behind", made)
		}

		if env["DATABASE_URL"] = filepath.Join(dir, "sojourn.db"); db.IsPostgres(source) {
			env["DATABASE_URL"] = testkit.PostgresURL(t)
		}
		report := runImport(t, importCommand(t, dir, env, source))
		added := map[string]int{}
		for _, tally := range report.Tallies {
			added[tally.Kind] = tally.Added
		}
		want := map[string]int{
			"users": 5, "passwords": 4, "passkeys": 1, "linked accounts": 0, "sessions": 6,
			"organizations": 1, "members": 2, "teams": 2, "team members": 2, "invitations": 2,
		}
		if warnings := strings.Join(report.Warnings, "\n"); !maps.Equal(added, want) || strings.Contains(warnings, "AUTH_SECRET") {
			t.Errorf("added %v, want %v and no doubt of the secret: %+v", added, want, report)
		}

		peer.Stop()
		s := testkit.Serve(t, testkit.Options{Env: env})
		if out := testkit.Node(t, "import-check.mjs", old, "check"); !strings.Contains(out, "all is as it was") {
			t.Errorf("the check did not finish: %s", out)
		}
		for _, tally := range runImport(t, s.Command("import", "better-auth", source)).Tallies {
			if tally.Added+tally.Updated+tally.Removed > 0 {
				t.Errorf("a second import changed something: %+v", tally)
			}
		}
	})
}

func TestAuthenticatorFromARealBetterAuthServerKeepsWorking(t *testing.T) {
	testkit.Databases(t, func(t *testing.T, source string) {
		port, dir := strconv.Itoa(testkit.FreePort(t)), t.TempDir()
		env := testkit.Env{"PORT": port, "BASE_URL": "http://localhost:" + port, "AUTH_SECRET": apptest.Secret, "DATABASE_URL": source}
		old := maps.Clone(env)
		old["MORE"] = "1"
		peer := testkit.StartNode(t, "peer.mjs", old)
		old["ENROLMENT"] = testkit.Node(t, "import-factor.mjs", old, "enrol")
		peer.Stop()

		if env["DATABASE_URL"] = filepath.Join(dir, "sojourn.db"); db.IsPostgres(source) {
			env["DATABASE_URL"] = testkit.PostgresURL(t)
		}
		runImport(t, importCommand(t, dir, env, source))
		s := testkit.Serve(t, testkit.Options{Env: env})
		testkit.Node(t, "import-factor.mjs", old, "sign-in")

		// A later run must not bring back the backup code that was used here.
		for _, tally := range runImport(t, s.Command("import", "better-auth", source)).Tallies {
			if tally.Added+tally.Updated+tally.Removed > 0 {
				t.Errorf("a second import changed something: %+v", tally)
			}
		}
	})
}
