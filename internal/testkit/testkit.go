// Package testkit gives tests the real parts that they run against: both
// databases, PgBouncer, Node, Chromium and the built command. A test whose
// part is not installed is skipped with a word on what to install.
//
// It imports nothing of the product, so every package's tests can use it.
package testkit

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"sync"
	"testing"
	"time"
)

// patience bounds every wait. It is generous, as it only ends a test that has already failed.
const patience = 2 * time.Minute

var exit struct {
	sync.Mutex
	cleanups []func()
}

// Main runs a package's tests, then removes what they shared: the PostgreSQL
// cluster and the built command. Call it from TestMain.
func Main(m *testing.M) {
	defer func() {
		for _, clean := range slices.Backward(exit.cleanups) {
			clean()
		}
	}()
	m.Run() // the test binary exits with its result
}

func atExit(clean func()) {
	exit.Lock()
	defer exit.Unlock()
	exit.cleanups = append(exit.cleanups, clean)
}

// Need returns the path of a program. If it is not installed, the test is
// skipped, or fails when SOJOURN_TEST_NO_SKIP is 1.
func Need(t testing.TB, program, installHint string) string {
	t.Helper()
	path := find(program)
	if path == "" {
		stop := t.Skipf
		if os.Getenv("SOJOURN_TEST_NO_SKIP") == "1" {
			stop = t.Fatalf
		}
		stop("this test needs %s: %s", program, installHint)
	}
	return path
}

// extraProgramDirs lists where .ci/run, Debian and macOS keep programs that are not on a user's PATH.
var extraProgramDirs = []string{
	filepath.Join(ciCacheDir(), "conda", "bin"),
	"/usr/sbin",
	"/usr/lib/postgresql/*/bin",
	"/opt/homebrew/opt/postgresql*/bin",
	"/usr/local/opt/postgresql*/bin",
	"/Applications/*Chrom*.app/Contents/MacOS",
}

// ciCacheDir returns the folder into which .ci/run installs programs.
func ciCacheDir() string {
	cache := os.Getenv("XDG_CACHE_HOME")
	if cache == "" {
		home, _ := os.UserHomeDir()
		cache = filepath.Join(home, ".cache")
	}
	return filepath.Join(cache, "sojourn-test")
}

func find(program string) string {
	if path, err := exec.LookPath(program); err == nil {
		return path
	}
	for _, dir := range extraProgramDirs {
		if paths, _ := filepath.Glob(filepath.Join(dir, program)); len(paths) > 0 {
			return paths[len(paths)-1]
		}
	}
	return ""
}

// Root returns the folder of the checkout.
func Root() string {
	_, file, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(file), "..", "..")
}

// FreePort returns a loopback port on which nothing listens.
func FreePort(t testing.TB) int {
	t.Helper()
	port, err := freePort()
	Must(t, err)
	return port
}

func freePort() (int, error) {
	l, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return 0, fmt.Errorf("find a free port: %w", err)
	}
	defer l.Close()
	return l.Addr().(*net.TCPAddr).Port, nil
}

// Must stops the test if err is not nil.
func Must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Eventually waits until a condition holds, and stops the test if it never does.
func Eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patience); !holds(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("waited %s for %s", patience, what)
		}
	}
}

// run runs a command to its end, and puts its output in the error.
func run(cmd *exec.Cmd) error {
	tie(cmd)
	if out, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("%s: %w\n%s", cmd, err, out)
	}
	return nil
}
