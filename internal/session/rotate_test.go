package session_test

import (
	"testing"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/testkit"
)

func refresh(n *apptest.Node, tokens *apptest.Reply) *apptest.Reply {
	return n.Client().Post("/api/v1/refresh", apptest.JSON{"refreshToken": tokens.Text("refreshToken")})
}

func TestRefreshesThatShareATransactionEachGetTheirOwnAnswer(t *testing.T) {
	apptest.Each(t, "session: {maxConcurrentSessions: 0}", func(t *testing.T, n *apptest.Node) {
		userID, logins := n.NewUser("ada@example.com"), make([]*apptest.Reply, 50)
		for i := range logins {
			logins[i] = n.Login(userID)
		}
		n.Service().Delete("/api/v1/sessions/" + logins[0].Text("session.id")).OK()

		replies := apptest.Race(2*len(logins), func(i int) *apptest.Reply {
			reply := refresh(n, logins[i/2])
			if reply.Status == 200 && reply.Text("session.id") != logins[i/2].Text("session.id") {
				t.Errorf("request %d got another's session", i)
			}
			return reply
		})
		if len(replies[200]) != 49 || len(replies[401]) != 51 {
			t.Fatalf("%d succeeded and %d were refused, want one winner for each live session", len(replies[200]), len(replies[401]))
		}
		for _, winner := range replies[200] {
			refresh(n, winner).OK().Has("session.id", winner.Text("session.id"))
		}
	})
}

func TestRefreshWaitsForItsOwnSessionsLockAndHoldsUpNoOther(t *testing.T) {
	n := apptest.Start(t, config.Env{DatabaseURL: testkit.PostgresURL(t)})
	userID := n.NewUser("ada@example.com")
	locked, free := n.Login(userID), n.Login(userID)
	late := make(chan *apptest.Reply, 1)
	err := n.DB.Write(t.Context(), func(tx *db.Tx) error {
		if _, err := tx.Exec(`SELECT 1 FROM sessions WHERE id = $1 FOR UPDATE`, locked.Text("session.id")); err != nil {
			return err
		}
		go func() { late <- refresh(n, locked) }()
		for waiting := 0; waiting == 0 && len(late) == 0; {
			waiting = n.Count(`SELECT count(*) FROM pg_stat_activity WHERE wait_event_type = 'Lock' AND datname = current_database()`)
		}
		refresh(n, free).OK()
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	(<-late).OK()
}
