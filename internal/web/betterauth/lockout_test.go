package betterauth_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/app/apptest"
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
