package importer_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/importer"
	"github.com/sojourn/sojourn/internal/testkit"
)

func TestNamesAndDatesOfEveryAdapterAreRead(t *testing.T) {
	layout := func(layout string, zone *time.Location) func(time.Time) any {
		return func(at time.Time) any { return at.In(zone).Format(layout) }
	}
	east := time.FixedZone("", 2*3600)
	for name, style := range map[string]struct {
		postgres, snakeCase bool
		dateType            string
		date                func(time.Time) any
	}{
		"seconds":                {false, true, "integer", func(at time.Time) any { return at.Unix() }},
		"milliseconds":           {false, false, "datetime", func(at time.Time) any { return at.UnixMilli() }},
		"milliseconds as a real": {false, false, "real", func(at time.Time) any { return at.UnixMilli() }},
		"text with an offset":    {false, true, "text", layout("2006-01-02T15:04:05.000-07:00", east)},
		"text with no zone":      {false, false, "text", layout(time.DateTime, time.UTC)},
		"timestamp with no zone": {true, true, "timestamp(3)", layout(time.DateTime, time.UTC)},
		"timestamp with a zone":  {true, false, "timestamptz", layout(time.RFC3339, east)},
	} {
		t.Run(name, func(t *testing.T) {
			m := newMove(t, sqliteNode(t), style.postgres)
			m.snakeCase, m.dateType, m.date = style.snakeCase, style.dateType, style.date
			ada, _ := m.company()
			if report := m.carry(); len(report.Tallies) != 10 {
				t.Errorf("not every table was found: %+v", report)
			}
			ada.Session().Has("session.expiresAt", m.in(7*day-time.Hour)).Has("session.activeTeamId", "crew").
				Has("user.createdAt", m.in(-30*day)).Has("user.emailVerified", true)
		})
	}
}

func TestIdsMayBeNumbersOrUUIDs(t *testing.T) {
	const id = "0f8fad5b-d9cb-469f-a165-70867728950e"
	m := newMove(t, sqliteNode(t), true)
	m.run(`CREATE SCHEMA auth; SET LOCAL search_path = auth;
		CREATE TABLE "user" (id uuid, email text, "emailVerified" boolean);
		CREATE TABLE organization (id serial, name text, slug text, metadata jsonb);
		CREATE TABLE member (id bigserial, "organizationId" integer, "userId" uuid);
		INSERT INTO "user" VALUES ('` + id + `', 'ada@example.test', true);
		INSERT INTO organization VALUES (7, 'Acme', 'acme', '[1]');
		INSERT INTO member VALUES (1, 7, '` + id + `')`)
	m.url += "&schema=auth"
	m.carry()
	m.has(1, `members WHERE id = '1' AND tenant_id = '7' AND user_id = '`+id+`' AND role = 'member'`)
	m.has(1, `tenants WHERE metadata = '[1]'`)
}

func TestUnreadableRowsAreReportedAndTheRestArrives(t *testing.T) {
	m := newMove(t, sqliteNode(t), false)
	m.user("ada", fields{"name": "A\x00da\xff"})
	m.user("date", fields{"createdAt": "last Tuesday"})
	m.user("flag", fields{"banned": "perhaps"})
	m.user("nul\x00", fields{"email": "nul@example.test"})
	m.carry().skips("users", "date", "createdAt is not a date").skips("users", "flag", "banned is neither").
		counts(importer.Tally{Kind: "users", Added: 1, Skipped: 3})
}

func TestWhatHasNoPlaceHereIsNamed(t *testing.T) {
	eachMove(t, "", func(_ *testing.T, m *move) {
		m.user("ada")
		m.run(`CREATE TABLE "User_" (id text, nickname text);
			CREATE TABLE teams (id text, league text);
			CREATE TABLE invoices (id text);
			CREATE TABLE two_factor (id text);
			INSERT INTO two_factor VALUES ('1');
			ALTER TABLE "user" ADD COLUMN plan text DEFAULT 'free';
			ALTER TABLE "user" ADD COLUMN unused text`)
		m.carry().counts(importer.Tally{Kind: "users", Added: 1}).warns("Columns of user that are not carried over: plan.").
			warns("teams has no column organizationId").warns("No second factors are").warns("not read: User_, invoices.")
	})
}

func TestLiveSourceIsReadAtOneMoment(t *testing.T) {
	eachMove(t, "", func(t *testing.T, m *move) {
		ada, _ := m.company()
		job, err := m.open()
		if err != nil {
			t.Fatal(err)
		}
		report, err := job.Run(t.Context(), m.Accounts, func(done int64) {
			m.drop("session", "s-ada")
			m.session(fmt.Sprint("late", done), "bob")
		})
		if err != nil {
			t.Fatal(err, report)
		}
		ada.Session()
		m.has(2, `sessions`)
	})
}

func TestSourceBehindPgBouncerIsRead(t *testing.T) {
	m := newMove(t, sqliteNode(t), true)
	ada, _ := m.company()
	m.url = testkit.StartPgBouncer(t, m.url)
	m.carry()
	m.carry()
	ada.Session()
}

func TestSQLiteSourceIsLeftAsItWas(t *testing.T) {
	m := newMove(t, sqliteNode(t), false)
	m.company()
	read := func(path string) []byte {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		return data
	}
	// As after a crash, with all its rows still in the log.
	crashed := filepath.Join(t.TempDir(), "crashed.db")
	for _, suffix := range []string{"", "-wal"} {
		if err := os.WriteFile(crashed+suffix, read(m.url+suffix), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	m.source.Close()
	closed := m.url
	for _, m.url = range []string{crashed, closed} {
		before := read(m.url)
		if m.carry(); !bytes.Equal(read(m.url), before) {
			t.Errorf("%s has changed", m.url)
		}
		m.has(2, `users`)
	}
	if files, _ := os.ReadDir(filepath.Dir(closed)); len(files) != 1 {
		t.Errorf("the source's folder holds %v", files)
	}
}

func TestDryRunMakesNoDatabase(t *testing.T) {
	m := newMove(t, sqliteNode(t), false)
	m.company()
	postgres, folder := newMove(t, m.Node, true), filepath.Join(t.TempDir(), "data")
	for _, target := range []string{postgres.url, filepath.Join(folder, "sojourn.db")} {
		dry, err := m.try(true, func(o *importer.Options) { o.Target = target })
		if err != nil {
			t.Fatal(err)
		}
		report{dry, t}.counts(importer.Tally{Kind: "sessions", Added: 2})
	}
	var made int
	if err := postgres.source.QueryRow(`SELECT count(*) FROM pg_tables WHERE schemaname = 'public'`).Scan(&made); err != nil || made > 0 {
		t.Errorf("%d tables were made: %v", made, err)
	}
	if _, err := os.Stat(folder); err == nil {
		t.Error("the data folder was made")
	}
}

func TestWrongSourceIsRefusedWithoutItsPassword(t *testing.T) {
	eachMove(t, "", func(t *testing.T, m *move) {
		refused := func(source, target, want string) {
			t.Helper()
			_, err := m.open(func(o *importer.Options) { o.Source, o.Target = source, target })
			if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "hunter2") {
				t.Errorf("%s: got %v, want %q", source, err, want)
			}
		}
		ours := m.Config.DatabaseURL
		m.run(`CREATE TABLE invoices (id text)`)
		refused(m.url, ours, "no table named user")
		m.company()
		refused(m.url, m.url, "give sojourn a database of its own")
		refused(ours, ours, "sojourn's own database")
		if db.IsPostgres(ours) {
			return
		}
		text := filepath.Join(t.TempDir(), "dump.sql")
		if err := os.WriteFile(text, bytes.Repeat([]byte("INSERT "), 100), 0o600); err != nil {
			t.Fatal(err)
		}
		refused(text, ours, "not a database")
		refused(text+".missing", ours, "neither the path")
		refused("mysql://app:hunter2@localhost/app", ours, "neither the path")
		refused("postgres://app:hunter2@localhost:port/app", ours, "not a valid PostgreSQL URL")

		// The test's own cluster, which knows no such user or database.
		_, address, _ := strings.Cut(testkit.PostgresURL(t), "@")
		host, _, _ := strings.Cut(address, "/")
		refused("postgres://app:hunter2@"+address, ours, `"app"`)
		refused("postgres://"+host+"/hunter2@db/app?user=postgres", ours, "percent-encode")
	})
}
