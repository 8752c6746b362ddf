package session_test

import (
	"flag"
	"fmt"
	"net/http"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/value"
)

func init() {
	// Defaults that the command line overrides.
	for name, setting := range map[string]string{"rapid.seed": "1", "rapid.checks": "15", "rapid.steps": "40", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, setting); err != nil {
			panic(err)
		}
	}
}

type JSON = apptest.JSON

const (
	modelConfig = "session: {maxConcurrentSessions: 3, hardExpiry: {mobile: 5h}, idleTimeout: 3h, refreshTokenExpiresIn: 4h}"
	hardExpiry  = 5 * time.Hour
	idleTimeout = 3 * time.Hour
	reuseGrace  = 30 * time.Second
)

// model is what one user's sessions should be, worked out apart from the engine.
type model struct {
	n              *apptest.Node
	userID, tenant string
	active, reject bool
	limit          int
	refreshTTL     time.Duration
	sessions       []*modelSession // oldest first
}

type modelSession struct {
	id, device, reason string
	created, refreshed time.Time
	refreshTTL         time.Duration
	token              string
	spent              []spentToken
}

type spentToken struct {
	token, retryKey string
	at              time.Time
}

func (s *modelSession) end(reason string) {
	if s.reason == "" {
		s.reason = reason
	}
}

func (m *model) live() (live []*modelSession) {
	for _, s := range m.sessions {
		if s.reason == "" {
			live = append(live, s)
		}
	}
	return live
}

func (m *model) pick(t *rapid.T) *modelSession {
	if len(m.sessions) == 0 {
		t.Skip("no session yet")
	}
	recent := m.sessions[max(0, len(m.sessions)-4):]
	return recent[rapid.IntRange(0, len(recent)-1).Draw(t, "session")]
}

func expect(t *rapid.T, reply *apptest.Reply, status int, reason string) {
	if reply.Status != status || reply.Text("reason") != reason {
		t.Fatalf("got %d %s, want %d with reason %q", reply.Status, reply.Body, status, reason)
	}
}

func (m *model) login(t *rapid.T) {
	device := rapid.SampledFrom([]string{"", "", "phone", "tablet"}).Draw(t, "device")
	reply := m.n.Service().Post("/api/v1/sessions", JSON{"userId": m.userID, "kind": "token", "deviceId": device})
	var others []*modelSession
	for _, s := range m.live() {
		if device == "" || s.device != device {
			others = append(others, s)
		}
	}
	switch {
	case !m.active:
		expect(t, reply, http.StatusForbidden, "")
		return
	case m.reject && len(others) >= m.limit:
		expect(t, reply, http.StatusTooManyRequests, "")
		return
	}
	expect(t, reply, http.StatusCreated, "")
	for _, s := range m.live() {
		if device != "" && s.device == device {
			s.end("TOKEN_ROTATION_FAILURE")
		}
	}
	for _, s := range others[:max(0, len(others)-m.limit+1)] {
		s.end("AUTOMATIC_SESSION_LIMIT")
	}
	now := m.n.Clock.Now()
	m.sessions = append(m.sessions, &modelSession{
		id: reply.Text("session.id"), token: reply.Text("refreshToken"), device: device, created: now, refreshed: now, refreshTTL: m.refreshTTL,
	})
	if held := m.n.Count(`SELECT count(*) FROM sessions WHERE user_id = $1`, m.userID); held > m.limit {
		t.Fatalf("%d sessions with a limit of %d", held, m.limit)
	}
}

func (m *model) present(t *rapid.T, token string) (reply *apptest.Reply, retryKey string) {
	retryKey = rapid.SampledFrom([]string{"", "the first retry key", "the second retry key"}).Draw(t, "key")
	return m.n.Client().With("Idempotency-Key", retryKey).Post("/api/v1/refresh", JSON{"refreshToken": token}), retryKey
}

func (m *model) refresh(t *rapid.T) {
	s := m.pick(t)
	reply, key := m.present(t, s.token)
	if s.reason != "" {
		expect(t, reply, http.StatusUnauthorized, s.reason)
		return
	}
	expect(t, reply, http.StatusOK, "")
	s.refreshed = m.n.Clock.Now()
	s.spent, s.token = append(s.spent, spentToken{s.token, key, s.refreshed}), reply.Text("refreshToken")
}

func (m *model) replay(t *rapid.T) {
	s := m.pick(t)
	if len(s.spent) == 0 {
		t.Skip("nothing to replay")
	}
	i := rapid.IntRange(0, len(s.spent)-1).Draw(t, "token")
	reply, key := m.present(t, s.spent[i].token)
	switch {
	case s.reason != "":
		expect(t, reply, http.StatusUnauthorized, s.reason)
	case key != "" && key == s.spent[i].retryKey && i == len(s.spent)-1:
		if reply.Text("refreshToken") != s.token {
			t.Fatalf("a retry got %s", reply.Body)
		}
	case m.n.Clock.Now().Sub(s.spent[i].at) <= reuseGrace:
		expect(t, reply, http.StatusUnauthorized, "TOKEN_ROTATION")
	default:
		s.end("TOKEN_REUSE")
		expect(t, reply, http.StatusUnauthorized, s.reason)
	}
}

func (m *model) logoutOrRevoke(t *rapid.T) {
	if s := m.pick(t); rapid.Bool().Draw(t, "logout") {
		expect(t, m.n.Client().Post("/api/v1/logout", JSON{"refreshToken": s.token}), http.StatusNoContent, "")
		s.end("USER_LOGOUT")
	} else {
		expect(t, m.n.Service().Delete("/api/v1/sessions/"+s.id), http.StatusOK, "")
		s.end("MANUAL_REVOKE")
	}
}

func (m *model) setActive(t *rapid.T) {
	m.active = !m.active || rapid.Bool().Draw(t, "active")
	expect(t, m.n.Service().Do(http.MethodPatch, "/api/v1/users/"+m.userID, JSON{"active": m.active}), http.StatusOK, "")
	for _, s := range m.sessions {
		if !m.active {
			s.end("ACCOUNT_DEACTIVATED")
		}
	}
}

func (m *model) configure(t *rapid.T) {
	m.limit, m.reject = rapid.IntRange(1, 4).Draw(t, "limit"), rapid.Bool().Draw(t, "reject")
	m.refreshTTL = time.Duration(rapid.IntRange(1, 4).Draw(t, "hours")) * time.Hour
	expect(t, m.n.Service().Do(http.MethodPatch, "/api/v1/tenants/"+m.tenant+"/config", JSON{
		"maxConcurrentSessions": m.limit, "refreshTokenExpiresIn": m.refreshTTL.Seconds(),
		"onSessionLimit": map[bool]string{true: "reject", false: "evictOldest"}[m.reject],
	}), http.StatusOK, "")
}

func (m *model) wait(t *rapid.T) {
	m.n.Clock.Advance(rapid.SampledFrom([]time.Duration{time.Millisecond, reuseGrace, time.Hour, 2 * time.Hour}).Draw(t, "time"))
	now := m.n.Clock.Now()
	for _, s := range m.live() {
		expiry := min(hardExpiry-s.refreshed.Sub(s.created), s.refreshTTL)
		if unused := now.Sub(s.refreshed); idleTimeout < expiry && unused >= idleTimeout {
			s.end("IDLE_TIMEOUT")
		} else if unused >= expiry {
			s.end("EXPIRED")
		}
	}
	if rapid.Bool().Draw(t, "sweep") {
		m.n.RunSweep()
	}
}

// agree holds after every step, for the sessions that a step can touch.
func (m *model) agree(t *rapid.T) {
	listed := m.n.Service().Get("/api/v1/sessions?state=all&limit=1000&userId=" + m.userID)
	for i, s := range m.sessions {
		if got := listed.Text(fmt.Sprintf("sessions.%d.revokeReason", len(m.sessions)-1-i)); got != s.reason {
			t.Fatalf("session %d has reason %q, want %q", i, got, s.reason)
		}
	}
	for _, s := range m.sessions[max(0, len(m.sessions)-5):] {
		var record struct {
			RefreshTokens []struct{ RevokedAt value.Time }
		}
		m.n.Record(s.id).Decode(&record)
		for i, token := range record.RefreshTokens {
			if live := token.RevokedAt == 0; live != (s.reason == "" && i == len(s.spent)) || len(record.RefreshTokens) != len(s.spent)+1 {
				t.Fatalf("session with reason %q and %d refreshes has the chain %v", s.reason, len(s.spent), record)
			}
		}
	}
}

func (m *model) everyEndHasOneEvent(t *rapid.T) {
	m.n.RunSweep()
	for _, s := range m.sessions {
		var log struct{ Events []struct{ Reason string } }
		m.n.Service().Get("/api/v1/audit?type=session.ended&sessionId=" + s.id).Decode(&log)
		if got, want := fmt.Sprint(log.Events), map[bool]string{true: "[]", false: "[{" + s.reason + "}]"}[s.reason == ""]; got != want {
			t.Fatalf("events %s, want %s", got, want)
		}
	}
}

func TestRandomHistoriesAgreeWithAModel(t *testing.T) {
	apptest.Each(t, modelConfig, func(t *testing.T, n *apptest.Node) {
		rapid.Check(t, func(t *rapid.T) {
			m := &model{n: n, userID: n.NewUser(value.NewID() + "@example.com"), active: true, limit: 3, refreshTTL: 4 * time.Hour}
			m.tenant = n.NewTenant("Acme", map[string]string{m.userID: "member"})
			t.Repeat(map[string]func(*rapid.T){
				"": m.agree, "login": m.login, "login again": m.login, "refresh": m.refresh, "refresh again": m.refresh, "replay": m.replay,
				"logout or revoke": m.logoutOrRevoke, "activate": m.setActive, "configure": m.configure, "wait": m.wait,
			})
			m.everyEndHasOneEvent(t)
		})
	})
}
