package config

import (
	"os"
	"strings"
	"testing"
)

func TestSojournsOwnDatabaseVariableWinsOverTheApps(t *testing.T) {
	t.Chdir(t.TempDir())
	t.Setenv("DATABASE_URL", "mysql://app:hunter2@localhost/app")
	if err := os.WriteFile(".env", []byte("SOJOURN_DATABASE_URL=file:auth.db?shared=true"), 0o600); err != nil {
		t.Fatal(err)
	}
	env, err := ReadEnv()
	if err != nil {
		t.Fatal(err)
	}
	if c, err := Load(env); err != nil || c.DatabaseURL != "auth.db" || !c.SharedDatabase {
		t.Errorf("got %+v, %v", c, err)
	}
}

func TestSQLiteFileWithAnEncodedNameIsStillFound(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("my%20app.db", nil, 0o600); err != nil {
		t.Fatal(err)
	}
	if c, err := Load(Env{DatabaseURL: "file:my%20app.db"}); err != nil || c.DatabaseURL != "my%20app.db" {
		t.Errorf("got %+v, %v", c, err)
	}
}

func TestUnusableDatabaseURLsSayWhatToDo(t *testing.T) {
	for url, want := range map[string]string{
		"prisma+postgres://accelerate.example/?api_key=hunter2": "direct postgres:// URL",
		"mysql://app:hunter2@localhost/app":                     "SOJOURN_DATABASE_URL",
		"file:":                                                 "names no SQLite file",
		"file:?connection_limit=1":                              "names no SQLite file",
		"file::memory:?cache=shared":                            "the path of an SQLite file",
		"file:app.db?shared=please":                             "true or false",
	} {
		if _, err := Load(Env{DatabaseURL: url}); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("%s: got %v, want %q", url, err, want)
		}
	}
}
