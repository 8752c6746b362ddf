package betterauth_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/signin/sso/ssotest"
)

// behindProxy lets a test say which address a request comes from.
const behindProxy = "trustedProxies: [127.0.0.1]" + allOn

func TestStrangerCannotLockAUserOut(t *testing.T) {
	each(t, behindProxy, func(t *testing.T, s server) {
		right, wrong := JSON{"email": ada, "password": apptest.Password}, JSON{"email": ada, "password": "not the password"}
		laptop := s.Client().With("X-Forwarded-For", "203.0.113.1")
		id := laptop.Post("/api/auth/sign-up/email", right).OK().Text("user.id")
		laptop.Post("/api/auth/sign-out", nil).OK()

		from := func(i int) *apptest.Client {
			return s.Client().With("X-Forwarded-For", fmt.Sprintf("198.51.100.%d", i))
		}
		for i := range 40 {
			from(i).Post("/api/auth/sign-in/email", wrong)
			from(i).Post("/api/auth/email-otp/send-verification-otp", JSON{"email": ada, "type": "sign-in"})
		}
		from(99).Post("/api/auth/sign-in/email", right).Is(429)

		// The laptop is known by its cookie on another network, and another browser by the laptop's address.
		laptop.With("X-Forwarded-For", "192.0.2.9").Post("/api/auth/sign-in/email", right).OK()
		atHome := s.Client().With("X-Forwarded-For", "203.0.113.1")
		atHome.Post("/api/auth/email-otp/send-verification-otp", JSON{"email": ada, "type": "sign-in"}).OK()
		atHome.Post("/api/auth/sign-in/email", right).OK()

		if events := s.Count(`SELECT count(*) FROM audit_events WHERE type = 'signin.failed' AND user_id = $1`, id); events == 0 || events > 20 {
			t.Errorf("40 wrong passwords made %d events", events)
		}
		if !strings.Contains(s.Logged(), "a sign-in failed") {
			t.Error("no failure was logged")
		}
	})
}

func TestPasswordChangeTakesAwayTheAllowancesOfOtherClients(t *testing.T) {
	each(t, behindProxy, func(t *testing.T, s server) {
		const signIn = "/api/auth/sign-in/email"
		old, changed := JSON{"email": ada, "password": apptest.Password}, JSON{"email": ada, "password": "another good password"}
		from := func(address string) *apptest.Client { return s.Client().With("X-Forwarded-For", address) }
		own, intruder := from("203.0.113.1"), from("198.51.100.1")
		own.Post("/api/auth/sign-up/email", old).OK()
		intruder.Post(signIn, old).OK()
		own.Post("/api/auth/change-password", JSON{"currentPassword": old["password"], "newPassword": changed["password"]}).OK()
		own.Post("/api/auth/sign-out", nil).OK()

		for range 10 {
			from("192.0.2.9").Post(signIn, old).Is(401)
		}
		intruder.Post(signIn, old).Is(429)
		own.Post(signIn, changed).OK()
	})
}

func TestLastAdminStaysByEveryRoute(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		id := s.NewUser(ada, JSON{"role": "admin"})
		c, path := s.Browser(id), "/api/v1/users/"+id
		for name, reply := range map[string]*apptest.Reply{
			"deactivate": c.Do("PATCH", path, JSON{"active": false}), "demote": s.Service().Do("PATCH", path, JSON{"role": "user"}),
			"delete": s.Service().Delete(path), "delete-user": c.Post("/api/auth/delete-user", nil),
			"set-role":    c.Post("/api/auth/admin/set-role", JSON{"userId": id, "role": "user"}),
			"update-user": c.Post("/api/auth/admin/update-user", JSON{"userId": id, "data": JSON{"role": "user"}}),
			"ban-user":    c.Post("/api/auth/admin/ban-user", JSON{"userId": id}), "remove-user": c.Post("/api/auth/admin/remove-user", JSON{"userId": id}),
		} {
			if reply.Status != 409 && reply.Status != 400 {
				t.Errorf("%s: status %d", name, reply.Status)
			}
		}
		c.Session().Has("user.role", "admin").Has("user.banned", false)

		// Two admins who demote each other at once leave one.
		ids := []string{id, s.NewUser(bob, JSON{"role": "admin"})}
		replies := apptest.Race(2, func(i int) *apptest.Reply {
			return []*apptest.Node{s.Node, s.other}[i].Service().Do("PATCH", "/api/v1/users/"+ids[i], JSON{"role": "user"})
		})
		equal(t, "demotions", len(replies[200]), 1)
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

func TestInvitedSignUpAdmitsOnlyThoseWhoProveAnInvitedAddress(t *testing.T) {
	each(t, strings.Replace(allOn, "auth:\n", "auth:\n  signUp: invited\n", 1), func(t *testing.T, s server) {
		ownerID := s.NewUser(ada)
		tenant, account := s.NewTenant("Acme", map[string]string{ownerID: "owner"}), JSON{"email": bob, "password": apptest.Password}
		s.Client().Post("/api/auth/sign-up/email", account).Is(403)
		s.Client().Post(asGuest, nil).Is(403)
		id := s.Browser(ownerID).Post(invite, JSON{"organizationId": tenant, "email": bob, "role": "member"}).OK().Text("id")
		s.mailed(t, bob)

		c := s.Client()
		if page := c.Get("/signup").OK(); !strings.Contains(page.Body, "sign-up/email") {
			t.Error("the sign-up page has no form")
		}
		c.Post("/api/auth/sign-up/email", account).OK().Has("token", nil)
		loading(c).Get(local(t, s.mailed(t, bob))).Is(302)
		c.Post("/api/auth/sign-in/email", account).OK()
		c.Post("/api/auth/organization/accept-invitation", JSON{"invitationId": id}).OK()
	})
}

func TestRequiredProviderIsTheOnlyWayInAndMayStandForTheSecondFactor(t *testing.T) {
	withProviders(t, func(t *testing.T, s server, _ ssotest.Providers) {
		const email = "ada@acme.example"
		s.enrolled(t, email)
		code, token := s.code(t, "sign-in", email), s.magicToken(t, email)
		s.Node = s.Another(func(env *config.Env) {
			env.YAML = strings.Replace(env.YAML, "id: okta,", "id: okta, required: true, secondFactor: provider,", 1)
		})
		for path, body := range map[string]JSON{
			"/api/auth/sign-in/email": {"email": email, "password": apptest.Password}, "/api/v1/login": {"email": email, "password": apptest.Password},
			"/api/auth/sign-up/email": {"email": "new@acme.example", "password": apptest.Password},
			byCode:                    code, "/api/auth/magic-link/verify": {"token": token},
		} {
			s.Client().Post(path, body).Refused(403, "SSO_REQUIRED")
		}
		c := s.Client()
		viaOIDC(t, c, "okta", email)
		c.Session().Has("session.secondFactor", true)
	})
}

func TestPasswordChangeEarnsNoMoreGuessesAtTheSecondFactor(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		c, _ := s.enrolled(t, ada)
		miss := func() *apptest.Reply { return c.Post(reauthenticate, JSON{"code": "wrong-guess"}) }
		poseAs := func(browser string) { c.SetCookie("better-auth.known_browser", browser) }
		poseAs("first")
		for range 10 {
			miss().Is(401)
		}
		miss().Is(429)
		poseAs("second")
		c.Post("/api/auth/change-password", JSON{"currentPassword": apptest.Password, "newPassword": apptest.Password}).OK()
		miss().Is(429)
	})
}
