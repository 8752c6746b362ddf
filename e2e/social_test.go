package e2e

import (
	"testing"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/signin/sso/ssotest"
	"github.com/sojourn/sojourn/internal/testkit"
)

const socialEmail = "ada@gmail.com"

var socialClaims = ssotest.Claims{"sub": "1", "email": socialEmail, "email_verified": true}

func startGitHub(t *testing.T) *ssotest.Local {
	github := ssotest.StartLocal(t, config.GitHub)
	github.SignInAs(ssotest.Person{
		Claims: ssotest.Claims{"id": 1, "login": "ada"}, Emails: []ssotest.Claims{{"email": socialEmail, "primary": true, "verified": true}},
	})
	return github
}

func TestPagesSignInWithAppleAndLinkGitHubInChromium(t *testing.T) {
	apple := ssotest.StartLocal(t, config.Apple)
	apple.SignInAs(ssotest.Person{Claims: socialClaims, Answer: ssotest.Claims{"user": `{"name":{"firstName":"Ada","lastName":"Lovelace"}}`}})
	s := testkit.Serve(t, testkit.Options{YAML: "auth:\n  strategies:\n    - type: emailAndPassword" + apple.Strategy() + startGitHub(t).Strategy()})
	testkit.Node(t, "social-check.mjs", testkit.Env{"BASE_URL": s.URL, "CHROMIUM": testkit.Chromium(t)})
}
