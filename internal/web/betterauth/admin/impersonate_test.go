package admin_test

import (
	"fmt"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
)

const adminCookie = "better-auth.admin_session"

func impersonate(admin *apptest.Client, userID string) *apptest.Reply {
	return admin.Post(base+"impersonate-user", JSON{"userId": userID})
}

func TestAnImpersonatedSessionEndsWithTheAdminsSessionOrRole(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		type scene struct {
			adminID, userID string
			browser, own    *apptest.Client
		}
		patch := func(id string, change JSON) { n.Service().Do("PATCH", "/api/v1/users/"+id, change).OK() }
		for i, c := range []struct {
			reason string
			end    func(scene)
		}{
			{"USER_LOGOUT", func(s scene) { s.own.Post("/api/auth/sign-out", nil).OK() }},
			{"USER_LOGOUT", func(s scene) { s.browser.Post("/api/auth/sign-out", nil).OK(); s.own.Ended("USER_LOGOUT") }},
			{"MANUAL_REVOKE", func(s scene) { n.Service().Delete("/api/v1/sessions/" + s.own.Session().Text("session.id")).OK() }},
			{"REPLACED", func(s scene) {
				s.browser.Post("/api/auth/sign-up/email", JSON{"email": "new@example.com", "password": apptest.Password}).OK()
				s.own.Ended("REPLACED")
			}},
			{"MANUAL_REVOKE", func(s scene) { patch(s.adminID, JSON{"role": "user"}) }},
			{"MANUAL_REVOKE", func(s scene) { patch(s.userID, JSON{"role": "admin"}) }},
			{"ACCOUNT_DEACTIVATED", func(s scene) { patch(s.adminID, JSON{"active": false}) }},
		} {
			s := scene{userID: n.NewUser(fmt.Sprint("ada", i, "@example.com"))}
			s.adminID, s.browser = newAdmin(n, fmt.Sprint("root", i))
			s.own = s.browser.Copy()
			users := n.Browser(s.userID)
			impersonate(s.browser, s.userID).OK()
			borrowed := s.browser.Copy()
			borrowed.Session().Has("user.id", s.userID).Has("session.impersonatedBy", s.adminID)

			c.end(s)
			borrowed.Ended(c.reason)
			users.Session()
		}
	})
}

func TestStoppingReturnsTheAdminsCookieWithItsOwnLifetime(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		adaID := n.NewUser("ada@example.com")
		n.NewUser("root@example.com", JSON{"role": "admin", "password": apptest.Password})
		const week = 7 * 24 * 3600
		for remember, maxAge := range map[bool][2]int{true: {week, week - 600}, false: {0, 0}} {
			root := n.Client()
			root.Post("/api/auth/sign-in/email", JSON{"email": "root@example.com", "password": apptest.Password, "rememberMe": remember}).OK()
			own := root.Session().Text("session.id")
			started := impersonate(root, adaID).OK()
			borrowed := root.Copy()
			n.Clock.Advance(10 * time.Minute)

			stopped := root.Post(base+"stop-impersonating", nil).OK().Has("session.id", own)
			got := [2]int{started.Cookies[adminCookie].MaxAge, stopped.Cookies[apptest.SessionCookie].MaxAge}
			if got != maxAge || started.Cookies[apptest.SessionCookie].MaxAge != 0 || root.Cookies()[adminCookie] != "" {
				t.Errorf("rememberMe %t: cookies %v, then %v", remember, started.Cookies, stopped.Cookies)
			}
			borrowed.Ended("USER_LOGOUT")
			root.Session().Has("session.id", own)
			root.Post(base+"stop-impersonating", nil).Refused(400, "NOT_IMPERSONATING")

			for _, reply := range []*apptest.Reply{started, stopped} {
				credential, _ := url.PathUnescape(reply.Cookies[apptest.SessionCookie].Value)
				if token, _, _ := strings.Cut(credential, "."); strings.Contains(reply.Body, token) || reply.Header.Get("Set-Auth-Token") != "" {
					t.Errorf("a script can read the cookie from %v %s", reply.Header, reply.Body)
				}
			}
		}
	})
}

func TestAnImpersonatedSessionIsShortAndTheAdminCanStillReturn(t *testing.T) {
	apptest.Each(t, "session: {impersonationExpiresIn: 10m, updateAge: 1m}", func(t *testing.T, n *apptest.Node) {
		rootID, root := newAdmin(n, "root")
		expiry := impersonate(root, n.NewUser("ada@example.com")).OK().Text("session.expiresAt")
		n.Clock.Advance(9 * time.Minute)
		root.Session().Has("session.expiresAt", expiry)
		n.Clock.Advance(time.Minute)
		root.Get("/api/auth/get-session").OK().Has("", nil)
		root.Post(base+"stop-impersonating", nil).OK()
		root.Session().Has("user.id", rootID)
	})
}

func TestStoppingWithoutTheAdminsCookieGivesNoSession(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		_, root := newAdmin(n, "root")
		impersonate(root, n.NewUser("ada@example.com")).OK()
		borrowed := root.Copy()
		root.SetCookie(adminCookie, "edited")
		root.Post(base+"stop-impersonating", nil).Refused(401, "UNAUTHORIZED")
		borrowed.Ended("USER_LOGOUT")
		if left := root.Cookies(); len(left) != 0 {
			t.Errorf("cookies are left: %v", left)
		}
	})
}

func TestImpersonationIsAuditedAndLeavesTheUserAlone(t *testing.T) {
	apptest.Each(t, "session: {maxConcurrentSessions: 1}", func(t *testing.T, n *apptest.Node) {
		rootID, root := newAdmin(n, "root")
		adaID := n.NewUser("ada@example.com")
		ada, own := n.Browser(adaID), root.Copy()
		id := impersonate(root, adaID).OK().Text("session.id")
		ada.Get("/api/auth/list-sessions").OK().Has("#", 1)
		own.Post(base+"list-user-sessions", JSON{"userId": adaID}).OK().Has("sessions.#", 2)
		own.Get("/api/v1/audit?sessionId="+id).OK().Has("events.0.actorId", rootID).Has("events.0.detail.method", "impersonation")

		tenant := root.Post("/api/auth/organization/create", JSON{"name": "Acme"}).OK().Text("id")
		own.Get("/api/v1/audit?type=tenant.created&tenantId="+tenant).OK().Has("events.0.actorId", rootID)
		root.Post("/api/auth/change-password", JSON{"currentPassword": apptest.Password, "newPassword": "another long passphrase"}).
			Refused(403, "NOT_ALLOWED_WHILE_IMPERSONATING")
		impersonate(root, n.NewUser("bob@example.com")).Is(403)
	})
}

func TestAnImpersonatedSessionsJWTNamesTheAdmin(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		rootID, root := newAdmin(n, "root")
		adaID := n.NewUser("ada@example.com")
		impersonate(root, adaID).OK()
		token := JSON{"token": root.Get("/api/auth/token").OK().Text("token")}
		n.Service().Post("/api/v1/introspect", token).OK().Has("sub", adaID).Has("act.sub", rootID)
		root.Post(base+"stop-impersonating", nil).OK()
		n.Service().Post("/api/v1/introspect", token).OK().Has("active", false)
	})
}

func TestAdminsAndAccessTokensAreRefusedImpersonation(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		rootID, root := newAdmin(n, "root")
		otherID, _ := newAdmin(n, "other")
		impersonate(root, otherID).Refused(403, "YOU_CANNOT_IMPERSONATE_ADMINS")
		impersonate(root, rootID).Refused(403, "YOU_CANNOT_IMPERSONATE_ADMINS")
		impersonate(n.Bearer(n.Login(rootID).Text("accessToken")), n.NewUser("ada@example.com")).Refused(403, "COOKIE_SESSION_REQUIRED")
		if opened := n.Count(`SELECT count(*) FROM sessions WHERE impersonated_by IS NOT NULL`); opened != 0 {
			t.Errorf("%d sessions were opened", opened)
		}
	})
}

func TestImpersonationThatRacesTheLossOfTheRoleDoesNotOutliveIt(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		adaID := n.NewUser("ada@example.com")
		newAdmin(n, "remaining") // The last admin could not lose the role.
		for round := range 10 {
			rootID, root := newAdmin(n, fmt.Sprint("root", round))
			replies := apptest.Race(4, func(i int) *apptest.Reply {
				if i == 0 {
					return n.Service().Do("PATCH", "/api/v1/users/"+rootID, JSON{"role": "user"})
				}
				return impersonate(root.Copy(), adaID)
			})
			if left := n.Count(`SELECT count(*) FROM sessions WHERE impersonated_by = $1`, rootID); left != 0 || len(replies[200])+len(replies[403]) != 4 {
				t.Fatalf("%d sessions are left, after %v", left, replies)
			}
		}
	})
}
