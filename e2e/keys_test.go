package e2e

import (
	"testing"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/testkit"
)

func TestJoseVerifiesTokensThroughKeyRotations(t *testing.T) {
	testkit.Databases(t, func(t *testing.T, url string) {
		env := testkit.Env{"DATABASE_URL": url, "AUTH_SECRET": apptest.Secret, "SERVICE_KEY": apptest.ServiceKey, "SOJOURN": testkit.Binary(t)}
		env["BASE_URL"] = testkit.Serve(t, testkit.Options{Env: env}).URL
		if out := testkit.Node(t, "key-rotation.mjs", env); out != "ok ES256\nok RS256\nok EdDSA\n" {
			t.Errorf("not every algorithm was tried:\n%s", out)
		}
	})
}
