package betterauth_test

import (
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
)

func TestAccessTokenCannotBeTradedForAnother(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		app := s.Bearer(s.Browser(s.NewUser(ada)).Get("/api/auth/token").OK().Text("token"))
		app.Session()
		refusal := app.Get("/api/auth/token").Refused(401, "UNAUTHORIZED")
		equal(t, "explained", strings.Contains(refusal.Body, "cannot be traded"), true)
	})
}

func TestGetSessionSendsAJWTOnlyIfConfiguredAndNeverForAJWT(t *testing.T) {
	n := apptest.Start(t, config.Env{YAML: "auth: {jwtHeader: true}"})
	ada := n.Browser(n.NewUser("ada@example.com"))
	jwt := ada.Session().Header.Get("Set-Auth-Jwt")
	if again := n.Bearer(jwt).Session().Has("user.email", "ada@example.com").Header.Get("Set-Auth-Jwt"); again != "" {
		t.Error("a JWT was traded for another")
	}
	off := n.Another(func(env *config.Env) { env.YAML = "" })
	if ada.On(off).Session().Header.Get("Set-Auth-Jwt") != "" {
		t.Error("the header is sent by default")
	}
}
