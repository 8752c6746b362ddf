package api_test

import (
	"net/http"
	"slices"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
)

const (
	verify = "/api/session/verify"
	yaml   = `
auth: {roles: [{name: accountant}]}
trustedOrigins: ["http://app.example.com"]
realms: [{name: client, basePath: /api/client-auth, cookiePrefix: client_auth}]
`
)

func TestAllFiveHeadersComeByCookieAndByAccessToken(t *testing.T) {
	apptest.Each(t, yaml, func(t *testing.T, n *apptest.Node) {
		ada := n.NewUser("ada@example.com")
		browser := n.Browser(ada)
		acme := n.NewTenant("Acme", map[string]string{ada: "member"})
		login := n.Login(ada)
		for client, want := range map[*apptest.Client][2]string{
			browser:                             {browser.Session().Text("session.id"), ""},
			n.Bearer(login.Text("accessToken")): {login.Text("session.id"), acme},
		} {
			header := client.Get(verify).OK().Header
			for name, want := range map[string]string{
				"X-User-Id": ada, "X-User-Email": "ada@example.com", "X-User-Role": "user", "X-Session-Id": want[0], "X-Organization-Id": want[1],
			} {
				if !slices.Equal(header[name], []string{want}) {
					t.Errorf("%s is %q, want %q", name, header[name], want)
				}
			}
			n.Service().Delete("/api/v1/sessions/" + want[0]).OK()
			client.Get(verify).Refused(http.StatusUnauthorized, "UNAUTHORIZED").Has("reason", "MANUAL_REVOKE")
		}
	})
}

func TestConditionsInTheQueryMustBeMet(t *testing.T) {
	apptest.Each(t, yaml, func(t *testing.T, n *apptest.Node) {
		ada := n.NewUser("ada@example.com", apptest.JSON{"role": "user,accountant"})
		outside := n.Browser(ada)
		acme := n.NewTenant("Acme", map[string]string{ada: "admin"})
		inside := n.Browser(ada)

		for _, query := range []string{"role=accountant", "role=admin,accountant", "organization=" + acme, "organization=*", "page=2"} {
			inside.Get(verify + "?" + query).OK()
		}
		// Being a tenant's admin is not having the role admin.
		inside.Get(verify+"?role=admin&redirect=1").Refused(http.StatusForbidden, "ROLE_REQUIRED")
		inside.Get(verify+"?role=account").Refused(http.StatusForbidden, "ROLE_REQUIRED")
		inside.Get(verify+"?organization=other").Refused(http.StatusForbidden, "ORGANIZATION_REQUIRED")
		outside.Get(verify+"?organization="+acme).Refused(http.StatusForbidden, "ORGANIZATION_REQUIRED")
		outside.Get(verify+"?organization=*").Refused(http.StatusForbidden, "ORGANIZATION_REQUIRED")
		inside.Get(verify+"?realm=client").Refused(http.StatusUnauthorized, "UNAUTHORIZED")
		for _, query := range []string{"role=", "organization=", "realm=", "role=user&role=admin", "roles=admin", "Role=admin", "organisation=x"} {
			inside.Get(verify+"?"+query).Refused(http.StatusBadRequest, "VALIDATION_ERROR")
		}

		n.Exec(`UPDATE users SET is_anonymous = TRUE`)
		inside.Get(verify).Refused(http.StatusForbidden, "ANONYMOUS_NOT_ALLOWED")
		inside.Get(verify + "?anonymous=allow").OK()
	})
}

func TestRedirectLeadsBackOnlyToTrustedPlaces(t *testing.T) {
	apptest.Each(t, yaml, func(t *testing.T, n *apptest.Node) {
		ended := n.Browser(n.NewUser("ada@example.com"))
		ended.Copy().Post("/api/auth/sign-out", nil).OK()
		from := func(host, uri string) *apptest.Client {
			return n.Client().With("X-Forwarded-Host", host).With("X-Forwarded-Uri", uri)
		}
		for _, c := range []struct {
			client      *apptest.Client
			query, want string
		}{
			{n.Client(), "", "/signin"},
			{n.Client(), "&realm=client", "/signin?realm=client"},
			{ended, "", "/signin?reason=USER_LOGOUT"},
			{from("", "/a?b=1&c=2"), "", "/signin?callbackURL=%2Fa%3Fb%3D1%26c%3D2"},
			{from("", "//foreign.example"), "", "/signin"},
			{from("app.example.com", "/a"), "", n.URL + "/signin?callbackURL=http%3A%2F%2Fapp.example.com%2Fa"},
			{from("app.example.com", "@foreign.example"), "", n.URL + "/signin"},
			{from("foreign.example", "/a"), "", n.URL + "/signin"},
		} {
			if got := c.client.Get(verify + "?redirect=1" + c.query).Is(http.StatusFound).Header.Get("Location"); got != c.want {
				t.Errorf("Location is %s, want %s", got, c.want)
			}
		}
	})
}

func TestARenewedCookieComesAlone(t *testing.T) {
	apptest.Each(t, "csrf: token", func(t *testing.T, n *apptest.Node) {
		browser := n.Browser(n.NewUser("ada@example.com"))
		n.Clock.Advance(25 * time.Hour)
		reply := browser.Get(verify).OK()
		if cookie := reply.Cookies[apptest.SessionCookie]; len(reply.Cookies) != 1 || cookie == nil || cookie.MaxAge != 604800 {
			t.Errorf("cookies are %q, want the session's alone, for 7 days", reply.Header["Set-Cookie"])
		}
	})
}
