package db

import (
	"errors"
	"fmt"
	"io"
	"net"
	"slices"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/testkit"
)

// laggingStandby returns a standby that still has a tenant, which the primary has deleted.
func laggingStandby(t *testing.T) (primary, standby *testkit.Postgres) {
	primary = testkit.StartPostgres(t, "fsync=off")
	d := mustOpen(t, primary.URL)
	addTenant(t, d)
	standby = primary.StartStandby()
	standby.CatchUp(primary)
	standby.PauseReplay()
	testkit.Must(t, exec(d, `DELETE FROM tenants`))
	testkit.Must(t, d.Close())
	return primary, standby
}

// reads lists each way to read. Each returns whether it found a row.
func reads(t *testing.T, d *DB) map[string]func() (bool, error) {
	lookup := NewLookup(d, `SELECT id FROM tenants WHERE id`+AmongKeys, func(id *string) []any { return []any{id} }, func(id *string) string { return *id })
	count := func(q Querier, sql string) (bool, error) {
		n, err := Count(t.Context(), q, sql)
		return n > 0, err
	}
	return map[string]func() (bool, error){
		"a look-up": func() (bool, error) {
			row, err := lookup.Do("t")
			return row != nil, err
		},
		"a look-up that finds nothing": func() (bool, error) {
			row, err := lookup.Do("missing")
			return row != nil, err
		},
		"a union": func() (bool, error) {
			ids, err := Column[string](t.Context(), d, `SELECT id FROM tenants UNION ALL SELECT id FROM users WHERE id = ANY($1)`, []string{})
			return len(ids) > 0, err
		},
		"a count": func() (bool, error) { return count(d, `SELECT count(*) FROM tenants`) },
		"a transaction that only reads": func() (bool, error) {
			return Transact(t.Context(), d, func(tx *Tx) (bool, error) { return count(tx, `SELECT count(*) FROM tenants`) })
		},
	}
}

func TestNoAnswerComesFromAStandby(t *testing.T) {
	primary, standby := laggingStandby(t)

	t.Run("at start", func(t *testing.T) {
		expectRefusal(t, standby.URL, "is a standby", "give the primary's address")
		expectRefusal(t, standby.URL+"&target_session_attrs=prefer-standby", "is a standby")
		expectRefusal(t, testkit.StartPgBouncer(t, standby.URL), "is a standby")
	})

	t.Run("behind a pooler that is repointed", func(t *testing.T) {
		pooler := testkit.NewPgBouncer(t, primary.URL)
		for name, read := range reads(t, mustOpen(t, pooler.URL)) {
			pooler.Repoint(primary.URL)
			if found, err := read(); found || err != nil {
				t.Errorf("%s on the primary: %v, %v", name, found, err)
			}
			pooler.Repoint(standby.URL)
			if _, err := read(); !errors.Is(err, ErrUnavailable) || !errors.Is(err, errStandby) {
				t.Errorf("%s on the standby: %v", name, err)
			}
		}
	})

	t.Run("behind a pooler that balances", func(t *testing.T) {
		// With no lifetime for server connections, each transaction goes to the next server.
		pooler := testkit.NewPgBouncer(t, primary.URL, "server_lifetime = 0")
		d := mustOpen(t, pooler.URL)
		pooler.Repoint(testkit.MultiHostURL(startBalancer(t, primary.Port, standby.Port)))
		for name, read := range reads(t, d) {
			var answered, refused bool
			testkit.Eventually(t, "an answer and a refusal", func() bool {
				found, err := read()
				if found || (err != nil && !errors.Is(err, ErrUnavailable)) {
					t.Fatalf("%s: %v, %v", name, found, err)
				}
				answered, refused = answered || err == nil, refused || errors.Is(err, errStandby)
				return answered && refused
			})
		}
	})

	t.Run("on a connection that was not checked", func(t *testing.T) {
		config := parse(t, standby.URL).Pool
		finder := newPrimaryFinder(config.ConnConfig)
		pool, err := newPrimaryPool(config, finder, endpoint{host: finder.hosts[0]}, quiet)
		testkit.Must(t, err)
		defer pool.close()
		for name, read := range reads(t, &DB{engine: &postgres{pool: pool, writers: make(chan struct{}, 1)}}) {
			if _, err := read(); !errors.Is(err, ErrUnavailable) || !errors.Is(err, errStandby) {
				t.Errorf("%s: %v", name, err)
			}
		}
	})
}

// listen serves each connection to a new loopback port, and returns the port.
func listen(t *testing.T, serve func(n int, client net.Conn)) int {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	testkit.Must(t, err)
	t.Cleanup(func() { _ = listener.Close() })
	go func() {
		for n := 0; ; n++ {
			client, err := listener.Accept()
			if err != nil {
				return
			}
			go func() {
				defer client.Close()
				serve(n, client)
			}()
		}
	}()
	return listener.Addr().(*net.TCPAddr).Port
}

// startBalancer passes each connection on to the next of ports.
func startBalancer(t *testing.T, ports ...int) int {
	return listen(t, func(n int, client net.Conn) {
		server, err := net.Dial("tcp", fmt.Sprint("127.0.0.1:", ports[n%len(ports)]))
		if err != nil {
			return
		}
		defer server.Close()
		go func() { _, _ = io.Copy(client, server) }()
		_, _ = io.Copy(server, client)
	})
}

func TestStartPassesOverSilentDeadAndStandbyHosts(t *testing.T) {
	primary, standby := laggingStandby(t)
	silent := func() int { return listen(t, func(_ int, client net.Conn) { _, _ = io.Copy(io.Discard, client) }) }
	// A start that waited for a silent host would outlast the test.
	d := mustOpen(t, testkit.MultiHostURL(silent(), silent(), testkit.FreePort(t), standby.Port, primary.Port)+"&connect_timeout=3600")
	testkit.Must(t, d.TryWrite(t.Context()))
	if want := fmt.Sprint("127.0.0.1:", primary.Port); !strings.Contains(d.Location(), want) {
		t.Errorf("it opened %s, want %s", d.Location(), want)
	}
	if risks, err := d.Risks(t.Context()); err != nil || !risks.AsyncFailover {
		t.Errorf("got %+v, %v", risks, err)
	}
}

func TestOldPrimaryThatComesBackIsNotUsed(t *testing.T) {
	old := testkit.StartPostgres(t, "fsync=off")
	promoted := old.StartStandby()
	url := testkit.MultiHostURL(old.Port, promoted.Port)
	d := mustOpen(t, url)
	promoted.CatchUp(old)
	old.Crash()
	promoted.Promote()
	testkit.Eventually(t, "the new primary", func() bool { return d.TryWrite(t.Context()) == nil })
	addTenant(t, d)

	old.Start()
	expectTenant(t, mustOpen(t, url))

	promoted.Stop()
	p := d.engine.(*postgres)
	if found, err := p.pool.finder.find(t.Context(), endpoint{}); !errors.Is(err, errFormerPrimary) {
		t.Errorf("with only the old primary up, the search gives %v, %v", found, err)
	}
	promoted.Start()
	testkit.Eventually(t, "the new primary again", func() bool { return d.Ping(t.Context()) == nil })
	expectTenant(t, d)
}

func TestGuardedQueriesKeepTheirOrder(t *testing.T) {
	directAndPooled(t, func(t *testing.T, url, admin string) {
		d := mustOpen(t, url)
		testkit.Exec(t, admin, `CREATE TABLE numbers AS SELECT n * 7919 % 5000 AS n FROM generate_series(1, 5000) n`)
		got, err := Column[int](t.Context(), d, `SELECT n FROM numbers WHERE n >= $1 ORDER BY n -- a comment at the end`, 1000)
		if err != nil || len(got) != 4000 || !slices.IsSorted(got) {
			t.Errorf("got %d rows, sorted: %v, %v", len(got), slices.IsSorted(got), err)
		}
	})
}
