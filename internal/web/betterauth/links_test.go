package betterauth_test

import (
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
)

const newPassword = "another long passphrase"

// resetToken asks for a reset and follows the mailed link, as far as the page with the form.
func (s server) resetToken(t *testing.T, email string) string {
	t.Helper()
	s.Client().Post("/api/auth/request-password-reset", JSON{"email": email}).OK()
	return ledTo(t, s.Client().Get(local(t, s.mailed(t, email))), "/api/auth/pages/reset-password").Get("token")
}

func reset(n *apptest.Node, token string) *apptest.Reply {
	return n.Client().Post("/api/auth/reset-password", JSON{"token": token, "newPassword": newPassword})
}

func TestResetWorksOnceOnAnyNodeAndEndsEverySession(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		id := s.NewUser(ada, JSON{"password": apptest.Password})
		browser, app := s.Browser(id), s.Login(id)
		key := addPasskey(t, browser)
		earlier, token := s.resetToken(t, ada), s.resetToken(t, ada)
		s.Client().Post("/api/auth/reset-password", JSON{"token": token, "newPassword": "short"}).Refused(400, "PASSWORD_TOO_SHORT")

		replies := apptest.Race(4, func(i int) *apptest.Reply { return reset([]*apptest.Node{s.Node, s.other}[i%2], token) })
		equal(t, "outcomes", [2]int{len(replies[200]), len(replies[400])}, [2]int{1, 3})
		reset(s.Node, earlier).Refused(400, "INVALID_TOKEN")
		browser.Ended("PASSWORD_CHANGED")
		s.Record(app.Text("session.id")).Has("revokeReason", "PASSWORD_CHANGED")
		equal(t, "sessions", s.sessions(), 0)

		passwordSignIn(s.Node, ada, apptest.Password).Is(401)
		passwordSignIn(s.Node, ada, newPassword).OK()
		key.signIn(s.Client()).OK()
	})
}

func TestLinkIsGoodOnlyForTheAddressThatItWentTo(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		s.NewUser(ada)
		token := s.resetToken(t, ada)
		s.Exec(`UPDATE users SET email = $1`, bob) // as a change does that commits just before the link is stored
		reset(s.Node, token).Refused(400, "INVALID_TOKEN")
	})
}

func TestResetTokenIsForOneRealmAndPurposeForAnHour(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		s.SignUp(ada)
		token := s.resetToken(t, ada)
		reset(s.Node, token+"x").Refused(400, "INVALID_TOKEN")
		s.Client().Post("/api/client-auth/reset-password", JSON{"token": token, "newPassword": newPassword}).Refused(400, "INVALID_TOKEN")
		s.Client().Get("/api/auth/verify-email?token="+token).Refused(401, "INVALID_TOKEN")
		s.Clock.Advance(time.Hour)
		reset(s.other, token).Refused(400, "INVALID_TOKEN")
		equal(t, "error", ledTo(t, s.Client().Get("/api/auth/reset-password/"+token), "/api/auth/pages/reset-password").Get("error"), "INVALID_TOKEN")
		s.SignIn(ada)

		s.NewUser(bob, JSON{"realm": "client"})
		s.Client().Post("/api/client-auth/request-password-reset", JSON{"email": bob}).OK()
		ledTo(t, s.Client().Get(local(t, s.mailed(t, bob))), "/api/client-auth/pages/reset-password")
	})
}

func TestVerificationLinkCanBeUsedAgainAndOpensNoSession(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		const ask = "/api/auth/send-verification-email"
		owner, body := s.SignUp(ada), JSON{"email": ada, "callbackURL": appURL + "/welcome"}
		owner.Post(ask, JSON{"email": bob}).Refused(400, "EMAIL_MISMATCH")
		owner.Post(ask, body).OK()
		expired := local(t, s.mailed(t, ada))
		s.Clock.Advance(time.Hour)
		equal(t, "error", ledTo(t, owner.Get(expired), appURL+"/welcome").Get("error"), "INVALID_TOKEN")
		owner.Session().Has("user.emailVerified", false)

		owner.Post(ask, body).OK()
		link := local(t, s.mailed(t, ada))
		equal(t, "error", ledTo(t, s.other.Client().Get(link), appURL+"/welcome").Get("error"), "")
		owner.Session().Has("user.emailVerified", true)
		equal(t, "sessions", s.sessions(), 1)
		equal(t, "error", ledTo(t, owner.Get(link), appURL+"/welcome").Get("error"), "")
		owner.Post(ask, body).Refused(400, "EMAIL_ALREADY_VERIFIED")
	})
}

func TestRedirectsLeadToTrustedOriginsAlone(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		c := s.Client()
		for _, target := range []string{
			"https://notapp.example.test", appURL + ".evil.example", "https://evil.example/" + appURL, "https://evil.example?app.example.test",
			appURL + "@evil.example", appURL + ":8443", "http://app.example.test", "//evil.example", `/\evil.example`, "javascript:alert(1)",
		} {
			c.Post("/api/auth/request-password-reset", JSON{"email": ada, "redirectTo": target}).Refused(403, "INVALID_REDIRECT_URL")
			c.Post("/api/auth/send-verification-email", JSON{"email": ada, "callbackURL": target}).Refused(403, "INVALID_CALLBACK_URL")
			c.Get("/api/auth/reset-password/x?callbackURL="+target).Refused(403, "INVALID_CALLBACK_URL")
			c.Get("/api/auth/verify-email?token=x&callbackURL="+target).Refused(403, "INVALID_CALLBACK_URL")
			c.Post("/api/auth/sign-in/sso", JSON{"callbackURL": target}).Refused(403, "INVALID_CALLBACK_URL")
			c.Post("/api/auth/sign-in/sso", JSON{"newUserCallbackURL": target}).Refused(403, "INVALID_NEW_USER_CALLBACK_URL")
			c.Post("/api/auth/sign-in/social", JSON{"errorCallbackURL": target}).Refused(403, "INVALID_ERROR_CALLBACK_URL")
			c.Post("/api/v1/login/sso", JSON{"redirectUri": target}).Refused(403, "INVALID_REDIRECT_URL")
		}
		back := c.Get("/api/auth/reset-password/x?callbackURL=" + appURL + "/reset%3Fa=1%23form").Is(302)
		equal(t, "target", back.Header.Get("Location"), appURL+"/reset?a=1&error=INVALID_TOKEN#form")
	})
}
