package testkit

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/jackc/pgx/v5/pgconn"
)

const pgbouncerConfig = `[databases]
* = host=%s port=%d user=%s

[pgbouncer]
listen_addr = 127.0.0.1
listen_port = %d
unix_socket_dir =
auth_type = any
pool_mode = transaction
max_client_conn = 500
server_login_retry = 1
`

// StartPgBouncer puts PgBouncer, in transaction mode, in front of a database,
// and returns the URL that leads through it.
func StartPgBouncer(t testing.TB, url string) string {
	t.Helper()
	program := Need(t, "pgbouncer", "apt install pgbouncer, or brew install pgbouncer")
	target, err := pgconn.ParseConfig(url)
	check(t, err)
	dir, err := os.MkdirTemp("", "sojourn-pgbouncer-")
	check(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(dir) })

	port := FreePort(t)
	config := fmt.Appendf(nil, pgbouncerConfig, target.Host, target.Port, target.User, port)
	check(t, os.WriteFile(filepath.Join(dir, "pgbouncer.ini"), config, 0o644))
	cmd, err := unprivileged(dir, program, "pgbouncer.ini")
	check(t, err)
	process := Start(t, cmd)
	t.Cleanup(process.Kill) // on SIGTERM, newer releases wait for their clients
	process.WaitForPort(port)
	return postgresURL(port, target.Database)
}
