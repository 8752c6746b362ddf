package e2e

import (
	"fmt"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/testkit"
)

// The app's server passes only /api/auth on to sojourn, and guards /billing with the check.
func TestSecondFactorAndFreshProofInABrowser(t *testing.T) {
	chromium := testkit.Chromium(t)
	front := httptest.NewUnstartedServer(nil)
	t.Cleanup(front.Close)
	baseURL := fmt.Sprintf("http://localhost:%d", front.Listener.Addr().(*net.TCPAddr).Port)
	n := apptest.Start(t, config.Env{BaseURL: baseURL, YAML: `
rateLimit: {enabled: false}
auth: {strategies: [{type: emailAndPassword}, {type: emailOTP}, {type: magicLink}]}`})

	mux := http.NewServeMux()
	mux.Handle("/api/auth/", n.Handler)
	mux.HandleFunc("/billing", func(w http.ResponseWriter, r *http.Request) {
		r.RequestURI, r.URL.Path = "", "/api/session/verify;redirect=1&maxAge=300&secondFactor=required/billing"
		n.Handler.ServeHTTP(w, r)
	})
	mux.HandleFunc("/control/log", func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, n.Logged()) })
	mux.HandleFunc("/control/wait", func(w http.ResponseWriter, _ *http.Request) {
		n.Clock.Advance(6 * time.Minute)
		fmt.Fprint(w, n.Clock.Now().UnixMilli())
	})
	front.Config.Handler = mux
	front.Start()

	testkit.Node(t, "proof-check.mjs", testkit.Env{"CHROMIUM": chromium, "BASE_URL": baseURL, "SCREENSHOTS": os.Getenv("SCREENSHOTS")})
}
