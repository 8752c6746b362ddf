package token_test

import (
	"net/http"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/audit"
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
