package web_test

import (
	"net/http"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
)

type JSON = apptest.JSON

const ada = "ada@example.com"

var signUpBody = JSON{"email": ada, "password": apptest.Password, "name": "Ada"}

// start is for behaviour in which the database plays no part.
func start(t *testing.T, env config.Env) *apptest.Node {
	env.DatabaseURL = filepath.Join(t.TempDir(), "test.db")
	return apptest.Start(t, env)
}

func TestCookiesFollowTheBaseURLAndNotTheRequest(t *testing.T) {
	for name, test := range map[string]struct {
		env           config.Env
		session, hint string
		secure        bool
		domain        string
	}{
		"plain":      {config.Env{}, "better-auth.session_token", "sojourn_authed", false, ""},
		"https":      {config.Env{BaseURL: "https://auth.acme.example"}, "__Secure-better-auth.session_token", "sojourn_authed", true, ""},
		"production": {config.Env{Production: true}, "__Secure-better-auth.session_token", "sojourn_authed", true, ""},
		"named": {
			config.Env{BaseURL: "http://auth.acme.example", YAML: "name: acme\ncookies: {prefix: sso, domain: acme.example}"},
			"sso.session_token", "acme_authed", false, "acme.example",
		},
	} {
		t.Run(name, func(t *testing.T) {
			c := start(t, test.env).Client()
			set := c.Post("/api/auth/sign-up/email", signUpBody).OK().Cookies
			session, hint := set[test.session], set[test.hint]
			if len(set) != 3 || session == nil || hint == nil || set[strings.Replace(test.session, "session_token", "known_browser", 1)] == nil {
				t.Fatalf("cookies: %v", set)
			}
			for _, cookie := range set {
				if cookie.Secure != test.secure || cookie.Domain != test.domain || cookie.SameSite != http.SameSiteLaxMode || cookie.Path != "/" {
					t.Errorf("attributes of %s", cookie.Raw)
				}
			}
			if !session.HttpOnly || hint.HttpOnly || hint.Value != "true" || hint.MaxAge != 0 {
				t.Errorf("session %s, hint %s", session.Raw, hint.Raw)
			}
			c.Session()
		})
	}
}

func TestHintComesBackAfterTheBrowserRestarts(t *testing.T) {
	n := start(t, config.Env{})
	restarted := n.Client().With("Sec-Fetch-Site", "same-origin")
	restarted.SetCookie(apptest.SessionCookie, n.SignUp(ada).Cookies()[apptest.SessionCookie])
	if restarted.Session().Cookies["sojourn_authed"] == nil {
		t.Error("the hint was not set again")
	}
}

func TestNewerCookieIsNeitherHiddenNorClearedByAnOlder(t *testing.T) {
	n := start(t, config.Env{})
	c := n.SignUp(ada)
	old := c.Copy()
	c.Post("/api/auth/sign-in/email", signUpBody).OK()
	if crossed := old.Get("/api/auth/get-session").OK().Has("", nil); len(crossed.Cookies) > 0 {
		t.Errorf("a request that crossed the sign-in touched cookies: %v", crossed.Cookies)
	}
	both := n.Client().With("Cookie", apptest.SessionCookie+"="+old.Cookies()[apptest.SessionCookie])
	both.SetCookie(apptest.SessionCookie, c.Cookies()[apptest.SessionCookie])
	both.Session()
}

func TestPreflightNamesTheTrustedOriginAlone(t *testing.T) {
	n := start(t, config.Env{YAML: `trustedOrigins: ["https://app.acme.example"]`})
	preflight := func(origin string) http.Header {
		c := n.Client().With("Origin", origin).With("Access-Control-Request-Method", "POST").With("Access-Control-Request-Headers", "content-type")
		return c.Do(http.MethodOptions, "/api/auth/sign-in/email", nil).Is(http.StatusNoContent).Header
	}
	h := preflight("https://app.acme.example")
	if h.Get("Access-Control-Allow-Origin") != "https://app.acme.example" || h.Get("Access-Control-Allow-Credentials") != "true" ||
		!slices.Contains(strings.Split(h.Get("Vary"), ", "), "Origin") || h.Get("Access-Control-Allow-Headers") != "content-type" {
		t.Errorf("trusted: %v", h)
	}
	for _, origin := range []string{"https://app.acme.example.evil.test", "http://app.acme.example", "null"} {
		if h := preflight(origin); h.Get("Access-Control-Allow-Origin") != "" {
			t.Errorf("%s: %v", origin, h)
		}
	}
}

func TestStateChangesNeedATrustedOriginOrNoBrowser(t *testing.T) {
	n := start(t, config.Env{BaseURL: "http://auth.acme.example", YAML: `trustedOrigins: ["https://*.apps.example"]`})
	c := n.Browser(n.NewUser(ada))
	for _, test := range []struct{ origin, site, code string }{
		{"", "", ""},
		{"", "same-origin", ""},
		{"http://auth.acme.example", "same-origin", ""},
		{n.URL, "same-origin", ""},
		{"https://one.apps.example", "cross-site", ""},
		{"https://evilapps.example", "cross-site", "INVALID_ORIGIN"},
		{"https://auth.acme.example:8443", "same-site", "INVALID_ORIGIN"},
		{"null", "", "MISSING_OR_NULL_ORIGIN"},
		{"", "cross-site", "MISSING_OR_NULL_ORIGIN"},
		{"", "same-site", "MISSING_OR_NULL_ORIGIN"},
	} {
		reply := c.With("Origin", test.origin).With("Sec-Fetch-Site", test.site).Post("/api/auth/update-user", JSON{"name": "A"})
		if test.code == "" {
			reply.OK()
		} else {
			reply.Refused(http.StatusForbidden, test.code)
		}
	}
	c.With("Origin", "https://evil.test").Delete("/api/v1/sessions?all=true").Refused(http.StatusForbidden, "INVALID_ORIGIN")
}

func TestCSRFTokenMustRepeatItsCookie(t *testing.T) {
	n := start(t, config.Env{YAML: "csrf: token"})
	c := n.Client()
	signUp := c.Post("/api/auth/sign-up/email", signUpBody).OK()
	token := signUp.Cookies["better-auth.csrf_token"]
	if token == nil || token.HttpOnly || c.Session().Header.Get("X-CSRF-Token") != token.Value {
		t.Fatalf("scripts cannot learn the token: %v", signUp.Header)
	}
	rename := func(c *apptest.Client) *apptest.Reply { return c.Post("/api/auth/update-user", JSON{"name": "A"}) }
	rename(c).Refused(http.StatusForbidden, "INVALID_CSRF_TOKEN")
	rename(c.With("X-CSRF-Token", "wrong")).Refused(http.StatusForbidden, "INVALID_CSRF_TOKEN")
	rename(c.With("X-CSRF-Token", token.Value)).OK()
	rename(n.Bearer(signUp.Text("token"))).OK()

	c.SetCookie(token.Name, "") // an empty token matches nothing, and the refusal brings a new one
	rename(c.With("X-CSRF-Token", rename(c).Refused(http.StatusForbidden, "INVALID_CSRF_TOKEN").Header.Get("X-CSRF-Token"))).OK()
}

func TestCallbackIsParsedAndNotMatchedAsText(t *testing.T) {
	n := start(t, config.Env{BaseURL: "https://auth.acme.example", YAML: `trustedOrigins: ["https://app.acme.example", "acme://"]`})
	for _, target := range []string{"", "/home?next=https://x.test", "https://app.acme.example/a", "https://APP.acme.example:443", "https://auth.acme.example", "acme://done"} {
		if err := n.Site.CheckCallback(target); err != nil {
			t.Errorf("%q: %v", target, err)
		}
	}
	for _, target := range []string{
		"https://evilapp.acme.example", "https://app.acme.example.evil.test", "https://evil.test/https://app.acme.example",
		"https://app.acme.example@evil.test", "https://evil.test?x=app.acme.example", "http://app.acme.example", "https://app.acme.example:444",
		"//evil.test", `/\evil.test`, "/\t/evil.test", "/a\r\nSet-Cookie: x=1", "javascript:alert(1)", "https:evil.test", "home", " https://evil.test",
	} {
		if n.Site.CheckCallback(target) == nil {
			t.Errorf("%q was accepted", target)
		}
	}
}

func TestEveryReplyIsUncachedAndEveryErrorIsJSON(t *testing.T) {
	n := start(t, config.Env{})
	c := n.Client()
	const signIn = "/api/auth/sign-in/email"
	for _, reply := range []*apptest.Reply{
		c.Get("/api/auth/get-session").OK(),
		c.Post("/api/auth/sign-up/email", signUpBody).OK(),
		c.Session(),
		c.Get("/healthz").OK(),
		c.Get("/readyz").OK(),
		n.Client().Get("/api/auth/list-sessions").Refused(401, "UNAUTHORIZED"),
		c.Get("/api/auth/nothing").Refused(404, "NOT_FOUND"),
		c.Get(signIn).Refused(405, "METHOD_NOT_ALLOWED"),
		c.Post(signIn, `{"email": `).Refused(400, "BAD_REQUEST"),
		c.Post(signIn, `{} {}`).Refused(400, "BAD_REQUEST"),
		c.Post(signIn, `[]`).Refused(400, "VALIDATION_ERROR"),
		c.Post(signIn, `null`).Refused(400, "VALIDATION_ERROR"),
		c.With("Content-Type", "text/plain").Post(signIn, "email=a").Refused(415, "UNSUPPORTED_MEDIA_TYPE"),
		c.Post(signIn, JSON{"email": strings.Repeat("a", 64<<10)}).Refused(413, "BODY_TOO_LARGE"),
		c.Post(signIn, `{"x":`+strings.Repeat("[", 32)+strings.Repeat("]", 32)+`}`).Refused(400, "BAD_REQUEST"),
		c.Post("/api/auth/update-user", `{"name":"[[[[\"[","x":`+strings.Repeat("[", 31)+strings.Repeat("]", 31)+`}`).OK(),
		c.Get("/api/v1/sessions?realm=nowhere").Refused(400, "REALM_NOT_FOUND"),
		c.Get("/api/v1/sessions?userId=%00").Refused(400, "VALIDATION_ERROR"),
	} {
		if reply.Header.Get("Cache-Control") != "no-store" || reply.Header.Get("Content-Type") != "application/json" {
			t.Errorf("%d %s: %v", reply.Status, reply.Body, reply.Header)
		}
	}
}

func TestForwardedAddressIsBelievedOnlyFromTrustedProxies(t *testing.T) {
	direct := start(t, config.Env{})
	proxied := direct.Another(func(env *config.Env) { env.YAML = "trustedProxies: [127.0.0.1, 10.0.0.0/8]" })
	direct.SignUp(ada)
	for _, test := range []struct {
		node            *apptest.Node
		forwarded, want string
	}{
		{direct, "203.0.113.7", "127.0.0.1"},
		{proxied, "198.51.100.1, 203.0.113.7, 10.1.2.3", "203.0.113.7"},
		{proxied, "203.0.113.7:51234", "203.0.113.7"},
		{proxied, "[2001:db8::7]:51234", "2001:db8::7"},
		{proxied, "198.51.100.1, unknown", "127.0.0.1"},
		{proxied, "10.9.9.9, 10.1.2.3", "10.9.9.9"},
		{proxied, "", "127.0.0.1"},
	} {
		test.node.Client().With("X-Forwarded-For", test.forwarded).
			Post("/api/v1/login", signUpBody).OK().Has("session.ipAddress", test.want)
	}
}

func TestMetadataNeverFailsASignIn(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		c := n.Client().With("User-Agent", "x\xff"+strings.Repeat("é€", 2000))
		c.Post("/api/auth/sign-up/email", signUpBody).OK()
		current := c.Session()
		if agent := current.Text("session.userAgent"); len(agent) > 512 || len(agent) < 500 || !utf8.ValidString(agent) || strings.Count(agent, "\uFFFD") != 1 {
			t.Errorf("user agent of %d bytes: %q", len(agent), agent)
		}

		id := current.Text("user.id")
		n.Exec(`UPDATE tenants SET modules = '{broken' WHERE id = $1`, n.NewTenant("Acme", map[string]string{id: "member"}))
		n.Login(id, JSON{"ipAddress": "999.1.1.1", "userAgent": "a\x00b"}).Has("session.ipAddress", "").Has("session.modules.#", 0).Has("session.userAgent", "a b")
		for _, warning := range []string{"malformed IP address", "malformed module list"} {
			if !strings.Contains(n.Logged(), warning) {
				t.Errorf("no warning of a %s", warning)
			}
		}
	})
}
