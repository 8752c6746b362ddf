package db

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/testkit"
)

var quiet = slog.New(slog.DiscardHandler)

func mustOpen(t *testing.T, url string) *DB {
	t.Helper()
	return mustOpenAt(t, url, releasedMigrations())
}

// mustOpenAt opens a database as a release with these migrations would. It allows a shared SQLite file.
func mustOpenAt(t *testing.T, url string, migrations []migration) *DB {
	t.Helper()
	d, err := open(t.Context(), Options{URL: url, Shared: true, Log: quiet}, migrations)
	testkit.Must(t, err)
	t.Cleanup(func() { _ = d.Close() })
	return d
}

// withMigration returns the migrations of a future release.
func withMigration(sql string) []migration {
	return append(slices.Clone(releasedMigrations()), migration{{"future.sql", sql}})
}

func expectRefusal(t *testing.T, url string, parts ...string) {
	t.Helper()
	_, err := tryOpen(t, url)
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) || strings.Contains(err.Error(), "try again") {
			t.Errorf("got %v, want %q", err, part)
		}
	}
}

func runAsOtherApp(t *testing.T, url, statements string) {
	t.Helper()
	pool := testkit.OpenSQL(t, url)
	_, err := pool.Exec(statements)
	testkit.Must(t, err)
	testkit.Must(t, pool.Close())
}

// fingerprint changes with any table or index of PostgreSQL's, and with any byte in an SQLite file's folder.
func fingerprint(t *testing.T, url string) (print string) {
	if IsPostgres(url) {
		return testkit.Exec(t, url, `SELECT string_agg(relname || relnatts, ' ' ORDER BY relname) FROM pg_class WHERE relnamespace = 'public'::regnamespace`)
	}
	files, err := filepath.Glob(filepath.Join(filepath.Dir(url), "*"))
	testkit.Must(t, err)
	for _, file := range files {
		if strings.HasSuffix(file, "-shm") { // every reader writes to the log's index
			print += filepath.Base(file) + " "
			continue
		}
		content, err := os.ReadFile(file)
		testkit.Must(t, err)
		print += fmt.Sprintf("%s:%x ", filepath.Base(file), sha256.Sum256(content))
	}
	return print
}

func expectHarmlessRefusal(t *testing.T, url string, parts ...string) {
	t.Helper()
	before := fingerprint(t, url)
	expectRefusal(t, url, parts...)
	if after := fingerprint(t, url); after != before {
		t.Errorf("the database changed from\n%s\nto\n%s", before, after)
	}
}

const prismaTables = `CREATE TABLE _prisma_migrations (id TEXT); CREATE TABLE "Post" (title TEXT); INSERT INTO "Post" VALUES ('Hello')`

func TestAnotherApplicationsSQLiteFileIsLeftUntouched(t *testing.T) {
	for _, journal := range []string{"DELETE", "WAL"} {
		path := filepath.Join(t.TempDir(), "dev.db")
		runAsOtherApp(t, path, `PRAGMA journal_mode = `+journal+`; `+prismaTables)
		expectHarmlessRefusal(t, path, path, "_prisma_migrations, post", "SOJOURN_DATABASE_URL", "?shared=true")
	}

	// Here the app is running, and its tables are still in the write-ahead log.
	path := filepath.Join(t.TempDir(), "dev.db")
	_, err := testkit.OpenSQL(t, path).Exec(`PRAGMA journal_mode = WAL; ` + prismaTables)
	testkit.Must(t, err)
	expectHarmlessRefusal(t, path, "another application's tables")
}

func TestSQLiteFileThatHoldsSojournsTablesOpensWhateverElseItHolds(t *testing.T) {
	path := filepath.Join(t.TempDir(), "dev.db")
	runAsOtherApp(t, path, prismaTables)
	addTenant(t, mustOpenAt(t, path, releasedMigrations()[:1]))
	d, err := tryOpen(t, path)
	testkit.Must(t, err)
	expectTenant(t, d)
}

func TestTableOfTheSameNameStopsTheStart(t *testing.T) {
	testkit.Databases(t, func(t *testing.T, url string) {
		// SQLite's names are the same in any case.
		runAsOtherApp(t, url, `CREATE TABLE Sessions (id TEXT)`)
		expectHarmlessRefusal(t, url, "a table named sessions that is not sojourn's", "SOJOURN_DATABASE_URL")
		runAsOtherApp(t, url, `ALTER TABLE sessions RENAME TO visits; CREATE INDEX users_by_role ON visits (id)`)
		expectHarmlessRefusal(t, url, "an index named users_by_role")
	})
}

func TestFailedUpgradeLeavesThePreviousReleaseWorking(t *testing.T) {
	for sql, want := range map[string]string{
		`ALTER TABLE users ADD COLUMN n INTEGER; CREATE TABLE IF NOT EXISTS invoices (id TEXT)`: "a table named invoices that is not sojourn's",
		`ALTER TABLE users ADD COLUMN n INTEGER; SELECT no_such_column FROM users`:              "applying future.sql",
	} {
		testkit.Databases(t, func(t *testing.T, url string) {
			d := mustOpen(t, url)
			addTenant(t, d)
			testkit.Must(t, d.Close())
			runAsOtherApp(t, url, `CREATE TABLE invoices (total INTEGER)`)
			before := fingerprint(t, url)
			if _, err := open(t.Context(), Options{URL: url, Log: quiet}, withMigration(sql)); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v, want %q", err, want)
			}
			if fingerprint(t, url) != before {
				t.Error("the database has changed")
			}
			expectTenant(t, mustOpen(t, url))
		})
	}
}

func TestAnotherToolsVersionTableIsNeverTouched(t *testing.T) {
	for name, table := range map[string]string{
		"Flyway's":   `CREATE TABLE schema_version (installed_rank INTEGER, version TEXT); INSERT INTO schema_version VALUES (1, '1.0')`,
		"same shape": `CREATE TABLE schema_version (version INTEGER PRIMARY KEY); INSERT INTO schema_version VALUES (1)`,
		"higher":     `CREATE TABLE schema_version (version INTEGER PRIMARY KEY); INSERT INTO schema_version VALUES (57)`,
		"empty":      `CREATE TABLE schema_version (version INTEGER PRIMARY KEY)`,
	} {
		t.Run(name, func(t *testing.T) {
			testkit.Databases(t, func(t *testing.T, url string) {
				runAsOtherApp(t, url, table)
				before := versionRows(t, url)
				addTenant(t, mustOpen(t, url))
				d := mustOpenAt(t, url, withMigration(`CREATE TABLE added_later (id TEXT)`))
				expectTenant(t, d)
				testkit.Must(t, d.TryWrite(t.Context()))
				if after := versionRows(t, url); after != before {
					t.Errorf("its rows went from %q to %q", before, after)
				}
				expectRefusal(t, url, "newer release")
			})
		})
	}
}

func TestVersionThatTheFirstReleaseWroteIntoAnotherToolsTableIsHonoured(t *testing.T) {
	testkit.Databases(t, func(t *testing.T, url string) {
		addTenant(t, mustOpenAt(t, url, releasedMigrations()[:1]))
		runAsOtherApp(t, url, `ALTER TABLE schema_version ADD COLUMN description TEXT; INSERT INTO schema_version VALUES (57, 'the tool''s own')`)
		before := versionRows(t, url)
		for range 2 {
			expectTenant(t, mustOpen(t, url))
		}
		if after := versionRows(t, url); after != before {
			t.Errorf("its rows went from %q to %q", before, after)
		}
	})
}

func versionRows(t *testing.T, url string) (rows string) {
	t.Helper()
	testkit.Must(t, testkit.OpenSQL(t, url).QueryRow(`SELECT coalesce(string_agg(CAST(version AS TEXT), ' '), '') FROM schema_version`).Scan(&rows))
	return rows
}

func TestBackupOfANewerReleaseIsRefusedUntouched(t *testing.T) {
	live, backup := filepath.Join(t.TempDir(), "live.db"), filepath.Join(t.TempDir(), "backup.db")
	mustOpenAt(t, live, withMigration(`CREATE TABLE added_later (id TEXT)`))
	testkit.Must(t, CopySQLite(t.Context(), live, backup))
	expectHarmlessRefusal(t, backup, "newer release")
	expectRefusal(t, filepath.Dir(backup), "it is a folder")
}

func TestOpenLogsWhichDatabaseItOpened(t *testing.T) {
	testkit.Databases(t, func(t *testing.T, url string) {
		want := "opened the SQLite file " + url
		if IsPostgres(url) {
			c := parse(t, url).Pool.ConnConfig
			want = fmt.Sprintf("opened the PostgreSQL database %s at 127.0.0.1:%d, schema public", c.Database, c.Port)
			url = strings.Replace(url, "postgres@", "postgres:hunter2@", 1)
		}
		var log bytes.Buffer
		d, err := Open(t.Context(), Options{URL: url, Log: slog.New(slog.NewTextHandler(&log, nil))})
		testkit.Must(t, err)
		testkit.Must(t, d.Close())
		if !strings.Contains(log.String(), want) || strings.Contains(log.String(), "hunter2") {
			t.Errorf("the log is %q, want %q", &log, want)
		}
	})
}
