package verify_test

import (
	"maps"
	"net/http"
	"net/http/httptest"
	"testing"
	"time"

	"github.com/go-jose/go-jose/v4"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/verify"
)

func TestRuleAsksForARecentProofOrASecondFactor(t *testing.T) {
	n, offline, online := verifiers(t, verify.Config{})
	id := n.NewUser("ada@example.com")
	n.Clock.Advance(-10 * time.Minute)
	old := n.Login(id, apptest.JSON{"secondFactor": true}).Text("accessToken")
	n.Clock.Advance(10 * time.Minute)
	recent := n.Login(id).Text("accessToken")

	const stepUp = `Bearer error="insufficient_user_authentication"`
	for _, v := range []*verify.Verifier{offline, online} {
		for _, test := range []struct {
			token     string
			rule      verify.Rule
			challenge string
		}{
			{recent, verify.Rule{MaxAge: 5 * time.Minute}, ""},
			{old, verify.Rule{MaxAge: 5 * time.Minute}, stepUp + `, max_age="300"`},
			{old, verify.Rule{SecondFactor: true}, ""},
			{recent, verify.Rule{SecondFactor: true}, stepUp},
		} {
			w, r := httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, "/", nil)
			r.Header.Set("Authorization", "Bearer "+test.token)
			v.RequireRule(test.rule)(http.NotFoundHandler()).ServeHTTP(w, r)
			if got := w.Header().Get("WWW-Authenticate"); got != test.challenge || (w.Code == http.StatusNotFound) != (got == "") {
				t.Errorf("%+v: status %d and challenge %q, want %q", test.rule, w.Code, got, test.challenge)
			}
		}
	}
}

func TestClaimsHoldTheAppsOwnFields(t *testing.T) {
	i, v := setUp()
	claims, err := v.Verify(t.Context(), sign(i.publish(jose.EdDSA), map[string]any{"plan": "pro"}))
	if err != nil || !maps.Equal(claims.Fields, map[string]any{"plan": "pro"}) {
		t.Errorf("got %+v, %v", claims, err)
	}
}
