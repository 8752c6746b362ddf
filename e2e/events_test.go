package e2e

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/testkit"
	"github.com/sojourn/sojourn/internal/webhook/webhooktest"
)

func TestDeliveriesVerifyWithTheStandardWebhooksPackage(t *testing.T) {
	port := strconv.Itoa(testkit.FreePort(t))
	endpoint := testkit.StartNode(t, "webhook-endpoint.mjs", testkit.Env{"PORT": port, "HOOK_SECRET": webhooktest.Secret})
	server := testkit.Serve(t, testkit.Options{
		Env:  testkit.Env{"SERVICE_KEY": apptest.ServiceKey, "HOOK_SECRET": webhooktest.Secret},
		YAML: `webhooks: [{url: "http://127.0.0.1:` + port + `/hook", secret: $env.HOOK_SECRET, events: [session.ended, "team.*"]}]`,
	})
	ada := apptest.Remote(t, server.URL).SignUp("ada@example.com")
	acme := ada.Post("/api/auth/organization/create", apptest.JSON{"name": "Acme", "slug": "acme"}).OK().Text("id")
	ada.Post("/api/auth/organization/create-team", apptest.JSON{"organizationId": acme, "name": "Zoë <&> 🙂"}).OK()
	ada.Post("/api/auth/sign-out", nil).OK()
	endpoint.WaitFor("verified team.created Zoë <&> 🙂\n")
	endpoint.WaitFor("verified session.ended\n")

	if out, err := server.Command("webhooks", "test").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	endpoint.WaitFor("verified webhook.test\n")

	server.Env["HOOK_SECRET"] = "whsec_" + strings.Repeat("A", 32)
	if out, err := server.Command("webhooks", "test").CombinedOutput(); err == nil || !strings.Contains(string(out), "the endpoint answered 401") {
		t.Errorf("with another secret: %v: %s", err, out)
	}
}

// startWatchExample runs a copy of examples/watch beside the tests' own copy of jose.
func startWatchExample(t *testing.T, baseURL string) *apptest.Node {
	dir, port := t.TempDir(), strconv.Itoa(testkit.FreePort(t))
	modules := testkit.NodeModules(t)
	for _, name := range []string{"server.mjs", "verifier.mjs"} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(checkedIn(t, "examples/watch/"+name)), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if err := os.Symlink(modules, filepath.Join(dir, "node_modules")); err != nil {
		t.Fatal(err)
	}
	cmd := exec.Command("node", "server.mjs")
	cmd.Dir, cmd.Env = dir, testkit.Env{"PORT": port, "BASE_URL": baseURL, "INTROSPECTION_KEY": apptest.IntrospectionKey}.List()
	testkit.Start(t, cmd).WaitFor("ready\n")
	return apptest.Remote(t, "http://127.0.0.1:"+port)
}

func TestWatchExampleRefusesEndedSessionsWithoutAsking(t *testing.T) {
	// The example reaches sojourn through a proxy that counts introspections.
	var introspections atomic.Int64
	proxy := httptest.NewUnstartedServer(nil)
	t.Cleanup(proxy.Close)
	baseURL := "http://" + proxy.Listener.Addr().String()
	n := apptest.Start(t, config.Env{BaseURL: baseURL})
	target, _ := url.Parse(n.URL)
	forward := httputil.NewSingleHostReverseProxy(target)
	proxy.Config.Handler = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/api/v1/introspect" {
			introspections.Add(1)
		}
		forward.ServeHTTP(w, r)
	})
	proxy.Start()

	ada := n.NewUser("ada@example.com")
	earlier, later, live := n.Login(ada), n.Login(ada), n.Login(ada)
	end := func(login *apptest.Reply) { n.Service().Delete("/api/v1/sessions/" + login.Text("session.id")).OK() }
	end(earlier)
	service := startWatchExample(t, baseURL)
	call := func(login *apptest.Reply) *apptest.Reply { return service.Bearer(login.Text("accessToken")).Get("/") }
	await := func(login *apptest.Reply, want string) {
		t.Helper()
		testkit.Eventually(t, want, func() bool {
			before := introspections.Load()
			return fmt.Sprintf("%d after %d requests", call(login).Status, introspections.Load()-before) == want
		})
	}
	await(later, "200 after 0 requests")
	call(earlier).Is(http.StatusUnauthorized)
	service.Bearer("not a token").Get("/").Is(http.StatusUnauthorized)
	end(later)
	await(later, "401 after 0 requests")

	n.Site.Drain() // This ends the stream, and every later one at once.
	await(live, "200 after 1 requests")
	proxy.Close()
	call(live).Is(http.StatusServiceUnavailable)
}

func TestAnAdminSendsFailedDeliveriesAgainInABrowser(t *testing.T) {
	chromium, port := testkit.Chromium(t), strconv.Itoa(testkit.FreePort(t))
	server := testkit.Serve(t, testkit.Options{
		Env: testkit.Env{"SERVICE_KEY": apptest.ServiceKey, "HOOK_SECRET": webhooktest.Secret},
		YAML: `webhooks:
  - {url: "http://127.0.0.1:` + port + `/integrations/identity/hooks/sojourn?key=hunter2", secret: $env.HOOK_SECRET, events: [user.created]}
  - {url: "http://127.0.0.1:` + port + `/teams", secret: $env.HOOK_SECRET, events: ["team.*", "invitation.*"]}`,
	})
	testkit.Node(t, "webhooks-page.mjs", testkit.Env{
		"CHROMIUM": chromium, "BASE_URL": server.URL, "SERVICE_KEY": apptest.ServiceKey, "HOOK_PORT": port, "SCREENSHOTS": os.Getenv("SCREENSHOTS"),
	})
}
