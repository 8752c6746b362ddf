package api_test

import (
	"net/url"
	"regexp"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/dpop/dpoptest"
)

const (
	registerKey = "/api/auth/binding/register"
	refreshKey  = "/api/auth/binding/refresh"
)

// boundBrowser does by hand what Chromium does by itself.
type boundBrowser struct {
	*apptest.Client
	key       dpoptest.Key
	sessionID string
}

var quoted = regexp.MustCompile(`(?:challenge=|^)"([^"]+)"`)

func register(c *apptest.Client, key dpoptest.Key, offer string) *apptest.Reply {
	return c.With("Secure-Session-Response", key.Sign("dbsc+jwt", true, dpoptest.Claims{"jti": quoted.FindStringSubmatch(offer)[1]})).Post(registerKey, nil)
}

func signInBound(n *apptest.Node, credentials JSON) boundBrowser {
	b := boundBrowser{Client: n.Client(), key: dpoptest.NewKey()}
	offer := b.Post("/api/auth/sign-in/email", credentials).OK().Header.Get("Secure-Session-Registration")
	b.sessionID = b.keep(register(b.Client, b.key, offer).OK()).Text("session_identifier")
	return b
}

func (b boundBrowser) keep(reply *apptest.Reply) *apptest.Reply {
	for name, cookie := range reply.Cookies {
		b.SetCookie(name, cookie.Value)
	}
	return reply
}

func (b boundBrowser) refresh(key dpoptest.Key) *apptest.Reply {
	c := b.With("Sec-Secure-Session-Id", b.sessionID).With("Origin", "https://other.example.test")
	challenge := quoted.FindStringSubmatch(c.Post(refreshKey, nil).Is(403).Header.Get("Secure-Session-Challenge"))[1]
	return b.keep(c.With("Secure-Session-Response", key.Sign("dbsc+jwt", false, dpoptest.Claims{"jti": challenge})).Post(refreshKey, nil))
}

func TestCopyOfABoundBrowsersCookiesDiesAndEndsNothing(t *testing.T) {
	withBinding(t, bindingOn, func(t *testing.T, n *apptest.Node) {
		b := signInBound(n, adasPassword)
		thief := boundBrowser{b.Copy(), dpoptest.NewKey(), b.sessionID}
		thief.Session().Has("session.bound", true)
		n.Clock.Advance(10 * time.Minute)

		refused := thief.Get("/api/session/verify").Refused(401, "BINDING_PROOF_MISSING")
		if len(refused.Cookies) > 0 {
			t.Errorf("a missing proof changed the cookies %v", refused.Cookies)
		}
		thief.refresh(thief.key).Is(400)
		bearer := n.Bearer(thief.Cookies()["__Secure-better-auth.session_token"])
		bearer.Get("/api/session/verify").Refused(401, "BINDING_PROOF_MISSING")
		bearer.Post("/api/auth/sign-out", nil).OK()
		thief.Copy().Post("/api/auth/sign-up/email", JSON{"email": "thief@example.com", "password": apptest.Password}).OK()
		thief.Post("/api/auth/sign-out", nil).OK()
		n.Service().Get("/api/v1/audit?type=session.key_missing").OK().Has("events.#", 1)

		b.refresh(b.key).OK()
		b.On(n.Another()).Get("/api/session/verify").OK()
		b.Post("/api/auth/sign-out", nil).OK()
		n.Record(b.sessionID).Has("revokeReason", "USER_LOGOUT")
		b.With("Sec-Secure-Session-Id", b.sessionID).Post(refreshKey, nil).OK().Has("continue", false).Has("session_identifier", b.sessionID)
	})
}

func TestCopyOfABoundCookieDoesNotKeepTheSessionAlive(t *testing.T) {
	withBinding(t, bindingOn, func(t *testing.T, n *apptest.Node) {
		b := signInBound(n, adasPassword)
		thief := b.Copy()
		n.Clock.Advance(6 * 24 * time.Hour)
		thief.Get("/api/session/verify").Refused(401, "BINDING_PROOF_MISSING")
		n.Clock.Advance(2 * 24 * time.Hour)
		n.Record(b.sessionID).Has("revokeReason", "EXPIRED")
	})
}

func TestOwnerRevokesABoundSessionByItsCredential(t *testing.T) {
	withBinding(t, bindingOn, func(t *testing.T, n *apptest.Node) {
		b := signInBound(n, adasPassword)
		credential, err := url.PathUnescape(b.Cookies()["__Secure-better-auth.session_token"])
		if err != nil {
			t.Fatal(err)
		}
		n.Clock.Advance(10 * time.Minute)
		n.SignIn("ada@example.com").Post("/api/auth/revoke-session", JSON{"token": credential}).OK()
		n.Record(b.sessionID).Has("revokeReason", "MANUAL_REVOKE")
	})
}

func TestSessionTakesOneKeyAndOnlyJustAfterItsSignIn(t *testing.T) {
	withBinding(t, bindingOn, func(t *testing.T, n *apptest.Node) {
		c := n.Client()
		signIn := func() string {
			return c.Post("/api/auth/sign-in/email", adasPassword).OK().Header.Get("Secure-Session-Registration")
		}
		offer := signIn()
		register(c, dpoptest.NewKey(), `challenge="made up"`).Is(400)
		register(c, dpoptest.NewKey(), offer).OK()
		register(c, dpoptest.NewKey(), offer).Is(400)

		offer = signIn()
		n.Clock.Advance(2 * time.Minute)
		register(c, dpoptest.NewKey(), offer).Is(400)
		if again := c.Post("/api/auth/reauthenticate", JSON{"password": apptest.Password}).OK().Header.Get("Secure-Session-Registration"); again != "" {
			t.Errorf("a later reply offers %s", again)
		}

		opened := n.Service().Post("/api/v1/sessions", JSON{"userId": c.Session().Text("user.id"), "kind": "cookie"}).Is(201)
		register(n.Client(), dpoptest.NewKey(), opened.Text("secureSessionRegistration")).OK()
		n.Record(opened.Text("session.id")).Has("bound", true)
	})
}

func TestImpersonationIsBoundToTheAdminsKey(t *testing.T) {
	withBinding(t, bindingOn, func(t *testing.T, n *apptest.Node) {
		n.NewUser("root@example.com", JSON{"password": apptest.Password, "role": "admin"})
		admin := signInBound(n, JSON{"email": "root@example.com", "password": apptest.Password})
		admin.Post("/api/auth/admin/impersonate-user", JSON{"userId": n.NewUser("bob@example.com")}).OK().Has("session.bound", true)
		thief := admin.Copy()
		n.Clock.Advance(10 * time.Minute)
		thief.Get("/api/session/verify").Is(401)
		thief.Post("/api/auth/admin/stop-impersonating", nil).Is(401)

		admin.refresh(admin.key).OK()
		admin.Session().Has("user.email", "bob@example.com")
		admin.Post("/api/auth/admin/stop-impersonating", nil).OK()
		admin.Session().Has("user.email", "root@example.com")
	})
}
