package sso_test

import (
	"strings"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/signin/sso/ssotest"
)

const (
	storeTokens    = "storeTokens: true"
	getAccessToken = "/api/auth/get-access-token"
	refreshToken   = "/api/auth/refresh-token"
)

// signedInAccount signs a person in, and returns their browser with the body that names their account.
func (f fixture) signedInAccount(p Person) (*apptest.Client, JSON) {
	c, reply := f.try(p)
	ledTo(f.t, reply, done)
	return c, JSON{"accountId": c.Get(listAccounts).OK().Text("0.id")}
}

func TestTokensAreNotKeptByDefault(t *testing.T) {
	withLocal(t, config.Google, func(t *testing.T, f fixture) {
		f.edited("type: google,", "type: google, "+storeTokens+",").signIn(verified("1", gmail))
		c, account := f.signedInAccount(verified("1", gmail))
		c.Post(getAccessToken, account).Refused(400, "PROVIDER_NOT_SUPPORTED")
		equal(t, "rows with tokens", f.Count(`SELECT count(sealed_tokens) FROM sso_accounts`), 0)
	})
}

func TestStoredTokensAreEncryptedAndRefreshedWhenDue(t *testing.T) {
	for kind, person := range map[string]Person{
		config.Google: verified("1", gmail, Claims{"name": "Ada"}), config.Microsoft: entra(ssotest.AcmeTenant, "1", gmail, true),
	} {
		t.Run(kind, func(t *testing.T) {
			withLocal(t, kind, func(t *testing.T, f fixture) {
				c, account := f.signedInAccount(person)
				first := c.Post(getAccessToken, account).OK()
				contains(t, first.Text("accessToken"), "access-")
				equal(t, "in the clear", f.Count(`SELECT count(*) FROM sso_accounts WHERE sealed_tokens LIKE $1`, "%"+first.Text("accessToken")+"%"), 0)
				f.Browser(f.NewUser(ada)).Post(getAccessToken, account).Refused(400, "ACCOUNT_NOT_FOUND")

				f.Clock.Advance(time.Hour - 6*time.Second)
				c.Post(getAccessToken, account).OK().Has("accessToken", first.Text("accessToken"))
				f.Clock.Advance(2 * time.Second)
				second := c.Post(getAccessToken, account).OK()
				equal(t, "the same token", second.Text("accessToken") == first.Text("accessToken"), false)
				third := c.Post(refreshToken, account).OK().Has("providerId", kind)
				contains(t, third.Text("scope"), "openid,email")
				contains(t, third.Text("refreshToken"), "refresh-")

				// A session that is no longer fresh must not be able to trade these for a new one.
				for _, reply := range []*apptest.Reply{first, second, third} {
					contains(t, f.Client().Post(social, f.withToken(reply.Text("idToken"))).Refused(401, "INVALID_TOKEN").Body, "has been used")
				}
				c.Get("/api/auth/account-info?accountId="+account["accountId"].(string)).OK().
					Has("user.email", gmail).Has("user.emailVerified", true).Has("account.providerId", kind).Has("data.sub", person.Claims["sub"])
				equal(t, "a token in the log", strings.Contains(f.Logged(), "access-") || strings.Contains(f.Logged(), "refresh-"), false)

				f.provider.SetDown("/token", true)
				c.Post(refreshToken, account).Refused(502, "PROVIDER_UNAVAILABLE")
				f.provider.SetDown("/token", false)
				f.provider.RevokeRefreshTokens()
				c.Post(refreshToken, account).Refused(400, "FAILED_TO_REFRESH_ACCESS_TOKEN")
				f.Clock.Advance(time.Hour)
				c.Post(getAccessToken, account).Refused(400, "FAILED_TO_GET_ACCESS_TOKEN")
			}, storeTokens)
		})
	}
}

func TestGitHubTokenDoesNotExpireAndSurvivesARotationOfTheSecret(t *testing.T) {
	withLocal(t, config.GitHub, func(t *testing.T, f fixture) {
		c, account := f.signedInAccount(gitHubUser(7, Claims{"email": ada, "primary": true, "verified": true}))
		id := c.Session().Text("user.id")
		token := c.Post(getAccessToken, account).OK().Has("accessTokenExpiresAt", nil).Has("scopes", "[read:user user:email]").Text("accessToken")
		c.Post(refreshToken, account).Refused(400, "REFRESH_TOKEN_NOT_FOUND")
		c.Get("/api/auth/account-info?accountId="+account["accountId"].(string)).OK().Has("data.login", "octocat").Has("account.accountId", "7")

		newSecret := strings.Repeat("n", 32)
		rotated := f.Another(func(env *config.Env) { env.Secret, env.PreviousSecret = newSecret, apptest.Secret })
		rotated.Browser(id).Post(getAccessToken, account).OK().Has("accessToken", token)
		replaced := f.Another(func(env *config.Env) { env.Secret = newSecret })
		replaced.Browser(id).Post(getAccessToken, account).Refused(400, "ACCESS_TOKEN_NOT_FOUND")
	}, storeTokens)
}
