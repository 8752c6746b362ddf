package sojourn_test

import (
	"maps"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/sojourn/sojourn"
)

func TestRuleAsksForProofAndSessionHasTheFields(t *testing.T) {
	auth, stop := start("auth: {userFields: {plan: {type: string, default: free}, seats: {type: number}}}")
	defer stop()
	ada := must(auth.EnsureUser(t.Context(), sojourn.NewUser{Email: "ada@example.com", Fields: map[string]any{"seats": 3}}))
	if _, err := auth.SetUserFields(t.Context(), ada.ID, map[string]any{"seats": "three"}); err == nil || !strings.Contains(err.Error(), "seats") {
		t.Errorf("a field of the wrong type: %v", err)
	}
	must(auth.SetUserFields(t.Context(), ada.ID, map[string]any{"plan": "pro"}))

	status := func(secondFactor bool, rule sojourn.Rule) int {
		w := httptest.NewRecorder()
		must(auth.SignIn(w, request("POST", "/"), sojourn.Login{UserID: ada.ID, SecondFactor: secondFactor}))
		r := request("GET", "/")
		for _, cookie := range w.Result().Cookies() {
			r.AddCookie(cookie)
		}
		return serve(auth.Require(rule)(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
			s := sojourn.FromContext(r.Context())
			if s.SecondFactor != secondFactor || !maps.Equal(s.User.Fields, map[string]any{"plan": "pro", "seats": 3.0}) {
				t.Errorf("the session is %+v", s)
			}
		})), r).Code
	}
	got := []int{
		status(false, sojourn.Rule{MaxAge: time.Hour}), status(false, sojourn.Rule{SecondFactor: true}),
		status(true, sojourn.Rule{SecondFactor: true}), status(true, sojourn.Rule{MaxAge: -time.Second}),
	}
	if want := []int{200, 401, 200, 401}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
