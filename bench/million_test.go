package bench

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/testkit"
)

// BenchmarkMillion compares checks on a large database with those on the usual one, and times the admin's lists.
func BenchmarkMillion(b *testing.B) {
	browsers := newBrowsers(*many)
	var rows []*row
	for _, engine := range engines {
		if !wanted(engine) {
			continue
		}
		for _, size := range []struct {
			name  string
			count int
		}{{ourCheck, *sessions}, {fmt.Sprintf("with %d sessions, ", *many), *many}} {
			url := newDatabase(b, engine)
			seed(b, url, browsers[:size.count])
			label := ""
			if size.count == *many {
				label = fmt.Sprintf("%s with %d sessions", engine, *many)
			}
			rows = append(rows, &row{name: size.name + engine, server: startTimed(b, label, url), clients: fixed(gettingSession(browsers[:size.count]))})
		}
	}
	measure(b, rows)
	report("get-session by the size of the database", "the usual size", rows, quiet(rows))

	for i := 1; i < len(rows); i += 2 {
		fmt.Printf("\nLists %s:\n", rows[i].name)
		timeLists(b, rows[i].server, browsers[0])
	}
}

func timeLists(b *testing.B, s server, someone browser) {
	conn, err := dial(s.addr)
	testkit.Must(b, err)
	defer conn.Close()
	testkit.Must(b, conn.exchange(appendPost(nil, "/api/v1/users", serviceHeader+jsonHeader, `{"email":"root@example.com","role":"admin"}`)))
	opening := fmt.Sprintf(`{"userId":%q,"kind":"cookie"}`, between(conn.body, `"id":"`, `"`))
	testkit.Must(b, conn.exchange(appendPost(nil, "/api/v1/sessions", serviceHeader+jsonHeader, opening)))
	cookie := between(conn.body, `"setCookie":["`, ";")
	timeEach(b, conn, cookie,
		"/api/v1/sessions", "/api/v1/sessions?state=all", "/api/v1/sessions?state=ended", "/api/v1/sessions?userId="+someone.userID,
		"/api/v1/sessions?tenantId=none", "/api/v1/users", "/api/v1/audit",
		"/admin", "/admin/users", "/admin?q="+emailOf(7), "/admin?q=192.0.2.1", "/admin?risk=high",
		"/admin?platform=ios", "/admin?q=nobody", "/admin/users?q=nobody", "/admin/users?q=lovelace", "/admin/activity",
		"/admin/audit", "/admin/tenants", "/api/v1/users?email="+emailOf(7), "/api/auth/admin/list-users",
	)
}

func timeEach(b *testing.B, conn *httpConn, cookie string, lists ...string) {
	for _, list := range lists {
		times := make([]float64, 5)
		for i := range times {
			began := time.Now()
			if testkit.Must(b, conn.exchange(appendGet(nil, list, cookie))); !conn.ok() {
				b.Errorf("%s: %s", list, conn.head)
			}
			times[i] = time.Since(began).Seconds() * 1e3
		}
		first := times[0]
		slices.Sort(times)
		fmt.Printf("%7.1f ms, the first time %7.1f ms  %.50s\n", times[len(times)/2], first, list)
	}
}
