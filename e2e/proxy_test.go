package e2e

import (
	"crypto/x509"
	"encoding/json"
	"encoding/pem"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/testkit"
)

// proxySite is where a shipped config is moved to, so that it runs on loopback.
type proxySite struct {
	dir, cert, key string
	port           int
	sojourn, app   string
	edits          []string // pairs of old and new text
}

// adapt returns a shipped config with its addresses, and the other pairs of texts, replaced.
func (s proxySite) adapt(t *testing.T, example string, pairs ...string) string {
	pairs = append(pairs, "127.0.0.1:8080", s.sojourn, "127.0.0.1:3000", s.app)
	return strings.NewReplacer(append(pairs, s.edits...)...).Replace(checkedIn(t, "examples/"+example))
}

func (s proxySite) write(t *testing.T, name, text string) string {
	path := filepath.Join(s.dir, name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func nginxCommand(t *testing.T, s proxySite) *exec.Cmd {
	nginx := testkit.Need(t, "nginx", "apt install nginx-light, or brew install nginx")
	site := s.adapt(t, "nginx/sojourn.conf", "listen 443", fmt.Sprintf("listen 127.0.0.1:%d", s.port),
		"/etc/ssl/app.example.com/cert.pem", s.cert, "/etc/ssl/app.example.com/key.pem", s.key)
	conf := s.write(t, "nginx.conf", `daemon off; master_process off; pid nginx.pid; error_log stderr; events {}
http { access_log off; client_body_temp_path tmp; proxy_temp_path tmp; fastcgi_temp_path tmp; uwsgi_temp_path tmp; scgi_temp_path tmp;
`+site+`}`)
	return exec.Command(nginx, "-e", "stderr", "-p", s.dir, "-c", conf)
}

func caddyCommand(t *testing.T, s proxySite) *exec.Cmd {
	caddy := testkit.Need(t, "caddy", "apt install caddy, or brew install caddy")
	site := s.adapt(t, "caddy/Caddyfile", "app.example.com {", fmt.Sprintf("https://:%d {\nbind 127.0.0.1\ntls %s %s", s.port, s.cert, s.key))
	cmd := exec.Command(caddy, "run", "--config", s.write(t, "Caddyfile", "{\nadmin off\nauto_https off\n}\n"+site))
	cmd.Env = testkit.Env{"HOME": s.dir}.List()
	return cmd
}

// proxied is an app behind a proxy. It answers with the request that reached it.
type proxied struct {
	t        *testing.T
	url      string
	client   *http.Client
	node     *apptest.Node
	database *testkit.Postgres
}

type proxiedRequest struct {
	Method, URI, Body string
	Header            http.Header
}

func startProxied(t *testing.T, command func(*testing.T, proxySite) *exec.Cmd, edits ...string) *proxied {
	app := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		w.Header().Set("Set-Cookie", "theme=dark")
		_ = json.NewEncoder(w).Encode(proxiedRequest{r.Method, r.RequestURI, string(body), r.Header})
	}))
	t.Cleanup(app.Close)
	s := proxySite{dir: t.TempDir(), port: testkit.FreePort(t), app: app.Listener.Addr().String(), edits: edits}
	p := &proxied{t: t, url: fmt.Sprintf("https://127.0.0.1:%d", s.port), database: testkit.StartPostgres(t)}
	p.node = apptest.Start(t, config.Env{BaseURL: p.url, DatabaseURL: p.database.URL, YAML: "trustedProxies: [127.0.0.1]"})
	s.sojourn = strings.TrimPrefix(p.node.URL, "http://")

	// httptest has a certificate for 127.0.0.1, and a client that trusts it.
	lender := httptest.NewTLSServer(nil)
	lender.Close()
	key, err := x509.MarshalPKCS8PrivateKey(lender.TLS.Certificates[0].PrivateKey)
	if err != nil {
		t.Fatal(err)
	}
	s.cert = s.write(t, "cert.pem", string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: lender.Certificate().Raw})))
	s.key = s.write(t, "key.pem", string(pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key})))
	p.client = lender.Client()
	p.client.CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }

	testkit.Start(t, command(t, s)).WaitForPort(s.port)
	return p
}

// send makes a request, a POST if it has a body, and returns the reply's headers and what the app saw.
func (p *proxied) send(status int, uri, body string, header http.Header) (http.Header, proxiedRequest) {
	p.t.Helper()
	req, _ := http.NewRequest(http.MethodGet, p.url+uri, strings.NewReader(body))
	if req.Header = header.Clone(); body != "" {
		req.Method = http.MethodPost
	}
	res, err := p.client.Do(req)
	if err != nil {
		p.t.Fatal(err)
	}
	defer res.Body.Close()
	reply, _ := io.ReadAll(res.Body)
	if res.StatusCode != status {
		p.t.Fatalf("%s: status %d, want %d: %s", uri, res.StatusCode, status, reply)
	}
	var seen proxiedRequest
	_ = json.Unmarshal(reply, &seen)
	return res.Header, seen
}

func TestShippedProxyConfigsGuardAnApp(t *testing.T) {
	for name, command := range map[string]func(*testing.T, proxySite) *exec.Cmd{"nginx": nginxCommand, "caddy": caddyCommand} {
		t.Run(name, func(t *testing.T) { guardsAnApp(t, startProxied(t, command)) })
		t.Run(name+" with a role", func(t *testing.T) {
			p := startProxied(t, command, "verify;", "verify?role=admin;", "redirect=1\n", "redirect=1&role=admin\n")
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
	for _, example := range []string{"nginx/sojourn.conf", "caddy/Caddyfile"} {
		ours := regexp.MustCompile(regexp.MustCompile(`\^/\(api\S+`).FindString(checkedIn(t, "examples/"+example)))
		for _, pattern := range patterns {
			if _, path, _ := strings.Cut(pattern, " "); ours.MatchString(path) == slices.Contains(private, path) {
				t.Errorf("%s routes %s the wrong way", example, path)
			}
		}
	}
}

func guardsAnApp(t *testing.T, p *proxied) {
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
	expect("a visitor's redirect", reply["Location"], "/signin?callbackURL=%2Freports%3Fa%3D1%26b%3D2")
	p.send(http.StatusFound, "/reports", "a body", forged)

	reply, _ = p.send(http.StatusOK, "/api/auth/sign-up/email",
		`{"email": "ada@example.com", "name": "Ada", "password": "correct horse battery"}`, http.Header{"Origin": {p.url}})
	cookie, _, _ := strings.Cut(reply.Get("Set-Cookie"), ";")
	forged.Set("Cookie", cookie)
	session := p.node.Service().Get("/api/v1/sessions").OK()
	userID, sessionID := session.Text("sessions.0.userId"), session.Text("sessions.0.id")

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
	expect("caching of a renewal", reply["Cache-Control"], "private")

	acme := p.node.NewTenant("Acme", map[string]string{userID: "member"})
	bearer := http.Header{"Authorization": {"Bearer " + p.node.Login(userID).Text("accessToken")}}
	_, seen = p.send(http.StatusOK, "/reports", "", bearer)
	expect("an access token's organization", seen.Header["X-Organization-Id"], acme)

	p.node.Service().Delete("/api/v1/sessions/" + sessionID).OK()
	reply, _ = p.send(http.StatusFound, "/reports", "", forged)
	expect("a revoked session's redirect", reply["Location"], "/signin?callbackURL=%2Freports&reason=MANUAL_REVOKE")

	p.database.Stop()
	reply, _ = p.send(http.StatusServiceUnavailable, "/reports", "", forged)
	expect("cookies in an outage", reply["Set-Cookie"])
}
