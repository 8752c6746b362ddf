//go:build linux

package faults

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/testkit"
)

const serviceKey = "faults-service-key-0123456789abcdefghi"

// node is a process of "sojourn serve". Unlike testkit.Server, it runs any build of the command.
type node struct {
	*testkit.Process
	address string

	t           *testing.T
	binary, dir string
	env         testkit.Env
}

func startNode(t *testing.T, binary, databaseURL, yaml string) *node {
	t.Helper()
	port := strconv.Itoa(testkit.FreePort(t))
	n := &node{address: "127.0.0.1:" + port, t: t, binary: binary, dir: t.TempDir(), env: testkit.Env{
		"GOMAXPROCS": "2", // pools and queues are then of one size on every machine
		"PORT":       port, "BASE_URL": "http://auth.example.test", "DATABASE_URL": databaseURL,
		"AUTH_SECRET": "faults-secret-0123456789abcdefghijklmn", "SERVICE_KEY": serviceKey,
	}}
	testkit.Must(t, os.WriteFile(filepath.Join(n.dir, "sojourn.yaml"), []byte(yaml), 0o600))
	n.start()
	return n
}

func (n *node) start() {
	n.t.Helper()
	cmd := exec.Command(n.binary, "serve")
	cmd.Dir, cmd.Env = n.dir, n.env.List()
	n.Process = testkit.Start(n.t, cmd)
	n.WaitFor("listening")
}

func (n *node) awaitReady() {
	n.t.Helper()
	testkit.Eventually(n.t, "the node to be ready", func() bool { return n.send("GET /readyz", nil, nil).status == http.StatusOK })
}

type object = map[string]any

func bearer(credential string) http.Header {
	return http.Header{"Authorization": {"Bearer " + credential}}
}

// reply has no status if the request got no whole answer.
type reply struct {
	status int
	header http.Header
	body   []byte
	err    error
	fields
}

// fields are all that the tests read from any reply.
type fields struct {
	ID, Code, Reason, URL     string
	AccessToken, RefreshToken string
	SetCookie                 []string
	Revoked                   *int
	Session                   record
	Sessions                  []record
	Events                    []struct{ Type, SessionID string }
}

type record struct {
	ID, UserAgent, CreatedAt, RevokeReason string
	ActiveOrganizationID                   string
	Bound                                  bool
}

func (r reply) String() string {
	if r.err != nil {
		return r.err.Error()
	}
	return fmt.Sprintf("%d %.300s", r.status, r.body)
}

// cookie returns the headers of a browser that was given the session in r.
func (r reply) cookie() http.Header {
	pair, _, _ := strings.Cut(r.SetCookie[0], ";")
	return http.Header{"Cookie": {pair}}
}

// isOutage reports whether r is a 503 that says when to come back, and signs nobody out.
func (r reply) isOutage() bool {
	return r.status == http.StatusServiceUnavailable && r.Code != "" && r.header.Get("Retry-After") != "" && r.header["Set-Cookie"] == nil
}

var httpClient = &http.Client{
	Timeout:       patience,
	Transport:     &http.Transport{MaxIdleConnsPerHost: 64},
	CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
}

// send takes a route such as "GET /readyz". It may be called from any goroutine.
func (n *node) send(route string, header http.Header, body object) reply {
	var encoded []byte
	if body != nil {
		encoded, _ = json.Marshal(body)
	}
	return n.sendRaw(route, header, bytes.NewReader(encoded))
}

func (n *node) sendRaw(route string, header http.Header, body io.Reader) reply {
	method, path, _ := strings.Cut(route, " ")
	req, err := http.NewRequest(method, "http://"+n.address+path, body)
	if err != nil {
		return reply{err: err}
	}
	if header != nil {
		req.Header = header
	}
	if method != http.MethodGet {
		req.GetBody = nil // or the client itself would repeat one that has an Idempotency-Key
	}
	res, err := httpClient.Do(req)
	if err != nil {
		return reply{err: err}
	}
	defer res.Body.Close()
	r := reply{status: res.StatusCode, header: res.Header}
	if r.body, err = io.ReadAll(res.Body); err != nil {
		return reply{err: err}
	}
	_ = json.Unmarshal(r.body, &r.fields) // not every reply is JSON
	return r
}

// insist repeats a request for as long as the node is unavailable, and stops the test unless it then succeeds.
func (n *node) insist(route string, header http.Header, body object) (r reply) {
	n.t.Helper()
	testkit.Eventually(n.t, "an answer to "+route, func() bool {
		r = n.send(route, header, body)
		return r.err == nil && !r.isOutage()
	})
	if r.status >= http.StatusMultipleChoices {
		n.t.Fatalf("%s: %s", route, r)
	}
	return r
}

// signIn makes a user and opens a session for them.
func (n *node) signIn(email, kind string) (userID string, opened reply) {
	n.t.Helper()
	userID = n.insist("POST /api/v1/users", bearer(serviceKey), object{"email": email}).ID
	return userID, n.insist("POST /api/v1/sessions", bearer(serviceKey), object{"userId": userID, "kind": kind})
}

// accepts stops the test unless a cookie session is live, once the node answers.
func (n *node) accepts(opened reply) {
	n.t.Helper()
	if r := n.insist("GET /api/auth/get-session", opened.cookie(), nil); r.Session.ID != opened.Session.ID {
		n.t.Fatalf("get-session is %s, want the session %s", r, opened.Session.ID)
	}
}

func (r record) created() time.Time {
	at, _ := time.Parse(time.RFC3339, r.CreatedAt)
	return at
}
