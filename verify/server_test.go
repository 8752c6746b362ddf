package verify_test

import (
	"errors"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/go-jose/go-jose/v4"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/token"
	"github.com/sojourn/sojourn/verify"
)

// verifiers starts a real server, and returns an offline and an introspecting Verifier of it.
func verifiers(t *testing.T, cfg verify.Config) (n *apptest.Node, offline, online *verify.Verifier) {
	n = apptest.Start(t, config.Env{BaseURL: baseURL, YAML: "realms: [{name: client, basePath: /api/client-auth, cookiePrefix: client_auth}]"})
	cfg.BaseURL, cfg.InternalURL = baseURL, n.URL
	offline = must(verify.New(cfg))
	cfg.IntrospectionKey = apptest.IntrospectionKey
	return n, offline, must(verify.New(cfg))
}

func TestOnlyIntrospectionSeesARevocation(t *testing.T) {
	n, offline, online := verifiers(t, verify.Config{})
	ada := n.NewUser("ada@example.com")
	acme := n.NewTenant("Acme", map[string]string{ada: "member"})
	n.Service().Do(http.MethodPatch, "/api/v1/tenants/"+acme+"/config", apptest.JSON{"modules": []string{"crm"}}).OK()
	login := n.Login(ada)
	for _, v := range []*verify.Verifier{offline, online} {
		c := must(v.Verify(t.Context(), login.Text("accessToken")))
		got := append([]string{c.UserID, c.SessionID, c.Email, c.OrganizationID}, slices.Concat(c.Roles, c.Modules)...)
		if want := []string{ada, login.Text("session.id"), "ada@example.com", acme, "user", "crm"}; !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	n.Service().Delete("/api/v1/users/" + ada + "/sessions").OK()
	expect(t, offline, login.Text("accessToken"), nil)
	expect(t, online, login.Text("accessToken"), verify.ErrInvalid)
}

func TestTheServersTokensPassThroughEveryRotation(t *testing.T) {
	n, offline, _ := verifiers(t, verify.Config{})
	ada := n.NewUser("ada@example.com")
	var tokens []string
	for _, algorithm := range []string{"EdDSA", "ES256", "RS256"} {
		n.Clock.Advance(time.Second)
		must(n.Tokens.Rotate(t.Context(), audit.System, token.Rotation{Algorithm: algorithm}))
		tokens = append(tokens, n.Login(ada).Text("accessToken"))
		if _, err := jose.ParseSignedCompact(tokens[len(tokens)-1], []jose.SignatureAlgorithm{jose.SignatureAlgorithm(algorithm)}); err != nil {
			t.Fatal(err)
		}
		for _, token := range tokens {
			expect(t, offline, token, nil)
		}
	}
}

func TestAVerifierAcceptsOneRealm(t *testing.T) {
	n, offline, online := verifiers(t, verify.Config{Realm: "client", RealmPath: "/api/client-auth"})
	staff := n.Login(n.NewUser("ada@example.com")).Text("accessToken")
	client := n.Login(n.NewUser("ada@example.com", apptest.JSON{"realm": "client"})).Text("accessToken")
	for _, v := range []*verify.Verifier{offline, online} {
		expect(t, v, client, nil)
		expect(t, v, staff, verify.ErrInvalid)
	}
}

func TestAnonymousUsersPassOnlyIfAllowed(t *testing.T) {
	for allowed, want := range map[bool]error{true: nil, false: verify.ErrInvalid} {
		n, offline, online := verifiers(t, verify.Config{AllowAnonymous: allowed})
		guest := n.NewUser("guest@example.com")
		n.Exec(`UPDATE users SET is_anonymous = TRUE`)
		for _, v := range []*verify.Verifier{offline, online} {
			expect(t, v, n.Login(guest).Text("accessToken"), want)
		}
	}
}

func TestAWrongIntrospectionKeyIsNotTheClientsFault(t *testing.T) {
	n, _, _ := verifiers(t, verify.Config{})
	v := must(verify.New(verify.Config{BaseURL: baseURL, InternalURL: n.URL, IntrospectionKey: "wrong"}))
	_, err := v.Verify(t.Context(), n.Login(n.NewUser("ada@example.com")).Text("accessToken"))
	if err == nil || errors.Is(err, verify.ErrInvalid) || !strings.Contains(err.Error(), "INTROSPECTION_KEY") {
		t.Errorf("got %v, want an error that names the key", err)
	}
}
