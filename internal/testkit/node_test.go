package testkit

import (
	"net/http"
	"strconv"
	"testing"
)

func TestNodeScriptsFindTheirPackages(t *testing.T) {
	port := strconv.Itoa(FreePort(t))
	StartNode(t, "peer.mjs", Env{"PORT": port, "PLUGINS": "0"})
	res, err := http.Get("http://127.0.0.1:" + port + "/api/auth/get-session")
	Must(t, err)
	defer res.Body.Close()
	if res.StatusCode != http.StatusOK {
		t.Errorf("Better Auth answered %s", res.Status)
	}
}
