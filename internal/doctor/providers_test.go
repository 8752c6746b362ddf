package doctor_test

import (
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/doctor"
	"github.com/sojourn/sojourn/internal/signin/sso/ssotest"
)

func withStrategies(t *testing.T, strategies string) doctor.Subject {
	return local(apptest.Start(t, config.Env{YAML: "auth:\n  strategies:" + strategies}))
}

func TestEachProviderIsTried(t *testing.T) {
	for _, kind := range []string{config.OIDC, config.Google, config.Microsoft, config.Apple, config.GitHub} {
		t.Run(kind, func(t *testing.T) {
			provider := ssotest.StartLocal(t, kind)
			good := withStrategies(t, provider.Strategy())
			expect(t, good)

			wrong := strings.NewReplacer(ssotest.ClientSecret, "hunter2-wrong", "keyId: ", "keyId: X").Replace(provider.Strategy())
			expect(t, withStrategies(t, wrong), "problem providers: refuses the client's id or secret")

			provider.SetDown("/token", true)
			provider.SetDown("/login/oauth/access_token", true)
			expect(t, good, "problem providers: 503")
		})
	}
}

func TestProviderThatDescribesItselfWronglyIsNamed(t *testing.T) {
	provider := ssotest.StartLocal(t, config.OIDC)
	subject := withStrategies(t, provider.Strategy())
	for want, members := range map[string]ssotest.Claims{
		`discovery document says "https://other.example"`: {"issuer": "https://other.example"},
		"no URL as token_endpoint":                        {"token_endpoint": nil},
		"reading the provider's keys":                     {"jwks_uri": provider.URL + "/missing"},
	} {
		provider.Describe(members)
		expect(t, subject, "problem providers: "+want)
	}
}

func TestRealProvidersAreTried(t *testing.T) {
	providers := ssotest.New(t)
	subject := withStrategies(t, providers.Strategies())
	expect(t, subject, "problem providers: sign in with okta", "problem providers: sign in with social",
		"problem providers: sign in with stranger", "problem providers: sign in with corp")

	providers.Start(t, subject.Config.BaseURL, subject.Config.BaseURL)
	const expiring = "warning providers: corp: its newest signing certificate is valid until" // The test's lasts an hour.
	expect(t, withStrategies(t, providers.Strategies()), expiring)
	expect(t, withStrategies(t, strings.Replace(providers.Strategies(), "secret+1", "hunter2", 1)),
		"problem providers: okta: the token endpoint refuses", expiring)
}
