package e2e

import (
	"testing"

	"github.com/sojourn/sojourn/internal/testkit"
)

// The strictest CSRF setting is on, as the pages must then do the most.
const pagesConfig = `
csrf: token
rateLimit: {enabled: false}
auth:
  strategies: [{type: emailAndPassword}, {type: emailOTP}, {type: passkey}, {type: anonymous}]
  roles: [{name: accountant}]
  scopeTables: [clients]
tables: [{name: clients}]
realms: [{name: client, basePath: /api/client-auth, cookiePrefix: client_auth}]
`

func TestPagesInABrowser(t *testing.T) {
	const serviceKey = "pages-service-key-0123456789abcdefghij"
	chromium := testkit.Chromium(t)
	s := testkit.Serve(t, testkit.Options{YAML: pagesConfig, Env: testkit.Env{"SERVICE_KEY": serviceKey}})
	t.Log(testkit.Node(t, "pages-check.mjs", testkit.Env{
		"CHROMIUM": chromium, "BASE_URL": s.URL, "SERVER_LOG": s.LogPath, "SERVICE_KEY": serviceKey,
	}))
}
