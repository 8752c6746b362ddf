package e2e

import (
	"crypto/x509"
	"encoding/json"
	"encoding/pem"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"golang.org/x/net/websocket"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/testkit"
)

// This file runs the shipped proxy configs on loopback. proxy_test.go has the tests.

// shippedProxy is a config in examples/, and the way to run it.
type shippedProxy struct {
	name, example string
	command       func(*testing.T, proxySite) *exec.Cmd
}

var shippedProxies = []shippedProxy{
	{"nginx", "nginx/sojourn.conf", nginxCommand},
	{"caddy", "caddy/Caddyfile", caddyCommand},
	{"traefik", "traefik/sojourn.yaml", traefikCommand},
}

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

func traefikCommand(t *testing.T, s proxySite) *exec.Cmd {
	traefik := testkit.Need(t, "traefik", "micromamba install -c conda-forge traefik, or brew install traefik")
	site := s.adapt(t, "traefik/sojourn.yaml", "`app.example.com`", "`127.0.0.1`",
		"/etc/ssl/app.example.com/cert.pem", s.cert, "/etc/ssl/app.example.com/key.pem", s.key)
	cmd := exec.Command(traefik, fmt.Sprintf("--entryPoints.websecure.address=127.0.0.1:%d", s.port),
		"--providers.file.filename="+s.write(t, "sojourn.yaml", site), "--global.checkNewVersion=false", "--global.sendAnonymousUsage=false")
	cmd.Dir, cmd.Env = s.dir, testkit.Env{"HOME": s.dir}.List()
	return cmd
}

// proxied is an app behind a proxy. It answers with the request that reached it.
type proxied struct {
	t        *testing.T
	url      string
	client   *http.Client
	node     *apptest.Node
	database *testkit.Postgres
	resume   chan struct{} // The app's /stream waits for it after its first line.
}

type proxiedRequest struct {
	Method, URI, Body string
	Header            http.Header
}

// app serves a WebSocket that echoes, a stream and an upload, and describes any other request.
func (p *proxied) app(w http.ResponseWriter, r *http.Request) {
	switch r.URL.Path {
	case "/socket":
		websocket.Handler(func(socket *websocket.Conn) { _, _ = io.Copy(socket, socket) }).ServeHTTP(w, r)
	case "/stream":
		w.Header().Set("Content-Type", "application/x-ndjson")
		fmt.Fprintln(w, "first")
		_ = http.NewResponseController(w).Flush()
		select {
		case <-p.resume:
			fmt.Fprintln(w, "second")
		case <-r.Context().Done():
		}
	case "/upload":
		size, _ := io.Copy(io.Discard, r.Body)
		_ = json.NewEncoder(w).Encode(proxiedRequest{Body: fmt.Sprint(size)})
	default:
		body, _ := io.ReadAll(r.Body)
		w.Header().Set("Set-Cookie", "theme=dark")
		_ = json.NewEncoder(w).Encode(proxiedRequest{r.Method, r.RequestURI, string(body), r.Header})
	}
}

// startProxied runs a proxy, sojourn and the app. edits are pairs of old and new text for the proxy's config.
func startProxied(t *testing.T, proxy shippedProxy, yaml string, edits ...string) *proxied {
	p := &proxied{t: t, database: testkit.StartPostgres(t), resume: make(chan struct{}, 1)}
	app := httptest.NewServer(http.HandlerFunc(p.app))
	t.Cleanup(app.Close)
	s := proxySite{dir: t.TempDir(), port: testkit.FreePort(t), app: app.Listener.Addr().String(), edits: edits}
	p.url = fmt.Sprintf("https://127.0.0.1:%d", s.port)
	p.node = apptest.Start(t, config.Env{BaseURL: p.url, DatabaseURL: p.database.URL, YAML: "trustedProxies: [127.0.0.1]\n" + yaml})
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

	p.client.Timeout = time.Minute
	testkit.Start(t, proxy.command(t, s)).WaitForPort(s.port)
	p.waitForRoutes()
	return p
}

// waitForRoutes is for Traefik, which listens before it has read its routes.
func (p *proxied) waitForRoutes() {
	testkit.Eventually(p.t, "the proxy to serve /signin", func() bool {
		res, err := p.client.Get(p.url + "/signin")
		return err == nil && res.Body.Close() == nil && res.StatusCode == http.StatusOK
	})
}

// in returns the same set-up for a subtest.
func (p *proxied) in(t *testing.T) *proxied {
	inner := *p
	inner.t = t
	return &inner
}

// signedIn returns the Cookie header of a new user's browser.
func (p *proxied) signedIn(email string) http.Header {
	const name = "__Secure-" + apptest.SessionCookie
	return http.Header{"Cookie": {name + "=" + p.node.Browser(p.node.NewUser(email)).Cookies()[name]}}
}

// send makes a request, a POST if it has a body, and returns the reply's headers and what the app saw.
func (p *proxied) send(status int, uri, body string, header http.Header) (http.Header, proxiedRequest) {
	p.t.Helper()
	if body != "" {
		return p.do(status, http.MethodPost, uri, body, header)
	}
	return p.do(status, http.MethodGet, uri, body, header)
}

func (p *proxied) do(status int, method, uri, body string, header http.Header) (http.Header, proxiedRequest) {
	p.t.Helper()
	req, _ := http.NewRequest(method, p.url+uri, strings.NewReader(body))
	maps.Copy(req.Header, header)
	res, err := p.client.Do(req)
	if err != nil {
		p.t.Fatal(err)
	}
	defer res.Body.Close()
	reply, _ := io.ReadAll(res.Body)
	if res.StatusCode != status {
		p.t.Fatalf("%.200s: status %d, want %d: %.400s", uri, res.StatusCode, status, reply)
	}
	var seen proxiedRequest
	_ = json.Unmarshal(reply, &seen)
	return res.Header, seen
}
