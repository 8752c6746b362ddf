package e2e

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/testkit"
)

// prismaFile returns the bytes of an SQLite database as Prisma leaves one.
func prismaFile(t *testing.T) []byte {
	path := filepath.Join(t.TempDir(), "dev.db")
	pool := testkit.OpenSQL(t, path)
	if _, err := pool.Exec(`CREATE TABLE _prisma_migrations (id TEXT); CREATE TABLE "User" (email TEXT)`); err != nil {
		t.Fatal(err)
	}
	content, _ := os.ReadFile(path)
	return content
}

func TestNextJSFolderKeepsItsPrismaDatabase(t *testing.T) {
	original := prismaFile(t)
	server := testkit.Serve(t, testkit.Options{Files: map[string]string{
		"dev.db":     string(original),
		".env":       `DATABASE_URL="file:./dev.db"`,
		".env.local": `SOJOURN_DATABASE_URL=sojourn-data/sojourn.db`,
	}})
	server.WaitFor(filepath.Join("sojourn-data", "sojourn.db"))
	server.Stop()

	for _, name := range []string{".env.local", "sojourn-data"} {
		if err := os.RemoveAll(filepath.Join(server.Dir, name)); err != nil {
			t.Fatal(err)
		}
	}
	for _, cmd := range []*exec.Cmd{server.Command("doctor"), server.Command("users", "list"), server.Command("serve")} {
		out, err := cmd.CombinedOutput()
		for _, want := range []string{"dev.db", "another application's tables", "SOJOURN_DATABASE_URL", "shared=true"} {
			if err == nil || !strings.Contains(string(out), want) {
				t.Errorf("%s: %v, with no %q in:\n%s", cmd.Args[1], err, want, out)
			}
		}
	}
	files, _ := filepath.Glob(filepath.Join(server.Dir, "dev.db*"))
	if content, _ := os.ReadFile(files[0]); len(files) != 1 || !bytes.Equal(content, original) {
		t.Errorf("the app's database has changed: %q", files)
	}

	server.Env["SOJOURN_DATABASE_URL"] = "file:./dev.db?shared=true"
	server.Start()
	server.WaitFor("beside another application's")
}

func TestRefusedStartDoesNotUpgradeTheDatabase(t *testing.T) {
	original, err := os.ReadFile("format/testdata/0001/sqlite.db")
	if err != nil {
		t.Fatal(err)
	}
	running := testkit.Serve(t, testkit.Options{Files: map[string]string{
		"old.db":    string(original),
		"idp.xml":   "not XML",
		"saml.yaml": "auth: {strategies: [{type: saml, id: corp, metadata: ./idp.xml}]}",
	}})
	taken := strconv.Itoa(running.Port)
	for _, refusal := range []struct{ variable, value, want string }{
		{"PORT", taken, "choose another address"},
		{"METRICS_LISTEN", taken, "METRICS_LISTEN"},
		{"SMTP_URL", "http://mail.example", "SMTP_URL"},
		{"SOJOURN_CONFIG", "saml.yaml", "metadata"},
	} {
		running.Env = testkit.Env{"DATABASE_URL": "old.db", "PORT": "0"}
		running.Env[refusal.variable] = refusal.value
		if out, err := running.Command("serve").CombinedOutput(); err == nil || !strings.Contains(string(out), refusal.want) {
			t.Errorf("%s: %v, with no %q in:\n%s", refusal.variable, err, refusal.want, out)
		}
		if content, _ := os.ReadFile(filepath.Join(running.Dir, "old.db")); !bytes.Equal(content, original) {
			t.Fatalf("%s: the database has changed", refusal.variable)
		}
	}
}
