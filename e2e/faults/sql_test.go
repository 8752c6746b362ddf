//go:build linux

package faults

import (
	"database/sql"
	"testing"

	"github.com/sojourn/sojourn/internal/testkit"
)

func execute(t *testing.T, pool *sql.DB, statements string) {
	t.Helper()
	_, err := pool.Exec(statements)
	testkit.Must(t, err)
}

func count(t *testing.T, pool *sql.DB, query string) (n int) {
	t.Helper()
	testkit.Must(t, pool.QueryRow(query).Scan(&n))
	return n
}

// lock runs PostgreSQL's LOCK TABLE, and holds the lock until unlock is called.
func lock(t *testing.T, url, tables string) (unlock func()) {
	t.Helper()
	tx, err := testkit.OpenSQL(t, url).Begin()
	testkit.Must(t, err)
	_, err = tx.Exec(`LOCK TABLE ` + tables)
	testkit.Must(t, err)
	return func() { testkit.Must(t, tx.Rollback()) }
}
