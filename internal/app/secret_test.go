package app_test

import (
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/testkit"
)

type JSON = apptest.JSON

const (
	ada       = "ada@example.com"
	newSecret = "another-secret-0123456789abcdefghijklm"
)

func refresh(n *apptest.Node, tokens *apptest.Reply) *apptest.Reply {
	return n.Client().Post("/api/v1/refresh", JSON{"refreshToken": tokens.Text("refreshToken")})
}

func TestAnotherSecretSignsEveryoneOutAndDeletesNothing(t *testing.T) {
	apptest.Each(t, "session: {maxConcurrentSessions: 2, onSessionLimit: reject}", func(t *testing.T, n *apptest.Node) {
		id := n.NewUser(ada)
		browser, tokens := n.Browser(id), n.Login(id)

		changed := n.Another(func(env *config.Env) { env.Secret = newSecret })
		testkit.Eventually(t, "a warning", func() bool { return strings.Contains(changed.Logged(), "sessions of another secret") })
		visitor := browser.On(changed)
		visitor.Get("/api/auth/get-session").OK().Has("", nil)
		refresh(changed, tokens).Refused(401, "INVALID_REFRESH_TOKEN")
		changed.Bearer(tokens.Text("accessToken")).Get("/api/auth/list-sessions").Refused(401, "UNAUTHORIZED")
		oldKey := n.Client().Get("/.well-known/jwks.json").OK().Text("keys.0.kid")
		if keys := changed.Client().Get("/.well-known/jwks.json").OK().Has("keys.#", 1); keys.Text("keys.0.kid") == oldKey {
			t.Error("the old secret's key is still published")
		}
		changed.Service().Get("/api/v1/sessions").OK().Has("sessions.#", 0)
		fresh := changed.Browser(id)
		fresh.Get("/api/auth/list-sessions").OK().Has("#", 1)

		visitor.On(n).Session() // with the old secret back, nothing was lost, not even the cookie
		tokens = refresh(n, tokens).OK()

		fresh.Post("/api/auth/revoke-other-sessions", nil).OK()
		browser.Ended("MANUAL_REVOKE")
		refresh(n, tokens).Refused(401, "REFRESH_TOKEN_REVOKED")
	})
}

func TestSessionsMoveToTheNewSecretAsTheyRenew(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		id := n.NewUser(ada)
		browser, dormant, tokens := n.Browser(id), n.Browser(id), n.Login(id)

		both := n.Another(func(env *config.Env) { env.Secret, env.PreviousSecret = newSecret, apptest.Secret })
		browser = browser.On(both)
		browser.Get("/api/auth/list-sessions").OK().Has("#", 3)
		both.Bearer(tokens.Text("accessToken")).Session()
		n.Clock.Advance(25 * time.Hour)
		browser.Copy().Session() // a back end renews it, and the browser still gets the new signature
		browser.Session()
		tokens = refresh(both, tokens).OK()

		after := n.Another(func(env *config.Env) { env.Secret = newSecret })
		browser.On(after).Session()
		after.Bearer(tokens.Text("accessToken")).Session()
		refresh(after, tokens).OK()
		dormant.On(after).Get("/api/auth/get-session").OK().Has("", nil)
	})
}

func TestNeitherTheDatabaseNorTheLogHoldsACredential(t *testing.T) {
	dir := t.TempDir()
	n := apptest.Start(t, config.Env{DataDir: dir, AdminEmail: "root@example.com", AdminPassword: "the admin's password"})
	cookie, _ := url.PathUnescape(n.SignUp(ada).Cookies()[apptest.SessionCookie])
	token, signature, _ := strings.Cut(cookie, ".")
	first := n.Client().Post("/api/v1/login", JSON{"email": ada, "password": apptest.Password}).OK()
	second := n.Client().With("Idempotency-Key", "an-idempotency-key").Post("/api/v1/refresh", JSON{"refreshToken": first.Text("refreshToken")}).OK()
	n.Client().Post("/api/v1/login", JSON{"email": "password-in-the-wrong-field@example.com", "password": "a wrong password"}).Is(401)

	var stored string
	files, _ := filepath.Glob(filepath.Join(dir, "*"))
	for _, file := range files {
		data, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		stored += string(data)
	}
	if !strings.Contains(stored, ada) {
		t.Fatal("the database was not read")
	}
	stored += n.Logged()
	for _, secret := range []string{
		token, signature, first.Text("refreshToken"), second.Text("refreshToken"), first.Text("accessToken"), "an-idempotency-key",
		apptest.Password, "the admin's password", "a wrong password", "password-in-the-wrong-field", apptest.Secret, apptest.ServiceKey,
	} {
		if strings.Contains(stored, secret) {
			t.Errorf("found %q", secret)
		}
	}
}
