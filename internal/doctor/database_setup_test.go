package doctor_test

import (
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/testkit"
)

func TestRolesThatCanReadTheTablesAreNamed(t *testing.T) {
	pg := testkit.StartPostgres(t)
	testkit.Exec(t, pg.URL, `CREATE ROLE sojourn LOGIN; GRANT ALL ON SCHEMA public TO sojourn;
		CREATE ROLE anon; CREATE TABLE posts (); GRANT ALL ON posts TO anon`)
	n := apptest.Start(t, config.Env{DatabaseURL: strings.Replace(pg.URL, "postgres@", "sojourn@", 1)})
	expect(t, local(n))

	testkit.Exec(t, pg.URL, `GRANT SELECT (email) ON users TO anon; CREATE ROLE web IN ROLE anon; CREATE ROLE backup IN ROLE pg_read_all_data`)
	expect(t, local(n), "warning privileges: hashes: anon, backup, web unless")
	testkit.Exec(t, pg.URL, `GRANT SELECT ON sessions TO PUBLIC`)
	expect(t, local(n), "warning privileges: hashes: PUBLIC unless")
}

func TestSettingsThatCanLoseCommitsAreNamed(t *testing.T) {
	pg := testkit.StartPostgres(t, "fsync=off")
	testkit.Exec(t, pg.URL, `ALTER ROLE postgres SET synchronous_commit = off`)
	n := apptest.Start(t, config.Env{DatabaseURL: testkit.MultiHostURL(pg.Port, testkit.FreePort(t))})
	expect(t, local(n), "warning durability: fsync is off", "warning durability: synchronous_commit is off", "warning durability: synchronous_standby_names")
}
