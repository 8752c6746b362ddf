package session_test

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/value"
)

const manySessions = "session: {maxConcurrentSessions: 0, sweepEvery: 24h}"

// openVaried opens sessions of several platforms and methods over some hours, and ends a third of them.
func openVaried(n *apptest.Node, random *rand.Rand, users []string) {
	for range 30 {
		n.Clock.Advance(time.Duration(random.IntN(3)) * 20 * time.Minute) // Some share a millisecond.
		platform := []string{"web", "ios", "android"}[random.IntN(3)]
		id := n.Login(users[random.IntN(len(users))], apptest.JSON{"platform": platform}).Text("session.id")
		n.Exec(`UPDATE sessions SET auth_method = $2, risk_score = $3 WHERE id = $1`, id, []string{"passkey", "saml"}[random.IntN(2)], 35*random.IntN(3))
		if random.IntN(3) == 0 {
			n.Service().Delete("/api/v1/sessions/" + id).OK()
		}
	}
}

func listInPages(t *testing.T, n *apptest.Node, f session.Filter) (all []session.Session) {
	t.Helper()
	for cursor := value.Text(""); ; {
		page, err := db.ParsePage("4", string(cursor))
		if err != nil {
			t.Fatal(err)
		}
		var sessions []session.Session
		if sessions, cursor, err = n.Sessions.List(t.Context(), f, page); err != nil {
			t.Fatal(err)
		}
		if all = append(all, sessions...); cursor == "" {
			return all
		}
	}
}

func TestFilteredListsAreTheWholeListWithTheRestLeftOut(t *testing.T) {
	apptest.Each(t, manySessions, func(t *testing.T, n *apptest.Node) {
		openVaried(n, rand.New(rand.NewPCG(1, 1)), []string{n.NewUser("ada@example.com")})
		n.Clock.Advance(20 * time.Hour) // Some of the web's sessions have expired, and await the sweep.
		for _, state := range []session.State{session.Active, session.Ended, session.All} {
			whole := listInPages(t, n, session.Filter{State: state})
			for _, f := range []session.Filter{
				{}, {Platform: "ios"}, {Platform: "web"}, {Platform: "desktop"}, {Method: "saml"}, {MinRisk: 1}, {MinRisk: 60},
				{Platform: "android", Method: "passkey", MinRisk: 1},
			} {
				f.State, f.Realm = state, config.MainRealm
				want := slices.DeleteFunc(slices.Clone(whole), func(s session.Session) bool {
					return (f.Platform != "" && s.Platform != f.Platform) || (f.Method != "" && s.AuthMethod != f.Method) || s.Risk.Score < f.MinRisk
				})
				if got := listInPages(t, n, f); !slices.EqualFunc(got, want, func(a, b session.Session) bool { return a.ID == b.ID }) {
					t.Errorf("%+v lists %d sessions, want these %d of %d in order", f, len(got), len(want), len(whole))
				}
			}
			if other := listInPages(t, n, session.Filter{State: state, Realm: "client"}); len(other) > 0 || len(whole) == 0 {
				t.Errorf("%s: %d sessions, and %d in another realm", state, len(whole), len(other))
			}
		}
	})
}

func TestChartsAgreeWithTheSessionsBeforeAndAfterTheSweepAddsThemUp(t *testing.T) {
	apptest.Each(t, manySessions, func(t *testing.T, n *apptest.Node) {
		ada, bob := n.NewUser("ada@example.com"), n.NewUser("bob@example.com")
		acme := n.NewTenant("Acme", map[string]string{ada: "owner"})
		since := value.TimeOf(n.Clock.Now().Truncate(time.Hour).Add(-48 * time.Hour))
		compare := func(when string) {
			t.Helper()
			for _, tenants := range [][]string{nil, {acme}} {
				period := session.Period{Realm: config.MainRealm, Tenants: tenants, Since: since, Step: 2 * value.Hour}
				difference := map[session.Tally]int{}
				for _, s := range listInPages(t, n, session.Filter{State: session.All, Reach: tenants}) {
					difference[session.Tally{Step: int(s.CreatedAt.Sub(since) / period.Step), Label: s.AuthMethod}]++
					if s.IsRevoked {
						difference[session.Tally{Step: int(s.RevokedAt.Sub(since) / period.Step), Label: string(s.RevokeReason)}]++
					}
				}
				signIns, signInErr := n.Sessions.SignIns(t.Context(), period)
				endings, endingErr := n.Sessions.Endings(t.Context(), period)
				if signInErr != nil || endingErr != nil {
					t.Fatal(signInErr, endingErr)
				}
				for _, tally := range append(signIns, endings...) {
					difference[session.Tally{Step: tally.Step, Label: tally.Label}] -= tally.Count
				}
				if maps.DeleteFunc(difference, func(_ session.Tally, count int) bool { return count == 0 }); len(difference) > 0 {
					t.Errorf("%s, for the tenants %v, the charts lack %v", when, tenants, difference)
				}
			}
		}
		openVaried(n, rand.New(rand.NewPCG(1, 2)), []string{ada, bob})
		compare("before the sweep")
		sweepOnTwoNodes(t, n)
		if n.Count(`SELECT count(*) FROM session_tallies`) == 0 {
			t.Fatal("the sweep added nothing up")
		}
		n.Login(ada)
		compare("after the sweep")

		n.Clock.Advance(30 * time.Hour)
		n.RunSweep()
		compare("after sessions expired in past hours")

		err := n.DB.Write(t.Context(), func(tx *db.Tx) error {
			return n.Sessions.Adopt(t.Context(), tx, []session.Foreign{
				{ID: "imported", UserID: ada, Token: "token", CreatedAt: since.Add(value.Hour), UpdatedAt: tx.Now(), ExpiresAt: tx.Now().Add(value.Day)},
			})
		})
		if err != nil {
			t.Fatal(err)
		}
		compare("after an import")
		n.RunSweep()
		compare("after an import and a sweep")

		n.Clock.Advance(60 * aDay)
		n.Login(ada)
		n.Clock.Advance(2 * time.Hour)
		n.RunSweep()
		if old := n.Count(`SELECT count(*) FROM session_tallies WHERE hour < $1`, since.Add(20*value.Day)); old > 0 {
			t.Errorf("%d tallies are older than any chart", old)
		}
	})
}
