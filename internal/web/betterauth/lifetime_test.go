package betterauth_test

import (
	"net/http"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/value"
)

const (
	day  = 24 * time.Hour
	week = 7 * day
)

func in(n *apptest.Node, d time.Duration) value.Time { return value.TimeOf(n.Clock.Now().Add(d)) }

func wantMaxAge(t *testing.T, r *apptest.Reply, want time.Duration) {
	t.Helper()
	if cookie := r.Cookies[apptest.SessionCookie]; cookie == nil || cookie.MaxAge != int(want.Seconds()) {
		t.Fatalf("session cookie is %v, want Max-Age %v", cookie, want.Seconds())
	}
}

func TestSessionSlidesOnlyAfterADay(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		c := n.Client()
		wantMaxAge(t, c.Post("/api/auth/sign-up/email", JSON{"email": ada, "password": apptest.Password, "name": "Ada"}).OK(), 604_800*time.Second)
		created, expiry := in(n, 0), in(n, 604_800*time.Second)

		n.Clock.Advance(86_400 * time.Second)
		early := c.Session().Has("session.expiresAt", expiry).Has("session.updatedAt", created).Has("session.lastActiveAt", created)
		if len(early.Cookies) > 0 {
			t.Errorf("cookies were set before renewal was due: %v", early.Cookies)
		}
		n.Record(early.Text("session.id")).Has("expiresAt", expiry).Has("updatedAt", created)

		n.Clock.Advance(time.Millisecond)
		wantMaxAge(t, c.Session().Has("session.expiresAt", in(n, week)), week)
		n.Record(early.Text("session.id")).Has("expiresAt", in(n, week)).Has("createdAt", created)
	})
}

func TestSessionExpiresAtTheMomentOfUse(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		id := n.NewUser(ada)
		used, unused := n.Browser(id), n.Browser(id)
		unusedID, expiry := unused.Session().Text("session.id"), in(n, week)

		n.Clock.Advance(week - time.Millisecond)
		used.Session()
		n.Clock.Advance(time.Millisecond)
		used.Get("/api/auth/list-sessions").OK().Has("#", 1)
		unused.Ended("EXPIRED")
		n.Record(unusedID).Has("isRevoked", true).Has("revokedAt", expiry).Has("revokedByUserId", nil)

		unused.Get("/api/auth/get-session").OK()
		if left := unused.Cookies(); len(left) > 0 {
			t.Errorf("a dead session left cookies behind: %v", left)
		}
	})
}

func TestBrowserGetsTheRenewalThatABackEndDropped(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		browser := n.Browser(n.NewUser(ada))
		n.Clock.Advance(2 * day)
		browser.Copy().Session()
		n.Clock.Advance(time.Hour)
		wantMaxAge(t, browser.Session(), week-time.Hour)
	})
}

func TestUnrememberedSessionLastsADayInBrowserCookies(t *testing.T) {
	apptest.Each(t, "csrf: token\nsession: {updateAge: 1h}", func(t *testing.T, n *apptest.Node) {
		n.NewUser(ada, JSON{"password": apptest.Password})
		c := n.Client()
		replies := []*apptest.Reply{c.Post("/api/auth/sign-in/email", JSON{"email": ada, "password": apptest.Password, "rememberMe": false}).OK()}
		c.Header.Set("X-CSRF-Token", replies[0].Header.Get("X-CSRF-Token"))
		expiry := in(n, day)
		for range 3 {
			n.Clock.Advance(7 * time.Hour)
			replies = append(replies, c.Session().Has("session.expiresAt", expiry), c.Post("/api/auth/update-user", JSON{"name": "A"}).OK())
		}
		replies = append(replies, c.Post("/api/auth/change-password",
			JSON{"currentPassword": apptest.Password, "newPassword": "another password", "revokeOtherSessions": true}).OK())
		for _, reply := range replies {
			for _, cookie := range reply.Cookies {
				if cookie.MaxAge != 0 || cookie.RawExpires != "" {
					t.Errorf("cookie outlives the browser: %s", cookie.Raw)
				}
			}
		}
		n.Clock.Advance(3 * time.Hour)
		c.Ended("EXPIRED")
	})
}

func TestMaxLifetimeCapsSliding(t *testing.T) {
	apptest.Each(t, "session: {maxLifetime: 10d}", func(t *testing.T, n *apptest.Node) {
		c, limit := n.Browser(n.NewUser(ada)), in(n, 10*day)
		n.Clock.Advance(6 * day)
		wantMaxAge(t, c.Session().Has("session.expiresAt", limit), 4*day)
		n.Clock.Advance(4 * day)
		c.Ended("EXPIRED")
	})
}

func TestShortSessionRenewsAtHalfItsLife(t *testing.T) {
	apptest.Each(t, "session: {expiresIn: 1h}", func(t *testing.T, n *apptest.Node) {
		c := n.Browser(n.NewUser(ada))
		for range 4 {
			n.Clock.Advance(31 * time.Minute)
			c.Session().Has("session.expiresAt", in(n, time.Hour))
		}
	})
}

func TestRacingRenewalsAllSucceed(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		c := n.Browser(n.NewUser(ada))
		n.Clock.Advance(2 * day)
		replies := apptest.Race(20, func(int) *apptest.Reply { return c.Get("/api/auth/list-sessions") })
		if len(replies[http.StatusOK]) != 20 {
			t.Fatalf("replies by status: %v", replies)
		}
		c.Session().Has("session.expiresAt", in(n, week))
	})
}
