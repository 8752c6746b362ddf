package openapi

import (
	"fmt"
	"maps"
	"net"
	"net/http"
	"net/http/httptest"
	"slices"
	"strconv"
	"testing"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/signin/sso/ssotest"
	"github.com/sojourn/sojourn/internal/testkit"
	"github.com/sojourn/sojourn/internal/webhook/webhooktest"
)

const (
	root = "root@example.test"
	yaml = `
auth:
  sessionFields: {theme: {type: string}}
  strategies:
    - {type: emailAndPassword}
    - {type: emailOTP}
    - {type: magicLink}
    - {type: passkey}
    - {type: anonymous}
    - {type: oidc, id: okta, issuer: "http://127.0.0.1:%s", clientId: sojourn, clientSecret: "shared/secret+1", domains: [acme.example]}%s
  scopeTables: [clients]
tables:
  - name: clients
  - name: invoices
    rowLevelPermissions: {read: {when: {field: client_id, operator: eq, value: $currentUser.activeAssignment}}}
trustedOrigins: ["http://localhost:%s", "example-app://"]
rateLimit: {enabled: false}
`
)

// unreached are the operations of which only a refusal is seen here: they
// need a native app's authenticator, HTTPS and a SAML provider.
var unreached = []string{"loginPasskey", "registerKey", "samlMetadata"}

func TestEveryRouteAnswersAsDescribed(t *testing.T) {
	chromium := testkit.Chromium(t)
	front := httptest.NewUnstartedServer(nil)
	defer front.Close()
	baseURL := fmt.Sprintf("http://localhost:%d", front.Listener.Addr().(*net.TCPAddr).Port)
	providerPort, appPort := strconv.Itoa(testkit.FreePort(t)), strconv.Itoa(testkit.FreePort(t))
	testkit.StartNode(t, "oidc-provider.mjs", testkit.Env{
		"PORT": providerPort, "REDIRECT_URIS": baseURL + "/api/auth/sso/callback/okta " + baseURL + "/api/auth/callback/okta",
	})
	endpoint := webhooktest.Start(t)
	endpoint.Answer(http.StatusBadGateway) // so that there are failures to list
	local := ssotest.StartLocal(t, config.OIDC)
	server := testkit.Serve(t, testkit.Options{
		YAML: fmt.Sprintf(yaml, providerPort, local.Strategy("storeTokens: true", "appClientIds: [app]", "scopes: [offline_access]"), appPort) + "webhooks: [" + endpoint.Entry() + "]",
		Env:  testkit.Env{"BASE_URL": baseURL, "SERVICE_KEY": apptest.ServiceKey},
	})
	c := enforce(t, front, server.URL)

	visit := tour{t, apptest.Remote(t, baseURL), server}
	visit.linkedAccounts(local)
	visit.run()
	env := testkit.Env{
		"BASE_URL": baseURL, "SERVER_LOG": server.LogPath, "ADMIN_EMAIL": root, "ADMIN_PASSWORD": apptest.Password,
		"APP_PORT": appPort, "CHROMIUM": chromium,
	}
	testkit.Node(t, "client-check.mjs", env)
	testkit.Node(t, "signin-check.mjs", env, "passkey", "oidc")

	front.Close()
	if pending := slices.Sorted(maps.Keys(c.pending)); !slices.Equal(pending, unreached) {
		t.Errorf("these operations never succeeded: %q; want only %q", pending, unreached)
	}
}
