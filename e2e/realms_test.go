package e2e

import (
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/testkit"
)

const secondRealmConfig = `
realms:
  - {name: client, basePath: /api/client-auth, cookiePrefix: client_auth, session: {expiresIn: 30d}}
rateLimit: {enabled: false}
`

func TestOfficialClientWorksInASecondRealm(t *testing.T) {
	testkit.Databases(t, func(t *testing.T, url string) {
		s := testkit.Serve(t, testkit.Options{YAML: secondRealmConfig, Env: testkit.Env{"DATABASE_URL": url, "AUTH_SECRET": apptest.Secret}})
		out := testkit.Node(t, "client-check.mjs", testkit.Env{
			"BASE_URL": s.URL, "BASE_PATH": "/api/client-auth", "COOKIE_PREFIX": "client_auth", "EXPIRES_IN": "2592000",
		}, "core")
		if !strings.Contains(out, "28 passed, 0 failed") {
			t.Errorf("not every check ran:\n%s", out)
		}
	})
}
