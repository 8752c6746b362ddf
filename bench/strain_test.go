package bench

import (
	"fmt"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/testkit"
)

const (
	stormSize   = 200
	streamCount = 5000
)

// quiet finds the row that a row under strain is compared with: the first of its engine.
func quiet(rows []*row) func(*row) *row {
	return func(r *row) *row { return find(rows, ourCheck+r.name[strings.LastIndex(r.name, " ")+1:]) }
}

// BenchmarkStrain measures the start, the idle process, and checks beside sign-ins, refreshes and open streams.
func BenchmarkStrain(b *testing.B) {
	browsers := newBrowsers(*sessions)
	var rows []*row
	for _, engine := range engines {
		if !wanted(engine) {
			continue
		}
		url := newDatabase(b, engine)
		seed(b, url, browsers)
		// A process for each row, so that one's memory is not counted in the next.
		calm, stormy, streaming := startTimed(b, engine, url), startTimed(b, "", url), startTimed(b, "", url)
		checks := fixed(gettingSession(browsers))
		writer := paced(refreshing(openDevices(b, calm, browsers, connections))[0], 10*time.Millisecond)
		rows = append(rows,
			&row{name: ourCheck + engine, server: calm, clients: checks},
			&row{name: fmt.Sprintf("while %d sign-ins arrive at once, %s", stormSize, engine), server: stormy, clients: checks,
				around: func(run func(<-chan struct{})) { run(storm(b, stormy, stormSize, nil)) }},
			&row{name: "beside a client that refreshes every 10 ms, " + engine, server: calm, clients: checks,
				around: func(run func(<-chan struct{})) {
					var writing sync.WaitGroup
					stop := after(*roundTime)
					writing.Go(func() { load(calm.addr, []client{writer}, stop) })
					run(stop)
					writing.Wait()
				}},
			&row{name: fmt.Sprintf("with %d event streams, %s", streamCount, engine), server: streaming, clients: checks,
				around: func(run func(<-chan struct{})) {
					defer openStreams(b, streaming, browsers[len(browsers)-streamCount:])()
					run(after(*roundTime))
				}},
		)
	}
	measure(b, rows)
	report("get-session under strain", "the quiet rate", rows, quiet(rows))
	flood(b, rows[1].server)
}

// startTimed starts a server and, given a label, prints how soon it is ready and what it holds when idle.
func startTimed(b *testing.B, label, url string) server {
	s, process := startSojourn(b, url, apptest.ServiceKey)
	if label == "" {
		return s
	}
	process.Stop() // the first start included the build
	began := time.Now()
	process.Start()
	ready := time.Since(began)
	s.pid = process.PID()
	idleMB, _ := watch(s.pid, func() { time.Sleep(2 * time.Second) })
	fmt.Printf("\nOn %s: ready in %d ms, %.0f MB idle.\n", label, ready.Milliseconds(), idleMB)
	return s
}

// storm sends password sign-ins of different users at once, and closes its
// result when all are answered. With no refused to call, each must succeed.
func storm(b *testing.B, s server, size int, refused func(took time.Duration)) <-chan struct{} {
	var running sync.WaitGroup
	for i := range size {
		conn, err := dial(s.addr)
		testkit.Must(b, err)
		running.Go(func() {
			defer conn.Close()
			sent := time.Now()
			err := conn.exchange(appendPost(nil, "/api/auth/sign-in/email", jsonHeader,
				fmt.Sprintf(`{"email":%q,"password":%q}`, emailOf(freshUser()), apptest.Password)))
			if refused != nil && strings.HasPrefix(string(conn.head), "HTTP/1.1 503") {
				refused(time.Since(sent))
			} else if err != nil || !conn.ok() {
				b.Errorf("sign-in %d: %v %s", i, err, conn.body)
			}
		})
	}
	done := make(chan struct{})
	go func() { running.Wait(); close(done) }()
	return done
}

var signIns atomic.Int64

// freshUser spreads the sign-ins, so that none evicts a session that the checks draw.
func freshUser() int { return int(signIns.Add(1)) % (*sessions / sessionsPerUser) }

// flood sends more sign-ins than can be queued.
func flood(b *testing.B, s server) {
	size := 5 * stormSize * max(1, runtime.NumCPU()/2)
	var (
		mu       sync.Mutex
		refusals int
		slowest  time.Duration
	)
	peakMB, _ := watch(s.pid, func() {
		<-storm(b, s, size, func(took time.Duration) {
			mu.Lock()
			defer mu.Unlock()
			refusals, slowest = refusals+1, max(slowest, took)
		})
	})
	fmt.Printf("\nOf %d sign-ins at once, %d were refused with 503, the slowest after %d ms; %.0f MB.\n", size, refusals, slowest.Milliseconds(), peakMB)
}

func openStreams(b *testing.B, s server, browsers []browser) (closeAll func()) {
	conns := make([]*httpConn, len(browsers))
	for i, browser := range browsers {
		conn, err := dial(s.addr)
		testkit.Must(b, err)
		if _, _, err := conn.send(appendGet(nil, "/api/session/events", browser.cookie)); err != nil || !conn.ok() {
			b.Fatalf("stream %d: %v %s", i, err, conn.head)
		}
		conns[i] = conn
	}
	return func() {
		for _, conn := range conns {
			conn.Close()
		}
	}
}
