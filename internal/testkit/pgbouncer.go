package testkit

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5/pgconn"
)

const pgbouncerConfig = `[databases]
%s = host=%s port=%d user=%s

[pgbouncer]
listen_addr = 127.0.0.1
listen_port = %d
unix_socket_dir =
auth_type = any
admin_users = postgres
pool_mode = transaction
max_client_conn = 500
server_login_retry = 1
%s
`

// PgBouncer is a running pooler, in transaction mode.
type PgBouncer struct {
	URL string // leads to the database through the pooler

	t        testing.TB
	dir      string
	port     int
	settings []string
}

// StartPgBouncer puts PgBouncer in front of a database, and returns the URL that leads through it.
func StartPgBouncer(t testing.TB, url string) string {
	t.Helper()
	return NewPgBouncer(t, url).URL
}

// NewPgBouncer is StartPgBouncer for a test that configures or repoints the pooler. Each setting is "name = value".
func NewPgBouncer(t testing.TB, url string, settings ...string) *PgBouncer {
	t.Helper()
	program := Need(t, "pgbouncer", "apt install pgbouncer, or brew install pgbouncer")
	dir, err := os.MkdirTemp("", "sojourn-pgbouncer-")
	Must(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(dir) })

	b := &PgBouncer{t: t, dir: dir, port: FreePort(t), settings: settings}
	b.writeConfig(url)
	cmd, err := unprivileged(dir, program, "pgbouncer.ini")
	Must(t, err)
	process := Start(t, cmd)
	t.Cleanup(process.Kill) // on SIGTERM, newer releases wait for their clients
	process.WaitForPort(b.port)
	return b
}

// Repoint sends later transactions to the same database on another server. Clients stay connected, and are not told.
func (b *PgBouncer) Repoint(url string) {
	b.t.Helper()
	b.writeConfig(url)
	console := postgresURL(b.port, "pgbouncer")
	Exec(b.t, console, "RELOAD")
	Exec(b.t, console, "WAIT_CLOSE")
}

func (b *PgBouncer) writeConfig(url string) {
	b.t.Helper()
	target, err := pgconn.ParseConfig(url)
	Must(b.t, err)
	config := fmt.Appendf(nil, pgbouncerConfig, target.Database, target.Host, target.Port, target.User, b.port, strings.Join(b.settings, "\n"))
	Must(b.t, os.WriteFile(filepath.Join(b.dir, "pgbouncer.ini"), config, 0o644))
	if b.URL == "" {
		b.URL = postgresURL(b.port, target.Database)
	}
}
