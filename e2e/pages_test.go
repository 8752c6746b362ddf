package e2e

import (
	"os"
	"testing"

	"github.com/sojourn/sojourn/internal/app/apptest"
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

// Yellow is the hardest color to keep readable, which the script's audit checks in both themes.
func TestBrandedPagesInABrowser(t *testing.T) {
	chromium := testkit.Chromium(t)
	s := testkit.Serve(t, testkit.Options{
		YAML:  "name: Acme Cloud\nbrand: {logo: logo.svg, color: '#ffdd00', appUrl: 'https://app.acme.example'}",
		Files: map[string]string{"logo.svg": `<svg xmlns="http://www.w3.org/2000/svg" width="32" height="32"><circle cx="16" cy="16" r="16" fill="#fd0"/></svg>`},
	})
	testkit.Node(t, "brand-check.mjs", testkit.Env{"CHROMIUM": chromium, "BASE_URL": s.URL, "SERVER_LOG": s.LogPath})
}

func TestAdminEditsAUserInABrowser(t *testing.T) {
	chromium := testkit.Chromium(t)
	s := testkit.Serve(t, testkit.Options{
		YAML: "auth: {userFields: {plan: {type: string, default: free}, seats: {type: number}, beta: {type: boolean}}}",
		Env:  testkit.Env{"SERVICE_KEY": apptest.ServiceKey},
	})
	testkit.Node(t, "admin-user-check.mjs", testkit.Env{
		"CHROMIUM": chromium, "BASE_URL": s.URL, "SERVICE_KEY": apptest.ServiceKey, "SCREENSHOTS": os.Getenv("SCREENSHOTS"),
	})
}
