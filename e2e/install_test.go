package e2e

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/testkit"
)

const module = "github.com/sojourn/sojourn"

// shell runs a script in a folder, and returns what it printed.
func shell(t *testing.T, dir, script string, env ...string) string {
	t.Helper()
	cmd := exec.Command(testkit.Need(t, "sh", "run the tests on Linux or macOS"), "-ec", script)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), env...)
	output, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", script, err, output)
	}
	return string(output)
}

// walkThrough starts a binary with no set-up, and runs the README's own commands against it.
func walkThrough(t *testing.T, binary, version string) {
	t.Helper()
	testkit.Need(t, "curl", "install curl")
	dir, port := t.TempDir(), testkit.FreePort(t)
	if got := shell(t, dir, `"$BINARY" version`, "BINARY="+binary); got != "sojourn "+version+"\n" {
		t.Errorf("the version is %q, want %s", got, version)
	}
	serve := exec.Command(binary, "serve")
	serve.Dir, serve.Env = dir, testkit.Env{"PORT": strconv.Itoa(port)}.List()
	testkit.Start(t, serve).WaitForPort(port)

	readme, err := os.ReadFile(filepath.Join(testkit.Root(), "README.md"))
	if err != nil {
		t.Fatal(err)
	}
	commands := regexp.MustCompile("(?s)# Sign up.*?\n```").FindString(string(readme))
	commands = strings.ReplaceAll(strings.TrimSuffix(commands, "```"), "localhost:8080", fmt.Sprint("localhost:", port))
	output := shell(t, dir, `curl() { command curl --noproxy localhost "$@"; echo; }`+"\n"+commands)

	replies := strings.Split(strings.TrimSpace(output), "\n")
	wants := []string{`"token":`, `"kind":"cookie"`, `"refreshToken":`, `"platform":"ios"`, `{"status":true}`, `{"success":true}`, `"reason":"USER_LOGOUT"`}
	if len(replies) != len(wants) {
		t.Fatalf("%d replies, want %d:\n%s", len(replies), len(wants), output)
	}
	for i, want := range wants {
		if !strings.Contains(replies[i], want) {
			t.Errorf("reply %d lacks %s: %s", i+1, want, replies[i])
		}
	}
}

func TestReleaseArchiveRunsTheReadme(t *testing.T) {
	dist, name := t.TempDir(), "sojourn_v0.9.0_"+runtime.GOOS+"_"+runtime.GOARCH
	shell(t, testkit.Root(), "scripts/release.sh v0.9.0 "+runtime.GOOS+"/"+runtime.GOARCH, "DIST="+dist)
	shell(t, dist, "tar -xzf "+name+".tar.gz && grep -q "+name+" SHA256SUMS")
	walkThrough(t, filepath.Join(dist, name, "sojourn"), "v0.9.0")
}

// The module comes from a git repository of the working tree, and what it depends on from this machine's module cache.
func TestGoInstallRunsTheReadme(t *testing.T) {
	testkit.Need(t, "git", "install git")
	dir := t.TempDir()
	shell(t, dir, `
		git init -q --bare origin
		git() { command git --git-dir=origin --work-tree="$ROOT" -c user.name=test -c user.email=test@example.com -c commit.gpgsign=false -c tag.gpgsign=false "$@"; }
		git add -A && git commit -qm Release && git tag v0.9.0
		go -C "$ROOT" mod download
		export GOPROXY="file://$(go env GOMODCACHE)/cache/download" GOMODCACHE="$PWD/modules" GOBIN="$PWD/bin"
		export GIT_CONFIG_COUNT=1 GIT_CONFIG_KEY_0="url.file://$PWD/origin.insteadOf" GIT_CONFIG_VALUE_0="https://$MODULE"
		go install -modcacherw -trimpath "$MODULE/cmd/sojourn@v0.9.0"`,
		"ROOT="+testkit.Root(), "MODULE="+module, "GOPRIVATE="+module, "GOSUMDB=off", "CGO_ENABLED=0")
	walkThrough(t, filepath.Join(dir, "bin", "sojourn"), "v0.9.0")
}
