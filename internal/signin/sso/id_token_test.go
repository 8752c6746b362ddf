package sso_test

import (
	"strings"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/secret"
	"github.com/sojourn/sojourn/internal/signin/sso/ssotest"
)

const gmail = "ada@gmail.com"

func (f fixture) withToken(token string) JSON {
	return JSON{"provider": f.id, "idToken": JSON{"token": token}}
}

func (f fixture) idToken(p Person) JSON { return f.withToken(f.provider.Token(p.Claims)) }

const (
	social     = "/api/auth/sign-in/social"
	tokenLogin = "/api/v1/login/id-token"
)

func TestIDTokenOpensEitherKindOfSessionOnce(t *testing.T) {
	withLocal(t, config.Google, func(t *testing.T, f fixture) {
		c, other, body := f.Client(), f.Another(), f.idToken(verified("1", gmail))
		id := c.Post(social, body).OK().Has("redirect", false).Has("user.email", gmail).Text("user.id")
		c.Session().Has("session.authMethod", "google")
		for _, path := range []string{social, tokenLogin, "/api/client-auth/sign-in/social"} {
			contains(t, other.Client().Post(path, body).Refused(401, "INVALID_TOKEN").Body, "has been used")
		}
		f.Clock.Advance(59 * time.Minute)
		f.RunSweep()
		f.Client().Post(social, body).Refused(401, "INVALID_TOKEN")

		body = f.idToken(verified("1", gmail))
		body["platform"] = "android"
		nodes := []*apptest.Node{f.Node, other}
		replies := apptest.Race(6, func(i int) *apptest.Reply { return nodes[i%2].Client().Post(tokenLogin, body) })
		equal(t, "accepted and refused", [2]int{len(replies[200]), len(replies[401])}, [2]int{1, 5})
		replies[200][0].Has("user.id", id).Has("session.kind", "token").Has("session.platform", "android")
	})
}

func TestIDTokenMustBeNewGenuineAndForOneOfTheApps(t *testing.T) {
	withLocal(t, config.Google, func(t *testing.T, f fixture) {
		c, now := f.Client(), f.Clock.Now().Unix()
		for _, flaw := range []Claims{
			{"aud": "another-app"}, {"iss": "https://other.example"}, {"exp": now - 61}, {"iat": now - 3601}, {"sub": ""},
			{"events": Claims{"http://schemas.openid.net/event/backchannel-logout": Claims{}}},
		} {
			c.Post(social, f.idToken(verified("1", gmail, flaw))).Refused(401, "INVALID_TOKEN")
		}
		payload := strings.Split(f.provider.Token(verified("1", gmail).Claims), ".")[1]
		const unsigned = "eyJhbGciOiJub25lIn0." // {"alg":"none"}
		for _, token := range []string{f.provider.ForgedToken(verified("1", gmail).Claims), unsigned + payload + ".", "nonsense"} {
			c.Post(social, f.withToken(token)).Refused(401, "INVALID_TOKEN")
		}
		c.Post(social, f.withToken("")).Refused(400, "VALIDATION_ERROR")
		for _, claim := range []any{"other", nil, secret.Hash("mine")} {
			token := f.provider.Token(verified("1", gmail, Claims{"nonce": claim}).Claims)
			c.Post(social, JSON{"provider": f.id, "idToken": JSON{"token": token, "nonce": "mine"}}).Refused(401, "INVALID_TOKEN")
		}
		equal(t, "users", f.Count(`SELECT count(*) FROM users`), 0)

		f.NewUser(ada)
		c.Post(social, f.idToken(verified("2", ada))).Refused(401, "OAUTH_LINK_ERROR")
		c.Post(tokenLogin, f.idToken(verified("2", ada))).Refused(403, "ACCOUNT_NOT_LINKED")
		c.Post(social, f.idToken(verified("2", ""))).Refused(401, "USER_EMAIL_NOT_FOUND")

		c.Post(social, f.idToken(verified("1", gmail, Claims{"aud": "ios-client", "azp": "ios-client"}))).OK()
		c.Post(social, f.idToken(verified("1", gmail, Claims{"azp": "android-client"}))).OK()
	}, "appClientIds: [ios-client]")
}

func TestAppleIDTokenIsForTheBundleAndMayHoldTheHashOfTheNonce(t *testing.T) {
	withLocal(t, config.Apple, func(t *testing.T, f fixture) {
		for _, nonce := range []string{secret.Hash("mine"), "mine"} {
			token := f.provider.Token(verified("1", ada, Claims{"aud": "com.acme.app", "nonce": nonce}).Claims)
			f.Client().Post(tokenLogin, JSON{"provider": "apple", "idToken": JSON{
				"token": token, "nonce": "mine", "user": JSON{"name": JSON{"firstName": "Ada", "lastName": nil}, "email": "unsigned@example.com"},
			}}).OK().Has("user.name", "Ada").Has("user.email", ada)
		}
	}, "appClientIds: [com.acme.app]")
}

func TestMicrosoftIDTokenSignsInTheUserOfTheCodeFlow(t *testing.T) {
	withLocal(t, config.Microsoft, func(t *testing.T, f fixture) {
		person := entra(ssotest.AcmeTenant, "1", ada, nil)
		id := f.signIn(person).Text("user.id")
		person.Claims["aud"], person.Claims["sub"] = "phone-registration", "sub-for-the-phone"
		f.Client().Post(tokenLogin, f.idToken(person)).OK().Has("user.id", id)
	}, "appClientIds: [phone-registration]")
}

func TestOtherProvidersTakeIDTokensOnlyWithAppClientIDs(t *testing.T) {
	withLocal(t, config.OIDC, func(t *testing.T, f fixture) {
		f.Client().Post(social, f.idToken(verified("1", ada))).Refused(404, "ID_TOKEN_NOT_SUPPORTED")

		c, id := f.edited("id: oidc", "id: oidc, appClientIds: [app]").Client(), f.NewUser(ada)
		c.Post(social, f.idToken(verified("1", ada, Claims{"azp": "another"}))).Refused(401, "INVALID_TOKEN")
		// Only userinfo could say that this address is unverified.
		c.Post(social, f.idToken(Person{Claims: Claims{"sub": "1", "email": ada}})).Refused(401, "OAUTH_LINK_ERROR")
		c.Post(social, f.idToken(verified("1", ada, Claims{"aud": "app"}))).OK().Has("user.id", id)
	}, trustAcme)
}

func TestIDTokenDoesNotLeadAroundTheSecondFactor(t *testing.T) {
	withLocal(t, config.Google, func(t *testing.T, f fixture) {
		person, enrolling := verified("1", gmail), f.Client()
		enrolling.Post(social, f.idToken(person)).OK()
		phone := enrolling.Enrol()

		browser := f.Client()
		browser.Post(social, f.idToken(person)).OK().Has("twoFactorRedirect", true)
		f.Clock.Advance(time.Second) // The provider then issues another token.
		challenge := f.Client().Post(tokenLogin, f.idToken(person)).Refused(401, "SECOND_FACTOR_REQUIRED").Text("challenge")
		equal(t, "sessions before the codes", f.Count(`SELECT count(*) FROM sessions`), 1)

		browser.Post("/api/auth/two-factor/verify-totp", phone.Next()).OK()
		browser.Session().Has("session.secondFactor", true)
		f.Client().Post("/api/v1/login/two-factor", JSON{"challenge": challenge, "code": phone.Next()["code"]}).OK().Has("session.authMethod", "google")
	})
}
