package bench

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"net"
	"slices"
	"strconv"
	"sync"
	"time"
)

// client is one connection's part in a load. request appends its next request
// to buf, and right judges the 200 that answered it.
type client struct {
	request func(buf []byte) []byte
	right   func(head, body []byte) bool
	// untimed, if set, says that the last request counts toward the rate but not toward the latencies.
	untimed func() bool
}

// tally is the outcome of a load. Only right replies count toward the rate.
type tally struct {
	rate     float64
	p50, p99 time.Duration
	right    int
	wrong    int
}

// load keeps one request in flight for each client until stop is closed.
// It speaks HTTP itself, as net/http's client would take more of the machine than the servers do.
func load(addr string, clients []client, stop <-chan struct{}) tally {
	var (
		running      sync.WaitGroup
		mu           sync.Mutex
		latencies    []time.Duration
		right, wrong int
	)
	start := time.Now()
	for _, c := range clients {
		running.Go(func() {
			times, hits, misses := c.drive(addr, stop)
			mu.Lock()
			defer mu.Unlock()
			latencies, right, wrong = append(latencies, times...), right+hits, wrong+misses
		})
	}
	running.Wait()
	t := tally{rate: float64(right) / time.Since(start).Seconds(), right: right, wrong: wrong}
	if slices.Sort(latencies); len(latencies) > 0 {
		t.p50, t.p99 = latencies[len(latencies)/2], latencies[len(latencies)*99/100]
	}
	return t
}

// paced makes a client pause before each request.
func paced(c client, pause time.Duration) client {
	return client{right: c.right, request: func(buf []byte) []byte {
		time.Sleep(pause)
		return c.request(buf)
	}}
}

func after(d time.Duration) <-chan struct{} {
	stop := make(chan struct{})
	time.AfterFunc(d, func() { close(stop) })
	return stop
}

func (c client) drive(addr string, stop <-chan struct{}) (latencies []time.Duration, right, wrong int) {
	conn, err := dial(addr)
	if err != nil {
		return nil, 0, 1
	}
	defer conn.Close()
	var request []byte
	for {
		select {
		case <-stop:
			return latencies, right, wrong
		default:
		}
		request = c.request(request[:0])
		sent := time.Now()
		if err := conn.exchange(request); err != nil {
			return latencies, right, wrong + 1
		}
		if !conn.ok() || !c.right(conn.head, conn.body) {
			wrong++
		} else if right++; c.untimed == nil || !c.untimed() {
			latencies = append(latencies, time.Since(sent))
		}
	}
}

// httpConn holds the last reply that it read.
type httpConn struct {
	net.Conn
	reader     *bufio.Reader
	head, body []byte
}

func dial(addr string) (*httpConn, error) {
	conn, err := net.Dial("tcp", addr)
	if err != nil {
		return nil, err
	}
	return &httpConn{Conn: conn, reader: bufio.NewReader(conn)}, conn.SetDeadline(time.Now().Add(15 * time.Minute))
}

func (c *httpConn) ok() bool { return bytes.HasPrefix(c.head, []byte("HTTP/1.1 20")) }

func (c *httpConn) exchange(request []byte) error {
	length, chunked, err := c.send(request)
	if c.body = c.body[:0]; err != nil || !chunked {
		return errors.Join(err, c.read(length))
	}
	for {
		line, err := c.reader.ReadSlice('\n')
		size, sizeErr := strconv.ParseInt(string(bytes.TrimSpace(line)), 16, 32)
		if err := errors.Join(err, sizeErr, c.read(int(size))); err != nil {
			return err
		}
		if _, err := c.reader.Discard(len("\r\n")); err != nil || size == 0 {
			return err
		}
	}
}

// send writes a request and reads the head of its reply.
func (c *httpConn) send(request []byte) (length int, chunked bool, err error) {
	if _, err := c.Write(request); err != nil {
		return 0, false, err
	}
	for c.head = c.head[:0]; ; {
		line, err := c.reader.ReadSlice('\n')
		if err != nil || len(line) <= len("\r\n") {
			return length, chunked, err
		}
		c.head = append(c.head, line...)
		switch name, text, _ := bytes.Cut(line, []byte(":")); {
		case bytes.EqualFold(name, []byte("Content-Length")):
			length, _ = strconv.Atoi(string(bytes.TrimSpace(text)))
		case bytes.EqualFold(name, []byte("Transfer-Encoding")):
			chunked = true
		}
	}
}

func (c *httpConn) read(size int) error {
	start := len(c.body)
	c.body = slices.Grow(c.body, size)[:start+size]
	_, err := io.ReadFull(c.reader, c.body[start:])
	return err
}

func appendGet(buf []byte, path, cookie string) []byte {
	buf = append(append(buf, "GET "...), path...)
	buf = append(append(buf, " HTTP/1.1\r\nHost: localhost\r\nCookie: "...), cookie...)
	return append(buf, "\r\n\r\n"...)
}

func appendPost(buf []byte, path, headers, body string) []byte {
	buf = append(append(buf, "POST "...), path...)
	buf = append(append(buf, " HTTP/1.1\r\nHost: localhost\r\n"...), headers...)
	buf = strconv.AppendInt(append(buf, "Content-Length: "...), int64(len(body)), 10)
	return append(append(buf, "\r\n\r\n"...), body...)
}

// between returns the text after the first marker, up to end.
func between(data []byte, marker, end string) string {
	_, rest, _ := bytes.Cut(data, []byte(marker))
	text, _, _ := bytes.Cut(rest, []byte(end))
	return string(text)
}
