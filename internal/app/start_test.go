package app_test

import (
	"strings"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/testkit"
)

func TestFirstAdminIsCreatedOnceAndNeverByPromotion(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		withAdmin := func(email string) *apptest.Node {
			return n.Another(func(env *config.Env) { env.AdminEmail, env.AdminPassword = email, apptest.Password })
		}
		squatter := n.SignUp(ada)
		if log := withAdmin(ada).Logged(); !strings.Contains(log, "ADMIN_EMAIL belongs to a user") || !strings.Contains(log, "/setup?token=") {
			t.Errorf("log: %s", log)
		}
		squatter.Session().Has("user.role", "user")

		if log := withAdmin("root@example.com").Logged(); strings.Contains(log, "/setup?token=") {
			t.Errorf("a link was printed although there is an admin: %s", log)
		}
		withAdmin("second@example.com")
		n.SignIn("root@example.com").Get("/api/v1/users").OK().Has("users.#", 2)
	})
}

func TestSweepRecordsExpiryAndThenArchives(t *testing.T) {
	const day = 24 * time.Hour
	apptest.Each(t, "session: {maxConcurrentSessions: 0, idleTimeout: 2d, archiveAfter: 30d}", func(t *testing.T, n *apptest.Node) {
		id, nodes := n.NewUser(ada), []*apptest.Node{n, n.Another()}
		idle := refresh(n, n.Login(id)).OK().Text("session.id")
		for range 250 {
			n.Browser(id)
		}
		sweepTogether := func() {
			failures := make(chan error)
			for _, node := range nodes {
				go func() { failures <- node.Sweep(t.Context()) }()
			}
			for range nodes {
				if err := <-failures; err != nil {
					t.Error(err)
				}
			}
		}
		n.Clock.Advance(7 * day)
		unswept := n.Record(idle).Has("revokeReason", "IDLE_TIMEOUT").Has("refreshTokens.1.revokeReason", "IDLE_TIMEOUT").Body
		n.Service().Get("/api/v1/sessions?state=ended&limit=1000").OK().Has("sessions.#", 251)
		sweepTogether()
		live, events := n.Count(`SELECT count(*) FROM sessions`), n.Count(`SELECT count(*) FROM audit_events WHERE type = 'session.ended'`)
		if swept := n.Record(idle).Body; live != 0 || events != 251 || swept != unswept {
			t.Fatalf("%d live, %d events; the record went from\n%s to\n%s", live, events, unswept, swept)
		}

		n.Clock.Advance(26 * day)
		sweepTogether()
		n.Service().Get("/api/v1/sessions?state=all&limit=1000").OK().Has("sessions.#", 250)
		if archived := n.Record(idle).Body; archived != unswept {
			t.Errorf("the record went from\n%s to\n%s", unswept, archived)
		}
		n.Clock.Advance(4 * day)
		sweepTogether()
		if archived := n.Count(`SELECT count(*) FROM archived_sessions`); archived != 251 {
			t.Errorf("%d archived", archived)
		}
	})
}

func TestSweepRunsByItself(t *testing.T) {
	apptest.Each(t, "session: {sweepEvery: 1s}", func(t *testing.T, n *apptest.Node) {
		n.Login(n.NewUser(ada))
		n.Clock.Advance(8 * 24 * time.Hour)
		testkit.Eventually(t, "a sweep", func() bool { return n.Count(`SELECT count(*) FROM ended_sessions`) == 1 })
	})
}

func TestFirstAdminNeedsNoneOfTheAppsRequiredFields(t *testing.T) {
	n := apptest.Start(t, config.Env{AdminEmail: ada, AdminPassword: apptest.Password, YAML: "auth: {userFields: {company: {type: string, required: true}}}"})
	n.SignIn(ada).Session().Has("user.role", "admin").Has("user.company", nil)
}
