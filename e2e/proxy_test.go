package e2e

import (
	"bufio"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/net/websocket"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/testkit"
)

func TestShippedProxyConfigsGuardAnApp(t *testing.T) {
	for _, proxy := range shippedProxies {
		t.Run(proxy.name, func(t *testing.T) {
			p := startProxied(t, proxy, "rateLimit: {enabled: false}")
			for _, test := range []struct {
				name string
				run  func(*testing.T, *proxied)
			}{
				{"the app gets the user", handsOverTheUser},
				{"a WebSocket reaches the app", passesWebSockets},
				{"no tunnel leads past the check", refusesTunnels},
				{"a stream is not held back", passesStreams},
				{"a browser hears that its session has ended", passesSessionEvents},
				{"a large upload reaches the app", passesUploads},
				{"a visitor comes back to the whole link", keepsLinks},
				{"a browser comes back to the whole link", keepsLinksInABrowser},
				{"only a navigation is redirected", redirectsOnlyNavigations},
				{"association files need no session", servesAssociationFiles},
				{"an outage is no sign-out", reportsAnOutage}, // It stops the database, so it comes last.
			} {
				t.Run(test.name, func(t *testing.T) { test.run(t, p.in(t)) })
			}
		})
		t.Run(proxy.name+" with a role", func(t *testing.T) {
			p := startProxied(t, proxy, "", "verify;", "verify?role=admin;", "?redirect=1", "?redirect=1&role=admin")
			for role, status := range map[string]int{"admin": http.StatusOK, "user": http.StatusForbidden} {
				login := p.node.Login(p.node.NewUser(role+"@example.com", apptest.JSON{"role": role}))
				p.send(status, "/reports?role=user", "", http.Header{"Authorization": {"Bearer " + login.Text("accessToken")}})
			}
		})
	}
}

func TestShippedProxyConfigsPassOnEveryPublicRoute(t *testing.T) {
	private := []string{"/healthz", "/readyz", "/metrics", "/openapi.json", "/{$}"}
	patterns := apptest.Start(t, config.Env{}).Site.Patterns()
	files := []string{"docs/proxies.md"} // It has Envoy's config.
	for _, proxy := range shippedProxies {
		files = append(files, "examples/"+proxy.example)
	}
	for _, file := range files {
		ours := regexp.MustCompile(regexp.MustCompile(`\^/\(api\S+\(/\|\$\)`).FindString(checkedIn(t, file)))
		for _, pattern := range patterns {
			if _, path, _ := strings.Cut(pattern, " "); ours.MatchString(path) == slices.Contains(private, path) {
				t.Errorf("%s routes %s the wrong way. To add a page to all of them:\nsed -i 's/|signup|/|signup|NAME|/' %s",
					file, path, strings.Join(files, " "))
			}
		}
	}
}

func handsOverTheUser(t *testing.T, p *proxied) {
	expect := func(what string, got []string, want ...string) {
		t.Helper()
		if got = slices.Sorted(slices.Values(got)); !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", what, got, want)
		}
	}
	forged := http.Header{"X_User_Role": {"forged"}, "X-Forwarded-For": {"203.0.113.9"}, "Connection": {"X-User-Role"}}
	for _, name := range []string{"X-User-Id", "X-User-Email", "X-User-Role", "X-Session-Id", "X-Organization-Id"} {
		forged[name] = []string{"forged", "forged"}
	}

	reply, _ := p.send(http.StatusFound, "/reports?a=1&b=2", "", forged)
	expect("a visitor's redirect", reply["Location"], p.url+"/signin?callbackURL=%2Freports%3Fa%3D1%26b%3D2")
	p.send(http.StatusFound, "/reports", "a body", forged)

	reply, _ = p.send(http.StatusOK, "/api/auth/sign-up/email",
		`{"email": "ada@example.com", "name": "Ada", "password": "correct horse battery"}`, http.Header{"Origin": {p.url}})
	cookie, _, _ := strings.Cut(reply.Get("Set-Cookie"), ";")
	forged.Set("Cookie", cookie)
	session := p.node.Client().With("Cookie", cookie).Session()
	userID, sessionID := session.Text("session.userId"), session.Text("session.id")

	// The app's own query and body reach it, and not the check.
	reply, seen := p.send(http.StatusOK, "/reports?role=admin&realm=other", "a body", forged)
	expect("the request", []string{seen.URI, seen.Method, seen.Body}, "/reports?role=admin&realm=other", "POST", "a body")
	for name, want := range map[string]string{"X-User-Id": userID, "X-User-Email": "ada@example.com", "X-User-Role": "user", "X-Session-Id": sessionID} {
		expect(name, seen.Header[name], want)
	}
	if seen.Header.Get("X-Organization-Id") != "" || strings.Contains(fmt.Sprint(seen.Header), "forged") {
		t.Errorf("the app got a header that the client made up: %v", seen.Header)
	}
	expect("cookies before a renewal", reply["Set-Cookie"], "theme=dark")
	expect("caching before a renewal", reply["Cache-Control"])

	p.node.Clock.Advance(25 * time.Hour)
	reply, _ = p.send(http.StatusOK, "/reports", "", http.Header{"Cookie": {cookie}, "Sec-Fetch-Site": {"same-origin"}})
	expect("cookies of a renewal", reply["Set-Cookie"], cookie+"; Path=/; Max-Age=604800; HttpOnly; Secure; SameSite=Lax", "theme=dark")
	// Traefik cannot add a header to some replies alone, so it tells CDNs about all.
	expect("caching of a renewal", slices.Concat(reply["Cache-Control"], reply["Cdn-Cache-Control"]), "private")

	acme := p.node.NewTenant("Acme", map[string]string{userID: "member"})
	bearer := http.Header{"Authorization": {"Bearer " + p.node.Login(userID).Text("accessToken")}}
	_, seen = p.send(http.StatusOK, "/reports", "", bearer)
	expect("an access token's organization", seen.Header["X-Organization-Id"], acme)

	p.node.Service().Delete("/api/v1/sessions/" + sessionID).OK()
	reply, _ = p.send(http.StatusFound, "/reports", "", forged)
	expect("a revoked session's redirect", reply["Location"], p.url+"/signin?callbackURL=%2Freports&reason=MANUAL_REVOKE")
}

func passesWebSockets(t *testing.T, p *proxied) {
	options, err := websocket.NewConfig(strings.Replace(p.url, "https", "wss", 1)+"/socket", p.url)
	if err != nil {
		t.Fatal(err)
	}
	options.TlsConfig = p.client.Transport.(*http.Transport).TLSClientConfig
	if _, err := options.DialContext(t.Context()); err == nil {
		t.Error("a visitor's WebSocket was opened")
	}
	options.Header = p.signedIn("socket@example.com")
	socket, err := options.DialContext(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	defer socket.Close()
	if err := websocket.Message.Send(socket, "hello"); err != nil {
		t.Fatal(err)
	}
	var echo string
	if err := websocket.Message.Receive(socket, &echo); err != nil || echo != "hello" {
		t.Errorf("the echo is %q, with the error %v", echo, err)
	}
}

func refusesTunnels(t *testing.T, p *proxied) {
	header := p.signedIn("tunnel@example.com")
	header["Upgrade"], header["Connection"], header["Http2-Settings"] = []string{"h2c"}, []string{"Upgrade"}, []string{"AAMAAABk"}
	_, seen := p.send(http.StatusOK, "/reports", "", header)
	if seen.Header.Get("Upgrade") != "" && seen.Header.Get("Http2-Settings") != "" {
		t.Errorf("the app was asked for an h2c upgrade: %v", seen.Header)
	}
}

func passesStreams(t *testing.T, p *proxied) {
	req, _ := http.NewRequest(http.MethodGet, p.url+"/stream", nil)
	req.Header = p.signedIn("stream@example.com")
	res, err := p.client.Do(req)
	if err != nil {
		t.Fatal(err)
	}
	defer res.Body.Close()
	lines := bufio.NewScanner(res.Body)
	// The app sends its second line only once the first has arrived here.
	if !lines.Scan() || lines.Text() != "first" {
		t.Fatalf("the first line is %q, with the error %v", lines.Text(), lines.Err())
	}
	p.resume <- struct{}{}
	if !lines.Scan() || lines.Text() != "second" {
		t.Errorf("the second line is %q, with the error %v", lines.Text(), lines.Err())
	}
}

func passesSessionEvents(t *testing.T, p *proxied) {
	req, _ := http.NewRequest(http.MethodGet, p.url+"/api/session/events", nil)
	req.Header = p.signedIn("events@example.com")
	res, err := p.client.Do(req)
	if err != nil {
		t.Fatal(err)
	}
	defer res.Body.Close()
	events := bufio.NewReader(res.Body)
	if first, err := events.ReadString('\n'); first != "retry: 1000\n" {
		t.Fatalf("the first line is %q, with the error %v", first, err)
	}
	req.Header.Set("Origin", p.url)
	p.send(http.StatusOK, "/api/auth/sign-out", "{}", req.Header)
	if rest, err := io.ReadAll(events); !strings.Contains(string(rest), "event: ended\n") || err != nil {
		t.Errorf("the stream went on with %q, and the error %v", rest, err)
	}
}

func passesUploads(t *testing.T, p *proxied) {
	const size = 5 << 20
	_, seen := p.send(http.StatusOK, "/upload", strings.Repeat("x", size), p.signedIn("upload@example.com"))
	if seen.Body != fmt.Sprint(size) {
		t.Errorf("the app got %s bytes, want %d", seen.Body, size)
	}
}

var awkwardLinks = []string{
	"/reports?q=" + strings.Repeat("a", 6<<10),
	"/reports?q=" + strings.Repeat("1,/:", 512),
	"/reports?" + strings.Repeat("&=", 3<<10),
	`/files/a%20b/%C3%A9?path=C:\temp&plus=a+b&percent=%2541&next=https://other.example/`,
}

func keepsLinks(t *testing.T, p *proxied) {
	browser := p.signedIn("links@example.com")
	for _, link := range awkwardLinks {
		reply, _ := p.send(http.StatusFound, link, "", nil)
		page, onOurHost := strings.CutPrefix(reply.Get("Location"), p.url)
		parsed, err := url.Parse(page)
		if !onOurHost || err != nil || parsed.Path != "/signin" || parsed.Query().Get("callbackURL") != link {
			t.Fatalf("%.100s leads to %.200s", link, reply.Get("Location"))
		}
		p.send(http.StatusOK, page, "", nil)
		if reply, _ = p.send(http.StatusFound, page, "", browser); reply.Get("Location") != link {
			t.Errorf("the sign-in page leads from %.100s to %.200s", link, reply.Get("Location"))
		}
		if _, seen := p.send(http.StatusOK, link, "", browser); seen.URI != link {
			t.Errorf("the app got %.200s for %.100s", seen.URI, link)
		}
	}
}

func keepsLinksInABrowser(t *testing.T, p *proxied) {
	chromium := testkit.Chromium(t)
	p.node.NewUser("browser@example.com", apptest.JSON{"password": apptest.Password})
	testkit.Node(t, "proxy-check.mjs", testkit.Env{"CHROMIUM": chromium, "BASE_URL": p.url, "EMAIL": "browser@example.com"},
		awkwardLinks[0], awkwardLinks[3]+"#row-7")
}

func redirectsOnlyNavigations(_ *testing.T, p *proxied) {
	p.send(http.StatusFound, "/reports", "", http.Header{"Sec-Fetch-Mode": {"navigate"}, "Accept": {"text/html"}})
	p.send(http.StatusUnauthorized, "/reports", "", http.Header{"Sec-Fetch-Mode": {"cors"}, "Accept": {"*/*"}})
	p.send(http.StatusUnauthorized, "/logo.png", "", http.Header{"Sec-Fetch-Mode": {"no-cors"}, "Accept": {"image/*,*/*;q=0.8"}})
	p.do(http.StatusUnauthorized, http.MethodOptions, "/reports", "", http.Header{"Origin": {p.url}, "Access-Control-Request-Method": {"PUT"}})
}

func servesAssociationFiles(t *testing.T, p *proxied) {
	for _, name := range []string{"apple-app-site-association", "assetlinks.json", "webauthn"} {
		path := "/.well-known/" + name
		_, seen := p.send(http.StatusOK, path, "", http.Header{"X-User-Id": {"forged"}, "X-Organization-Id": {"forged"}})
		if seen.URI != path || strings.Contains(fmt.Sprint(seen.Header), "forged") {
			t.Errorf("for %s the app got %s with %v", path, seen.URI, seen.Header)
		}
	}
	p.send(http.StatusFound, "/.well-known/other", "", nil)
	// An app that does not resolve dots must not take this for one of its guarded paths.
	if _, seen := p.send(http.StatusOK, "/reports/../.well-known/webauthn", "", nil); seen.URI != "/.well-known/webauthn" {
		t.Errorf("the app got %s without a check", seen.URI)
	}
}

func reportsAnOutage(t *testing.T, p *proxied) {
	browser := p.signedIn("outage@example.com")
	p.database.Stop()
	if reply, _ := p.send(http.StatusServiceUnavailable, "/reports", "", browser); reply["Set-Cookie"] != nil {
		t.Errorf("an outage set %q", reply["Set-Cookie"])
	}
}
