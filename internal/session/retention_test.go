package session_test

import (
	"net/http"
	"sync"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
)

const aDay = 24 * time.Hour

func expectRows(t *testing.T, n *apptest.Node, want map[string]int) {
	t.Helper()
	for table, rows := range want {
		if got := n.Count(`SELECT count(*) FROM ` + table); got != rows {
			t.Errorf("%s has %d rows, want %d", table, got, rows)
		}
	}
}

func sweepOnTwoNodes(t *testing.T, n *apptest.Node) {
	var sweeps sync.WaitGroup
	for _, node := range []*apptest.Node{n, n.Another()} {
		sweeps.Go(func() {
			if err := node.Sweep(t.Context()); err != nil {
				t.Error(err)
			}
		})
	}
	sweeps.Wait()
}

func TestNothingIsDeletedByDefault(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		p := newPhone(t, n, "ada@example.com")
		p.refresh(2, time.Hour)
		p.logOut()
		events := n.Count(`SELECT count(*) FROM audit_events`)
		n.Clock.Advance(10 * 365 * aDay)
		n.RunSweep()
		n.Record(p.sessionID).Has("refreshTokens.#", 3)
		expectRows(t, n, map[string]int{"audit_events": events})
	})
}

func TestOldRefreshTokensAreDeletedAndStillRefused(t *testing.T) {
	apptest.Each(t, noRateLimit+"retention: {refreshTokens: 2d}", func(t *testing.T, n *apptest.Node) {
		busy, idle, ended := newPhone(t, n, "ada@example.com"), newPhone(t, n, "bob@example.com"), newPhone(t, n, "cy@example.com")
		busy.refresh(1100, 0) // more than one batch
		idle.refresh(2, 0)
		ended.refresh(2, 0)
		ended.logOut()
		keptID := n.Record(busy.sessionID).Text("refreshTokens.999.id")
		busy.refresh(3, aDay-time.Minute)
		sweepOnTwoNodes(t, n)

		n.Record(busy.sessionID).Has("refreshTokens.#", 4).Has("refreshTokens.0.id", keptID).Has("nextCursor", nil)
		n.Record(idle.sessionID).Has("refreshTokens.#", 1).Has("refreshTokens.0.revokedAt", nil)
		n.Record(ended.sessionID).Has("refreshTokens.#", 0).Has("revokeReason", "USER_LOGOUT")
		expectRows(t, n, map[string]int{"refresh_history": 3, "refresh_chains": 2})
		for _, p := range []*phone{busy, idle, ended} {
			p.send(p.tokens[1]).Refused(http.StatusUnauthorized, "INVALID_REFRESH_TOKEN")
		}

		// A chain that was emptied goes on recording, and so on detecting theft.
		idle.refresh(1, 0)
		n.Clock.Advance(time.Hour)
		idle.send(idle.tokens[2]).Refused(http.StatusUnauthorized, "REFRESH_TOKEN_REVOKED").Has("reason", "TOKEN_REUSE")
		n.Clock.Advance(3 * aDay)
		n.RunSweep()
		expectRows(t, n, map[string]int{"refresh_history": 0, "refresh_chains": 1})
		busy.refresh(1, 0)
	})
}

func TestOldSessionsAreDeletedWithTheirTokens(t *testing.T) {
	apptest.Each(t, noRateLimit+"session: {archiveAfter: 2d}\nretention: {sessions: 3d}", func(t *testing.T, n *apptest.Node) {
		archived, unarchived, recent := newPhone(t, n, "ada@example.com"), newPhone(t, n, "bob@example.com"), newPhone(t, n, "cy@example.com")
		live := newPhone(t, n, "di@example.com")
		archived.refresh(1100, 0)
		live.refresh(1, 0)
		archived.logOut()
		n.Clock.Advance(2*aDay + time.Minute)
		n.RunSweep()
		unarchived.logOut()
		n.Clock.Advance(2 * aDay)
		recent.logOut()
		n.Clock.Advance(aDay + time.Minute)
		sweepOnTwoNodes(t, n)

		for _, p := range []*phone{archived, unarchived} {
			n.Service().Get("/api/v1/sessions/"+p.sessionID).Refused(http.StatusNotFound, "SESSION_NOT_FOUND")
			p.send(p.newest()).Refused(http.StatusUnauthorized, "INVALID_REFRESH_TOKEN")
		}
		n.Record(recent.sessionID).Has("refreshTokens.#", 1)
		n.Record(live.sessionID).Has("refreshTokens.#", 2)
		expectRows(t, n, map[string]int{"refresh_history": 2, "refresh_chains": 2, "archived_sessions": 0, "ended_sessions": 1})
	})
}

func TestAuditRetentionComesFromTheConfig(t *testing.T) {
	apptest.Each(t, "retention: {audit: 30d}", func(t *testing.T, n *apptest.Node) {
		n.NewUser("ada@example.com")
		n.Clock.Advance(31 * aDay)
		bob := n.NewUser("bob@example.com")
		n.RunSweep()
		n.Service().Get("/api/v1/audit").OK().Has("events.#", 1).Has("events.0.userId", bob)
	})
}
