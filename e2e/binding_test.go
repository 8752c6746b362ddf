package e2e

import (
	"crypto/sha256"
	"encoding/base64"
	"fmt"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/testkit"
	"github.com/sojourn/sojourn/verify"
)

// bindingSite serves sojourn over HTTPS to a browser whose script can move the clock, restart the server and take its database away.
func bindingSite(t *testing.T, pg *testkit.Postgres, yaml string, wellKnown bool) testkit.Env {
	front := httptest.NewUnstartedServer(nil)
	t.Cleanup(front.Close)
	port := front.Listener.Addr().(*net.TCPAddr).Port
	baseURL, appURL := fmt.Sprintf("https://auth.acme.localhost:%d", port), fmt.Sprintf("https://app.acme.localhost:%d", port)
	first := apptest.Start(t, config.Env{DatabaseURL: pg.URL, BaseURL: baseURL, YAML: "session: {binding: optional}\n" + yaml})
	first.NewUser("ada@example.com", apptest.JSON{"password": apptest.Password})
	var current atomic.Pointer[apptest.Node]
	current.Store(first)
	restarted := first.Another()

	mux := http.NewServeMux()
	serve := func(w http.ResponseWriter, r *http.Request) { current.Load().Handler.ServeHTTP(w, r) }
	mux.HandleFunc("auth.acme.localhost/", serve)
	if wellKnown {
		mux.HandleFunc("acme.localhost/.well-known/device-bound-sessions", serve)
	}
	mux.HandleFunc("app.acme.localhost/", func(w http.ResponseWriter, r *http.Request) {
		r.RequestURI, r.URL.Path = "", "/api/session/verify"+r.URL.Path
		serve(w, r)
	})
	mux.HandleFunc("elsewhere.localhost/", func(w http.ResponseWriter, _ *http.Request) {
		fmt.Fprintf(w, `<!doctype html><a href="%s/account">Account</a>`, baseURL)
	})
	front.Config.Handler = mux
	front.StartTLS()

	control := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch strings.TrimPrefix(r.URL.Path, "/") {
		case "later":
			first.Clock.Advance(11 * time.Minute)
		case "registered":
			fmt.Fprint(w, first.Count(`SELECT count(*) FROM sessions WHERE public_key IS NOT NULL`))
		case "restart":
			current.Store(restarted)
		case "outage":
			pg.Stop()
		case "recovery":
			pg.Start()
		}
	}))
	t.Cleanup(control.Close)
	keyHash := sha256.Sum256(front.Certificate().RawSubjectPublicKeyInfo)
	return testkit.Env{
		"CHROMIUM": testkit.Chromium(t), "BASE_URL": baseURL, "APP_URL": appURL, "CONTROL_URL": control.URL,
		"CERTIFICATE_KEY": base64.StdEncoding.EncodeToString(keyHash[:]),
	}
}

func TestChromiumStaysSignedInWhileACopyOfItsCookiesDies(t *testing.T) {
	testkit.Node(t, "binding-check.mjs", bindingSite(t, testkit.StartPostgres(t), "", false), "host")
}

func TestChromiumBindsASharedCookieOnlyWithTheWellKnownFile(t *testing.T) {
	for name, wellKnown := range map[string]bool{"site": true, "no-file": false} {
		t.Run(name, func(t *testing.T) {
			testkit.Node(t, "binding-check.mjs", bindingSite(t, testkit.StartPostgres(t), "cookies: {domain: acme.localhost}", wellKnown), name)
		})
	}
}

func TestRealDPoPClientCallsAGoService(t *testing.T) {
	testkit.Databases(t, func(t *testing.T, url string) {
		s := testkit.Serve(t, testkit.Options{YAML: "session: {binding: required}", Env: testkit.Env{
			"DATABASE_URL": url, "AUTH_SECRET": apptest.Secret, "SERVICE_KEY": apptest.ServiceKey,
		}})
		mux := http.NewServeMux()
		for path, key := range map[string]string{"/offline": "", "/online": apptest.ServiceKey} {
			v, err := verify.New(verify.Config{BaseURL: s.URL, IntrospectionKey: key})
			if err != nil {
				t.Fatal(err)
			}
			mux.Handle(path, v.Require(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
				fmt.Fprint(w, verify.FromContext(r.Context()).Email)
			})))
		}
		service := httptest.NewServer(mux)
		defer service.Close()
		testkit.Node(t, "dpop-check.mjs", testkit.Env{"BASE_URL": s.URL, "SERVICE_URL": service.URL})
	})
}
