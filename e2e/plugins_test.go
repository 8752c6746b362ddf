package e2e

import (
	"fmt"
	"maps"
	"testing"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/testkit"
)

// compareWithBetterAuth runs a script that calls sojourn and a real Better Auth server, and fails where they differ.
func compareWithBetterAuth(t *testing.T, script, yaml string, peer testkit.Env) {
	withAdmin := func(env testkit.Env) testkit.Env {
		maps.Copy(env, testkit.Env{"ADMIN_EMAIL": "root@example.test", "ADMIN_PASSWORD": apptest.Password})
		return env
	}
	peer["PORT"] = fmt.Sprint(testkit.FreePort(t))
	testkit.StartNode(t, "peer.mjs", withAdmin(peer))
	s := testkit.Serve(t, testkit.Options{YAML: yaml, Env: withAdmin(testkit.Env{})})
	t.Log(testkit.Node(t, script, withAdmin(testkit.Env{"BASE_URL": s.URL, "PEER_URL": "http://127.0.0.1:" + peer["PORT"]})))
}

func TestOrganizationAndAdminRoutesAnswerAsBetterAuthDoes(t *testing.T) {
	compareWithBetterAuth(t, "plugin-tour.mjs", "", testkit.Env{})
}

func TestRefusalsHaveBetterAuthsStatusCodeAndMessage(t *testing.T) {
	const yaml = `
auth:
  strategies: [{type: emailAndPassword}, {type: emailOTP}, {type: anonymous}, {type: passkey}]
rateLimit: {enabled: false}
`
	compareWithBetterAuth(t, "refusals-tour.mjs", yaml, testkit.Env{"MORE": "1"})
}
