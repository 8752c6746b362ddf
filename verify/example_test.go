package verify_test

import (
	"fmt"
	"log"
	"net/http"
	"net/http/httptest"

	"github.com/sojourn/sojourn/verify"
)

func ExampleVerifier_Require() {
	tokens, err := verify.New(verify.Config{BaseURL: "https://auth.example.com"})
	if err != nil {
		log.Fatal(err)
	}
	api := tokens.Require(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		fmt.Fprintln(w, "hello,", verify.FromContext(r.Context()).Email)
	}))

	reply := httptest.NewRecorder()
	api.ServeHTTP(reply, httptest.NewRequest(http.MethodGet, "/", nil))
	fmt.Print(reply.Code, " ", reply.Body)
	// Output: 401 {"code":"UNAUTHORIZED","message":"send an access token as Authorization: Bearer"}
}
