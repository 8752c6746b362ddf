package e2e

import (
	"fmt"
	"maps"
	"testing"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/testkit"
)

func TestOrganizationAndAdminRoutesAnswerAsBetterAuthDoes(t *testing.T) {
	with := func(env testkit.Env) testkit.Env {
		maps.Copy(env, testkit.Env{"ADMIN_EMAIL": "root@example.test", "ADMIN_PASSWORD": apptest.Password})
		return env
	}
	port := fmt.Sprint(testkit.FreePort(t))
	testkit.StartNode(t, "peer.mjs", with(testkit.Env{"PORT": port}))
	s := testkit.Serve(t, testkit.Options{Env: with(testkit.Env{})})
	t.Log(testkit.Node(t, "plugin-tour.mjs", with(testkit.Env{"BASE_URL": s.URL, "PEER_URL": "http://127.0.0.1:" + port})))
}
