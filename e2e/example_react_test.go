package e2e

import (
	"encoding/json"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/testkit"
)

func TestReactExampleSignsInAndItsServerAgrees(t *testing.T) {
	chromium, modules, dir := testkit.Chromium(t), testkit.NodeModules(t), t.TempDir()
	copyExample(t, "examples/react", dir, "app.tsx", "server.mjs", "package.json", "tsconfig.json")
	usePackagesOfTests(t, "examples/react", dir, modules)
	if out, err := exec.Command(filepath.Join(modules, ".bin", "tsc"), "--project", dir).CombinedOutput(); err != nil {
		t.Errorf("tsc: %v\n%s", err, out)
	}

	port := strconv.Itoa(testkit.FreePort(t))
	sojourn := testkit.Serve(t, testkit.Options{YAML: strings.ReplaceAll(checkedIn(t, "examples/react/sojourn.yaml"), "3000", port)})
	app := exec.Command("node", filepath.Join(dir, "server.mjs"))
	app.Env = testkit.Env{"PORT": port, "SOJOURN_URL": sojourn.URL}.List()
	testkit.Start(t, app).WaitFor("is ready")
	testkit.Node(t, "react-example.mjs", testkit.Env{"APP_URL": "http://localhost:" + port, "CHROMIUM": chromium})
}

func npmPackages(t *testing.T, path string) map[string]string {
	var manifest struct{ Dependencies, DevDependencies map[string]string }
	if err := json.Unmarshal([]byte(checkedIn(t, path)), &manifest); err != nil {
		t.Fatal(err)
	}
	maps.Copy(manifest.Dependencies, manifest.DevDependencies)
	return manifest.Dependencies
}

// checkedIn returns the text of a file of the checkout.
func checkedIn(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(testkit.Root(), path))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}
