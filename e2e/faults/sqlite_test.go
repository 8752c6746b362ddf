//go:build linux

package faults

import (
	"errors"
	"math/rand/v2"
	"net/http"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/sojourn/sojourn/internal/testkit"
)

func TestSQLiteLosesNothingToKill9(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "sojourn.db")
	n := startNode(t, testkit.Binary(t), path, workloadConfig)
	w := startWorkload(t, n)
	random := rand.New(rand.NewPCG(*seed, 0))
	for range byForm(5, 50) {
		w.progress(20 + random.IntN(byForm(100, 300)))
		w.suffer("node killed", func() {
			n.Kill()
			n.start()
		})
	}
	w.progress(20)
	w.judge().demand(t)
	checkIntegrity(t, path)
}

func TestSQLiteLosesNothingToAFullDisk(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	fill := fillDisk
	if err := unix.Mount("tmpfs", dir, "tmpfs", 0, "size=64m"); err != nil {
		t.Logf("cannot mount a small disk (%v): limiting the size of the node's files instead", err)
		fill = limitFileSize
	} else {
		t.Cleanup(func() { testkit.Must(t, unix.Unmount(dir, unix.MNT_DETACH)) })
	}
	path := filepath.Join(dir, "sojourn.db")
	n := startNode(t, testkit.Binary(t), path, workloadConfig)
	userID, bystander := n.signIn("bystander@example.test", "cookie")
	w := startWorkload(t, n)
	for pass := range byForm(2, 10) {
		w.progress(100)
		w.suffer("disk full", func() {
			free := fill(n, dir)
			testkit.Eventually(t, "a write to be refused", func() bool {
				r := n.send("PATCH /api/v1/users/"+userID, bearer(serviceKey), object{"active": true})
				if r.status != http.StatusOK && !r.isOutage() {
					t.Fatalf("a write to a full disk: %s", r)
				}
				return r.isOutage()
			})
			n.accepts(bystander)
			if pass%2 == 1 {
				w.suffer("node killed", func() {
					n.Kill()
					n.start()
				})
				n.accepts(bystander)
			}
			free()
		})
	}
	w.progress(100)
	w.judge().demand(t)
	checkIntegrity(t, path)
}

func fillDisk(n *node, dir string) (free func()) {
	filler, err := os.Create(filepath.Join(dir, "filler"))
	testkit.Must(n.t, err)
	defer filler.Close()
	for chunk := make([]byte, 1<<20); err == nil; {
		_, err = filler.Write(chunk)
	}
	if !errors.Is(err, syscall.ENOSPC) {
		n.t.Fatal(err)
	}
	return func() { testkit.Must(n.t, os.Remove(filler.Name())) }
}

// limitFileSize needs no privilege. Writes fail past the first 256 KiB of any file, until the node is restarted or freed.
func limitFileSize(n *node, _ string) (free func()) {
	var before unix.Rlimit
	testkit.Must(n.t, unix.Prlimit(n.PID(), unix.RLIMIT_FSIZE, nil, &before))
	testkit.Must(n.t, unix.Prlimit(n.PID(), unix.RLIMIT_FSIZE, &unix.Rlimit{Cur: 256 << 10, Max: before.Max}, nil))
	return func() { testkit.Must(n.t, unix.Prlimit(n.PID(), unix.RLIMIT_FSIZE, &before, nil)) }
}

func checkIntegrity(t *testing.T, path string) {
	t.Helper()
	var result string
	testkit.Must(t, testkit.OpenSQL(t, path).QueryRow(`PRAGMA integrity_check`).Scan(&result))
	if result != "ok" {
		t.Errorf("the database is damaged: %s", result)
	}
}
