package db

import (
	"fmt"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/sojourn/sojourn/internal/testkit"
)

// directAndPooled runs a test with the URL that sojourn uses, and a direct one for the test itself.
func directAndPooled(t *testing.T, test func(t *testing.T, url, admin string)) {
	t.Run("direct", func(t *testing.T) {
		url := testkit.PostgresURL(t)
		test(t, url, url)
	})
	t.Run("pgbouncer", func(t *testing.T) {
		url := testkit.PostgresURL(t)
		test(t, testkit.NewPgBouncer(t, url, "default_pool_size = 1").URL, url)
	})
}

var roleCount atomic.Int64

// newRole creates a role under a new name, as all tests share the cluster's roles.
func newRole(t *testing.T, admin string) string {
	role := fmt.Sprint("role_", roleCount.Add(1))
	testkit.Exec(t, admin, `CREATE ROLE `+role+` LOGIN`)
	return role
}

func asRole(url, role string) string { return strings.Replace(url, "postgres@", role+"@", 1) }

func schemasWithSessions(t *testing.T, admin string) string {
	return testkit.Exec(t, admin, `SELECT string_agg(schemaname, ' ' ORDER BY schemaname) FROM pg_tables WHERE tablename = 'ended_sessions'`)
}

func addTenant(t *testing.T, d *DB) {
	t.Helper()
	testkit.Must(t, exec(d, `INSERT INTO tenants (id, name, slug, created_at) VALUES ('t', 'Acme', 'acme', 1)`))
}

func expectTenant(t *testing.T, d *DB) {
	t.Helper()
	if names, err := Column[string](t.Context(), d, `SELECT name FROM tenants`); !slices.Equal(names, []string{"Acme"}) {
		t.Errorf("the tenants are %q, %v", names, err)
	}
}

func TestTablesGoInTheSchemaThatTheURLNames(t *testing.T) {
	for params, schema := range map[string]string{
		"schema=auth&pgbouncer=true&connection_limit=5": "auth",
		"schema=O'Brien%20%22Auth%22%5C":                `O'Brien "Auth"\`,
		"search_path=Auth,public":                       "auth",
		"options=-c%20search_path%3Dauth":               "auth",
	} {
		t.Run(params, func(t *testing.T) {
			directAndPooled(t, func(t *testing.T, url, admin string) {
				testkit.Exec(t, admin, `CREATE TABLE tenants (name text); INSERT INTO tenants VALUES ('the app''s')`)
				addTenant(t, mustOpen(t, url+"&"+params))
				expectTenant(t, mustOpen(t, url+"&"+params))
				if got := schemasWithSessions(t, admin); got != schema {
					t.Errorf("the tables are in %q", got)
				}
				// Through the pooler, this is the connection that sojourn used.
				if got := testkit.Exec(t, url, `SELECT string_agg(name, ' ') FROM tenants`); got != "the app's" {
					t.Errorf("another client sees %q", got)
				}
			})
		})
	}
}

func TestSearchPathLeftInAPoolerByAnotherClientDoesNotMatter(t *testing.T) {
	url := testkit.NewPgBouncer(t, testkit.PostgresURL(t), "default_pool_size = 1").URL
	d := mustOpen(t, url)
	testkit.Exec(t, url, `CREATE SCHEMA app; CREATE TABLE app.tenants (name text); SET search_path = app`)
	addTenant(t, d)
	expectTenant(t, d)
	expectTenant(t, mustOpen(t, url))
}

func TestDataIsFoundAfterASchemaNamedForTheRoleAppears(t *testing.T) {
	directAndPooled(t, func(t *testing.T, url, admin string) {
		running := mustOpen(t, url)
		addTenant(t, running)
		testkit.Exec(t, admin, `CREATE SCHEMA postgres; CREATE TABLE postgres.tenants (name text)`)
		expectTenant(t, running)
		expectTenant(t, mustOpen(t, url))
		if got := schemasWithSessions(t, admin); got != "public" {
			t.Errorf("the tables are in %q", got)
		}
	})
}

func TestStartStopsWhenTheSearchPathNoLongerLeadsToTheData(t *testing.T) {
	url := testkit.PostgresURL(t)
	role := newRole(t, url)
	testkit.Exec(t, url, `GRANT ALL ON SCHEMA public TO `+role+`; CREATE SCHEMA other AUTHORIZATION `+role)
	addTenant(t, mustOpen(t, asRole(url, role)))
	testkit.Exec(t, url, `ALTER ROLE `+role+` SET search_path = other`)

	expectRefusal(t, asRole(url, role), "add schema=public")
	if got := schemasWithSessions(t, url); got != "public" {
		t.Errorf("the tables are in %q", got)
	}
	expectTenant(t, mustOpen(t, asRole(url, role)+"&schema=public"))
	mustOpen(t, asRole(url, role)+"&schema=other")
}

func TestMissingPrivilegesAreNamed(t *testing.T) {
	url := testkit.PostgresURL(t)
	role := newRole(t, url)
	testkit.Exec(t, url, `REVOKE CREATE ON SCHEMA public FROM PUBLIC; CREATE SCHEMA closed`)
	expectRefusal(t, asRole(url, role)+"&search_path=auth", `CREATE SCHEMA "auth" AUTHORIZATION "`+role+`"`)
	expectRefusal(t, asRole(url, role)+"&schema=closed", `GRANT USAGE, CREATE ON SCHEMA "closed"`)
	expectRefusal(t, asRole(url, role), "USAGE and CREATE on the schema")
	expectRefusal(t, url+"&default_transaction_read_only=on", "turn default_transaction_read_only off")

	testkit.Exec(t, url, `CREATE SCHEMA auth AUTHORIZATION `+role)
	mustOpen(t, asRole(url, role)+"&search_path=auth")
}

func readableTables(t *testing.T, admin, role string) string {
	return testkit.Exec(t, admin, `SELECT string_agg(relname, ' ' ORDER BY relname) FROM pg_class WHERE relnamespace = 'public'::regnamespace
		AND relkind = 'r' AND has_table_privilege('`+role+`', oid, 'SELECT, INSERT, UPDATE, DELETE, TRUNCATE, REFERENCES, TRIGGER')`)
}

func TestDefaultPrivilegesDoNotOpenTheTables(t *testing.T) {
	directAndPooled(t, func(t *testing.T, url, admin string) {
		anon := newRole(t, admin)
		testkit.Exec(t, admin, `ALTER DEFAULT PRIVILEGES IN SCHEMA public GRANT ALL ON TABLES TO `+anon+` WITH GRANT OPTION;
			ALTER DEFAULT PRIVILEGES GRANT SELECT ON TABLES TO PUBLIC; ALTER DEFAULT PRIVILEGES GRANT ALL ON SEQUENCES TO PUBLIC;
			CREATE TABLE earlier (id serial)`)
		d := mustOpen(t, url)
		testkit.Exec(t, admin, `CREATE TABLE later ()`)
		if got := readableTables(t, admin, anon); got != "earlier later" {
			t.Errorf("the role can use %q", got)
		}
		sequences := `SELECT string_agg(relname, ' ') FROM pg_class WHERE CASE relkind WHEN 'S' THEN has_sequence_privilege('` + anon + `', oid, 'USAGE, UPDATE') END`
		if got := testkit.Exec(t, admin, sequences); got != "earlier_id_seq" {
			t.Errorf("the role can use the sequences %q", got)
		}
		if risks, err := d.Risks(t.Context()); err != nil || len(risks.Readers) > 0 {
			t.Errorf("got %+v, %v", risks, err)
		}
	})
}

func TestUpgradeClosesWhatDefaultPrivilegesOpenedAndKeepsOtherGrants(t *testing.T) {
	url := testkit.PostgresURL(t)
	anon, reports := newRole(t, url), newRole(t, url)
	released := releasedMigrations()
	mustOpenAt(t, url, released[:1])
	// This is how the first release left its tables.
	testkit.Exec(t, url, `ALTER DEFAULT PRIVILEGES GRANT ALL ON TABLES TO `+anon+`; GRANT ALL ON ALL TABLES IN SCHEMA public TO `+anon+`;
		GRANT SELECT ON audit_events TO `+reports)

	mustOpen(t, url)
	if got, kept := readableTables(t, url, anon), readableTables(t, url, reports); got != "" || kept != "audit_events" {
		t.Errorf("after the upgrade the roles can use %q and %q", got, kept)
	}

	testkit.Exec(t, url, `GRANT SELECT ON tenants TO `+anon)
	mustOpenAt(t, url, withMigration(`CREATE TABLE added_later (id TEXT)`))
	if got := readableTables(t, url, anon); got != "tenants" {
		t.Errorf("after a later upgrade the role can use %q", got)
	}
}
