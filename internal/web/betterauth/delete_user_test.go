package betterauth_test

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
)

func TestDeletingOnesAccountNeedsThePasswordOrAFreshSession(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		const path = "/api/auth/delete-user"
		first := s.SignUp(ada)
		second, key := s.SignIn(ada), addPasskey(t, first)
		s.Bearer(first.Get("/api/auth/token").OK().Text("token")).Post(path, nil).Refused(403, "FORBIDDEN")
		s.Clock.Advance(24 * time.Hour)
		first.Post(path, nil).Refused(400, "SESSION_EXPIRED")
		first.Post(path, JSON{"password": newPassword}).Refused(400, "INVALID_PASSWORD")
		first.Post(path, JSON{"password": apptest.Password}).OK()
		equal(t, "cookies left", first.Cookies()[apptest.SessionCookie], "")
		second.Ended("ACCOUNT_DEACTIVATED")
		key.signIn(s.Client()).Refused(401, "PASSKEY_NOT_FOUND")

		again := s.NewUser(ada)
		tenant := s.NewTenant("Acme", map[string]string{again: "member"})
		s.Browser(again).Post(path, nil).OK()
		s.Service().Get("/api/v1/audit?type=member.removed&tenantId="+tenant).OK().Has("events.0.userId", again)
		equal(t, "users", s.Count(`SELECT count(*) FROM users`), 0)
	})
}

func TestDeleteUserCanBeTurnedOff(t *testing.T) {
	n := apptest.Start(t, config.Env{YAML: "auth: {deleteUser: false}"})
	ada := n.SignUp("ada@example.com")
	reply := ada.Post("/api/auth/delete-user", apptest.JSON{"password": apptest.Password}).Refused(http.StatusNotFound, "NOT_FOUND")
	if !strings.Contains(reply.Text("hint"), "auth.deleteUser") {
		t.Errorf("the hint does not name the key: %s", reply.Body)
	}
	ada.Session()
}
