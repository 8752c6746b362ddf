//go:build unix

package main

import (
	"bufio"
	"fmt"
	"io/fs"
	"net"
	"net/http"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"github.com/sojourn/sojourn/internal/testkit"
)

func TestServeNeedsNoFileAndNoVariable(t *testing.T) {
	// Port 0, as the default one may be somebody else's.
	cmd := exec.Command(testkit.Binary(t), "serve", "--listen", "127.0.0.1:0")
	cmd.Dir, cmd.Env = t.TempDir(), testkit.Env{}.List()
	server := testkit.Start(t, cmd)
	server.WaitFor("listening on")
	port := regexp.MustCompile(`listening on http://127.0.0.1:(\d+)`).FindStringSubmatch(server.Log())
	if port == nil || !strings.Contains(server.Log(), "http://localhost:"+port[1]+"/setup?token=") {
		t.Fatalf("no address, or no first-admin link on its port:\n%s", server.Log())
	}
	for _, path := range []string{"/healthz", "/readyz"} {
		res, err := http.Get("http://127.0.0.1:" + port[1] + path)
		if err != nil || res.Body.Close() != nil || res.StatusCode != http.StatusOK {
			t.Errorf("%s: %v, %v", path, res, err)
		}
	}

	var made []string
	err := filepath.WalkDir(filepath.Join(cmd.Dir, "sojourn-data"), func(_ string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		made = append(made, entry.Name())
		info, err := entry.Info()
		if err == nil && info.Mode().Perm()&0o077 != 0 {
			t.Errorf("%s has the mode %v", entry.Name(), info.Mode())
		}
		return err
	})
	if want := "sojourn-data secret sojourn.db sojourn.db-shm sojourn.db-wal"; err != nil || strings.Join(made, " ") != want {
		t.Errorf("made %v, %v; want %s", made, err, want)
	}
}

func TestSIGTERMLetsARequestFinish(t *testing.T) {
	server := testkit.Serve(t, testkit.Options{})
	conn, err := net.Dial("tcp", fmt.Sprint("127.0.0.1:", server.Port))
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close()
	replies := bufio.NewReader(conn)
	expect := func(status int) {
		t.Helper()
		res, err := http.ReadResponse(replies, nil)
		if err != nil || res.Body.Close() != nil || res.StatusCode != status {
			t.Fatalf("got %v, %v; want %d", res, err, status)
		}
	}

	const body = `{"email": "ada@example.com", "password": "correct horse", "name": "Ada"}`
	fmt.Fprintf(conn, "POST /api/auth/sign-up/email HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\n"+
		"Expect: 100-continue\r\nContent-Length: %d\r\n\r\n", len(body))
	expect(http.StatusContinue) // the handler is waiting for the body
	if err := syscall.Kill(server.PID(), syscall.SIGTERM); err != nil {
		t.Fatal(err)
	}
	server.WaitFor("shutting down")
	fmt.Fprint(conn, body)
	expect(http.StatusOK)
	server.WaitFor("stopped")
}
