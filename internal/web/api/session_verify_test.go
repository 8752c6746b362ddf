package api_test

import (
	"bufio"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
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

		for _, query := range []string{"role=accountant", "role=admin,accountant", "organization=" + acme, "organization=*"} {
			inside.Get(verify + "?" + query).OK()
		}
		// Being a tenant's admin is not having the role admin.
		inside.Get(verify+"?role=admin&redirect=1").Refused(http.StatusForbidden, "ROLE_REQUIRED")
		inside.Get(verify+"?role=account").Refused(http.StatusForbidden, "ROLE_REQUIRED")
		inside.Get(verify+"?organization=other").Refused(http.StatusForbidden, "ORGANIZATION_REQUIRED")
		outside.Get(verify+"?organization="+acme).Refused(http.StatusForbidden, "ORGANIZATION_REQUIRED")
		outside.Get(verify+"?organization=*").Refused(http.StatusForbidden, "ORGANIZATION_REQUIRED")
		inside.Get(verify+"?realm=client").Refused(http.StatusUnauthorized, "UNAUTHORIZED")
		for _, query := range []string{"role=", "organization=", "realm=", "role=user&role=admin", "roles=admin", "Role=admin", "organisation=x", "rol=admin", "group=admin"} {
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
			{from("", "//a/b"), "", "/signin?callbackURL=" + url.QueryEscape(n.URL+"//a/b")},
			{from("", `/\foreign.example`), "", "/signin"},
			{from("App.example.com:80, inner.example", "/100%"), "", "/signin?callbackURL=http%3A%2F%2Fapp.example.com%2F100%25"},
			{from("app.example.com", "/a"), "", "/signin?callbackURL=http%3A%2F%2Fapp.example.com%2Fa"},
			{from("app.example.com", "@foreign.example"), "", "/signin"},
			{from("foreign.example", "/a"), "", "/signin"},
		} {
			if got := c.client.Get(verify + "?redirect=1" + c.query).Is(http.StatusFound).Header.Get("Location"); got != n.URL+c.want {
				t.Errorf("Location is %s, want %s", got, n.URL+c.want)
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

func TestTheCheckTakesAnyMethodAndIgnoresTheBody(t *testing.T) {
	n := apptest.Start(t, config.Env{YAML: yaml + "csrf: token"})
	browser := n.Browser(n.NewUser("ada@example.com")).With("Origin", "https://foreign.example")
	for _, method := range []string{"GET", "HEAD", "POST", "PUT", "DELETE", "OPTIONS", "PROPFIND"} {
		browser.Do(method, verify, `{"realm": "client", not JSON`).OK()
		n.Client().Do(method, verify, nil).Is(http.StatusUnauthorized)
	}
	// A proxy would take the usual 204 to a preflight as permission.
	preflight := n.Client().With("Origin", "http://app.example.com").With("Access-Control-Request-Method", "PUT")
	preflight.Do(http.MethodOptions, verify+"?redirect=1", nil).Is(http.StatusUnauthorized)

	// Some proxies pass on Content-Length and not the body.
	conn, err := net.Dial("tcp", strings.TrimPrefix(n.URL, "http://"))
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close()
	fmt.Fprintf(conn, "POST %s HTTP/1.1\r\nHost: sojourn\r\nContent-Length: 100\r\n\r\n", verify)
	_ = conn.SetReadDeadline(time.Now().Add(time.Minute))
	if line, err := bufio.NewReader(conn).ReadString('\n'); !strings.Contains(line, "401") {
		t.Errorf("with a body that never comes the reply is %q, with the error %v", line, err)
	}
}

func TestBelowItsPathTheClientsQueryDecidesNothing(t *testing.T) {
	n := apptest.Start(t, config.Env{YAML: yaml})
	browser := n.Browser(n.NewUser("ada@example.com"))
	for _, uri := range []string{"/", "/orders/7", "/orders/7?role=admin&realm=client&x=%zz", "//a/../b", "/%00", "/;role=admin"} {
		if browser.Post(verify+uri, "a body").OK().Header.Get("X-User-Email") != "ada@example.com" {
			t.Errorf("%s does not name the user", uri)
		}
		n.Client().Get(verify + uri).Is(http.StatusUnauthorized)
	}
	n.Client().Get(verify + "/orders?redirect=1").Is(http.StatusUnauthorized)
	browser.Get(verify + "ing").Is(http.StatusNotFound)

	// The operator's conditions are in the prefix.
	browser.Get(verify+";role=admin/orders?role=user").Refused(http.StatusForbidden, "ROLE_REQUIRED")
	browser.Get(verify+";rol=admin/orders").Refused(http.StatusBadRequest, "VALIDATION_ERROR")
	got := n.Client().Get(verify + ";role=admin&redirect=1/a%2Fb?page=2").Is(http.StatusFound).Header.Get("Location")
	if want := n.URL + "/signin?callbackURL=%2Fa%252Fb%3Fpage%3D2"; got != want {
		t.Errorf("Location is %s, want %s", got, want)
	}

	n.Exec(`UPDATE users SET is_anonymous = TRUE`)
	browser.Get(verify+"/orders?anonymous=allow").Refused(http.StatusForbidden, "ANONYMOUS_NOT_ALLOWED")
	browser.Get(verify + ";anonymous=allow/orders").OK()
}

func TestOnlyANavigationIsRedirected(t *testing.T) {
	n := apptest.Start(t, config.Env{})
	for header, status := range map[[2]string]int{
		{"Sec-Fetch-Mode", "navigate"}:          http.StatusFound,
		{"Accept", "text/html,*/*;q=0.8"}:       http.StatusFound,
		{"Accept", "*/*"}:                       http.StatusFound,
		{"Sec-Fetch-Mode", "cors"}:              http.StatusUnauthorized,
		{"Sec-Fetch-Mode", "no-cors"}:           http.StatusUnauthorized,
		{"Accept", "application/json"}:          http.StatusUnauthorized,
		{"Accept", "image/avif,*/*;q=0.8"}:      http.StatusUnauthorized,
		{"X-Forwarded-Method", "OPTIONS"}:       http.StatusUnauthorized,
		{"X-Requested-With", "XMLHttpRequest"}:  http.StatusUnauthorized,
		{"Sec-WebSocket-Key", "c29tZSBub25jZQ"}: http.StatusUnauthorized,
	} {
		if got := n.Client().With(header[0], header[1]).Get(verify + "?redirect=1").Status; got != status {
			t.Errorf("with %s the status is %d, want %d", header, got, status)
		}
	}
}

func TestHeadersAreASCIIAndKeepAddressesApart(t *testing.T) {
	n := apptest.Start(t, config.Env{})
	browser := n.Browser(n.NewUser("ada@example.test"))
	for stored, want := range map[string]string{
		"zoë@example.test":      "zo%C3%AB@example.test",
		"zo%C3%AB@example.test": "zo%25C3%25AB@example.test",
		"ada+1@mühle.test":      "ada+1@xn--mhle-0ra.test",
		"ada@ｅxample.test":      "ada@%EF%BD%85xample.test",
	} {
		n.Exec(`UPDATE users SET email = $1`, stored)
		if got := browser.Get(verify).OK().Header.Get("X-User-Email"); got != want {
			t.Errorf("%s is sent as %s, want %s", stored, got, want)
		}
	}
}
