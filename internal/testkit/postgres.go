package testkit

import (
	"context"
	"database/sql"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"

	"github.com/jackc/pgx/v5/pgconn"
	_ "github.com/jackc/pgx/v5/stdlib" // for OpenSQL
	_ "modernc.org/sqlite"             // for OpenSQL
)

// Databases runs test as the subtests "sqlite" and "postgres", each with the
// DATABASE_URL of an empty database of its own.
func Databases(t *testing.T, test func(t *testing.T, url string)) {
	t.Helper()
	t.Run("sqlite", func(t *testing.T) { test(t, filepath.Join(t.TempDir(), "sojourn.db")) })
	t.Run("postgres", func(t *testing.T) { test(t, PostgresURL(t)) })
}

// OpenSQL connects to either database until the test ends, as another application would.
func OpenSQL(t testing.TB, url string) *sql.DB {
	t.Helper()
	driver := "pgx"
	if !strings.HasPrefix(url, "postgres") {
		driver, url = "sqlite", fmt.Sprintf("%s?_pragma=busy_timeout(%d)", url, patience.Milliseconds())
	}
	pool, err := sql.Open(driver, url)
	Must(t, err)
	t.Cleanup(func() { _ = pool.Close() })
	return pool
}

var (
	databases      atomic.Int64
	sharedSettings = []string{"fsync=off", "synchronous_commit=off", "full_page_writes=off"}
	sharedCluster  = sync.OnceValues(func() (*Postgres, error) { return newCluster(atExit, initCluster, sharedSettings) })
)

// KeepPostgresDurable leaves fsync and synchronous_commit on in the shared
// cluster, which otherwise has them off for speed. Call it before Main.
func KeepPostgresDurable() { sharedSettings = nil }

// PostgresURL returns the URL of an empty database, which is dropped when the
// test ends. It is in a cluster that all tests of the process share.
func PostgresURL(t testing.TB) string {
	t.Helper()
	needPostgres(t)
	pg, err := sharedCluster()
	Must(t, err)
	name := fmt.Sprintf("test_%d", databases.Add(1))
	Must(t, execute(pg.URL, "CREATE DATABASE "+name))
	t.Cleanup(func() { Must(t, execute(pg.URL, "DROP DATABASE "+name+" WITH (FORCE)")) })
	return postgresURL(pg.Port, name)
}

// Postgres is a PostgreSQL cluster that a test may stop and crash.
type Postgres struct {
	URL  string // of an empty database; it stays the same across restarts
	Port int

	t        testing.TB
	bin, dir string
	settings []string
	process  *Process
}

// StartPostgres starts a cluster for this test alone, as durable as PostgreSQL
// is by default. Each setting is "name=value".
func StartPostgres(t testing.TB, settings ...string) *Postgres {
	t.Helper()
	needPostgres(t)
	pg, err := newCluster(t.Cleanup, initCluster, settings)
	Must(t, err)
	pg.t = t
	return pg
}

// Stop shuts the cluster down cleanly, cutting its connections.
func (pg *Postgres) Stop() { pg.process.end(syscall.SIGINT) }

// Crash ends the cluster with no checkpoint, so the next start recovers from the log.
func (pg *Postgres) Crash() { pg.process.end(syscall.SIGQUIT) }

// Start starts a stopped or crashed cluster, and waits until it answers.
func (pg *Postgres) Start() {
	pg.t.Helper()
	Must(pg.t, pg.start())
}

// Restart is Stop, then Start.
func (pg *Postgres) Restart() {
	pg.t.Helper()
	pg.Stop()
	pg.Start()
}

func needPostgres(t testing.TB) {
	t.Helper()
	Need(t, "initdb", "install PostgreSQL (apt install postgresql, or brew install postgresql)")
}

var initCluster = []string{"initdb", "-D", "data", "-U", "postgres", "-A", "trust", "-E", "UTF8", "--locale=C", "--no-sync"}

// newCluster starts a cluster on the data folder that the command create fills.
func newCluster(cleanup func(func()), create, settings []string) (*Postgres, error) {
	initdb, err := filepath.EvalSymlinks(find("initdb"))
	if err != nil {
		return nil, err
	}
	pg := &Postgres{bin: filepath.Dir(initdb), settings: settings}
	// The user that the cluster runs as could not enter a t.TempDir.
	if pg.dir, err = os.MkdirTemp("", "sojourn-postgres-"); err != nil {
		return nil, err
	}
	cleanup(func() {
		if pg.process != nil {
			pg.Crash()
		}
		_ = os.RemoveAll(pg.dir)
	})
	if err := pg.runTool(create); err != nil {
		return nil, err
	}
	if pg.Port, err = freePort(); err != nil {
		return nil, err
	}
	pg.URL = postgresURL(pg.Port, "postgres")
	return pg, pg.start()
}

// runTool runs one of PostgreSQL's programs, with its arguments, in the cluster's folder.
func (pg *Postgres) runTool(command []string) error {
	cmd, err := unprivileged(pg.dir, filepath.Join(pg.bin, command[0]), command[1:]...)
	if err != nil {
		return err
	}
	return run(cmd)
}

func (pg *Postgres) start() error {
	args := []string{"-D", "data", "-h", "127.0.0.1", "-p", strconv.Itoa(pg.Port), "-k", "", "-N", "300"}
	for _, setting := range pg.settings {
		args = append(args, "-c", setting)
	}
	cmd, err := unprivileged(pg.dir, filepath.Join(pg.bin, "postgres"), args...)
	if err != nil {
		return err
	}
	process, err := start(cmd, filepath.Join(pg.dir, "postgres.log"))
	if err != nil {
		return err
	}
	pg.process = process
	return process.await("answer a query", func() bool { return execute(pg.URL, "SELECT 1") == nil })
}

func postgresURL(port int, database string) string {
	return fmt.Sprintf("postgres://postgres@127.0.0.1:%d/%s?sslmode=disable", port, database)
}

// Exec runs SQL on PostgreSQL, on a connection of its own, and returns the first
// column of the last statement's first row as text. It returns "" if there is no row.
func Exec(t testing.TB, url, sql string) string {
	t.Helper()
	value, err := queryValue(url, sql)
	Must(t, err)
	return value
}

func execute(url, sql string) error {
	_, err := queryValue(url, sql)
	return err
}

func queryValue(url, sql string) (string, error) {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	conn, err := pgconn.Connect(ctx, url)
	if err != nil {
		return "", err
	}
	defer conn.Close(ctx)
	results, err := conn.Exec(ctx, sql).ReadAll()
	if err != nil {
		return "", err
	}
	if rows := results[len(results)-1].Rows; len(rows) > 0 {
		return string(rows[0][0]), nil
	}
	return "", nil
}
