package api_test

import (
	"encoding/base64"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/value"
)

type JSON = apptest.JSON

const (
	ada      = "ada@example.com"
	day      = 24 * time.Hour
	retryKey = "0123456789abcdef"
)

func in(n *apptest.Node, d time.Duration) value.Time { return value.TimeOf(n.Clock.Now().Add(d)) }

func refresh(n *apptest.Node, tokens *apptest.Reply) *apptest.Reply { return retry(n, tokens, "") }

func retry(n *apptest.Node, tokens *apptest.Reply, key string) *apptest.Reply {
	return n.Client().With("Idempotency-Key", key).Post("/api/v1/refresh", JSON{"refreshToken": tokens.Text("refreshToken")})
}

func logout(n *apptest.Node, tokens *apptest.Reply) *apptest.Reply {
	return n.Client().Post("/api/v1/logout", JSON{"refreshToken": tokens.Text("refreshToken")})
}

func introspect(n *apptest.Node, jwt string) *apptest.Reply {
	return n.Bearer(apptest.IntrospectionKey).With("Content-Type", "application/x-www-form-urlencoded").Post("/api/v1/introspect", "token="+jwt).OK()
}

func claims(n *apptest.Node, tokens *apptest.Reply) *apptest.Reply {
	return introspect(n, tokens.Text("accessToken")).Has("active", true)
}

func patchConfig(c *apptest.Client, tenantID string, patch any) *apptest.Reply {
	return c.Do(http.MethodPatch, "/api/v1/tenants/"+tenantID+"/config", patch)
}

func patchUser(n *apptest.Node, userID string, patch JSON) *apptest.Reply {
	return n.Service().Do(http.MethodPatch, "/api/v1/users/"+userID, patch)
}

// wantEnded checks every credential that a token session had.
func wantEnded(t *testing.T, n *apptest.Node, tokens *apptest.Reply, reason string) {
	t.Helper()
	refresh(n, tokens).Is(401).Has("reason", reason)
	n.Bearer(tokens.Text("accessToken")).Get("/api/auth/list-sessions").Refused(401, "UNAUTHORIZED").Has("reason", reason)
	introspect(n, tokens.Text("accessToken")).Has("", JSON{"active": false})
	record := n.Record(tokens.Text("session.id")).Has("revokeReason", reason)
	if strings.Contains(record.Body, `"revokedAt":null`) {
		t.Errorf("a token is live under an ended session: %s", record.Body)
	}
}

func TestLoginAndRefreshGiveTokensOfTheCurrentState(t *testing.T) {
	apptest.Each(t, "auth: {roles: [{name: accountant}]}", func(t *testing.T, n *apptest.Node) {
		id := n.NewUser(ada, JSON{"password": apptest.Password})
		tenant := n.NewTenant("Acme", map[string]string{id: "member"})
		patchConfig(n.Service(), tenant, JSON{"modules": []string{"crm"}}).OK()

		first := n.Client().Post("/api/v1/login", JSON{"email": ada, "password": apptest.Password, "platform": "ios", "deviceId": "phone"}).OK().
			Has("tokenType", "Bearer").Has("expiresIn", 900).Has("user.id", id).Has("session.kind", "token").Has("session.deviceId", "phone").
			Has("session.authMethod", "emailAndPassword").Has("session.tenantId", tenant).Has("session.expiresAt", in(n, 90*day))
		if token, err := uuid.Parse(first.Text("refreshToken")); err != nil || token.Version() != 4 || len(first.Cookies) > 0 {
			t.Errorf("refresh token %v, %v; cookies %v", token, err, first.Cookies)
		}
		claims(n, first).Has("iss", n.URL).Has("aud", n.URL).Has("sub", id).Has("sid", first.Text("session.id")).Has("email", ada).
			Has("role", "user").Has("org_id", tenant).Has("modules", []string{"crm"}).Has("exp", n.Clock.Now().Unix()+900).Lacks("act")

		patchUser(n, id, JSON{"role": "accountant"}).OK()
		patchConfig(n.Service(), tenant, JSON{"modules": []string{"crm", "hr"}}).OK()
		n.Clock.Advance(15 * time.Minute)
		n.Bearer(first.Text("accessToken")).Get("/api/auth/list-sessions").Refused(401, "ACCESS_TOKEN_EXPIRED")
		second := refresh(n, first).OK().Has("session.id", first.Text("session.id")).
			Has("session.expiresAt", first.Text("session.expiresAt")).Has("session.lastActiveAt", in(n, 0))
		claims(n, second).Has("role", "accountant").Has("modules", []string{"crm", "hr"})
		n.Record(first.Text("session.id")).Has("refreshTokens.#", 2).Has("refreshTokens.0.revokeReason", "TOKEN_ROTATION").
			Has("refreshTokens.1.revokedAt", nil).Has("refreshTokens.1.expiresAt", in(n, 7*day))

		logout(n, second).Is(204)
		logout(n, second).Is(204)
		wantEnded(t, n, second, "USER_LOGOUT")
	})
}

func TestRacingRefreshesHaveOneWinner(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		nodes, tokens := []*apptest.Node{n, n.Another()}, n.Login(n.NewUser(ada))
		replies := apptest.Race(20, func(i int) *apptest.Reply { return refresh(nodes[i%2], tokens) })
		if len(replies[200]) != 1 || len(replies[401]) != 19 {
			t.Fatalf("replies by status: %v", replies)
		}
		for _, loser := range replies[401] {
			loser.Refused(401, "REFRESH_TOKEN_REVOKED")
		}
		refresh(n, replies[200][0]).OK()
		n.Record(tokens.Text("session.id")).Has("refreshTokens.#", 3)
	})
}

func TestLostReplyIsRepeatedForTheSameKeyAlone(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		nodes, tokens := []*apptest.Node{n, n.Another()}, n.Login(n.NewUser(ada))
		replies := apptest.Race(6, func(i int) *apptest.Reply { return retry(nodes[i%2], tokens, retryKey) })
		if len(replies[200]) != 6 {
			t.Fatalf("replies by status: %v", replies)
		}
		retry(n, tokens, "another key, as long").Refused(401, "REFRESH_TOKEN_REVOKED")

		n.Clock.Advance(10 * time.Minute)
		repeat := retry(nodes[1], tokens, retryKey).OK().Has("expiresIn", 900)
		for _, lost := range replies[200] {
			lost.Has("refreshToken", repeat.Text("refreshToken"))
		}
		n.Record(tokens.Text("session.id")).Has("refreshTokens.#", 2)

		latest := refresh(n, repeat).OK() // the successor is used, so the reply was not lost
		retry(n, tokens, retryKey).Refused(401, "REFRESH_TOKEN_REVOKED")
		wantEnded(t, n, latest, "TOKEN_REUSE")
	})
}

func TestReplayIsRefusedAndAfterTheGraceEndsThatSessionAlone(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		id := n.NewUser(ada)
		first, other := n.Login(id), n.Login(id)
		latest := first
		for range 5 { // at one instant: only the chain gives their order
			latest = refresh(n, latest).OK()
		}
		n.Clock.Advance(30 * time.Second)
		refresh(n, first).Refused(401, "REFRESH_TOKEN_REVOKED").Has("reason", "TOKEN_ROTATION")
		claims(n, latest)

		n.Clock.Advance(time.Millisecond)
		refresh(n, first).Refused(401, "REFRESH_TOKEN_REVOKED").Has("reason", "TOKEN_REUSE")
		wantEnded(t, n, latest, "TOKEN_REUSE")
		refresh(n, other).OK()
	})
}

func TestRefreshRacingAnEndLeavesNoLiveToken(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		other, id := n.Another(), n.NewUser(ada)
		for round := range 20 {
			patchUser(n, id, JSON{"active": true}).OK()
			tokens, reason := n.Login(id), []string{"USER_LOGOUT", "ACCOUNT_DEACTIVATED"}[round%2]
			var refreshed *apptest.Reply
			apptest.Race(2, func(i int) *apptest.Reply {
				switch {
				case i == 0:
					refreshed = refresh(other, tokens)
					return refreshed
				case reason == "USER_LOGOUT":
					return logout(n, tokens)
				}
				return patchUser(n, id, JSON{"active": false})
			})
			if refreshed.Status == http.StatusOK {
				tokens = refreshed
			}
			wantEnded(t, n, tokens, reason)
		}
	})
}

func TestTokenSessionEndsAtTheFirstOfItsLimits(t *testing.T) {
	for name, test := range map[string]struct {
		yaml, platform, reason string
		refreshes              int // a day apart, less a millisecond
		thenLasts              time.Duration
	}{
		"web":           {"", "web", "EXPIRED", 1, time.Millisecond},
		"mobile":        {"session: {hardExpiry: {mobile: 3d}}", "desktop", "EXPIRED", 2, day + 2*time.Millisecond},
		"refresh token": {"", "ios", "EXPIRED", 9, 7 * day},
		"idle":          {"session: {idleTimeout: 1d}", "ios", "IDLE_TIMEOUT", 3, day},
	} {
		t.Run(name, func(t *testing.T) {
			apptest.Each(t, test.yaml, func(t *testing.T, n *apptest.Node) {
				tokens := n.Login(n.NewUser(ada), JSON{"platform": test.platform})
				for range test.refreshes {
					n.Clock.Advance(day - time.Millisecond)
					tokens = refresh(n, tokens).OK()
				}
				if test.thenLasts < time.Second { // an access token never outlives its session
					tokens.Has("expiresIn", 1)
				}
				n.Clock.Advance(test.thenLasts - time.Millisecond)
				n.Record(tokens.Text("session.id")).Has("isRevoked", false)
				n.Clock.Advance(time.Millisecond)
				refresh(n, tokens).Refused(401, "REFRESH_TOKEN_EXPIRED")
				wantEnded(t, n, tokens, test.reason)
			})
		})
	}
}

func TestOneSessionADeviceComesBeforeTheLimit(t *testing.T) {
	apptest.Each(t, "session: {maxConcurrentSessions: 3, onSessionLimit: reject}", func(t *testing.T, n *apptest.Node) {
		id, phone := n.NewUser(ada), JSON{"platform": "android", "deviceId": "phone"}
		web := JSON{"platform": "web", "deviceId": "phone"}
		first, tab := n.Login(id, phone), n.Login(id, web).Has("session.deviceId", nil)
		n.Login(id, web)
		shared := n.Login(n.NewUser("bob@example.com"), phone)

		n.Login(id, phone)
		wantEnded(t, n, first, "TOKEN_ROTATION_FAILURE")
		refresh(n, tab).OK()
		refresh(n, shared).OK()
	})
}

func TestOneKindOfCredentialDoesNotPassForAnother(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		tokens := n.Login(n.NewUser(ada))
		parts := strings.Split(tokens.Text("accessToken"), ".")
		unsigned := base64.RawURLEncoding.EncodeToString([]byte(`{"alg":"none"}`)) + "." + parts[1] + "."
		for _, credential := range []string{
			tokens.Text("refreshToken"), n.Secrets.Current().Sign(tokens.Text("refreshToken")), unsigned, parts[0] + ".e30." + parts[2], "a.b.c",
		} {
			n.Bearer(credential).Get("/api/auth/list-sessions").Refused(401, "UNAUTHORIZED")
			introspect(n, credential).Has("active", false)
		}
		n.Client().Post("/api/v1/refresh", JSON{"refreshToken": tokens.Text("session.id")}).Refused(401, "INVALID_REFRESH_TOKEN")

		body := JSON{"token": tokens.Text("accessToken")}
		n.Service().Post("/api/v1/introspect", body).OK().Has("active", true)
		n.Client().Post("/api/v1/introspect", body).Refused(401, "UNAUTHORIZED")
		n.Bearer(tokens.Text("accessToken")).Post("/api/v1/introspect", body).Refused(401, "UNAUTHORIZED")
		n.Client().Post("/api/v1/refresh", JSON{"refreshToken": strings.ToUpper(tokens.Text("refreshToken"))}).OK()
	})
}
