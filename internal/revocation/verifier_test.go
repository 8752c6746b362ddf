package revocation_test

import (
	"errors"
	"fmt"
	"net/http"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/testkit"
	"github.com/sojourn/sojourn/internal/token"
	"github.com/sojourn/sojourn/verify"
)

// watchingVerifier counts the introspections that it makes.
type watchingVerifier struct {
	*verify.Verifier
	t              *testing.T
	introspections atomic.Int64
}

func (w *watchingVerifier) RoundTrip(r *http.Request) (*http.Response, error) {
	if r.URL.Path == "/api/v1/introspect" {
		w.introspections.Add(1)
	}
	return http.DefaultTransport.RoundTrip(r)
}

func watchNode(t *testing.T, n *apptest.Node, cfg verify.Config) *watchingVerifier {
	t.Helper()
	w := &watchingVerifier{t: t}
	cfg.BaseURL, cfg.InternalURL, cfg.IntrospectionKey = n.Config.BaseURL, n.URL, apptest.IntrospectionKey
	cfg.Watch, cfg.Client = true, &http.Client{Transport: w}
	var err error
	if w.Verifier, err = verify.New(cfg); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = w.Close() })
	return w
}

// awaitOffline waits until a check that makes no request gives the wanted result.
func (w *watchingVerifier) awaitOffline(what, jwt string, want error) {
	w.t.Helper()
	testkit.Eventually(w.t, what, func() bool {
		before := w.introspections.Load()
		_, err := w.Verify(w.t.Context(), jwt)
		return errors.Is(err, want) && w.introspections.Load() == before
	})
}

func TestAWatchingVerifierHearsOfEveryKindOfEnd(t *testing.T) {
	apptest.Each(t, "realms: [{name: client, basePath: /api/client-auth}]\nsession: {maxConcurrentSessions: 1}", func(t *testing.T, n *apptest.Node) {
		watched := n.Another()
		main, client := watchNode(t, watched, verify.Config{}), watchNode(t, watched, verify.Config{Realm: "client", RealmPath: "/api/client-auth"})
		refusedAfter := func(v *watchingVerifier, what, jwt string, end func()) {
			t.Helper()
			v.awaitOffline("accepted before "+what, jwt, nil)
			end()
			v.awaitOffline("refused after "+what, jwt, verify.ErrInvalid)
		}
		jwtOf := func(browser *apptest.Client) string { return browser.Get("/api/auth/token").OK().Text("token") }
		ada := n.NewUser("ada@example.com")

		refusedAfter(main, "an eviction", n.Login(ada).Text("accessToken"), func() { n.Login(ada) })
		browser := n.Browser(ada)
		refusedAfter(main, "a browser's sign-out", jwtOf(browser), func() { browser.Post("/api/auth/sign-out", nil).OK() })

		root := n.NewUser("root@example.com", apptest.JSON{"role": "admin"})
		admin := n.Browser(root)
		own := admin.Session().Text("session.id")
		admin.Post("/api/auth/admin/impersonate-user", apptest.JSON{"userId": ada}).OK()
		refusedAfter(main, "the end of the impersonator's own session", jwtOf(admin), func() { n.Service().Delete("/api/v1/sessions/" + own).OK() })
		refusedAfter(main, "the user's deletion", n.Login(ada).Text("accessToken"), func() {
			n.Browser(root).Post("/api/auth/admin/remove-user", apptest.JSON{"userId": ada}).OK()
		})

		guest := n.NewUser("guest@example.com", apptest.JSON{"realm": "client"})
		refusedAfter(client, "a deactivation in another realm", n.Login(guest).Text("accessToken"), func() {
			n.Service().Do(http.MethodPatch, "/api/v1/users/"+guest, apptest.JSON{"active": false}).OK()
		})

		jwt := n.Login(root).Text("accessToken")
		main.awaitOffline("accepted before its key is withdrawn", jwt, nil)
		if _, err := n.Tokens.Rotate(t.Context(), audit.System, token.Rotation{Revoke: true}); err != nil {
			t.Fatal(err)
		}
		testkit.Eventually(t, "refused after its key is withdrawn", func() bool {
			_, err := main.Verify(t.Context(), jwt)
			return errors.Is(err, verify.ErrInvalid)
		})
		refusedAfter(main, "its expiry on the server's clock", n.Login(root).Text("accessToken"), func() { n.Clock.Advance(15 * time.Minute) })
	})
}

func TestThreeNodesBehindPgBouncerLoseNoEventBesideAnOpenTransaction(t *testing.T) {
	url := testkit.PostgresURL(t)
	first := apptest.Start(t, config.Env{DatabaseURL: testkit.StartPgBouncer(t, url)})
	nodes := []*apptest.Node{first, first.Another(), first.Another()}

	held, err := testkit.OpenSQL(t, url).Begin()
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = held.Rollback() }()
	if _, err := held.Exec(`INSERT INTO audit_events (id, at, type, actor_type, position)
		VALUES ('held', $1, 'user.updated', 'system', NULL)`, first.Clock.Now().UnixMilli()); err != nil {
		t.Fatal(err)
	}

	var writers sync.WaitGroup
	for i := range 6 {
		user, verifier := first.NewUser(fmt.Sprintf("user%d@example.com", i)), watchNode(t, nodes[i%3], verify.Config{})
		writers.Go(func() {
			for turn := range 15 {
				nodes[turn%3].Login(user) // These are evicted in their turn.
				login := nodes[(i+turn)%3].Login(user)
				verifier.awaitOffline("a live session is accepted", login.Text("accessToken"), nil)
				nodes[(i+turn+1)%3].Service().Delete("/api/v1/sessions/" + login.Text("session.id")).OK()
				verifier.awaitOffline("an ended session is refused", login.Text("accessToken"), verify.ErrInvalid)
			}
		})
	}
	var written atomic.Bool
	go func() {
		writers.Wait()
		written.Store(true)
	}()

	var read []string
	cursor := ""
	readPage := func(n *apptest.Node) int {
		var page struct {
			Events []audit.Event
			Cursor string
		}
		n.Service().Get("/api/v1/events?limit=7&after=" + cursor).OK().Decode(&page)
		for _, e := range page.Events {
			read = append(read, e.ID)
		}
		cursor = page.Cursor
		return len(page.Events)
	}
	for turn := 0; !written.Load(); turn++ {
		readPage(nodes[turn%3])
	}
	for readPage(first) > 0 {
	}
	if err := held.Commit(); err != nil {
		t.Fatal(err)
	}
	if readPage(first) != 1 || read[len(read)-1] != "held" {
		t.Error("the event that committed last was not read last")
	}
	stored, err := db.Column[string](t.Context(), first.DB, `SELECT id FROM audit_events ORDER BY id`)
	if slices.Sort(read); err != nil || !slices.Equal(read, stored) {
		t.Errorf("%d events were read and %d stored, or they differ: %v", len(read), len(stored), err)
	}
}
