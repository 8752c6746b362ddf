package api_test

import (
	"bufio"
	"context"
	"io"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/testkit"
)

const path = "/api/session/events"

type stream struct {
	t     *testing.T
	lines *bufio.Scanner
}

func listen(t *testing.T, n *apptest.Node, c *apptest.Client) stream {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	t.Cleanup(cancel)
	req, _ := http.NewRequestWithContext(ctx, http.MethodGet, n.URL+path, nil)
	req.Header = c.Header.Clone()
	for name, value := range c.Cookies() {
		req.AddCookie(&http.Cookie{Name: name, Value: value})
	}
	res, err := http.DefaultClient.Do(req) //nolint:bodyclose // it ends with the context
	if err != nil || res.Header.Get("Content-Type") != "text/event-stream" {
		t.Fatalf("no stream: %v, %v", res, err)
	}
	return stream{t, bufio.NewScanner(res.Body)}
}

// next returns an event's name and data, or "EOF".
func (s stream) next() string {
	for s.lines.Scan() {
		if name, ok := strings.CutPrefix(s.lines.Text(), "event: "); ok && s.lines.Scan() {
			return name + " " + strings.TrimPrefix(s.lines.Text(), "data: ")
		}
	}
	if err := s.lines.Err(); err != nil {
		return err.Error()
	}
	return io.EOF.Error()
}

func (s stream) says(events ...string) {
	s.t.Helper()
	for _, want := range events {
		if got := s.next(); got != want {
			s.t.Fatalf("the stream says %s, want %s", got, want)
		}
	}
}

func ended(reason string) string { return `ended {"reason":"` + reason + `"}` }

func switched(tenant string) string {
	return `context {"activeOrganizationId":"` + tenant + `","activeTeamId":null}`
}

func TestAStreamTellsOfChangesOnAnotherNode(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		ada := n.NewUser("ada@example.com")
		browser, app := n.Browser(ada), n.Login(ada)
		acme := n.NewTenant("Acme", map[string]string{ada: "member"})
		other := n.Another()
		tab, phone := listen(t, other, browser), listen(t, other, n.Bearer(app.Text("accessToken")))

		browser.Post("/api/auth/organization/set-active", apptest.JSON{"organizationId": acme}).OK()
		tab.says(switched(acme))
		browser.Post("/api/auth/revoke-other-sessions", nil).OK()
		phone.says(ended("MANUAL_REVOKE"), "EOF")
		browser.Post("/api/auth/sign-out", nil).OK()
		tab.says(ended("USER_LOGOUT"), "EOF")
	})
}

func TestAStreamEndsAtExpiryButNotAtADeadlineThatMoved(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		ada := n.NewUser("ada@example.com")
		idle, busy := n.Browser(ada), n.Browser(ada)
		idleTab, busyTab := listen(t, n, idle), listen(t, n, busy)
		n.Clock.Advance(6 * 24 * time.Hour)
		busy.Session()
		n.Clock.Advance(2 * 24 * time.Hour)
		idleTab.says(ended("EXPIRED"), "EOF")
		busy.Post("/api/auth/sign-out", nil).OK()
		busyTab.says(ended("USER_LOGOUT"))
	})
}

func TestManyStreamsEachHearOfTheirOwnSession(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		ada := n.NewUser("ada@example.com")
		crowd, revoked, switching := n.Browser(ada), n.Browser(ada), n.Browser(ada)
		acme := n.NewTenant("Acme", map[string]string{ada: "member"})
		tabs := make([]stream, 300) // more than the watcher rereads in a round
		for i := range tabs {
			tabs[i] = listen(t, n, crowd)
		}
		revokedTab, switchingTab := listen(t, n, revoked), listen(t, n, switching)

		n.Service().Delete("/api/v1/sessions/" + revoked.Session().Text("session.id")).OK()
		switching.Post("/api/auth/organization/set-active", apptest.JSON{"organizationId": acme}).OK()
		revokedTab.says(ended("MANUAL_REVOKE"))
		switchingTab.says(switched(acme))
		crowd.Post("/api/auth/sign-out", nil).OK()
		for _, tab := range tabs {
			tab.says(ended("USER_LOGOUT"), "EOF")
		}
	})
}

func TestOnlyAReconnectionHearsOfAnEarlierEnd(t *testing.T) {
	n := apptest.Start(t, config.Env{})
	browser := n.Browser(n.NewUser("ada@example.com"))
	browser.Copy().Post("/api/auth/sign-out", nil).OK()
	listen(t, n, browser.With("Last-Event-ID", "open")).says(ended("USER_LOGOUT"), "EOF")
	browser.Get(path).Refused(http.StatusUnauthorized, "UNAUTHORIZED").Has("reason", "USER_LOGOUT")
	n.Client().With("Last-Event-ID", "open").Get(path).Refused(http.StatusUnauthorized, "UNAUTHORIZED")
}

func TestAStreamOutlastsAnOutage(t *testing.T) {
	pg := testkit.StartPostgres(t)
	n := apptest.Start(t, config.Env{DatabaseURL: pg.URL})
	browser := n.Browser(n.NewUser("ada@example.com"))
	tab := listen(t, n, browser)
	pg.Stop()
	testkit.Eventually(t, "a warning", func() bool { return strings.Contains(n.Logged(), "event streams are waiting") })
	pg.Start()
	testkit.Eventually(t, "a sign-out", func() bool { return browser.Post("/api/auth/sign-out", nil).Status == http.StatusOK })
	tab.says(ended("USER_LOGOUT"))
}

func TestShutdownClosesAStreamWithoutEndingItsSession(t *testing.T) {
	n := apptest.Start(t, config.Env{})
	tab := listen(t, n, n.Browser(n.NewUser("ada@example.com")))
	n.Site.Drain()
	tab.says("EOF")
}
