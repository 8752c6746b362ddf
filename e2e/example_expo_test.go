package e2e

import (
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/signin/sso/ssotest"
	"github.com/sojourn/sojourn/internal/testkit"
)

func TestExpoExampleSignsInByPasswordProviderAndIDToken(t *testing.T) {
	installed, wanted := npmPackages(t, "e2e/js/package.json"), npmPackages(t, "examples/expo/package.json")
	for _, name := range []string{"better-auth", "@better-auth/expo"} {
		if installed[name] != wanted[name] {
			t.Errorf("the example wants %s %s, and the tests have %s", name, wanted[name], installed[name])
		}
	}
	testkit.Databases(t, func(t *testing.T, url string) {
		github, google := startGitHub(t), ssotest.StartLocal(t, config.Google)
		before, after, found := strings.Cut(checkedIn(t, "examples/expo/sojourn.yaml"), "type: github,")
		if !found {
			t.Fatal("the example has no GitHub entry to point at the local provider")
		}
		s := testkit.Serve(t, testkit.Options{
			YAML: before + "type: github, storeTokens: true, issuer: '" + github.URL + "'," + after + google.Strategy(),
			Env: testkit.Env{
				"DATABASE_URL": url, "AUTH_SECRET": apptest.Secret, "SERVICE_KEY": apptest.ServiceKey,
				"GITHUB_CLIENT_ID": ssotest.ClientID, "GITHUB_CLIENT_SECRET": ssotest.ClientSecret,
			},
		})
		apptest.Remote(t, s.URL).NewUser(socialEmail, apptest.JSON{"password": apptest.Password})
		testkit.Node(t, "expo-check.mjs", testkit.Env{"EXPO_PUBLIC_SOJOURN_URL": s.URL, "EMAIL": socialEmail, "ID_TOKEN": google.Token(socialClaims)})
	})
}
