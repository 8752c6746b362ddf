// Package apptest runs real nodes inside a test, on a real database, with a clock that the test moves.
package apptest

import (
	"bytes"
	"cmp"
	"log/slog"
	"net/http/httptest"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/testkit"
	"github.com/sojourn/sojourn/internal/web"
)

// The secrets of every node, unless a test gives others.
const (
	Secret           = "test-secret-0123456789abcdefghijklmnop"
	ServiceKey       = "test-service-key-0123456789abcdefghijk"
	IntrospectionKey = "test-introspection-key-0123456789abcde"
	Password         = "correct horse battery"
)

// Clock stands still until it is moved.
type Clock struct{ millis atomic.Int64 }

// Now returns the clock's time.
func (c *Clock) Now() time.Time { return time.UnixMilli(c.millis.Load()).UTC() }

// Advance moves the clock on.
func (c *Clock) Advance(d time.Duration) { c.millis.Add(d.Milliseconds()) }

// Node is a started App that listens on loopback.
type Node struct {
	*app.App
	URL   string
	Clock *Clock // starts at the present, on a whole second

	t   testing.TB
	env config.Env
	log *logBuffer
}

// Each runs test on a node of each database, with a config file's text.
func Each(t *testing.T, yaml string, test func(*testing.T, *Node)) {
	testkit.Databases(t, func(t *testing.T, url string) { test(t, Start(t, config.Env{DatabaseURL: url, YAML: yaml})) })
}

// Start runs a node until the test ends. Its BaseURL is its own address unless env has one.
func Start(t testing.TB, env config.Env) *Node {
	t.Helper()
	clock := new(Clock)
	clock.millis.Store(time.Now().Unix() * 1000)
	return start(t, env, clock)
}

// Another starts a second node on the same database, clock and BaseURL, with its settings changed by each edit.
func (n *Node) Another(edits ...func(*config.Env)) *Node {
	n.t.Helper()
	env := n.env
	for _, edit := range edits {
		edit(&env)
	}
	return start(n.t, env, n.Clock)
}

func start(t testing.TB, env config.Env, clock *Clock) *Node {
	t.Helper()
	server := httptest.NewUnstartedServer(nil)
	server.Config.BaseContext = web.OwnServer
	t.Cleanup(server.Close)
	n := &Node{URL: "http://" + server.Listener.Addr().String(), Clock: clock, t: t, log: new(logBuffer)}
	env.BaseURL, env.Secret, env.DataDir = cmp.Or(env.BaseURL, n.URL), cmp.Or(env.Secret, Secret), cmp.Or(env.DataDir, t.TempDir())
	env.ServiceKey, env.IntrospectionKey = cmp.Or(env.ServiceKey, ServiceKey), cmp.Or(env.IntrospectionKey, IntrospectionKey)
	env.Logger = slog.New(slog.NewTextHandler(n.log, nil))
	n.env = env

	cfg, err := config.Load(env)
	if err != nil {
		t.Fatal(err)
	}
	if n.App, err = app.Open(t.Context(), cfg, clock.Now); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := n.Close(); err != nil {
			t.Error(err)
		}
		if t.Failed() {
			t.Log("the node's log:\n" + n.Logged())
		}
	})
	if err := n.Start(t.Context()); err != nil {
		t.Fatal(err)
	}
	server.Config.Handler = n.Handler
	server.Start()
	return n
}

// Logged returns the node's log so far.
func (n *Node) Logged() string {
	n.log.Lock()
	defer n.log.Unlock()
	return n.log.text.String()
}

// Count runs a query that selects one number.
func (n *Node) Count(sql string, args ...any) int {
	n.t.Helper()
	count, err := db.Count(n.t.Context(), n.DB, sql, args...)
	if err != nil {
		n.t.Fatal(err)
	}
	return int(count)
}

// Exec runs a statement behind the server's back.
func (n *Node) Exec(sql string, args ...any) {
	n.t.Helper()
	err := n.DB.Write(n.t.Context(), func(tx *db.Tx) error {
		tx.Do(sql, args...)
		return nil
	})
	if err != nil {
		n.t.Fatal(err)
	}
}

// RunSweep does what the background sweep would, now.
func (n *Node) RunSweep() {
	n.t.Helper()
	if err := n.Sweep(n.t.Context()); err != nil {
		n.t.Fatal(err)
	}
}

type logBuffer struct {
	sync.Mutex
	text bytes.Buffer
}

func (b *logBuffer) Write(p []byte) (int, error) {
	b.Lock()
	defer b.Unlock()
	return b.text.Write(p)
}
