package sso_test

import (
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/testkit"
)

const appHome = "acme:///home"

func expoApp(n *apptest.Node) *apptest.Client {
	return n.Client().With("Expo-Origin", "acme://").With("User-Agent", "okhttp/4.12.0")
}

func proxyPath(address string) string {
	return "/api/auth/expo-authorization-proxy?authorizationURL=" + url.QueryEscape(address)
}

// inSystemBrowser takes a browser through the proxy and the provider, and returns the server's last reply.
func (f fixture) inSystemBrowser(browser *apptest.Client, address string) *apptest.Reply {
	f.t.Helper()
	equal(f.t, "the proxy's target", browser.Get(proxyPath(address)).Is(302).Header.Get("Location"), address)
	return newVisitor(f.t).follow(browser, address)
}

// storeCookies does what the plugin does with the link that the browser returns to.
func storeCookies(t *testing.T, app *apptest.Client, link url.Values) {
	t.Helper()
	for line := range strings.SplitSeq(link.Get("cookie"), ", ") {
		cookie, err := http.ParseSetCookie(line)
		testkit.Must(t, err)
		app.SetCookie(cookie.Name, cookie.Value)
	}
}

func TestAppsSignInThroughTheProxyLeavesTheBrowserAsItWas(t *testing.T) {
	for _, kind := range []string{config.Google, config.Apple} {
		t.Run(kind, func(t *testing.T) {
			withLocal(t, kind, func(t *testing.T, f fixture) {
				f.provider.SignInAs(verified("1", gmail))
				app, browser := expoApp(f.Node), f.Browser(f.NewUser(ada)).With("Sec-Fetch-Site", "cross-site")
				app.Post("/api/auth/sign-in/anonymous", nil).OK()
				guest := app.Copy()

				address := app.Post(social, JSON{"provider": f.id, "callbackURL": appHome, "newUserCallbackURL": done}).OK().Text("url")
				reply := f.inSystemBrowser(browser, address)
				equal(t, "credentials for the browser", reply.Header.Get("Set-Cookie")+reply.Header.Get("Set-Auth-Token"), "")
				storeCookies(t, app, ledTo(t, reply, appHome))
				app.Session().Has("user.email", gmail).Has("session.platform", "android").Has("session.userAgent", "okhttp/4.12.0")
				guest.Ended("REPLACED")
				browser.Session().Has("user.email", ada)
			})
		})
	}
}

func TestProxyServesOnlyAnAppsOwnSignInToOneBrowser(t *testing.T) {
	withLocal(t, config.Google, func(t *testing.T, f fixture) {
		f.provider.SignInAs(verified("1", gmail))
		app, browser := expoApp(f.Node), f.Client()
		start := func() string {
			return app.Post(social, JSON{"provider": f.id, "callbackURL": appHome, "errorCallbackURL": failed}).OK().Text("url")
		}
		app.Post(social, JSON{"provider": f.id, "callbackURL": "exp://127.0.0.1:8081/--/home"}).Refused(403, "INVALID_CALLBACK_URL")
		address := start()
		for _, other := range []string{
			"", "%", begin(app, f.id, ""), address + "&prompt=none", strings.Replace(address, f.provider.URL, "https://other.example", 1),
		} {
			browser.Get(proxyPath(other)).Refused(400, "VALIDATION_ERROR")
		}
		refusedWith(t, newVisitor(t).follow(browser, address), "state_mismatch")

		browser.Get(proxyPath(address)).Is(302)
		f.Client().Get(proxyPath(address)).Is(400)
		refusedWith(t, newVisitor(t).follow(f.Client(), address), "state_mismatch")
		ledTo(t, f.inSystemBrowser(browser, address), appHome)
		browser.Get(proxyPath(address)).Is(400)

		late := start()
		f.Clock.Advance(9 * time.Minute)
		browser.Get(proxyPath(late)).Is(302)
		f.Clock.Advance(time.Minute)
		browser.Get(proxyPath(late)).Is(400)
	})
}

func TestLinkThroughAnAppsBrowserDoesNotVerifyTheAddress(t *testing.T) {
	withLocal(t, config.Google, func(t *testing.T, f fixture) {
		f.provider.SignInAs(verified("1", gmail))
		app := f.SignUp(gmail).With("Expo-Origin", "acme://")
		address := app.Post(linkSocial, JSON{"provider": f.id, "callbackURL": appHome}).OK().Text("url")
		equal(t, "cookie", ledTo(t, f.inSystemBrowser(f.Client(), address), appHome).Has("cookie"), false)
		app.Get(listAccounts).OK().Has("#", 2)
		app.Session().Has("user.emailVerified", false)
	})
}

func TestAppsOfBothKindsProveByAProviderThroughTheProxy(t *testing.T) {
	withLocal(t, config.OIDC, func(t *testing.T, f fixture) {
		id := f.NewUser(ada)
		storeLink(f.Node, f.id, "1", id)
		for _, app := range []*apptest.Client{f.Browser(id).With("Expo-Origin", "acme://"), f.Bearer(f.Login(id).Text("accessToken"))} {
			f.Clock.Advance(2 * time.Minute)
			app.Get("/api/session/verify?maxAge=60").Refused(401, "REAUTHENTICATION_REQUIRED")
			f.provider.SignInAs(verified("1", ada, Claims{"auth_time": f.Clock.Now().Unix()}))
			address := app.Post("/api/auth/reauthenticate", JSON{"provider": f.id, "callbackURL": appHome}).OK().Text("url")
			reply := f.inSystemBrowser(f.Client(), address)
			ledTo(t, reply, appHome)
			equal(t, "session cookie for the browser", reply.Cookies[apptest.SessionCookie], nil)
			app.Get("/api/session/verify?maxAge=60").OK()
		}
	}, "domains: [acme.example]")
}

func TestTrustedAppNeedsNoCSRFToken(t *testing.T) {
	n := edited(startNode(t, "", ""), "auth:\n", "csrf: token\nauth:\n")
	c, rename := n.Browser(n.NewUser(ada)), JSON{"name": "Ada"}
	c.With("Expo-Origin", "acme://").Post("/api/auth/update-user", rename).OK()
	c.With("Expo-Origin", "other://").Post("/api/auth/update-user", rename).Refused(403, "INVALID_CSRF_TOKEN")
	c.With("Expo-Origin", "acme://").With("Origin", "https://app.example.test").Post("/api/auth/update-user", rename).Refused(403, "INVALID_CSRF_TOKEN")
}
