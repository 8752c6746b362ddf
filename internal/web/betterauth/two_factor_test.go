package betterauth_test

import (
	"net/url"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/signin/sso/ssotest"
	"github.com/sojourn/sojourn/internal/testkit"
)

const (
	verifyTOTP     = "/api/auth/two-factor/verify-totp"
	verifyBackup   = "/api/auth/two-factor/verify-backup-code"
	reauthenticate = "/api/auth/reauthenticate"
	appSecondStep  = "/api/v1/login/two-factor"
)

// enrolled returns a browser of a new user with a verified address and a second factor.
func (s server) enrolled(t *testing.T, email string) (*apptest.Client, *apptest.AuthenticatorApp) {
	t.Helper()
	s.Exec(`UPDATE users SET email_verified = TRUE WHERE id = $1`, s.NewUser(email, JSON{"password": apptest.Password}))
	c := s.SignIn(email)
	return c, c.Enrol()
}

// challenged returns a browser that has given the right password, and waits for the code.
func (s server) challenged(email string) *apptest.Client {
	c := s.Client()
	c.Post("/api/auth/sign-in/email", JSON{"email": email, "password": apptest.Password}).OK().Has("twoFactorRedirect", true)
	return c
}

func (s server) magicToken(t *testing.T, email string) string {
	s.Client().Post("/api/auth/sign-in/magic-link", JSON{"email": email}).OK()
	return tokenIn(t, s.mailed(t, email))
}

func tokenIn(t *testing.T, link string) string {
	address, err := url.Parse(link)
	testkit.Must(t, err)
	return address.Query().Get("token")
}

func TestNoWayToASessionLeadsAroundTheSecondFactor(t *testing.T) {
	withProviders(t, func(t *testing.T, s server, _ ssotest.Providers) {
		const email = "ada@acme.example"
		own, p := s.enrolled(t, email)
		password := JSON{"email": email, "password": apptest.Password}
		asGuestFirst := func(c *apptest.Client) *apptest.Client {
			c.Post(asGuest, nil).OK()
			return c
		}
		// Each way goes as far as it can without the code. An app's returns its challenge.
		ways := []struct {
			name    string
			prepare func(*apptest.Client) *apptest.Client
			browser func(*apptest.Client)
			app     func(*apptest.Client) *apptest.Reply
		}{
			{name: "password", browser: func(c *apptest.Client) { c.Post("/api/auth/sign-in/email", password).OK() }},
			{name: "email code", browser: func(c *apptest.Client) { c.Post("/api/auth/sign-in/email-otp", s.code(t, "sign-in", email)).OK() }},
			{name: "magic link", browser: func(c *apptest.Client) { c.Get("/api/auth/magic-link/verify?token=" + s.magicToken(t, email)).OK() }},
			{name: "magic link's page", browser: func(c *apptest.Client) {
				c.Post("/api/auth/magic-link/verify", JSON{"token": s.magicToken(t, email), "callbackURL": "/x"}).OK().
					Has("url", "/api/auth/pages/two-factor?callbackURL=%2Fx")
			}},
			{name: "OIDC", browser: func(c *apptest.Client) { ledTo(t, viaOIDC(t, c, "okta", email), "/api/auth/pages/two-factor") }},
			{name: "guest", prepare: asGuestFirst, browser: func(c *apptest.Client) { c.Post("/api/auth/sign-in/email", password).OK() }},
			{name: "app's password", app: func(c *apptest.Client) *apptest.Reply { return c.Post("/api/v1/login", password) }},
			{name: "app's email code", app: func(c *apptest.Client) *apptest.Reply {
				return c.Post("/api/v1/login/email-otp", s.code(t, "sign-in", email))
			}},
			{name: "app's magic link", app: func(c *apptest.Client) *apptest.Reply {
				c.Post("/api/v1/login/magic-link/send", JSON{"email": email, "callbackURL": appURL}).OK()
				return c.Post("/api/v1/login/magic-link", JSON{"token": tokenIn(t, s.mailed(t, email))})
			}},
			{name: "app's OIDC", app: func(c *apptest.Client) *apptest.Reply {
				return c.Post("/api/v1/login/sso/exchange", handOver(t, s, "okta", email))
			}},
			{name: "invitation", browser: func(c *apptest.Client) {
				owner := s.SignUp(bob)
				owner.Post("/api/auth/organization/create", JSON{"name": "Acme", "slug": "acme"}).OK()
				id := owner.Post("/api/auth/organization/invite-member", JSON{"email": email, "role": "member"}).OK().Text("id")
				s.mailed(t, email)
				c.Post("/api/auth/sign-in/email", password).OK()
				c.Post("/api/auth/organization/accept-invitation", JSON{"invitationId": id}).Is(401)
			}},
			{name: "reset by code", browser: func(c *apptest.Client) {
				reset := s.code(t, "forget-password", email)
				reset["password"] = apptest.Password
				c.Post("/api/auth/email-otp/reset-password", reset).OK()
				c.Post("/api/auth/sign-in/email", password).OK()
			}},
			{name: "reset by link", browser: func(c *apptest.Client) {
				c.Post("/api/auth/request-password-reset", JSON{"email": email}).OK()
				token := ledTo(t, c.Get(local(t, s.mailed(t, email))), "/api/auth/pages/reset-password").Get("token")
				c.Post("/api/auth/reset-password", JSON{"token": token, "newPassword": apptest.Password}).OK()
				c.Post("/api/auth/sign-in/email", password).OK()
			}},
		}
		id := own.Session().Text("user.id")
		opened := func() int {
			return s.Count(`SELECT count(*) FROM audit_events WHERE type = 'session.created' AND user_id = $1`, id)
		}
		for _, way := range ways {
			s.Exec(`DELETE FROM rate_limits`) // One mailbox gets only a few mails in a row.
			c, before := s.Client(), opened()
			if way.prepare != nil {
				way.prepare(c)
			}
			if way.app != nil {
				answer := p.Next()
				answer["challenge"] = way.app(c).Refused(401, "SECOND_FACTOR_REQUIRED").Text("challenge")
				equal(t, way.name+": sessions before the code", opened(), before)
				c.On(s.other).Post(appSecondStep, answer).OK().Has("session.secondFactor", true).Has("user.id", id)
			} else {
				way.browser(c)
				equal(t, way.name+": sessions before the code", opened(), before)
				if way.prepare != nil {
					c.Session().Has("user.isAnonymous", true)
				}
				c = c.On(s.other)
				c.Post(verifyTOTP, p.Next()).OK()
				c.Session().Has("session.secondFactor", true).Has("user.id", id)
			}
			equal(t, way.name+": sessions after the code", opened(), before+1)
		}
		equal(t, "guests left", s.Count(`SELECT count(*) FROM users WHERE is_anonymous`), 0)
	})
}

func TestSAMLDoesNotLeadAroundTheSecondFactor(t *testing.T) {
	withProviders(t, func(t *testing.T, s server, _ ssotest.Providers) {
		const email = "ada@corp.example"
		_, p := s.enrolled(t, email)
		c, before := s.Client(), s.sessions()
		ledTo(t, viaSAML(t, c, email, ""), "/api/auth/pages/two-factor")
		equal(t, "sessions before the code", s.sessions(), before)
		c.Post(verifyTOTP, p.Next()).OK()
		c.Session().Has("session.secondFactor", true).Has("session.authMethod", "saml")

		before = s.sessions()
		challenge := s.Client().Post(exchange, handOver(t, s, "corp", email)).Refused(401, "SECOND_FACTOR_REQUIRED").Text("challenge")
		equal(t, "sessions before the app's code", s.sessions(), before)
		s.Client().Post(appSecondStep, JSON{"challenge": challenge, "code": p.Next()["code"]}).OK().Has("session.secondFactor", true)
	})
}

func TestOneCodeSentToTwoNodesOpensOneSession(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		_, p := s.enrolled(t, ada)
		for route, code := range map[string]JSON{verifyTOTP: p.Next(), verifyBackup: {"code": p.BackupCodes[0]}} {
			browsers, before := []*apptest.Client{s.challenged(ada), s.challenged(ada).On(s.other)}, s.sessions()
			replies := apptest.Race(2, func(i int) *apptest.Reply { return browsers[i].Post(route, code) })
			equal(t, "accepted by "+route, len(replies[200]), 1)
			equal(t, "refused by "+route, len(replies[401]), 1)
			equal(t, "sessions", s.sessions(), before+1)
		}
	})
}

func TestWrongUsedAndLateCodesAreRefused(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		_, p := s.enrolled(t, ada)
		c, late := s.challenged(ada), p.Next()
		c.Post(verifyTOTP, JSON{"code": "12345"}).Refused(401, "INVALID_CODE")
		c.Post(verifyBackup, JSON{"code": "aaaaa-bbbbb"}).Refused(401, "INVALID_BACKUP_CODE")
		s.Clock.Advance(2 * time.Minute)
		c.Post(verifyTOTP, late).Refused(401, "INVALID_CODE")
		code := p.Next()
		c.Post(verifyTOTP, code).OK()
		s.challenged(ada).Post(verifyTOTP, code).Refused(401, "INVALID_CODE")

		slow := s.challenged(ada)
		s.Clock.Advance(time.Hour)
		slow.Post(verifyTOTP, p.Next()).Refused(401, "INVALID_TWO_FACTOR_COOKIE")

		status := 401
		for range 30 {
			if status = s.challenged(ada).Post(verifyTOTP, JSON{"code": "00000"}).Status; status != 401 {
				break
			}
		}
		equal(t, "the status after many misses, each with a new challenge", status, 429)
	})
}

func TestUnfinishedEnrolmentLocksNobodyOut(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		c := s.SignUp(ada)
		abandoned := c.BeginEnrolment()
		s.SignIn(ada).Session().Has("session.secondFactor", false)
		c.Post(verifyBackup, JSON{"code": abandoned.BackupCodes[0]}).Is(400)

		p := c.BeginEnrolment()
		c.Post(verifyTOTP, abandoned.Next()).Is(401)
		c.Post(verifyTOTP, p.Next()).OK()
		// A second key must not replace the one in force before its own first code.
		c.Post("/api/auth/two-factor/enable", JSON{"password": apptest.Password})
		s.challenged(ada).Post(verifyTOTP, p.Next()).OK()
	})
}

func TestTrustedDeviceIsForgottenWithTheFactor(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		_, p := s.enrolled(t, ada)
		c, code := s.challenged(ada), p.Next()
		code["trustDevice"] = true
		c.Post(verifyTOTP, code).OK()
		signInAgain := func() *apptest.Reply {
			c.Post("/api/auth/sign-out", nil).OK()
			return c.Post("/api/auth/sign-in/email", JSON{"email": ada, "password": apptest.Password}).OK()
		}
		signInAgain()
		c.Session().Has("session.secondFactor", true)

		c.Post("/api/auth/two-factor/disable", JSON{"password": apptest.Password}).OK()
		c.Enrol()
		signInAgain().Has("twoFactorRedirect", true)
	})
}

func TestAdminRemovesALostFactor(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		c, _ := s.enrolled(t, ada)
		id := c.Session().Text("user.id")
		s.Service().Delete("/api/v1/users/"+id+"/two-factor").OK().Has("twoFactorEnabled", false)
		s.SignIn(ada).Session().Has("session.secondFactor", false)
		c.Session().Has("session.secondFactor", false)
		s.Service().Get("/api/v1/audit?type=user.second_factor_removed").OK().Has("events.0.userId", id)
	})
}

func TestFactorMovesToANewSecret(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		_, moved := s.enrolled(t, ada)
		const newSecret = "another secret, of at least 32 characters"
		with := func(current, previous string) server {
			return server{Node: s.Another(func(env *config.Env) { env.Secret, env.PreviousSecret = current, previous })}
		}
		// A key that cannot be read is still required, and its backup codes still work.
		without := with(newSecret, "")
		without.challenged(ada).Post(verifyTOTP, moved.Next()).Is(401)
		without.challenged(ada).Post(verifyBackup, JSON{"code": moved.BackupCodes[0]}).OK()

		with(newSecret, apptest.Secret).RunSweep()
		without.challenged(ada).Post(verifyTOTP, moved.Next()).OK()
	})
}

func TestTenantRequiresASecondFactor(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		earlier := s.SignUp(ada)
		tenant := s.NewTenant("Acme", map[string]string{earlier.Session().Text("user.id"): "owner"})
		activate := JSON{"organizationId": tenant}
		earlier.Post("/api/auth/organization/set-active", activate).OK()
		s.Service().Do("PATCH", "/api/v1/tenants/"+tenant+"/config", JSON{"requireSecondFactor": true}).OK()

		c := s.Client()
		c.Post("/api/auth/sign-in/email", JSON{"email": ada, "password": apptest.Password}).OK().Has("secondFactorRequired", true)
		for _, c := range []*apptest.Client{earlier, c} {
			c.Get("/api/session/verify?organization="+tenant).Refused(403, "SECOND_FACTOR_REQUIRED")
			c.Post("/api/auth/organization/set-active", activate).Refused(403, "SECOND_FACTOR_REQUIRED")
			c.Post("/api/auth/organization/invite-member", JSON{"organizationId": tenant, "email": bob, "role": "admin"}).Is(403)
			c.Do("PATCH", "/api/v1/tenants/"+tenant+"/config", JSON{"requireSecondFactor": false}).Is(403)
		}
		c.Enrol()
		c.Get("/api/session/verify?organization=" + tenant).OK()
	})
}

func TestRemovingThePasswordVoidsASignInThatWaitsForItsCode(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		own, p := s.enrolled(t, ada)
		waiting, accounts := s.challenged(ada), "/api/v1/users/"+own.Session().Text("user.id")+"/accounts"
		s.Service().Delete(accounts + "/" + s.Service().Get(accounts).OK().Text("accounts.0.id")).Is(204)
		waiting.Post(verifyTOTP, p.Next()).Is(401)
	})
}

func TestEverySignInSaysWhenTheTenantRequiresASecondFactor(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		own := s.SignUp(ada)
		key := addPasskey(t, own)
		key.flags = present
		configure(s.Service(), createOrganization(own, "acme"), JSON{"requireSecondFactor": true}).OK()

		login := s.Client().Post("/api/v1/login", JSON{"email": ada, "password": apptest.Password}).OK()
		refresh := s.Client().Post("/api/v1/refresh", JSON{"refreshToken": login.Text("refreshToken")})
		for _, reply := range []*apptest.Reply{login, refresh, passwordSignIn(s.Node, ada, apptest.Password), key.signIn(s.Client())} {
			reply.OK().Has("secondFactorRequired", true)
		}
	})
}
