package token_test

import (
	"net/http"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/testkit"
	"github.com/sojourn/sojourn/internal/token"
)

func TestMain(m *testing.M) { testkit.Main(m) }

const ada = "ada@example.com"

func check(n *apptest.Node, jwt string) *apptest.Reply {
	return n.Bearer(jwt).Get("/api/session/verify")
}

func TestARememberedSignatureDoesNotKeepATokenGood(t *testing.T) {
	apptest.Each(t, "realms: [{name: client}]", func(t *testing.T, n *apptest.Node) {
		id := n.NewUser(ada)
		used := func() string {
			jwt := n.Login(id).Text("accessToken")
			check(n, jwt).OK()
			check(n, jwt).OK()
			return jwt
		}

		jwt := used()
		n.Bearer(jwt).Get("/api/session/verify?realm=client").Is(http.StatusUnauthorized)
		check(n, jwt[:len(jwt)-4]+"AAAA").Is(http.StatusUnauthorized)
		n.Service().Delete("/api/v1/users/" + id + "/sessions").OK()
		check(n, jwt).Is(http.StatusUnauthorized).Has("reason", "MANUAL_REVOKE")

		jwt = used()
		n.Clock.Advance(15 * time.Minute)
		check(n, jwt).Refused(http.StatusUnauthorized, "ACCESS_TOKEN_EXPIRED")

		jwt = used()
		if _, err := n.Tokens.Rotate(t.Context(), audit.System, token.Rotation{Revoke: true}); err != nil {
			t.Fatal(err)
		}
		check(n, jwt).Is(http.StatusUnauthorized)
	})
}

func TestATokenIsRetiredWithItsSessionsSecret(t *testing.T) {
	const newSecret = "another-secret-0123456789abcdefghijklm"
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		id := n.NewUser(ada)
		browser := n.Browser(id)
		both := n.Another(func(env *config.Env) { env.Secret, env.PreviousSecret = newSecret, apptest.Secret })
		n.Clock.Advance(time.Hour) // The new secret's key signs by now, and the session is not yet due to move.
		ofOld, ofNew := browser.On(both).Get("/api/auth/token").OK().Text("token"), both.Login(id).Text("accessToken")

		after := n.Another(func(env *config.Env) { env.Secret = newSecret })
		check(after, ofNew).OK()
		if _, _, err := after.Tokens.Check(t.Context(), config.MainRealm, ofOld); !token.IsForeign(err) {
			t.Errorf("got %v: the token's key is still published, so offline verifiers accept it", err)
		}
	})
}
