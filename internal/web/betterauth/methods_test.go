package betterauth_test

import (
	"fmt"
	"maps"
	"regexp"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/signin/sso/ssotest"
)

// shape prints what must not depend on the method: a session but for its ids and
// method, the audit event of its opening, and the cookies but for the token.
func shape(s server, id string, reply *apptest.Reply) string {
	var record JSON
	s.Record(id).Decode(&record)
	record["secondFactor"] = record["secondFactor"] == (record["authMethod"] == "passkey") // The test's passkey verifies its user.
	for _, own := range []string{"id", "userId", "authMethod", "risk", "refreshTokens"} {
		record[own] = record[own] != nil
	}
	cookies := strings.Join(reply.Header.Values("Set-Cookie"), "\n")
	events := s.Service().Get("/api/v1/audit?type=session.created&sessionId=" + id).OK()
	return fmt.Sprint(record, events.Value("events.#"), events.Text("events.0.actorType"), reply.Header.Get("Set-Auth-Token") != "",
		regexp.MustCompile(`(session_token|known_browser)=[^;]+`).ReplaceAllString(cookies, "$1"))
}

func TestEveryMethodOpensTheSameSession(t *testing.T) {
	withProviders(t, func(t *testing.T, s server, _ ssotest.Providers) {
		key := addPasskey(t, s.Browser(s.NewUser(bob)))
		s.NewUser(ada, JSON{"password": apptest.Password})
		credentials := JSON{"email": ada, "password": apptest.Password}

		inBrowser := map[string]func(*apptest.Client) *apptest.Reply{
			"emailAndPassword": func(c *apptest.Client) *apptest.Reply { return c.Post("/api/auth/sign-in/email", credentials) },
			"emailOTP":         func(c *apptest.Client) *apptest.Reply { return c.Post(byCode, s.code(t, "sign-in", ada)) },
			"passkey":          key.signIn,
			"anonymous":        func(c *apptest.Client) *apptest.Reply { return c.Post(asGuest, nil) },
			"oidc":             func(c *apptest.Client) *apptest.Reply { return viaOIDC(t, c, "okta", "ada@acme.example") },
			"saml":             func(c *apptest.Client) *apptest.Reply { return viaSAML(t, c, "ada@corp.example", "") },
		}
		cookieShapes := map[string]string{}
		for method, signIn := range inBrowser {
			c := s.Browser(s.NewUser("before-" + strings.ToLower(method) + "@example.com"))
			before, reply := c.Copy(), signIn(c)
			before.Ended("REPLACED")
			cookieShapes[method] = shape(s, c.Session().Has("session.authMethod", method).Text("session.id"), reply)
		}

		login := func(path string, body JSON) *apptest.Reply {
			device := JSON{"platform": "ios", "deviceId": "phone"}
			maps.Copy(device, body)
			return s.Client().Post("/api/v1/login"+path, device).OK()
		}
		inApp := map[string]func() *apptest.Reply{
			"emailAndPassword": func() *apptest.Reply { return login("", credentials) },
			"emailOTP": func() *apptest.Reply {
				login("/email-otp/send", JSON{"email": ada})
				return login("/email-otp", JSON{"email": ada, "otp": s.mailed(t, ada)})
			},
			"passkey": func() *apptest.Reply {
				return login("/passkey", JSON{"response": key.get(login("/passkey/options", nil))})
			},
			"anonymous": func() *apptest.Reply { return login("/anonymous", nil) },
			"oidc":      func() *apptest.Reply { return login("/sso/exchange", handOver(t, s, "okta", "ada@acme.example")) },
			"saml":      func() *apptest.Reply { return login("/sso/exchange", handOver(t, s, "corp", "ada@corp.example")) },
		}
		tokenShapes := map[string]string{}
		for method, signIn := range inApp {
			reply := signIn().Has("session.authMethod", method).Has("expiresIn", 900)
			tokenShapes[method] = shape(s, reply.Text("session.id"), reply)
			s.Client().Post("/api/v1/refresh", JSON{"refreshToken": reply.Text("refreshToken")}).OK()
		}

		for method := range inBrowser {
			equal(t, method+" in a browser", cookieShapes[method], cookieShapes["emailAndPassword"])
			equal(t, method+" in an app", tokenShapes[method], tokenShapes["emailAndPassword"])
		}
		equal(t, "both cookies", strings.Contains(cookieShapes["saml"], "Max-Age=604800") && strings.Contains(cookieShapes["saml"], "sojourn_authed=true"), true)
	})
}

func TestMethodThatIsOffSaysHowToTurnItOn(t *testing.T) {
	apptest.Each(t, "auth: {strategies: [{type: oidc, id: okta, issuer: 'https://id.example', clientId: x}]}", func(t *testing.T, n *apptest.Node) {
		c, body := n.Browser(n.NewUser(ada)), JSON{"email": ada, "otp": "1", "type": "sign-in", "password": newPassword, "newPassword": newPassword}
		for method, routes := range map[string][]string{
			"emailAndPassword": {"POST /api/auth/request-password-reset", "POST /api/auth/reset-password", "POST /api/v1/signup"},
			"emailOTP":         {"POST " + sendCode, "POST " + byCode, "POST /api/auth/email-otp/verify-email", "POST /api/v1/login/email-otp"},
			"passkey":          {"GET " + registerOptions, "POST " + register, "GET " + signInOptions, "POST " + byPasskey, "POST /api/v1/login/passkey"},
			"anonymous":        {"POST " + asGuest, "POST /api/v1/login/anonymous"},
		} {
			for _, route := range routes {
				verb, path, _ := strings.Cut(route, " ")
				message := c.Do(verb, path, body).Refused(400, "METHOD_DISABLED").Text("message")
				equal(t, route+": "+message, strings.Contains(message, "add {type: "+method+"} to auth.strategies"), true)
			}
		}
		message := c.Post(bySSO, JSON{"providerId": "corp"}).Refused(404, "PROVIDER_NOT_FOUND").Text("hint")
		equal(t, message, strings.Contains(message, "auth.strategies"), true)
	})
}

func TestMethodIsHeldToItsPlatformsBeforeItsProofIsUsedUp(t *testing.T) {
	each(t, `
auth:
  strategies:
    - {type: emailOTP, platforms: [ios]}
    - {type: passkey, platforms: [web]}
    - {type: anonymous, platforms: [android]}`, func(t *testing.T, s server) {
		const refusal = "METHOD_NOT_ALLOWED_ON_PLATFORM"
		c, code := s.Client(), s.code(t, "sign-in", ada)
		c.Post(asGuest, nil).Refused(403, refusal)
		c.Post("/api/v1/login/passkey", JSON{"platform": "ios"}).Refused(403, refusal)
		c.Post(byCode, code).Refused(403, refusal)
		c.Post("/api/v1/login/email-otp", code).Refused(403, refusal)
		equal(t, "users", s.Count(`SELECT count(*) FROM users`), 0)
		code["platform"] = "ios"
		c.Post("/api/v1/login/email-otp", code).OK()
	})
}

func TestClosedSignUpMakesNoUserByAnyMethod(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		c := s.closed().Client()
		c.Post(byCode, s.code(t, "sign-in", ada)).Refused(403, "SIGN_UP_DISABLED")
		c.Post(asGuest, nil).Refused(403, "SIGN_UP_DISABLED")
		c.Post("/api/v1/signup", JSON{"email": ada, "password": apptest.Password}).Refused(403, "SIGN_UP_DISABLED")
		equal(t, "users", s.Count(`SELECT count(*) FROM users`), 0)
		s.NewUser(ada)
		c.Post(byCode, s.code(t, "sign-in", ada)).OK()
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
