package e2e

import (
	"strconv"
	"testing"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/signin/sso/ssotest"
	"github.com/sojourn/sojourn/internal/testkit"
)

func TestOfficialClientsSignInByPasskeyAndSSOInChromium(t *testing.T) {
	testkit.Databases(t, func(t *testing.T, url string) {
		providers, appPort := ssotest.New(t), strconv.Itoa(testkit.FreePort(t))
		s := testkit.Serve(t, testkit.Options{Env: testkit.Env{"DATABASE_URL": url, "AUTH_SECRET": apptest.Secret}, YAML: `
trustedOrigins: ["http://localhost:` + appPort + `"]
auth:
  strategies:
    - type: emailAndPassword
    - type: passkey
    - type: anonymous` + providers.Strategies()})
		providers.Start(t, s.URL, s.URL)
		testkit.Node(t, "signin-check.mjs", testkit.Env{"BASE_URL": s.URL, "APP_PORT": appPort, "CHROMIUM": testkit.Chromium(t)},
			"passkey", "oidc", "saml", "button")
	})
}
