package testkit

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"testing"

	"github.com/rogpeppe/go-internal/lockedfile"
)

// Node runs a script of e2e/js to its end and returns its standard output.
// The test fails, showing all output, unless the script exits with 0.
func Node(t testing.TB, script string, env Env, args ...string) string {
	t.Helper()
	var stdout, stderr bytes.Buffer
	cmd := NodeCommand(t, script, env, args...)
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	if err := cmd.Run(); err != nil {
		t.Fatalf("%s: %v\n%s%s", script, err, &stdout, &stderr)
	}
	return stdout.String()
}

// StartNode runs a script of e2e/js until the test ends. It returns once the
// script has printed "ready" and a line end.
func StartNode(t testing.TB, script string, env Env, args ...string) *Process {
	t.Helper()
	p := Start(t, NodeCommand(t, script, env, args...))
	p.WaitFor("ready\n")
	return p
}

// NodeCommand returns the command for a script of e2e/js. It runs in a temporary folder.
func NodeCommand(t testing.TB, script string, env Env, args ...string) *exec.Cmd {
	t.Helper()
	NodeModules(t)
	cmd := exec.Command("node", append([]string{filepath.Join(scripts(), script)}, args...)...)
	cmd.Dir, cmd.Env = t.TempDir(), env.List()
	tie(cmd)
	return cmd
}

// Chromium returns the browser's path. Pass it as CHROMIUM to a script that uses browser.mjs.
func Chromium(t testing.TB) string {
	t.Helper()
	for _, name := range []string{"chromium-browser", "google-chrome", "Chromium", "Google Chrome"} {
		if path := find(name); path != "" {
			return path
		}
	}
	return Need(t, "chromium", "apt install chromium, or install Google Chrome")
}

// NodeModules installs the packages of e2e/js if need be, and returns their folder.
func NodeModules(t testing.TB) string {
	t.Helper()
	Need(t, "node", "install Node.js 20 or later")
	Need(t, "npm", "install Node.js 20 or later, with npm")
	for _, program := range []string{"c++", "make", "python3"} {
		Need(t, program, "it compiles better-sqlite3 (apt install g++ make python3, or xcode-select --install)")
	}
	modules, err := installPackages()
	Must(t, err)
	return modules
}

func scripts() string { return filepath.Join(Root(), "e2e", "js") }

// installPackages keeps one copy for each lock file and Node version in the
// user's cache, as compiling better-sqlite3 takes minutes, and links to it.
var installPackages = sync.OnceValues(func() (string, error) {
	lock, err := os.ReadFile(filepath.Join(scripts(), "package-lock.json"))
	if err != nil {
		return "", err
	}
	version, err := exec.Command("node", "--version").Output()
	if err != nil {
		return "", fmt.Errorf("node --version: %w", err)
	}
	cache, err := os.UserCacheDir()
	if err != nil {
		return "", err
	}
	key := sha256.Sum256(append(lock, version...))
	dir := filepath.Join(cache, "sojourn-test", fmt.Sprintf("npm-%x", key[:8]))
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return "", err
	}
	unlock, err := lockedfile.MutexAt(dir + ".lock").Lock()
	if err != nil {
		return "", err
	}
	defer unlock()
	if err := npmInstall(dir); err != nil {
		return "", err
	}

	link, modules := filepath.Join(scripts(), "node_modules"), filepath.Join(dir, "node_modules")
	if target, _ := os.Readlink(link); target == modules {
		return modules, nil
	}
	if err := os.RemoveAll(link); err != nil {
		return "", err
	}
	return modules, os.Symlink(modules, link)
})

func npmInstall(dir string) error {
	marker := filepath.Join(dir, "installed")
	if _, err := os.Stat(marker); err == nil {
		return nil
	}
	for _, name := range []string{"package.json", "package-lock.json", ".npmrc"} {
		content, err := os.ReadFile(filepath.Join(scripts(), name))
		if err != nil {
			return err
		}
		if err := os.WriteFile(filepath.Join(dir, name), content, 0o644); err != nil {
			return err
		}
	}
	cmd := exec.Command("npm", "ci")
	// From source, so that no binary comes from outside the lock file.
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "npm_config_build_from_source=true", "JOBS=max")
	if err := run(cmd); err != nil {
		return err
	}
	return os.WriteFile(marker, nil, 0o644)
}
