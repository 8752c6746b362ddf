package web_test

import (
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
)

// holding returns a device that sends the browsers' session cookies under one name, in this order.
func holding(n *apptest.Node, name string, browsers ...*apptest.Client) *apptest.Client {
	return n.Client().With("Cookie", cookieHeader(name, browsers...))
}

func cookieHeader(name string, browsers ...*apptest.Client) string {
	var pairs []string
	for _, browser := range browsers {
		pairs = append(pairs, name+"="+browser.Cookies()[apptest.SessionCookie])
	}
	return strings.Join(pairs, "; ")
}

// clearedDomains lists the Domains for which a reply clears the session cookie.
func clearedDomains(reply *apptest.Reply) (domains []string) {
	for _, cookie := range (&http.Response{Header: reply.Header}).Cookies() {
		if cookie.Name == apptest.SessionCookie && cookie.MaxAge < 0 {
			domains = append(domains, cookie.Domain)
		}
	}
	slices.Sort(domains)
	return domains
}

func TestOfTwoCookiesOfOneNameTheNewestLiveOneCounts(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		id := n.NewUser("ada@example.com")
		ended, older := n.Browser(id), n.Browser(id)
		ended.Copy().Post("/api/auth/sign-out", nil).OK()
		n.Clock.Advance(time.Second)
		newer, foreign := n.Browser(id), n.Client()
		foreign.SetCookie(apptest.SessionCookie, "of.another-server")
		want := newer.Session().Text("session.id")
		for _, other := range []*apptest.Client{ended, older, foreign} {
			holding(n, apptest.SessionCookie, other, newer).Session().Has("session.id", want)
			holding(n, apptest.SessionCookie, newer, other).Session().Has("session.id", want)
		}
		holding(n, apptest.SessionCookie, ended, foreign).Ended("USER_LOGOUT")
	})
}

func TestASignInReplacesEverySessionThatTheBrowserHolds(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		n.NewUser("ada@example.com", apptest.JSON{"password": apptest.Password})
		for route, reason := range map[string]string{"sign-in/email": "REPLACED", "sign-out": "USER_LOGOUT"} {
			id := n.NewUser(reason + "@example.com")
			held := []*apptest.Client{n.Browser(id), n.Browser(id), n.Browser(id), n.Browser(id)}
			elsewhere := n.Browser(id)
			header := cookieHeader(apptest.SessionCookie, held[:2]...) + "; " + cookieHeader("better-auth.admin_session", held[2:]...)
			n.Client().With("Cookie", header).Post("/api/auth/"+route, apptest.JSON{"email": "ada@example.com", "password": apptest.Password}).OK()
			for _, browser := range held {
				browser.Ended(reason)
			}
			elsewhere.Session()
		}
	})
}

func TestSignOutClearsTheCookieOfEveryDomainUnlessAnotherServerHasOne(t *testing.T) {
	n := start(t, config.Env{BaseURL: "http://auth.acme.co.uk"})
	id := n.NewUser("ada@example.com")
	if got := clearedDomains(n.Browser(id).Post("/api/auth/sign-out", nil).OK()); !slices.Equal(got, []string{"", "acme.co.uk", "auth.acme.co.uk"}) {
		t.Errorf("the cookie is cleared for %q", got)
	}
	foreign := n.Client()
	foreign.SetCookie(apptest.SessionCookie, "of.another-server")
	if got := clearedDomains(holding(n, apptest.SessionCookie, foreign, n.Browser(id)).Post("/api/auth/sign-out", nil).OK()); !slices.Equal(got, []string{""}) {
		t.Errorf("beside another server's cookie, it is cleared for %q", got)
	}
}

func TestAnAppOnASiblingHostGetsACookieFromBeforeTheDomainWasSet(t *testing.T) {
	n := start(t, config.Env{BaseURL: "http://auth.acme.example", YAML: `{cookies: {domain: acme.example}, trustedOrigins: ["http://app.acme.example"]}`})
	browser := n.Browser(n.NewUser("ada@example.com"))
	if set := browser.Session().Cookies; len(set) > 0 {
		t.Errorf("a plain check set %v", set)
	}
	cookie := browser.With("Origin", "http://app.acme.example").Session().Cookies[apptest.SessionCookie]
	if cookie == nil || cookie.Domain != "acme.example" || cookie.MaxAge <= 0 {
		t.Errorf("the cookie is %v", cookie)
	}
}

func TestACookieThatBrowsersCutShortIsExtendedByUse(t *testing.T) {
	n := start(t, config.Env{YAML: "session: {expiresIn: 1000d, updateAge: 500d}"})
	browser := n.Browser(n.NewUser("ada@example.com"))
	n.Clock.Advance(399 * 24 * time.Hour)
	if cookie := browser.Session().Cookies[apptest.SessionCookie]; cookie == nil || cookie.MaxAge != 400*86400 {
		t.Errorf("the cookie is %v, want one for 400 days", cookie)
	}
}
