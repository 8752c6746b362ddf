package betterauth_test

import (
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
)

func TestFreshProofMeetsMaxAge(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		const recent = "/api/session/verify?maxAge=300"
		browser := s.SignUp(ada)
		app := s.Bearer(s.Client().Post("/api/v1/login", JSON{"email": ada, "password": apptest.Password}).OK().Text("accessToken"))
		for c, challenge := range map[*apptest.Client]string{browser: "Bearer", app: `Bearer error="insufficient_user_authentication", max_age="300"`} {
			s.Clock.Advance(301 * time.Second)
			equal(t, "the challenge", c.Get(recent).Refused(401, "REAUTHENTICATION_REQUIRED").Header.Get("WWW-Authenticate"), challenge)
			c.Post(reauthenticate, JSON{"password": "not the password"}).Is(400)
			c.Post(reauthenticate, JSON{}).Refused(400, "VALIDATION_ERROR")
			c.Get(recent).Is(401)
			c.Post(reauthenticate, JSON{"password": apptest.Password}).OK()
			c.On(s.other).Get(recent).OK()
			c.Get("/api/session/verify?secondFactor=required").Refused(401, "REAUTHENTICATION_REQUIRED")
		}
		for _, query := range []string{"maxAge=0", "maxAge=5m", "maxAge=-1", "secondFactor=no"} {
			browser.Get("/api/session/verify?" + query).Is(400)
		}
	})
}

func TestOnlyTheSecondFactorIsAFreshProofForItsUser(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		c, p := s.enrolled(t, ada)
		s.Clock.Advance(25 * time.Hour)
		c.Post(reauthenticate, JSON{"password": apptest.Password}).Refused(403, "SECOND_FACTOR_REQUIRED")
		for route, body := range map[string]JSON{
			"two-factor/disable": {"password": apptest.Password}, "two-factor/get-totp-uri": {"password": apptest.Password},
			"two-factor/generate-backup-codes": {"password": apptest.Password}, "change-email": {"newEmail": bob},
		} {
			c.Post("/api/auth/"+route, body).Refused(403, "SESSION_NOT_FRESH")
		}
		c.Get(registerOptions).Refused(403, "SESSION_NOT_FRESH")

		stolen := c.Copy()
		c.Post(reauthenticate, p.Next()).OK()
		c.Get("/api/session/verify?maxAge=60&secondFactor=required").OK()
		stolen.Get("/api/session/verify?maxAge=60").Is(401)
	})
}

func TestUserWithoutAPasswordProvesByEmailCode(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		c := s.Client()
		c.Post("/api/auth/sign-in/email-otp", s.code(t, "sign-in", ada)).OK()
		s.Clock.Advance(25 * time.Hour)
		c.Post("/api/auth/two-factor/enable", JSON{}).Refused(403, "SESSION_NOT_FRESH")
		c.Post(reauthenticate, JSON{"otp": s.code(t, "sign-in", ada)["otp"]}).OK()
		c.Post("/api/auth/two-factor/enable", JSON{}).OK()
	})
}

func TestPasskeyIsASecondFactorAndAFreshProof(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		const options = "/api/auth/passkey/generate-authenticate-options"
		own, _ := s.enrolled(t, ada)
		key, c := addPasskey(t, own), s.Client()
		c.Post(byPasskey, JSON{"response": key.get(c.Get(options).OK())}).OK().Has("session.secondFactor", true)

		s.Clock.Advance(time.Hour)
		other := s.SignUp(bob)
		other.Post(reauthenticate, JSON{"passkey": key.get(other.Get(options).OK())}).Is(401)
		c.Post(reauthenticate, JSON{"passkey": key.get(c.Get(options).OK())}).OK()
		c.Get("/api/session/verify?maxAge=60&secondFactor=required").OK()
	})
}

func TestPasskeyThatAskedForNoPINIsNoSecondFactor(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		own, phone := s.enrolled(t, ada)
		key, c := addPasskey(t, own), s.Client()
		key.flags = present
		key.signIn(c).OK().Has("twoFactorRedirect", true)
		c.Get("/api/auth/get-session").OK().Has("", nil)
		c.Post(verifyTOTP, phone.Next()).OK()
		c.Session().Has("session.authMethod", "passkey").Has("session.secondFactor", true)
		c.Post(reauthenticate, JSON{"passkey": key.answer(c)["response"]}).Refused(403, "SECOND_FACTOR_REQUIRED")
	})
}

func TestDeletingAPasskeyEndsTheSignInThatItBegan(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		own, phone := s.enrolled(t, ada)
		key, waiting := addPasskey(t, own), s.Client()
		key.flags = present
		key.signIn(waiting).OK().Has("twoFactorRedirect", true)
		own.Post("/api/auth/passkey/delete-passkey", JSON{"id": own.Get(listPasskeys).OK().Text("0.id")}).OK()
		waiting.Post(verifyTOTP, phone.Next()).Refused(401, "INVALID_TWO_FACTOR_COOKIE")
	})
}

func TestImpersonatorCannotProve(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		own, p := s.enrolled(t, ada)
		admin := s.Browser(s.NewUser(bob, JSON{"role": "admin"}))
		admin.Post("/api/auth/admin/impersonate-user", JSON{"userId": own.Session().Text("user.id")}).OK()
		admin.Post(reauthenticate, p.Next()).Is(403)
		admin.Post(verifyTOTP, p.Next()).Is(403)
		admin.Get("/api/session/verify?maxAge=300").Refused(401, "REAUTHENTICATION_REQUIRED")
	})
}

func TestStrictProfileAsksAnAdminForAFactorAndAFreshProof(t *testing.T) {
	each(t, "profile: strict"+allOn, func(t *testing.T, s server) {
		s.NewUser(ada, JSON{"role": "admin", "password": apptest.Password})
		c := s.SignIn(ada)
		for _, path := range []string{"/api/v1/users", "/api/auth/admin/list-users"} {
			c.Get(path).Refused(403, "SECOND_FACTOR_REQUIRED")
		}
		ledTo(t, c.Get("/admin"), "/confirm")
		p := c.Enrol()

		s.Clock.Advance(20 * time.Minute)
		c.Get("/api/v1/users").OK()
		changes := map[string]JSON{"/api/v1/users": {"email": bob}, "/api/auth/revoke-other-sessions": nil}
		for path, body := range changes {
			c.Post(path, body).Refused(403, "SESSION_NOT_FRESH")
		}
		c.Post("/api/auth/passkey/delete-passkey", JSON{"id": "any"}).Refused(403, "SESSION_NOT_FRESH")
		c.Post(reauthenticate, p.Next()).OK()
		c.Post("/api/auth/revoke-other-sessions", nil).OK()
	})
}

func TestStrictProfileUsesEveryBitOfARefreshToken(t *testing.T) {
	each(t, "profile: strict"+allOn, func(t *testing.T, s server) {
		// A UUID of version 4 would fix this digit.
		id, versions := s.NewUser(ada), map[byte]bool{}
		for range 12 {
			versions[s.Login(id).Text("refreshToken")[14]] = true
		}
		equal(t, "the version digit varies", len(versions) > 1, true)
	})
}

func TestStrictProfileEndsASessionInUseAfterThirtyDays(t *testing.T) {
	each(t, "profile: strict"+allOn, func(_ *testing.T, s server) {
		c := s.SignUp(ada)
		for range 30*4 - 1 {
			s.Clock.Advance(6 * time.Hour)
			c.Session()
		}
		s.Clock.Advance(6 * time.Hour)
		c.Get("/api/session/verify").Is(401)
	})
}
