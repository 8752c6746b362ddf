// Command verifier is a service that does nothing but check tokens with Watch. The
// benchmark runs it as a process of its own, to see how much memory that takes.
//
//	verifier ADDRESS BASE_URL INTERNAL_URL KEY
package main

import (
	"log"
	"net/http"
	"os"

	"github.com/sojourn/sojourn/verify"
)

func main() {
	v, err := verify.New(verify.Config{BaseURL: os.Args[2], InternalURL: os.Args[3], IntrospectionKey: os.Args[4], Watch: true})
	if err != nil {
		log.Fatal(err)
	}
	log.Fatal(http.ListenAndServe(os.Args[1], v.Require(http.HandlerFunc(func(http.ResponseWriter, *http.Request) {}))))
}
