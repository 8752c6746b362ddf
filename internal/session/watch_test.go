package session_test

import (
	"testing"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/session"
)

func TestOneRoundReportsAnEndHoweverManyWatchesThereAre(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		watcher, userID := n.Sessions.NewWatcher(), n.NewUser("ada@example.com")
		watchMany := func(count int) (id string, all []<-chan session.Status) {
			id = n.Login(userID).Text("session.id")
			l, err := n.Sessions.CheckID(t.Context(), "main", id)
			if err != nil {
				t.Fatal(err)
			}
			for range count {
				changes, _ := watcher.Watch(&l.Session)
				all = append(all, changes)
			}
			return id, all
		}
		_, staying := watchMany(1000)
		id, ending := watchMany(1000)
		n.Service().Delete("/api/v1/sessions/" + id).OK()
		if err := watcher.Round(t.Context()); err != nil {
			t.Fatal(err)
		}
		for i := range ending {
			if len(staying[i]) != 0 || len(ending[i]) != 1 || (<-ending[i]).Reason != session.ManualRevoke {
				t.Fatalf("watch %d heard of the wrong session, or of none", i)
			}
		}
	})
}
