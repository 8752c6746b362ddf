package betterauth_test

import (
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/app/apptest"
)

// verifying returns allOn with a setting of auth.emailVerification.
func verifying(mode string) string {
	return strings.Replace(allOn, `emailVerification: "off"`, "emailVerification: "+mode, 1)
}

// loading returns a client that opens addresses as a browser's address bar does.
func loading(c *apptest.Client) *apptest.Client { return c.With("Sec-Fetch-Mode", "navigate") }

func TestSignUpsLinkWorksOnlyForItsUser(t *testing.T) {
	each(t, verifying("send"), func(t *testing.T, s server) {
		c := s.SignUp(ada)
		link := local(t, s.mailed(t, ada))
		s.Client().Do("HEAD", link, nil)
		s.Client().Get(link)
		ledTo(t, loading(s.Client()).Get(link), "/api/auth/pages/verify-email")
		s.Client().Post("/api/auth/verify-email", JSON{"token": tokenIn(t, link)}).Refused(401, "PASSWORD_REQUIRED")
		s.Client().Post("/api/auth/verify-email", JSON{"token": tokenIn(t, link), "password": "not the password"}).Is(400)
		c.Session().Has("user.emailVerified", false)

		s.Client().Post("/api/auth/verify-email", JSON{"token": tokenIn(t, link), "password": apptest.Password}).OK()
		c.Session().Has("user.emailVerified", true)
		ledTo(t, loading(s.Client()).Get(link), "/api/auth/pages/account")
	})
}

func TestOwnerOfTheMailboxRejectsAStrangersSignUp(t *testing.T) {
	each(t, verifying("send"), func(t *testing.T, s server) {
		stranger := s.SignUp(ada)
		s.Client().Post("/api/auth/verify-email/reject", JSON{"token": tokenIn(t, s.mailed(t, ada))}).OK()
		stranger.Ended("ADDRESS_PROVED")
		passwordSignIn(s.Node, ada, apptest.Password).Is(401)
	})
}

func TestRequiredVerificationComesBeforeAnySession(t *testing.T) {
	each(t, verifying("required"), func(t *testing.T, s server) {
		c, account := s.Client(), JSON{"email": ada, "password": apptest.Password}
		c.Post("/api/auth/sign-up/email", account).OK().Has("token", nil).Has("user.email", ada)
		s.mailed(t, ada)
		s.Client().Post("/api/v1/login", account).Refused(403, "EMAIL_NOT_VERIFIED")
		s.mailed(t, ada)
		c.Post("/api/auth/sign-in/email", account).Refused(403, "EMAIL_NOT_VERIFIED")
		equal(t, "sessions", s.sessions(), 0)

		loading(c).Get(local(t, s.mailed(t, ada))).Is(302)
		c.Post("/api/auth/sign-in/email", account).OK().Has("user.emailVerified", true)
	})
}

func TestProofOfAddressDropsCredentialsOnlyFromElsewhere(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		c := s.SignUp(ada)
		c.Post("/api/auth/sign-out", nil).OK()
		c.Post("/api/auth/sign-in/email-otp", s.code(t, "sign-in", ada)).OK()
		passwordSignIn(s.Node, ada, apptest.Password).OK()

		stranger := s.SignUp(bob)
		stranger.Enrol()
		s.Client().Post("/api/auth/sign-in/email-otp", s.code(t, "sign-in", bob)).OK().Has("user.twoFactorEnabled", false)
		stranger.Ended("ADDRESS_PROVED")
		passwordSignIn(s.Node, bob, apptest.Password).Is(401)
	})
}

func TestChangeOfAddressAndItsNotices(t *testing.T) {
	each(t, strings.Replace(allOn, "notices: false", "notices: true", 1), func(t *testing.T, s server) {
		subject := func(to, want string) {
			t.Helper()
			if m := s.mail.Next(t); m.To[0] != to || !strings.Contains(strings.ToLower(m.Header.Get("Subject")), want) {
				t.Fatalf("%s got %q, want a mail to %s about %q", m.To, m.Header.Get("Subject"), to, want)
			}
		}
		c, _ := s.enrolled(t, ada)
		subject(ada, "two-step")
		c.Post("/api/auth/change-password", JSON{"currentPassword": apptest.Password, "newPassword": "another long password"}).OK()
		subject(ada, "password")

		c.Post("/api/auth/change-email", JSON{"newEmail": bob}).OK()
		link := local(t, s.mailed(t, bob))
		s.Client().Get(link)
		ledTo(t, loading(c).Get(link), "/api/auth/pages/verify-email")
		c.Session().Has("user.email", ada)
		c.Post("/api/auth/verify-email", JSON{"token": tokenIn(t, link)}).OK()
		c.Session().Has("user.email", bob).Has("user.emailVerified", true)
		subject(ada, "address")
	})
}

func TestMagicLinkSurvivesAMailScanner(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		s.Client().Post("/api/auth/sign-in/magic-link", JSON{"email": ada, "callbackURL": appURL + "/home"}).OK()
		link := local(t, s.mailed(t, ada))
		s.Client().Do("HEAD", link, nil)
		s.Client().Get(loading(s.Client()).Get(link).Header.Get("Location")).OK()
		s.Client().With("Accept", "text/html").Get(link)
		equal(t, "sessions", s.sessions(), 0)

		c := s.Client()
		ledTo(t, c.Get(link), appURL+"/home")
		c.Session().Has("user.emailVerified", true)
		equal(t, "the error", ledTo(t, s.Client().Get(link), appURL+"/home").Get("error"), "INVALID_TOKEN")
	})
}
