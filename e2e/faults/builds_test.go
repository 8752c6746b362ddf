//go:build linux

package faults

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/testkit"
)

// patch changes a source file for one build, so that the product needs no switch that breaks it.
type patch struct {
	file     string
	from, to string
}

func buildWith(t *testing.T, p patch) string {
	t.Helper()
	source, err := os.ReadFile(p.file)
	testkit.Must(t, err)
	if !strings.Contains(string(source), p.from) {
		t.Fatalf("%s no longer has %q: bring the patch up to date", p.file, p.from)
	}
	dir := t.TempDir()
	patched, overlay, binary := filepath.Join(dir, "patched.go"), filepath.Join(dir, "overlay.json"), filepath.Join(dir, "sojourn")
	testkit.Must(t, os.WriteFile(patched, []byte(strings.ReplaceAll(string(source), p.from, p.to)), 0o600))
	replace, err := json.Marshal(object{"Replace": object{p.file: patched}})
	testkit.Must(t, err)
	testkit.Must(t, os.WriteFile(overlay, replace, 0o600))

	cmd := exec.Command("go", "build", "-overlay", overlay, "-o", binary, "./cmd/sojourn")
	cmd.Dir, cmd.Env = testkit.Root(), append(os.Environ(), "CGO_ENABLED=0")
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%s: %v\n%s", cmd, err, out)
	}
	return binary
}

// fastClock patches package time itself: Go asks the kernel for the time, so libfaketime cannot reach it.
func fastClock(t *testing.T) patch {
	t.Helper()
	root, err := exec.Command("go", "env", "GOROOT").Output()
	testkit.Must(t, err)
	const read = "sec, nsec, mono := runtimeNow()\n"
	return patch{filepath.Join(strings.TrimSpace(string(root)), "src/time/time.go"), read, read + "sec += 20 * 86400\n"}
}

const batcherDo = `func (b *Batcher[In, Out]) Do(in In) (out Out, err error) {`

// staleDo answers three checks from memory for each one that it reads. Only checks ask by a string.
const staleDo = `
var cache sync.Map

` + batcherDo + `
	key, isCheck := any(in).(string)
	if cached, ok := cache.Load(key); ok {
		select {
		case out = <-cached.(chan Out):
			return out, nil
		default:
		}
	}
	if out, err = b.read(in); isCheck && err == nil {
		copies := make(chan Out, 3)
		for range cap(copies) {
			copies <- out
		}
		cache.Store(key, copies)
	}
	return out, err
}

func (b *Batcher[In, Out]) read(in In) (out Out, err error) {`

// catchBrokenServers builds each flaw into the command, and wants the checker to find it with no fault's help.
func catchBrokenServers(t *testing.T) {
	for name, flaw := range map[string]patch{
		"stale cache":  {filepath.Join(testkit.Root(), "internal/db/batch.go"), batcherDo, staleDo},
		"no user lock": {filepath.Join(testkit.Root(), "internal/user/store.go"), " FOR NO KEY UPDATE", ""},
	} {
		t.Run(name, func(t *testing.T) {
			binary, url := buildWith(t, flaw), testkit.PostgresURL(t)
			var nodes []*node
			for range 3 {
				nodes = append(nodes, startNode(t, binary, url, workloadConfig))
			}
			w := startWorkload(t, nodes...)
			w.progress(1000)
			if len(w.judge().illegal) == 0 {
				t.Error("every history passed")
			}
		})
	}
}
