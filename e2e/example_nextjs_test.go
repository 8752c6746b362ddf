package e2e

import (
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/testkit"
)

func TestNextJSExampleInABrowser(t *testing.T) {
	chromium, modules, dir := testkit.Chromium(t), testkit.NodeModules(t), t.TempDir()
	copyExample(t, "examples/nextjs", dir, "app", "lib", "proxy.ts", "package.json", "tsconfig.json")
	usePackagesOfTests(t, "examples/nextjs", dir, modules)

	port := strconv.Itoa(testkit.FreePort(t))
	appURL := "http://localhost:" + port
	n := apptest.Start(t, config.Env{BaseURL: appURL, YAML: strings.ReplaceAll(checkedIn(t, "examples/nextjs/sojourn.yaml"), "3000", port)})
	var down atomic.Bool
	mux := http.NewServeMux()
	mux.HandleFunc("/control/days/{days}", func(_ http.ResponseWriter, r *http.Request) {
		days, _ := strconv.Atoi(r.PathValue("days"))
		n.Clock.Advance(time.Duration(days) * 24 * time.Hour)
	})
	mux.HandleFunc("/control/down/{is}", func(_ http.ResponseWriter, r *http.Request) { down.Store(r.PathValue("is") == "true") })
	mux.HandleFunc("/", func(w http.ResponseWriter, r *http.Request) {
		if down.Load() {
			w.WriteHeader(http.StatusServiceUnavailable)
			return
		}
		n.Handler.ServeHTTP(w, r)
	})
	sojourn := httptest.NewServer(mux)
	t.Cleanup(sojourn.Close)

	next := func(args ...string) *exec.Cmd {
		cmd := exec.Command("node", append([]string{filepath.Join(modules, "next", "dist", "bin", "next")}, args...)...)
		cmd.Dir, cmd.Env = dir, testkit.Env{"PORT": port, "SOJOURN_URL": sojourn.URL, "NEXT_TELEMETRY_DISABLED": "1"}.List()
		return cmd
	}
	// Turbopack does not follow a link to packages outside the project.
	if out, err := next("build", "--webpack").CombinedOutput(); err != nil {
		t.Fatalf("next build: %v\n%s", err, out)
	}
	testkit.Start(t, next("start")).WaitFor("Ready in")
	testkit.Node(t, "nextjs-example.mjs", testkit.Env{"BASE_URL": appURL, "CONTROL_URL": sojourn.URL, "CHROMIUM": chromium})
}

// copyExample copies files and folders of an example to dir.
func copyExample(t *testing.T, example, dir string, names ...string) {
	for _, name := range names {
		source, target := filepath.Join(testkit.Root(), example, name), filepath.Join(dir, name)
		var err error
		if filepath.Ext(name) == "" {
			err = os.CopyFS(target, os.DirFS(source))
		} else {
			err = os.WriteFile(target, []byte(checkedIn(t, example+"/"+name)), 0o600)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
}

// usePackagesOfTests stands in for npm install, which it may as the versions are the same.
func usePackagesOfTests(t *testing.T, example, dir, modules string) {
	installed := npmPackages(t, "e2e/js/package.json")
	for name, version := range npmPackages(t, example+"/package.json") {
		if installed[name] != version {
			t.Errorf("the example wants %s %s, and the tests have %q", name, version, installed[name])
		}
	}
	if err := os.Symlink(modules, filepath.Join(dir, "node_modules")); err != nil {
		t.Fatal(err)
	}
}
