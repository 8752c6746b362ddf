package e2e

import (
	"fmt"
	"net"
	"net/http"
	"net/http/httptest"
	"sync/atomic"
	"testing"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/testkit"
)

// One listener is sojourn's host, the host of a guarded app, and the switch between nodes of different configs.
func TestCookiesSurviveChangesOfConfigInABrowser(t *testing.T) {
	chromium := testkit.Chromium(t)
	front := httptest.NewUnstartedServer(nil)
	t.Cleanup(front.Close)
	port := front.Listener.Addr().(*net.TCPAddr).Port
	baseURL, appURL := fmt.Sprintf("http://auth.acme.localhost:%d", port), fmt.Sprintf("http://app.acme.localhost:%d", port)

	common := fmt.Sprintf("rateLimit: {enabled: false}\ntrustedOrigins: [%q]\n", appURL)
	first := apptest.Start(t, config.Env{BaseURL: baseURL, YAML: common})
	first.NewUser("ada@example.com", apptest.JSON{"password": apptest.Password})
	with := func(yaml string) *apptest.Node { return first.Another(func(env *config.Env) { env.YAML += yaml }) }
	nodes := map[string]*apptest.Node{
		"host":   first,
		"domain": with("cookies: {domain: acme.localhost}"),
		"suffix": with("cookies: {domain: localhost}"),
		"years":  with("session: {expiresIn: 1000d}"),
		"secure": first.Another(func(env *config.Env) { env.Production = true }),
	}

	var current atomic.Pointer[apptest.Node]
	mux := http.NewServeMux()
	mux.HandleFunc("127.0.0.1/configure/{name}", func(_ http.ResponseWriter, r *http.Request) { current.Store(nodes[r.PathValue("name")]) })
	mux.HandleFunc("127.0.0.1/live-sessions", func(w http.ResponseWriter, _ *http.Request) {
		fmt.Fprint(w, first.Count(`SELECT count(*) FROM sessions`))
	})
	mux.HandleFunc("auth.acme.localhost/", func(w http.ResponseWriter, r *http.Request) { current.Load().Handler.ServeHTTP(w, r) })
	// The check's own reply stands for the app's page.
	mux.Handle("app.acme.localhost/", http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		r.RequestURI, r.URL.Path = "", "/api/session/verify;redirect=1"+r.URL.Path
		current.Load().Handler.ServeHTTP(w, r)
	}))
	front.Config.Handler = mux
	front.Start()

	t.Log(testkit.Node(t, "cookies-check.mjs", testkit.Env{
		"CHROMIUM": chromium, "BASE_URL": baseURL, "APP_URL": appURL, "CONTROL_URL": front.URL, "EMAIL": "ada@example.com",
	}))
}
