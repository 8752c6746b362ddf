package e2e

import (
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/secret"
	"github.com/sojourn/sojourn/internal/testkit"
)

const (
	importedUsers = 100_000
	usersInTenant = 10
)

// BenchmarkImport times the command, from Better Auth's own schema into an
// empty database of the same engine, and reports its CPU time and peak memory.
func BenchmarkImport(b *testing.B) {
	for _, engine := range []struct {
		name  string
		empty func(testing.TB) string
	}{
		{"sqlite", func(t testing.TB) string { return filepath.Join(t.TempDir(), "data.db") }},
		{"postgres", func(t testing.TB) string { return testkit.StartPostgres(t).URL }},
	} {
		b.Run(engine.name, func(b *testing.B) {
			source := engine.empty(b)
			testkit.StartNode(b, "peer.mjs", testkit.Env{"PORT": strconv.Itoa(testkit.FreePort(b)), "DATABASE_URL": source}).Stop()
			populate(b, source)
			var cpu time.Duration
			var peakKiB int64
			for b.Loop() {
				b.StopTimer()
				cmd := importCommand(b, b.TempDir(), testkit.Env{"AUTH_SECRET": apptest.Secret, "DATABASE_URL": engine.empty(b)}, source)
				b.StartTimer()
				added := 0
				for _, tally := range runImport(b, cmd).Tallies {
					added += tally.Added
				}
				if want := 4*importedUsers + importedUsers/usersInTenant; added != want {
					b.Fatalf("added %d rows, want %d", added, want)
				}
				cpu += cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()
				peakKiB = max(peakKiB, cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)
			}
			if b.Elapsed()/time.Duration(b.N) > time.Minute || peakKiB*1024 > 200e6 {
				b.Errorf("%d imports took %s and up to %d KiB; each may take a minute and 200 MB", b.N, b.Elapsed(), peakKiB)
			}
			b.ReportMetric(b.Elapsed().Seconds()/float64(b.N), "wall-s/op")
			b.ReportMetric(cpu.Seconds()/float64(b.N), "cpu-s/op")
			b.ReportMetric(float64(peakKiB)*1024/1e6, "peak-MB")
		})
	}
}

// populate gives each user a password, a live session and a place in an organization. Ids are random, as Better Auth's are.
func populate(b *testing.B, url string) {
	source := testkit.OpenSQL(b, url)
	defer source.Close()
	tx, err := source.Begin()
	if err != nil {
		b.Fatal(err)
	}
	inserter := func(table, columns string) func(...any) {
		stmt, err := tx.Prepare(db.Names(`"` + strings.ReplaceAll(columns, " ", `" "`) + `"`).Insert(`"` + table + `"`))
		if err != nil {
			b.Fatal(err)
		}
		return func(values ...any) {
			if _, err := stmt.Exec(values...); err != nil {
				b.Fatal(err)
			}
		}
	}
	var (
		addUser    = inserter("user", "id name email emailVerified role createdAt updatedAt")
		addAccount = inserter("account", "id userId accountId providerId password createdAt updatedAt")
		addTenant  = inserter("organization", "id name slug createdAt")
		addMember  = inserter("member", "id organizationId userId role createdAt")
		addSession = inserter("session", "id userId token ipAddress userAgent activeOrganizationId createdAt updatedAt expiresAt")
		tenantID   string
	)
	const userAgent = "Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/140.0.0.0 Safari/537.36"
	newID := func() string { return secret.NewToken()[:32] }
	at := func(offset time.Duration) string { return time.Now().Add(offset).UTC().Format(time.RFC3339) }
	for i := range importedUsers {
		userID, joined, age := newID(), at(-time.Duration(importedUsers-i)*10*time.Minute), time.Duration(i)*time.Second
		if i%usersInTenant == 0 {
			tenantID = newID()
			addTenant(tenantID, fmt.Sprint("Company ", i), fmt.Sprint("company-", i), joined)
		}
		addUser(userID, fmt.Sprint("User ", i), fmt.Sprintf("user%d@example.test", i), true, "user", joined, joined)
		addAccount(newID(), userID, userID, "credential", secret.Hash(userID)[:32]+":"+strings.Repeat(secret.Hash(newID()), 2), joined, joined)
		addMember(newID(), tenantID, userID, "member", joined)
		addSession(newID(), userID, newID(), "203.0.113.7", userAgent, tenantID, at(-age), at(-age), at(7*24*time.Hour-age))
	}
	if err := tx.Commit(); err != nil {
		b.Fatal(err)
	}
}
