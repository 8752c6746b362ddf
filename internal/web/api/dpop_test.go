package api_test

import (
	"encoding/base64"
	"strings"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/dpop"
	"github.com/sojourn/sojourn/internal/dpop/dpoptest"
	"github.com/sojourn/sojourn/internal/testkit"
)

const (
	site      = "https://auth.example.test" // Nothing connects to it.
	bindingOn = "session: {binding: optional}\nauth: {strategies: [{type: emailAndPassword}, {type: anonymous}]}"
)

var adasPassword = JSON{"email": "ada@example.com", "password": apptest.Password}

func withBinding(t *testing.T, yaml string, test func(*testing.T, *apptest.Node)) {
	testkit.Databases(t, func(t *testing.T, url string) {
		n := apptest.Start(t, config.Env{DatabaseURL: url, YAML: yaml, BaseURL: site})
		n.NewUser("ada@example.com", JSON{"password": apptest.Password})
		test(t, n)
	})
}

// dpopApp is an app with a key.
type dpopApp struct {
	*apptest.Node
	key dpoptest.Key
}

func newDPoPApp(n *apptest.Node) dpopApp { return dpopApp{n, dpoptest.NewKey()} }

func (a dpopApp) proving(path string) *apptest.Client {
	return a.Client().With("DPoP", a.key.Proof("POST", site+path, "", a.Clock.Now()))
}

func (a dpopApp) post(path string, body JSON) *apptest.Reply { return a.proving(path).Post(path, body) }

func (a dpopApp) using(token, method, url string, edits ...dpoptest.Claims) *apptest.Client {
	return a.Client().With("Authorization", "DPoP "+token).With("DPoP", a.key.Proof(method, url, token, a.Clock.Now(), edits...))
}

func challengeIs(t *testing.T, reply *apptest.Reply, code string) {
	t.Helper()
	if got := reply.Is(401).Header.Get("WWW-Authenticate"); !strings.HasPrefix(got, "DPoP ") || !strings.Contains(got, `error="`+code+`"`) {
		t.Errorf("the challenge is %q, want %s", got, code)
	}
}

func TestTokensWithoutTheirKeyDoNothingAndEndNothing(t *testing.T) {
	withBinding(t, bindingOn, func(t *testing.T, n *apptest.Node) {
		const list = "/api/auth/list-sessions"
		app, thief := newDPoPApp(n), newDPoPApp(n.Another())
		first := app.post("/api/v1/login", adasPassword).OK().Has("tokenType", "DPoP").Has("session.bound", true)
		tokens := app.post("/api/v1/refresh", JSON{"refreshToken": first.Text("refreshToken")}).OK().Has("tokenType", "DPoP")
		access := tokens.Text("accessToken")
		n.Clock.Advance(10 * time.Minute) // A spent token would now count as stolen.

		for _, token := range []string{first.Text("refreshToken"), tokens.Text("refreshToken")} {
			for _, path := range []string{"/api/v1/refresh", "/api/v1/logout"} {
				thief.post(path, JSON{"refreshToken": token}).Is(400).Has("error", "invalid_dpop_proof")
				n.Client().Post(path, JSON{"refreshToken": token}).Is(400).Has("error", "invalid_dpop_proof")
			}
		}
		challengeIs(t, n.Bearer(access).Get(list), "invalid_token")
		challengeIs(t, n.Bearer(access).Get("/api/session/verify"), "invalid_token")
		challengeIs(t, thief.using(access, "GET", site+list).Get(list), "invalid_token")
		n.Bearer(access).Post("/api/auth/sign-out", nil)
		thief.using(access, "POST", site+"/api/auth/sign-out").Post("/api/auth/sign-out", nil)
		n.Service().Get("/api/v1/audit?type=session.key_missing").OK().Has("events.#", 1)

		app.using(access, "GET", site+list).Get(list).OK()
		n.Service().Post("/api/v1/introspect", JSON{"token": access}).OK().Has("token_type", "DPoP").Has("cnf.jkt", app.key.Thumbprint())
		last := app.post("/api/v1/refresh", JSON{"refreshToken": tokens.Text("refreshToken")}).OK()
		app.post("/api/v1/logout", JSON{"refreshToken": last.Text("refreshToken")}).Is(204)
		n.Record(first.Text("session.id")).Has("revokeReason", "USER_LOGOUT").Has("bound", true)
	})
}

func TestEachFaultOfAProofGetsTheRFCsError(t *testing.T) {
	withBinding(t, bindingOn, func(t *testing.T, n *apptest.Node) {
		const list = "/api/auth/list-sessions"
		app := newDPoPApp(n)
		access := app.post("/api/v1/login", adasPassword).OK().Text("accessToken")
		for _, edit := range []dpoptest.Claims{
			{"htm": "POST"}, {"htu": site + "/api/auth/get-session"}, {"htu": "https://other.example.test" + list}, {"ath": dpop.TokenHash("other")},
			{"iat": n.Clock.Now().Add(-2 * time.Minute).Unix()}, {"iat": n.Clock.Now().Add(2 * time.Minute).Unix()},
		} {
			challengeIs(t, app.using(access, "GET", site+list, edit).Get(list), "invalid_dpop_proof")
		}
		unsigned := base64.RawURLEncoding.EncodeToString([]byte(`{"alg":"none","typ":"dpop+jwt"}`)) + ".e30."
		for _, proof := range []string{unsigned, strings.Repeat("a", dpop.MaxSize+1)} {
			challengeIs(t, n.Client().With("Authorization", "DPoP "+access).With("DPoP", proof).Get(list), "invalid_dpop_proof")
		}

		c := app.using(access, "GET", site+list)
		c.Get(list).OK()
		challengeIs(t, c.Get(list), "invalid_dpop_proof")

		// Behind a proxy, the proof is for the app's URL.
		behind := func(c *apptest.Client) *apptest.Reply {
			return c.With("X-Forwarded-Method", "PUT").With("X-Forwarded-Host", "app.example.test").With("X-Forwarded-Uri", "/orders/7?x=1").Get("/api/session/verify")
		}
		behind(app.using(access, "PUT", "https://app.example.test/orders/7")).OK()
		challengeIs(t, behind(app.using(access, "GET", "https://app.example.test/orders/7")), "invalid_dpop_proof")
	})
}

func TestProofOfARefreshWorksOnceOnAllNodesAndARetryStillWorks(t *testing.T) {
	withBinding(t, bindingOn, func(t *testing.T, n *apptest.Node) {
		const path, retryKey = "/api/v1/refresh", "0123456789abcdef"
		app := newDPoPApp(n)
		body := JSON{"refreshToken": app.post("/api/v1/login", adasPassword).OK().Text("refreshToken")}
		c := app.proving(path).With("Idempotency-Key", retryKey)
		successor := c.Post(path, body).OK().Text("refreshToken")
		c.On(n.Another()).Post(path, JSON{"refreshToken": successor}).Refused(400, "INVALID_DPOP_PROOF")
		n.Client().With("Idempotency-Key", retryKey).Post(path, body).Is(400)
		app.proving(path).With("Idempotency-Key", retryKey).Post(path, body).OK().Has("refreshToken", successor)
	})
}

func TestBindingFollowsThePolicyOfTheServerAndTheTenant(t *testing.T) {
	withBinding(t, "", func(t *testing.T, n *apptest.Node) {
		app := newDPoPApp(n)
		unbound := app.post("/api/v1/login", adasPassword).OK().Has("tokenType", "Bearer").Has("session.bound", false)
		faulty := n.Client().With("DPoP", "not a proof")
		faulty.Post("/api/v1/login", adasPassword).OK()
		id := unbound.Text("user.id")
		tenant := n.NewTenant("Acme", map[string]string{id: "owner"})
		n.Service().Do("PATCH", "/api/v1/tenants/"+tenant+"/config", JSON{"binding": "required"}).OK().Has("binding", "required")

		n.Client().Post("/api/v1/login", adasPassword).Refused(400, "INVALID_DPOP_PROOF")
		faulty.Post("/api/v1/login", adasPassword).Refused(400, "INVALID_DPOP_PROOF")
		app.post("/api/v1/login", adasPassword).OK().Has("tokenType", "DPoP")
		outside := n.Bearer(unbound.Text("accessToken"))
		outside.Post("/api/auth/organization/set-active", JSON{"organizationId": tenant}).Refused(403, "BINDING_REQUIRED")
		outside.Post("/api/auth/organization/delete", JSON{"organizationId": tenant}).Refused(403, "BINDING_REQUIRED")
		outside.Get("/api/v1/tenants/"+tenant+"/config").Refused(403, "BINDING_REQUIRED")
		n.SignIn("ada@example.com").Session().Has("session.bound", false) // A browser without DBSC still works.

		n.Service().Post("/api/v1/sessions", JSON{"userId": id, "kind": "token"}).Refused(400, "INVALID_DPOP_PROOF")
		opened := n.Login(id, JSON{"keyThumbprint": app.key.Thumbprint()})
		app.post("/api/v1/refresh", JSON{"refreshToken": opened.Text("refreshToken")}).OK().Has("tokenType", "DPoP")
	})
}

func TestSecondStepAndGuestLinkingNeedTheSameKey(t *testing.T) {
	withBinding(t, bindingOn, func(t *testing.T, n *apptest.Node) {
		app, thief := newDPoPApp(n), newDPoPApp(n)
		guest := app.post("/api/v1/login/anonymous", nil).OK()
		signUp := func(by dpopApp, email string) {
			by.post("/api/v1/signup", JSON{"email": email, "password": apptest.Password, "anonymousToken": guest.Text("refreshToken")}).OK()
		}
		signUp(thief, "thief@example.com")
		n.Record(guest.Text("session.id")).Has("isRevoked", false)
		signUp(app, "guest@example.com")
		n.Record(guest.Text("session.id")).Has("revokeReason", "REPLACED")

		phone := n.SignIn("ada@example.com").Enrol()
		answer := JSON{"challenge": app.post("/api/v1/login", adasPassword).Is(401).Text("challenge"), "code": phone.BackupCodes[0]}
		thief.post("/api/v1/login/two-factor", answer).Refused(400, "INVALID_DPOP_PROOF")
		n.Client().Post("/api/v1/login/two-factor", answer).Refused(400, "INVALID_DPOP_PROOF")
		app.post("/api/v1/login/two-factor", answer).OK().Has("tokenType", "DPoP")
	})
}
