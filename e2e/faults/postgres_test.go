//go:build linux

package faults

import (
	"math/rand/v2"
	"syscall"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/testkit"
)

// cluster is nodes that share a PostgreSQL, each over a link of its own.
type cluster struct {
	postgres *testkit.Postgres
	nodes    []*node
	links    []*link
}

type fault struct {
	name string
	// cause returns once the fault is over. It strikes node i, if it strikes only one.
	cause func(c *cluster, i int, lasting time.Duration)
}

var clusterFaults = []fault{
	{"node killed", func(c *cluster, i int, _ time.Duration) {
		c.nodes[i].Kill()
		c.nodes[i].start()
	}},
	{"node frozen", func(c *cluster, i int, lasting time.Duration) {
		n := c.nodes[i]
		testkit.Must(n.t, syscall.Kill(n.PID(), syscall.SIGSTOP))
		time.Sleep(lasting)
		testkit.Must(n.t, syscall.Kill(n.PID(), syscall.SIGCONT))
	}},
	{"database restarted", func(c *cluster, _ int, _ time.Duration) { c.postgres.Restart() }},
	{"database crashed", func(c *cluster, _ int, _ time.Duration) {
		c.postgres.Crash()
		c.postgres.Start()
	}},
	{"connections cut", func(c *cluster, i int, _ time.Duration) { c.links[i].cut() }},
	{"connections stalled", func(c *cluster, i int, lasting time.Duration) {
		c.links[i].hold(true)
		time.Sleep(lasting)
		c.links[i].hold(false)
	}},
	// The database commits, and no node hears of it.
	{"answers dropped", func(c *cluster, _ int, _ time.Duration) {
		for _, l := range c.links {
			l.holdAnswers.Store(true)
		}
		time.Sleep(100 * time.Millisecond)
		for _, l := range c.links {
			l.cut()
			l.holdAnswers.Store(false)
		}
	}},
}

func TestThreeNodesKeepThePromisesUnderFaults(t *testing.T) {
	t.Parallel()
	for name, pooled := range map[string]bool{"direct": false, "pgbouncer": true} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			c := startCluster(t, pooled)
			w := startWorkload(t, c.nodes...)
			random := rand.New(rand.NewPCG(*seed, 0))
			for pass := range byForm(1, 6) {
				lasting := 300 * time.Millisecond
				if pass == 1 {
					lasting = 11 * time.Second // outlasts every time-out of the node's and of its transactions
				}
				for _, i := range random.Perm(len(clusterFaults)) {
					w.progress(byForm(40, 200) + random.IntN(40))
					w.suffer(clusterFaults[i].name, func() { clusterFaults[i].cause(c, random.IntN(len(c.nodes)), lasting) })
				}
			}
			w.progress(40)
			w.judge().demand(t)
		})
	}
}

// slowDatabaseClock shadows the function that tells nodes the time.
const slowDatabaseClock = `
	CREATE FUNCTION public.clock_timestamp() RETURNS timestamptz LANGUAGE sql AS $$ SELECT pg_catalog.clock_timestamp() - interval '20 days' $$;
	ALTER DATABASE postgres SET search_path = public, pg_catalog`

// startCluster gives the last node a clock that is 20 days ahead of the
// database's, by which every session has expired. A build with a wrong clock
// compiles all dependencies anew, so the short form sets the database's back instead.
func startCluster(t *testing.T, pooled bool) *cluster {
	t.Helper()
	c := &cluster{postgres: testkit.StartPostgres(t)}
	binaries := []string{testkit.Binary(t), testkit.Binary(t), testkit.Binary(t)}
	if *long {
		binaries[2] = buildWith(t, fastClock(t))
	} else {
		execute(t, testkit.OpenSQL(t, c.postgres.URL), slowDatabaseClock)
	}
	url := c.postgres.URL
	if pooled {
		url = testkit.StartPgBouncer(t, url)
	}
	for _, binary := range binaries {
		l := startLink(t, url)
		c.links, c.nodes = append(c.links, l), append(c.nodes, startNode(t, binary, l.url, workloadConfig))
	}
	c.nodes[2].WaitFor("clock differs")
	return c
}
