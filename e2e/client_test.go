package e2e

import (
	"fmt"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/testkit"
)

// runChecks runs a script that uses the official client against a new server, and wants all of its checks to pass.
func runChecks(t *testing.T, databaseURL, yaml string, checks int, script string, args ...string) {
	const admin = "admin@example.test"
	s := testkit.Serve(t, testkit.Options{YAML: yaml + "\nrateLimit: {enabled: false}\n", Env: testkit.Env{
		"DATABASE_URL": databaseURL, "AUTH_SECRET": apptest.Secret, "ADMIN_EMAIL": admin, "ADMIN_PASSWORD": apptest.Password,
	}})
	out := testkit.Node(t, script, testkit.Env{
		"BASE_URL": s.URL, "SERVER_LOG": s.LogPath, "ADMIN_EMAIL": admin, "ADMIN_PASSWORD": apptest.Password,
	}, args...)
	if !strings.Contains(out, fmt.Sprintf("\n%d passed, 0 failed", checks)) {
		t.Errorf("not all %d checks ran:\n%s", checks, out)
	}
}

func TestOfficialClientPassesEveryCheck(t *testing.T) {
	check := func(t *testing.T, url string) {
		runChecks(t, url, "auth: {strategies: [{type: emailAndPassword}, {type: emailOTP}, {type: anonymous}]}", 67, "client-check.mjs")
	}
	testkit.Databases(t, check)
	t.Run("pgbouncer", func(t *testing.T) { check(t, testkit.StartPgBouncer(t, testkit.PostgresURL(t))) })
}

// checkGroup runs one group of client-check-more.mjs on both databases.
func checkGroup(t *testing.T, group string, checks int, yaml string) {
	testkit.Databases(t, func(t *testing.T, url string) { runChecks(t, url, yaml, checks, "client-check-more.mjs", group) })
}

const everyMethod = "auth: {jwtHeader: true, strategies: [{type: emailAndPassword}, {type: emailOTP}, {type: magicLink}, {type: anonymous}]}"

func TestClientUsesASecondFactor(t *testing.T) { checkGroup(t, "twofactor", 10, everyMethod) }

func TestClientManagesItsAccount(t *testing.T) { checkGroup(t, "account", 12, everyMethod) }

func TestClientSignsInByMagicLink(t *testing.T) { checkGroup(t, "magiclink", 6, everyMethod) }

func TestClientUsesTheAppsOwnFields(t *testing.T) {
	checkGroup(t, "fields", 7, `
auth:
  userFields: {plan: {type: string, default: free, input: false}, locale: {type: string}, age: {type: number}}
  sessionFields: {theme: {type: string}}
  organizationRoles: [{name: billing}]`)
}

func TestClientSeesBetterAuthsWording(t *testing.T) { checkGroup(t, "wording", 10, "") }
