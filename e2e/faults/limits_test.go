//go:build linux

package faults

import (
	"bufio"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"github.com/sojourn/sojourn/internal/testkit"
)

const memoryCap = 256 << 20

// The provider is never contacted: the tests post what it might send.
const providerMetadata = `<EntityDescriptor xmlns="urn:oasis:names:tc:SAML:2.0:metadata" entityID="corp"><IDPSSODescriptor>
	<KeyDescriptor use="signing"/>
	<SingleSignOnService Binding="urn:oasis:names:tc:SAML:2.0:bindings:HTTP-Redirect" Location="https://idp.example.test/"/>
</IDPSSODescriptor></EntityDescriptor>`

const limitsConfig = `
auth:
  strategies: [{type: emailAndPassword}, {type: saml, id: corp, metadata: %q, domains: [example.test]}]
rateLimit: {enabled: false}
`

// startCappedNode returns a node that dies if it needs more than memoryCap, and must still know its one session when the test ends.
func startCappedNode(t *testing.T) (n *node, browser reply) {
	dir := t.TempDir()
	metadata := filepath.Join(dir, "idp.xml")
	testkit.Must(t, os.WriteFile(metadata, []byte(providerMetadata), 0o600))
	n = startNode(t, testkit.Binary(t), filepath.Join(dir, "sojourn.db"), fmt.Sprintf(limitsConfig, metadata))
	capMemory(n)
	_, browser = n.signIn("ada@example.test", "cookie")
	t.Cleanup(func() {
		checkPeakMemory(n)
		n.accepts(browser)
	})
	return n, browser
}

func capMemory(n *node) {
	testkit.Must(n.t, unix.Prlimit(n.PID(), unix.RLIMIT_DATA, &unix.Rlimit{Cur: memoryCap, Max: memoryCap}, nil))
}

// checkPeakMemory covers the whole life of the process, also the time before it was capped.
func checkPeakMemory(n *node) {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", n.PID()))
	_, line, _ := strings.Cut(string(status), "VmHWM:")
	var peakKiB int
	if _, err := fmt.Sscan(line, &peakKiB); err != nil || peakKiB<<10 > memoryCap {
		n.t.Fatalf("the node has died or passed its cap: %d KiB, %v", peakKiB, err)
	}
	n.t.Logf("%s: peak memory %d MiB", n.t.Name(), peakKiB>>10)
}

func (n *node) dial() net.Conn {
	n.t.Helper()
	conn, err := net.Dial("tcp", n.address)
	testkit.Must(n.t, err)
	n.t.Cleanup(func() { _ = conn.Close() })
	testkit.Must(n.t, conn.SetDeadline(time.Now().Add(patience)))
	return conn
}

func head(route string, headers ...string) string {
	return route + " HTTP/1.1\r\nHost: auth.example.test\r\n" + strings.Join(append(headers, ""), "\r\n")
}

func withBody(route, body string) string {
	return head(route, fmt.Sprint("Content-Length: ", len(body))) + "\r\n" + body
}

const (
	signInRoute = "POST /api/auth/sign-in/email"
	samlRoute   = "POST /api/auth/sso/saml2/sp/acs/corp"
)

// No request here is ever finished, so a refusal shows that the server did not wait for the rest.
func TestInputPastALimitIsRefusedUnderAMemoryCap(t *testing.T) {
	t.Parallel()
	n, _ := startCappedNode(t)
	endless := func(route string, sent int) string {
		return head(route, "Transfer-Encoding: chunked") + "\r\n40000000\r\n" + strings.Repeat(" ", sent)
	}
	for name, c := range map[string]struct {
		request string
		status  int
		says    string
	}{
		"1 GiB announced":        {head(signInRoute, "Content-Length: 1073741824") + "\r\n", 413, "64 KiB"},
		"JSON with no end":       {endless(signInRoute, 400<<10), 413, "64 KiB"},
		"SAML with no end":       {endless(samlRoute, 1400<<10), 413, "1024 KiB"},
		"headers with no end":    {head("GET /api/auth/get-session", "Cookie: "+strings.Repeat("a=b; ", 20_000)), 431, "Too Large"},
		"33 levels":              {withBody(signInRoute, strings.Repeat("[", 33)), 400, "32 levels"},
		"65,536 levels":          {withBody(signInRoute, strings.Repeat("[", 64<<10)), 400, "32 levels"},
		"1,001 rows":             {head("GET /api/v1/sessions?limit=1001", "Authorization: Bearer "+serviceKey) + "\r\n", 400, "1000"},
		"60,000-letter password": {withBody("POST /api/auth/sign-up/email", `{"email": "a@example.test", "password": "`+strings.Repeat("a", 60_000)+`"}`), 400, "128"},
	} {
		var clients sync.WaitGroup
		for range 16 {
			conn := n.dial()
			clients.Go(func() { _, _ = io.WriteString(conn, c.request) }) // the server may hang up first
			clients.Go(func() {
				defer conn.Close()
				res, err := http.ReadResponse(bufio.NewReader(conn), nil)
				if err != nil {
					t.Errorf("%s: %v", name, err)
					return
				}
				defer res.Body.Close()
				if body, _ := io.ReadAll(res.Body); res.StatusCode != c.status || !strings.Contains(string(body), c.says) {
					t.Errorf("%s: %d %s, want %d and %q", name, res.StatusCode, body, c.status, c.says)
				}
			})
		}
		clients.Wait()
	}
}

func TestCostlyInputWithinTheLimitsFitsUnderAMemoryCap(t *testing.T) {
	t.Parallel()
	t.Run("passwords", func(t *testing.T) {
		n, _ := startCappedNode(t)
		var clients sync.WaitGroup
		for range 32 { // hashed all at once, they would take 600 MiB
			clients.Go(func() {
				if r := n.send(signInRoute, nil, object{"email": "ada@example.test", "password": password}); r.status != http.StatusUnauthorized && !r.isOutage() {
					t.Errorf("a wrong password: %s", r)
				}
			})
		}
		clients.Wait()
	})
	for name, document := range map[string]string{
		"deep XML": strings.Repeat("<a>", 80_000) + strings.Repeat("</a>", 80_000),
		"wide XML": "<a>" + strings.Repeat("<a/>", 130_000) + "</a>",
	} {
		t.Run(name, func(t *testing.T) {
			n, _ := startCappedNode(t)
			var clients sync.WaitGroup
			for range 8 {
				target, err := url.Parse(n.insist("POST /api/auth/sign-in/sso", nil, object{"providerId": "corp"}).URL)
				testkit.Must(t, err)
				form := url.Values{"RelayState": target.Query()["RelayState"], "SAMLResponse": {base64.StdEncoding.EncodeToString([]byte(document))}}
				clients.Go(func() {
					r := n.sendRaw(samlRoute, nil, strings.NewReader(form.Encode()))
					if !strings.Contains(r.header.Get("Location"), "error=invalid_sso_response") && !r.isOutage() {
						t.Errorf("got %s to %q", r, r.header.Get("Location"))
					}
				})
			}
			clients.Wait()
		})
	}
}

func TestSlowClientsAreDroppedAndHoldUpNobody(t *testing.T) {
	t.Parallel()
	n, browser := startCappedNode(t)
	var (
		dropped sync.WaitGroup
		gone    atomic.Int64
	)
	for name, opening := range map[string]string{
		"silent":         "",
		"slow to a head": head(signInRoute) + "X-Slow: ",
		"slow to a body": head(signInRoute, "Content-Length: 60000") + "\r\n",
	} {
		for range 100 {
			conn := n.dial()
			_, err := io.WriteString(conn, opening)
			testkit.Must(t, err)
			go func() {
				for err := error(nil); opening != "" && err == nil; time.Sleep(time.Second) {
					_, err = io.WriteString(conn, " ")
				}
			}()
			dropped.Go(func() {
				if _, err := io.Copy(io.Discard, conn); errors.Is(err, os.ErrDeadlineExceeded) {
					t.Errorf("a client that is %s was still connected after %s", name, patience)
				}
				gone.Add(1)
			})
		}
	}
	n.accepts(browser)
	n.signIn("grace@example.test", "token")
	if gone.Load() == 300 {
		t.Error("the others were served only once all slow clients had been dropped")
	}
	began := time.Now()
	dropped.Wait()
	t.Logf("300 slow clients were dropped within %.0f s", time.Since(began).Seconds())
}
