package betterauth_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/testkit"
)

func TestChangingThePasswordEndsTheOtherSessions(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		c := n.SignUp(ada)
		id := c.Session().Text("user.id")
		change := func(flag any) *apptest.Reply {
			return c.Post("/api/auth/change-password", JSON{"currentPassword": apptest.Password, "newPassword": apptest.Password, "revokeOtherSessions": flag}).OK()
		}
		other := n.Browser(id)
		n.Bearer(change(false).Text("token")).Session()
		other.Session()
		change(nil)
		other.Ended("PASSWORD_CHANGED")

		stolen := c.Copy()
		n.Bearer(change(true).Text("token")).Session()
		c.Session()
		stolen.Get("/api/auth/get-session").OK().Has("", nil)
	})
}

func TestSignInWithTheOldPasswordDoesNotOutliveAChange(t *testing.T) {
	apptest.Each(t, "rateLimit: {enabled: false}", func(t *testing.T, n *apptest.Node) {
		c, other := n.SignUp(ada), n.Another()
		apptest.Race(5, func(i int) *apptest.Reply {
			if i == 0 {
				return c.Post("/api/auth/change-password", JSON{"currentPassword": apptest.Password, "newPassword": "another password"})
			}
			return other.Client().Post("/api/auth/sign-in/email", JSON{"email": ada, "password": apptest.Password})
		})
		c.Get("/api/auth/list-sessions").OK().Has("#", 1)
	})
}

func TestFailedSignInsAreLimitedAcrossNodes(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		n.NewUser(ada, JSON{"password": apptest.Password})
		n.NewUser("bob@example.com", JSON{"password": apptest.Password})
		nodes := []*apptest.Node{n, n.Another()}
		replies := apptest.Race(13, func(i int) *apptest.Reply {
			return nodes[i%2].Client().Post("/api/auth/sign-in/email", JSON{"email": ada, "password": fmt.Sprint("guess number ", i)})
		})
		if len(replies[http.StatusUnauthorized]) != 10 || len(replies[http.StatusTooManyRequests]) != 3 {
			t.Fatalf("replies by status: %v", replies)
		}
		locked := n.Client().Post("/api/v1/login", JSON{"email": ada, "password": apptest.Password}).Refused(429, "TOO_MANY_REQUESTS")
		if wait := locked.Header.Get("Retry-After"); wait != "900" {
			t.Errorf("Retry-After is %q", wait)
		}
		n.SignIn("bob@example.com")

		n.Exec(`UPDATE rate_limits SET hits = 100`) // as if this client had tried many accounts
		locked = n.Client().Post("/api/auth/sign-in/email", JSON{"email": "bob@example.com", "password": apptest.Password}).Refused(429, "TOO_MANY_REQUESTS")
		equal(t, "X-Retry-After, which Better Auth's client reads", locked.Header.Get("X-Retry-After"), "900")

		n.Clock.Advance(15 * time.Minute)
		n.SignIn(ada)
		n.RunSweep()
		if left := n.Count(`SELECT count(*) FROM rate_limits`); left != 0 {
			t.Errorf("%d counters outlived their window", left)
		}
	})
}

func TestBadSignUpNamesTheFieldAndChangesNothing(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		for _, bad := range []struct {
			field string
			value any
			code  string
		}{
			{"email", "", "VALIDATION_ERROR"},
			{"email", "Ada <ada@example.com>", "VALIDATION_ERROR"},
			{"email", "ada@example.com\r\nBcc: x@example.com", "VALIDATION_ERROR"},
			{"email", 7, "VALIDATION_ERROR"},
			{"password", "1234567", "PASSWORD_TOO_SHORT"},
			{"password", strings.Repeat("x", 129), "PASSWORD_TOO_LONG"},
			{"name", "A\x00da", "VALIDATION_ERROR"},
			{"name", strings.Repeat("é", 257), "VALIDATION_ERROR"},
			{"name", []string{"Ada"}, "VALIDATION_ERROR"},
			{"rememberMe", "yes", "VALIDATION_ERROR"},
			{"role", "admin", "FIELD_NOT_ALLOWED"},
		} {
			body := JSON{"email": ada, "password": apptest.Password, "name": "Ada"}
			body[bad.field] = bad.value
			if message := n.Client().Post("/api/auth/sign-up/email", body).Refused(400, bad.code).Text("hint"); !strings.HasPrefix(message, bad.field) {
				t.Errorf("%s %v: message %q does not start with the field", bad.field, bad.value, message)
			}
		}
		if rows := n.Count(`SELECT (SELECT count(*) FROM users) + (SELECT count(*) FROM audit_events WHERE user_id IS NOT NULL)`); rows != 0 {
			t.Errorf("%d rows were written", rows)
		}
	})
}

func TestRacingSignUpsMakeOneUser(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		nodes := []*apptest.Node{n, n.Another()}
		replies := apptest.Race(4, func(i int) *apptest.Reply {
			return nodes[i%2].Client().Post("/api/auth/sign-up/email", JSON{"email": ada, "password": apptest.Password, "name": "Ada"})
		})
		if len(replies[http.StatusOK]) != 1 || len(replies[http.StatusUnprocessableEntity]) != 3 {
			t.Fatalf("replies by status: %v", replies)
		}
	})
}

func TestBetterAuthsHashIsAcceptedAndUpgraded(t *testing.T) {
	testkit.Databases(t, func(t *testing.T, url string) {
		n := apptest.Start(t, config.Env{DatabaseURL: url})
		n.Exec(`UPDATE users SET password_hash = $2 WHERE id = $1`, n.NewUser(ada),
			"33794ad24ccf7aece75775ec1180b953:7b0da7dda80d73211b9b04ed3d60146b6fe81ec0772411e6e5e6af87b9327825f1c3a44af0eb92b23e12cf19e4d498786a1b1583d0968a397be7c52cabfacda0")
		spellings := []string{"password-fi", "ｐassword-ﬁ"}
		replies := apptest.Race(2, func(i int) *apptest.Reply {
			return n.Client().Post("/api/auth/sign-in/email", JSON{"email": ada, "password": spellings[i]})
		})
		if len(replies[http.StatusOK]) != 2 || n.Count(`SELECT count(*) FROM users WHERE password_hash LIKE '$argon2id$%'`) != 1 {
			t.Fatalf("not both signed in, or the hash is the old one: %v", replies)
		}
	})
}

func TestPasswordChangeReplacesTheCookieAndAStaleTabTouchesNothing(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		c := s.SignUp(ada)
		id, stale := c.Session().Text("session.id"), c.Copy()
		c.Post("/api/auth/change-password", JSON{"currentPassword": apptest.Password, "newPassword": newPassword}).OK()
		for _, reply := range []*apptest.Reply{stale.Get("/api/auth/list-sessions").Is(401), stale.Post("/api/auth/sign-out", nil).OK()} {
			equal(t, "cookies set for the old token", len(reply.Cookies), 0)
		}
		c.Session().Has("session.id", id)
	})
}
