package betterauth_test

import (
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/app/apptest"
)

func TestSignOutTakesAnyBody(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		id := n.NewUser(ada)
		for _, request := range []struct{ contentType, body string }{
			{"", ""}, {"", "{}"}, {"application/json", ""}, {"text/plain", "not JSON"},
		} {
			c := n.Browser(id).With("Content-Type", request.contentType)
			before := c.Copy()
			c.Post("/api/auth/sign-out", request.body).OK().Has("success", true)
			before.Ended("USER_LOGOUT")
			if left := c.Cookies(); len(left) > 0 {
				t.Errorf("%v left cookies: %v", request, left)
			}
			c.Post("/api/auth/sign-out", request.body).OK()
		}
	})
}

func TestRevokeOthersEndsAllOfManySessions(t *testing.T) {
	apptest.Each(t, "session: {maxConcurrentSessions: 0}", func(t *testing.T, n *apptest.Node) {
		id := n.NewUser(ada)
		for range 149 {
			n.Login(id)
		}
		c := n.Browser(id)
		c.Get("/api/auth/list-sessions").OK().Has("#", 150)
		c.Post("/api/auth/revoke-other-sessions", nil).OK()
		c.Get("/api/auth/list-sessions").OK().Has("#", 1).Has("0.id", c.Session().Text("session.id"))
		if ended := n.Count(`SELECT count(*) FROM ended_sessions WHERE revoke_reason = 'MANUAL_REVOKE' AND revoked_by_user_id IS NULL`); ended != 149 {
			t.Errorf("%d ended, want 149", ended)
		}
	})
}

func TestTwoDevicesThatRevokeEachOtherLeaveOne(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		id, other := n.NewUser(ada), n.Another()
		for range 10 {
			devices := []*apptest.Client{n.Browser(id), n.Browser(id).On(other)}
			replies := apptest.Race(2, func(i int) *apptest.Reply { return devices[i].Post("/api/auth/revoke-other-sessions", nil) })
			if live := n.Count(`SELECT count(*) FROM sessions`); live != 1 || len(replies[http.StatusOK]) != 1 {
				t.Fatalf("%d sessions are left; replies by status: %v", live, replies)
			}
		}
	})
}

func TestRevokedDeviceFailsAtOnceOnEveryNode(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		id, other := n.NewUser(ada), n.Another()
		a := n.Browser(id)
		for _, field := range []string{"id", "token"} {
			b := n.Browser(id)
			b.Session()
			a.Post("/api/auth/revoke-session", JSON{field: b.On(other).Session().Text("session." + field)}).OK()
			b.On(other).Ended("MANUAL_REVOKE")
			b.Ended("MANUAL_REVOKE")
		}
	})
}

func TestRevokeSessionNeedsOneOfTheCallersOwn(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		c, stranger := n.Browser(n.NewUser(ada)), n.Browser(n.NewUser("bob@example.com"))
		for _, body := range []any{JSON{"token": ""}, JSON{"id": ""}, JSON{}, nil, JSON{"token": 7}} {
			c.Post("/api/auth/revoke-session", body).Refused(400, "VALIDATION_ERROR")
		}
		for _, body := range []JSON{{"id": stranger.Session().Text("session.id")}, {"token": "nonsense"}, {"token": "handle_"}} {
			c.Post("/api/auth/revoke-session", body).OK()
		}
		stranger.Session()
		c.Session()
	})
}

func TestOnlySignInHandsOutTheCredential(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		c := n.Client()
		signUp := c.Post("/api/auth/sign-up/email", JSON{"email": ada, "password": apptest.Password, "name": "Ada"}).OK()
		credential := signUp.Has("token", signUp.Header.Get("Set-Auth-Token")).Text("token")
		n.Bearer(credential).Session()
		n.Bearer(url.QueryEscape(credential)).Session()
		bare, _, _ := strings.Cut(credential, ".")

		n.Clock.Advance(2 * day) // so that the cookie is sent again
		current := c.Session()
		for _, reply := range []*apptest.Reply{current, c.Get("/api/auth/list-sessions").OK(), c.Post("/api/auth/update-user", JSON{"name": "A"}).OK()} {
			if strings.Contains(reply.Body, bare) || reply.Header.Get("Set-Auth-Token") != "" {
				t.Errorf("a script can read the credential: %s %v", reply.Body, reply.Header)
			}
		}
		for _, worthless := range []string{bare, current.Text("session.token"), current.Text("session.id")} {
			n.Bearer(worthless).Get("/api/auth/get-session").OK().Has("", nil)
		}
	})
}
