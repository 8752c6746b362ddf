//go:build linux

package faults

import (
	"net"
	"net/url"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/testkit"
)

// link is the network between one node and the database.
type link struct {
	url string // leads to the database through the link

	// While one of these is set, bytes in that direction wait.
	holdQueries, holdAnswers atomic.Bool

	mu    sync.Mutex
	wires map[*wire]bool
}

// wire is one connection.
type wire struct {
	node, database net.Conn
	lost           atomic.Bool
}

func startLink(t *testing.T, databaseURL string) *link {
	t.Helper()
	parsed, err := url.Parse(databaseURL)
	testkit.Must(t, err)
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	testkit.Must(t, err)
	target := parsed.Host
	parsed.Host = listener.Addr().String()
	l := &link{url: parsed.String(), wires: map[*wire]bool{}}
	t.Cleanup(func() {
		_ = listener.Close()
		l.cut()
		l.hold(false)
	})
	go func() {
		for {
			conn, err := listener.Accept()
			if err != nil {
				return
			}
			go l.serve(conn, target)
		}
	}()
	return l
}

func (l *link) serve(node net.Conn, target string) {
	database, err := net.Dial("tcp", target)
	if err != nil {
		_ = node.Close()
		return
	}
	w := &wire{node: node, database: database}
	l.mu.Lock()
	l.wires[w] = true
	l.mu.Unlock()

	go w.carry(database, node, &l.holdAnswers)
	w.carry(node, database, &l.holdQueries)

	l.mu.Lock()
	delete(l.wires, w)
	l.mu.Unlock()
}

func (w *wire) carry(from, to net.Conn, held *atomic.Bool) {
	defer w.close()
	buffer := make([]byte, 16<<10)
	for {
		n, err := from.Read(buffer)
		for held.Load() {
			time.Sleep(5 * time.Millisecond)
		}
		if err == nil && !w.lost.Load() {
			_, err = to.Write(buffer[:n])
		}
		if err != nil {
			return
		}
	}
}

func (w *wire) close() {
	_ = w.node.Close()
	_ = w.database.Close()
}

func (l *link) each(do func(*wire)) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for w := range l.wires {
		do(w)
	}
}

func (l *link) connections() (n int) {
	l.each(func(*wire) { n++ })
	return n
}

// hold stalls the link in both directions, or lets what has waited go on.
func (l *link) hold(on bool) {
	l.holdQueries.Store(on)
	l.holdAnswers.Store(on)
}

// cut closes every connection. New ones work.
func (l *link) cut() { l.each((*wire).close) }

// lose makes every connection drop all bytes and stay open, as after a failover
// or in a firewall that has forgotten it. New ones work.
func (l *link) lose() { l.each(func(w *wire) { w.lost.Store(true) }) }
