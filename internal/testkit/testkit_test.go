package testkit

import (
	"strings"
	"testing"
)

func TestMain(m *testing.M) { Main(m) }

func TestEachPostgresDatabaseIsEmpty(t *testing.T) {
	for range 2 {
		Must(t, execute(PostgresURL(t), "CREATE TABLE notes (body text)"))
	}
}

func TestClusterKeepsItsRowsThroughStopAndCrash(t *testing.T) {
	pg := StartPostgres(t)
	Must(t, execute(pg.URL, "CREATE TABLE notes AS SELECT 'kept' AS body"))
	for _, end := range []func(){pg.Stop, pg.Crash} {
		end()
		if execute(pg.URL, "SELECT 1") == nil {
			t.Fatal("the cluster still answers")
		}
		pg.Start()
		var body string
		if Must(t, OpenSQL(t, pg.URL).QueryRow("SELECT body FROM notes").Scan(&body)); body != "kept" {
			t.Errorf("the row holds %q", body)
		}
	}
}

func TestPgBouncerLeadsToTheSameDatabase(t *testing.T) {
	url := PostgresURL(t)
	Must(t, execute(url, "CREATE TABLE notes (body text)"))
	Must(t, execute(StartPgBouncer(t, url), "SELECT body FROM notes"))
}

func TestChildrenDoNotInheritSettings(t *testing.T) {
	t.Setenv("DATABASE_URL", "precious.db")
	if list := strings.Join(Env{"PORT": "1"}.List(), " "); strings.Contains(list, "precious") || !strings.Contains(list, "PORT=1") {
		t.Errorf("variables are %s", list)
	}
}
