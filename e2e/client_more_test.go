package e2e

import (
	"fmt"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/testkit"
)

// checkGroup runs one group of client-check-more.mjs on both databases, against a server with this config.
func checkGroup(t *testing.T, group string, checks int, yaml string) {
	testkit.Databases(t, func(t *testing.T, url string) {
		const admin = "admin@example.test"
		s := testkit.Serve(t, testkit.Options{YAML: yaml + "\nrateLimit: {enabled: false}\n", Env: testkit.Env{
			"DATABASE_URL": url, "AUTH_SECRET": apptest.Secret, "ADMIN_EMAIL": admin, "ADMIN_PASSWORD": apptest.Password,
		}})
		out := testkit.Node(t, "client-check-more.mjs", testkit.Env{
			"BASE_URL": s.URL, "SERVER_LOG": s.LogPath, "ADMIN_EMAIL": admin, "ADMIN_PASSWORD": apptest.Password,
		}, group)
		if !strings.Contains(out, fmt.Sprintf("\n%d passed, 0 failed", checks)) {
			t.Errorf("not all %d checks ran:\n%s", checks, out)
		}
	})
}

func TestClientUsesASecondFactor(t *testing.T) { checkGroup(t, "twofactor", 10, everyMethod) }

func TestClientManagesItsAccount(t *testing.T) { checkGroup(t, "account", 12, everyMethod) }

func TestClientSignsInByMagicLink(t *testing.T) { checkGroup(t, "magiclink", 6, everyMethod) }

const everyMethod = "auth: {jwtHeader: true, strategies: [{type: emailAndPassword}, {type: emailOTP}, {type: magicLink}, {type: anonymous}]}"

func TestClientUsesTheAppsOwnFields(t *testing.T) {
	checkGroup(t, "fields", 7, `
auth:
  userFields: {plan: {type: string, default: free, input: false}, locale: {type: string}, age: {type: number}}
  sessionFields: {theme: {type: string}}
  organizationRoles: [{name: billing}]`)
}

func TestClientSeesBetterAuthsWording(t *testing.T) { checkGroup(t, "wording", 10, "") }
