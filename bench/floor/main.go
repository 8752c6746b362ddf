// Command floor answers every request with a fixed reply. No server built on net/http can do less.
package main

import (
	"log"
	"net/http"
	"os"
)

func main() {
	reply := []byte(`{"ok":true}`)
	log.Fatal(http.ListenAndServe(os.Args[1], http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "application/json")
		_, _ = w.Write(reply)
	})))
}
