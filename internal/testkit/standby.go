package testkit

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// StartStandby starts a hot standby that streams from pg.
func (pg *Postgres) StartStandby() *Postgres {
	pg.t.Helper()
	standby, err := newCluster(pg.t.Cleanup, pg.baseBackup(), pg.settings)
	Must(pg.t, err)
	standby.t = pg.t
	return standby
}

// baseBackup returns the command that copies pg into the data folder of a standby.
func (pg *Postgres) baseBackup() []string {
	return []string{
		"pg_basebackup", "-D", "data", "-h", "127.0.0.1", "-p", strconv.Itoa(pg.Port), "-U", "postgres",
		"--write-recovery-conf", "--checkpoint=fast", "--no-sync",
	}
}

// Rejoin discards the data of the stopped cluster pg, and starts it on the same port as a standby of primary.
func (pg *Postgres) Rejoin(primary *Postgres) {
	pg.t.Helper()
	Must(pg.t, os.RemoveAll(filepath.Join(pg.dir, "data")))
	Must(pg.t, pg.runTool(primary.baseBackup()))
	pg.Start()
}

// RequireStandby makes every commit on pg wait until a standby has stored it.
func (pg *Postgres) RequireStandby() {
	pg.t.Helper()
	Exec(pg.t, pg.URL, `ALTER SYSTEM SET synchronous_standby_names = '*'`)
	Exec(pg.t, pg.URL, `SELECT pg_reload_conf()`)
	pg.awaitTrue("get a synchronous standby", `SELECT count(*) > 0 FROM pg_stat_replication WHERE sync_state = 'sync'`)
}

// CatchUp waits until the standby pg has replayed all that primary has written.
func (pg *Postgres) CatchUp(primary *Postgres) {
	pg.t.Helper()
	position := Exec(pg.t, primary.URL, `SELECT pg_current_wal_lsn()`)
	pg.awaitTrue("catch up", fmt.Sprintf(`SELECT pg_last_wal_replay_lsn() >= '%s'`, position))
}

// PauseReplay makes the standby pg lag: it goes on answering with the data that it has now.
func (pg *Postgres) PauseReplay() {
	pg.t.Helper()
	Exec(pg.t, pg.URL, `SELECT pg_wal_replay_pause()`)
	pg.awaitTrue("pause", `SELECT pg_get_wal_replay_pause_state() = 'paused'`)
}

// ResumeReplay undoes PauseReplay.
func (pg *Postgres) ResumeReplay() {
	pg.t.Helper()
	Exec(pg.t, pg.URL, `SELECT pg_wal_replay_resume()`)
}

// Promote makes the standby pg a primary that needs no standby of its own. It does nothing to the old primary.
func (pg *Postgres) Promote() {
	pg.t.Helper()
	Exec(pg.t, pg.URL, `ALTER SYSTEM RESET synchronous_standby_names`)
	Exec(pg.t, pg.URL, `SELECT pg_reload_conf()`)
	Exec(pg.t, pg.URL, `SELECT pg_promote(wait => false)`)
	pg.awaitTrue("become a primary", `SELECT NOT pg_is_in_recovery()`)
}

func (pg *Postgres) awaitTrue(what, sql string) {
	pg.t.Helper()
	Must(pg.t, pg.process.await(what, func() bool { return Exec(pg.t, pg.URL, sql) == "t" }))
}

// MultiHostURL returns a URL that lists a server on each loopback port, in order.
func MultiHostURL(ports ...int) string {
	hosts := make([]string, len(ports))
	for i, port := range ports {
		hosts[i] = "127.0.0.1:" + strconv.Itoa(port)
	}
	return "postgres://postgres@" + strings.Join(hosts, ",") + "/postgres?sslmode=disable"
}
