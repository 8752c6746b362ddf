//go:build linux

package faults

import (
	"database/sql"
	"testing"

	_ "github.com/jackc/pgx/v5/stdlib"
	_ "modernc.org/sqlite"

	"github.com/sojourn/sojourn/internal/db"
)

// openSQL connects to either database behind the nodes' backs.
func openSQL(t *testing.T, url string) *sql.DB {
	t.Helper()
	driver := "pgx"
	if !db.IsPostgres(url) {
		driver, url = "sqlite", url+"?_pragma=busy_timeout(120000)"
	}
	pool, err := sql.Open(driver, url)
	must(t, err)
	pool.SetMaxOpenConns(1) // so that BEGIN and what follows it share a connection
	t.Cleanup(func() { _ = pool.Close() })
	return pool
}

func execute(t *testing.T, pool *sql.DB, statements string) {
	t.Helper()
	_, err := pool.Exec(statements)
	must(t, err)
}

func count(t *testing.T, pool *sql.DB, query string) (n int) {
	t.Helper()
	must(t, pool.QueryRow(query).Scan(&n))
	return n
}
