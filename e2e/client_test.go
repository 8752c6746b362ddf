package e2e

import (
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/testkit"
)

const clientCheckConfig = `
auth:
  strategies: [{type: emailAndPassword}, {type: emailOTP}, {type: anonymous}]
rateLimit: {enabled: false}
`

func TestOfficialClientPassesEveryCheck(t *testing.T) {
	check := func(t *testing.T, url string) {
		const admin = "admin@example.test"
		s := testkit.Serve(t, testkit.Options{YAML: clientCheckConfig, Env: testkit.Env{
			"DATABASE_URL": url, "AUTH_SECRET": apptest.Secret, "ADMIN_EMAIL": admin, "ADMIN_PASSWORD": apptest.Password,
		}})
		out := testkit.Node(t, "client-check.mjs", testkit.Env{
			"BASE_URL": s.URL, "SERVER_LOG": s.LogPath, "ADMIN_EMAIL": admin, "ADMIN_PASSWORD": apptest.Password,
		})
		if !strings.Contains(out, "67 passed, 0 failed") {
			t.Errorf("not every check ran:\n%s", out)
		}
	}
	testkit.Databases(t, check)
	t.Run("pgbouncer", func(t *testing.T) { check(t, testkit.StartPgBouncer(t, testkit.PostgresURL(t))) })
}
