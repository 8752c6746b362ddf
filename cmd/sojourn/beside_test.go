package main

import (
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/sojourn/sojourn/internal/app"
	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/testkit"
)

// run runs the binary with a node's database and secret, and returns what it printed.
func run(t *testing.T, n *apptest.Node, args ...string) string {
	t.Helper()
	return runWith(t, app.DatabaseURL(n.Config), args...)
}

func runWith(t *testing.T, databaseURL string, args ...string) string {
	t.Helper()
	cmd := exec.Command(testkit.Binary(t), args...)
	cmd.Dir, cmd.Env = t.TempDir(), testkit.Env{"DATABASE_URL": databaseURL, "AUTH_SECRET": apptest.Secret}.List()
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("sojourn %v: %v\n%s", args, err, out)
	}
	return string(out)
}

// keepWriting has each writer open sessions without a pause until stop is called.
func keepWriting(t *testing.T, n *apptest.Node, writers int) (stop func() int64) {
	var (
		running, started sync.WaitGroup
		stopped          atomic.Bool
		opened           atomic.Int64
	)
	for i := range writers {
		body := apptest.JSON{"userId": n.NewUser(fmt.Sprintf("writer%d@example.com", i)), "kind": "cookie"}
		write := func() {
			if reply := n.Service().Post("/api/v1/sessions", body); reply.Status != http.StatusCreated {
				t.Errorf("a writer got %d: %s", reply.Status, reply.Body)
				stopped.Store(true)
			}
			opened.Add(1)
		}
		started.Add(1)
		running.Go(func() {
			write()
			started.Done()
			for !stopped.Load() {
				write()
			}
		})
	}
	started.Wait()
	stop = func() int64 {
		stopped.Store(true)
		running.Wait()
		return opened.Load()
	}
	t.Cleanup(func() { stop() })
	return stop
}

func TestCommandsBeside64WritersNeverFindSQLiteLocked(t *testing.T) {
	testkit.Binary(t)
	n := apptest.Start(t, config.Env{})
	stop := keepWriting(t, n, 64)
	run(t, n, "users", "create", "ada@example.com", "--no-password")
	run(t, n, "users", "deactivate", "ada@example.com")
	run(t, n, "sessions", "revoke", "--user", "writer0@example.com")
	run(t, n, "keys", "rotate")
	run(t, n, "sessions")
	opened := stop()
	if stored := n.Count(`SELECT (SELECT count(*) FROM sessions) + (SELECT count(*) FROM ended_sessions)`); int64(stored) != opened {
		t.Errorf("%d sessions were acknowledged, and %d stored", opened, stored)
	}
	n.Service().Get("/api/v1/users?search=ada").OK().Has("users.0.active", false)
}

func TestABackupTakenUnderLoadRestoresEverySession(t *testing.T) {
	testkit.Binary(t)
	n := apptest.Start(t, config.Env{})
	browser := n.SignUp("ada@example.com")
	phone := n.Login(browser.Session().Text("user.id"))
	file, restored := filepath.Join(t.TempDir(), "back up?.db"), filepath.Join(t.TempDir(), "new", "sojourn.db")
	if runtime.GOOS == "windows" {
		file = strings.ReplaceAll(file, "?", "#")
	}
	stop := keepWriting(t, n, 8)
	run(t, n, "backup", file)
	stop()
	n.NewUser("later@example.com")
	if info, err := os.Stat(file); err != nil || runtime.GOOS != "windows" && info.Mode().Perm() != 0o600 {
		t.Fatalf("the backup is not for its owner alone: %v, %v", info, err)
	}

	runWith(t, restored, "restore", file)
	second := n.Another(func(env *config.Env) { env.DatabaseURL = restored })
	browser.On(second).Session().Has("user.email", "ada@example.com")
	second.Bearer(phone.Text("accessToken")).Get("/api/auth/list-sessions").OK()
	second.Client().Post("/api/v1/refresh", apptest.JSON{"refreshToken": phone.Text("refreshToken")}).OK()
	second.SignIn("ada@example.com")
	second.Service().Get("/api/v1/users?search=later").OK().Has("users.#", 0)
	// A transaction is in the copy whole or not at all.
	if ends, events := second.Count(`SELECT count(*) FROM ended_sessions`), second.Count(`SELECT count(*) FROM audit_events WHERE type = 'session.ended'`); ends != events {
		t.Errorf("%d sessions ended, with %d audit events", ends, events)
	}
}
