package betterauth_test

import (
	"net/http"
	"testing"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
)

// mostAtOnce watches a user's live sessions while race runs, and returns the highest count it saw.
func mostAtOnce(t *testing.T, n *apptest.Node, userID string, race func()) (most int64) {
	done := make(chan struct{})
	go func() { defer close(done); race() }()
	for finished := false; !finished; {
		select {
		case <-done:
			finished = true
		default:
		}
		count, err := db.Count(t.Context(), n.DB, `SELECT count(*) FROM sessions WHERE user_id = $1`, userID)
		if err != nil {
			t.Error(err)
		}
		most = max(most, count)
	}
	return most
}

func TestRacingSignInsOverTwoNodesNeverPassTheLimit(t *testing.T) {
	ways := map[string]func(n *apptest.Node, userID, email string) *apptest.Reply{
		"password": func(n *apptest.Node, _, email string) *apptest.Reply {
			return n.Client().Post("/api/auth/sign-in/email", JSON{"email": email, "password": apptest.Password})
		},
		// With no hash to wait for, these reach the database together.
		"service": func(n *apptest.Node, userID, _ string) *apptest.Reply {
			return n.Service().Post("/api/v1/sessions", JSON{"userId": userID, "kind": "token"})
		},
	}
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		nodes := []*apptest.Node{n, n.Another()}
		for name, signIn := range ways {
			email := name + "@example.com"
			id := n.NewUser(email, JSON{"password": apptest.Password})
			var replies map[int][]*apptest.Reply
			most := mostAtOnce(t, n, id, func() {
				replies = apptest.Race(20, func(i int) *apptest.Reply { return signIn(nodes[i%2], id, email) })
			})
			evicted := n.Count(`SELECT count(*) FROM ended_sessions WHERE user_id = $1 AND revoke_reason = 'AUTOMATIC_SESSION_LIMIT'`, id)
			if opened := len(replies[http.StatusOK]) + len(replies[http.StatusCreated]); opened != 20 || most != 5 || evicted != 15 {
				t.Errorf("%s: %d opened, %d live at most, %d evicted; want 20, 5, 15", name, opened, most, evicted)
			}
		}
	})
}

func TestRejectAdmitsExactlyTheLimit(t *testing.T) {
	apptest.Each(t, "session: {onSessionLimit: reject}", func(t *testing.T, n *apptest.Node) {
		nodes, id := []*apptest.Node{n, n.Another()}, n.NewUser(ada)
		replies := apptest.Race(20, func(i int) *apptest.Reply {
			return nodes[i%2].Service().Post("/api/v1/sessions", JSON{"userId": id, "kind": []string{"cookie", "token"}[i/10]})
		})
		if len(replies[http.StatusCreated]) != 5 || len(replies[http.StatusTooManyRequests]) != 15 {
			t.Fatalf("replies by status: %v", replies)
		}
		replies[http.StatusTooManyRequests][0].Refused(429, "SESSION_LIMIT_EXCEEDED").Has("current", 5).Has("max", 5)

		n.Clock.Advance(week) // expired sessions hold no place, swept or not
		n.Browser(id).Session()
	})
}

func TestLoweredLimitEvictsAsManyAsNeeded(t *testing.T) {
	apptest.Each(t, "session: {maxConcurrentSessions: 50}", func(t *testing.T, n *apptest.Node) {
		id := n.NewUser(ada)
		var devices []*apptest.Client
		for range 50 {
			devices = append(devices, n.Browser(id))
		}
		strict := n.Another(func(env *config.Env) { env.YAML = "session: {maxConcurrentSessions: 3}" })
		strict.Browser(id).Get("/api/auth/list-sessions").OK().Has("#", 3)
		devices[47].Ended("AUTOMATIC_SESSION_LIMIT")
		devices[48].Session()
		devices[49].Session()
	})
}

func TestSignInReplacesTheBrowsersSessionBeforeTheLimit(t *testing.T) {
	apptest.Each(t, "session: {maxConcurrentSessions: 1, onSessionLimit: reject}", func(t *testing.T, n *apptest.Node) {
		c := n.SignUp(ada)
		first := c.Copy()
		c.Post("/api/auth/sign-in/email", JSON{"email": ada, "password": "not the password"}).Refused(401, "INVALID_EMAIL_OR_PASSWORD")
		first.Session()
		c.Post("/api/auth/sign-in/email", JSON{"email": " Ada@Example.COM ", "password": apptest.Password}).OK()
		first.Ended("REPLACED")

		second := c.Copy()
		c.Post("/api/auth/sign-up/email", JSON{"email": "bob@example.com", "password": apptest.Password, "name": "Bob"}).OK()
		second.Ended("REPLACED")
		c.Session().Has("user.name", "Bob")
	})
}
