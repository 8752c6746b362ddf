package bench

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/testkit"
	"github.com/sojourn/sojourn/verify"
)

const (
	timedEnds         = 300
	revocationStreams = 1000
	revocationsHead   = "GET /api/v1/revocations HTTP/1.0\r\n" + serviceHeader + "\r\n" // HTTP/1.0, so the reply is not chunked.
)

// countingTransport counts a verifier's requests.
type countingTransport struct{ requests atomic.Int64 }

func (c *countingTransport) RoundTrip(r *http.Request) (*http.Response, error) {
	c.requests.Add(1)
	return http.DefaultTransport.RoundTrip(r)
}

// measureWatch times a watching verifier's checks, and how soon it refuses an ended session. On
// PostgreSQL, three nodes go through PgBouncer while another connection holds a transaction open.
func measureWatch(b *testing.B, engine string) {
	url, nodeCount := newDatabase(b, engine), 1
	browsers := newBrowsers(2 * timedEnds * sessionsPerUser)
	seed(b, url, browsers)
	if engine == postgres {
		raw := testkit.OpenSQL(b, url)
		defer raw.Close()
		held, err := raw.BeginTx(b.Context(), nil)
		testkit.Must(b, err)
		defer func() { _ = held.Rollback() }()
		_, err = held.Exec(`SELECT txid_current()`)
		testkit.Must(b, err)
		url, nodeCount = testkit.StartPgBouncer(b, url), 3
	}
	nodes := make([]server, nodeCount)
	for i := range nodes {
		nodes[i], _ = startWith(b, url, "")
	}
	devices := openDevices(b, nodes[0], browsers, 2*timedEnds)

	transport := new(countingTransport)
	v, err := verify.New(verify.Config{
		BaseURL: eventsBaseURL, InternalURL: "http://" + nodes[0].addr, IntrospectionKey: apptest.ServiceKey,
		Watch: true, Client: &http.Client{Transport: transport},
	})
	testkit.Must(b, err)
	defer v.Close()
	check := func(count int) time.Duration {
		began := time.Now()
		for i := range count {
			if _, err := v.Verify(b.Context(), devices[i%len(devices)].accessToken); err != nil {
				b.Fatal(err)
			}
		}
		return time.Since(began) / time.Duration(count)
	}
	first := check(len(devices))
	before := transport.requests.Load()
	again := check(500_000)
	fmt.Printf("\nOn %s, a check with Watch takes %.0f µs for a new token and %.2f µs for one seen before.\n", engine, first.Seconds()*1e6, again.Seconds()*1e6)

	timeRefusals(b, "With one stream", v, nodes, devices[:timedEnds])
	_, idleWithOne := watch(nodes[0].pid, func() { time.Sleep(time.Second) })
	defer openRevocationStreams(b, nodes[0])()
	timeRefusals(b, fmt.Sprintf("With %d more streams", revocationStreams), v, nodes, devices[timedEnds:])
	peakMB, idleWithMany := watch(nodes[0].pid, func() { time.Sleep(time.Second) })
	fmt.Printf("An idle second costs the node %d ms of CPU with one stream, and %d ms and %.0f MB with them all. The verifier made %d requests.\n",
		idleWithOne.Milliseconds(), idleWithMany.Milliseconds(), peakMB, transport.requests.Load()-before)
}

// timeRefusals ends a session every 7 ms, on each node in turn, and times each from the request to its refusal.
func timeRefusals(b *testing.B, label string, v *verify.Verifier, nodes []server, devices []device) {
	var running sync.WaitGroup
	delays := make([]time.Duration, len(devices))
	for i, d := range devices {
		time.Sleep(7 * time.Millisecond)
		running.Go(func() {
			conn, err := dial(nodes[i%len(nodes)].addr)
			if err != nil {
				b.Error(err)
				return
			}
			defer conn.Close()
			began := time.Now()
			if err := conn.exchange(appendPost(nil, "/api/v1/logout", jsonHeader, `{"refreshToken":"`+d.refreshToken+`"}`)); err != nil {
				b.Error(err)
			}
			for ; time.Since(began) < 10*time.Second; time.Sleep(2 * time.Millisecond) {
				if _, err := v.Verify(b.Context(), d.accessToken); errors.Is(err, verify.ErrInvalid) {
					break
				}
			}
			delays[i] = time.Since(began)
		})
	}
	running.Wait()
	slices.Sort(delays)
	fmt.Printf("%s, from an end to its refusal: p50 %d ms, p99 %d ms, at most %d ms.\n",
		label, delays[len(delays)/2].Milliseconds(), delays[len(delays)*99/100].Milliseconds(), delays[len(delays)-1].Milliseconds())
}

func openRevocations(b *testing.B, s server) *httpConn {
	conn, err := dial(s.addr)
	testkit.Must(b, err)
	_, err = io.WriteString(conn, revocationsHead)
	testkit.Must(b, err)
	return conn
}

// openRevocationStreams returns once each stream is ready. They go on reading until closeAll.
func openRevocationStreams(b *testing.B, s server) (closeAll func()) {
	var ready atomic.Int64
	conns := make([]*httpConn, revocationStreams)
	for i := range conns {
		conns[i] = openRevocations(b, s)
		go func() {
			for lines := bufio.NewScanner(conns[i].reader); lines.Scan() && lines.Text() != "event: ready"; {
			}
			ready.Add(1)
			_, _ = io.Copy(io.Discard, conns[i].reader)
		}()
	}
	waitUntil(b, func() bool { return ready.Load() == revocationStreams })
	if open := openStreamCount(b, s); open != fmt.Sprint(revocationStreams+1) {
		b.Fatalf("%s streams are open", open)
	}
	return func() {
		for _, conn := range conns {
			conn.Close()
		}
	}
}

func openStreamCount(b *testing.B, s server) string {
	conn, err := dial(s.addr)
	testkit.Must(b, err)
	defer conn.Close()
	testkit.Must(b, conn.exchange([]byte("GET /metrics HTTP/1.1\r\nHost: localhost\r\n"+serviceHeader+"\r\n")))
	return between(conn.body, "\nsojourn_revocation_streams ", "\n")
}

// measureMassEnd ends every session at once, beside a verifier, a stream that counts and a stream that is never read.
func measureMassEnd(b *testing.B, engine string) {
	url, browsers := newDatabase(b, engine), newBrowsers(*sessions)
	seed(b, url, browsers)
	s, process := startWith(b, url, "")
	sample := openDevices(b, s, browsers, 100)

	port := testkit.FreePort(b)
	service := server{addr: fmt.Sprint("127.0.0.1:", port)}
	verifier := testkit.Start(b, exec.Command(testkit.Build(b, "./bench/verifier"), service.addr, eventsBaseURL, "http://"+s.addr, apptest.ServiceKey))
	verifier.WaitForPort(port)
	conn, err := dial(service.addr)
	testkit.Must(b, err)
	defer conn.Close()
	allAnswer := func(status string) bool {
		return !slices.ContainsFunc(sample, func(d device) bool {
			testkit.Must(b, conn.exchange([]byte("GET / HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer "+d.accessToken+"\r\n\r\n")))
			return !bytes.HasPrefix(conn.head, []byte("HTTP/1.1 "+status))
		})
	}
	waitUntil(b, func() bool { return allAnswer("200") })

	counting, stalled := openRevocations(b, s), openRevocations(b, s)
	defer counting.Close()
	defer stalled.Close()
	var heard atomic.Int64
	go func() {
		for lines := bufio.NewScanner(counting.reader); lines.Scan(); {
			if lines.Text() == "event: revoked" {
				heard.Add(1)
			}
		}
	}()
	waitUntil(b, func() bool { return openStreamCount(b, s) == "3" })

	var (
		ending, lag time.Duration
		verifierMB  float64
	)
	idleMB, _ := watch(s.pid, func() {})
	serverMB, _ := watch(s.pid, func() {
		verifierMB, _ = watch(verifier.PID(), func() {
			began := time.Now()
			if out, err := process.Command("sessions", "revoke", "--all").CombinedOutput(); err != nil {
				b.Errorf("%v: %s", err, strings.TrimSpace(string(out)))
			}
			ending = time.Since(began)
			for ; heard.Load() < int64(len(browsers)+len(sample)) && lag < time.Minute; lag = time.Since(began) - ending {
				time.Sleep(time.Millisecond)
			}
			time.Sleep(100 * time.Millisecond)
		})
	})
	waitUntil(b, func() bool { return allAnswer("401") })
	waitUntil(b, func() bool { return openStreamCount(b, s) == "2" })
	fmt.Printf("\nOn %s, %d sessions ended in %.1f s, and the stream had them all %d ms later. The node went from %.0f to %.0f MB at its peak, "+
		"and the verifier reached %.0f MB. The stream that was not read was dropped.\n",
		engine, heard.Load(), ending.Seconds(), lag.Milliseconds(), idleMB, serverMB, verifierMB)
}
