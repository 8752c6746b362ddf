package web

import (
	"context"
	"net"
	"net/http"
	"time"
)

// streamWriteTimeout drops a client that has stopped reading.
const streamWriteTimeout = 5 * time.Second

// EventStream is a reply of server-sent events. It runs until it returns, which it must do when ctx is
// done or send fails: the client has then left or is too slow, or the server is stopping.
//
// It may run on after its handler has returned, so it must not use the Call.
type EventStream func(ctx context.Context, send func([]byte) error)

// Send implements Reply.
func (stream EventStream) Send(c *Call, status int) error {
	header, control := c.W.Header(), http.NewResponseController(c.W)
	header.Set("Content-Type", "text/event-stream")
	header.Set("X-Accel-Buffering", "no") // Otherwise nginx holds events back.
	takeOver := c.Context().Value(ownServerKey{}) != nil && c.R.ProtoMajor == 1
	if takeOver {
		header.Set("Transfer-Encoding", "identity") // net/http then sends no chunks, and the body ends with the connection.
	}
	c.W.WriteHeader(status)

	ctx, cancel := context.WithCancel(c.serving)
	if control.Flush() != nil || c.R.Method == http.MethodHead {
		cancel() // The stream still runs, so that it can release what it holds.
	} else if takeOver {
		if conn, _, err := control.Hijack(); err == nil {
			go stream.runOn(ctx, cancel, conn)
			return nil
		}
	}
	defer cancel()
	defer context.AfterFunc(c.Context(), cancel)()
	stream(ctx, func(events []byte) error {
		_ = control.SetWriteDeadline(time.Now().Add(streamWriteTimeout))
		if _, err := c.W.Write(events); err != nil {
			return err
		}
		// Over HTTP/2, a deadline that passed while the stream was idle would reset it.
		defer func() { _ = control.SetWriteDeadline(time.Time{}) }()
		return control.Flush()
	})
	return nil
}

// runOn serves a connection that net/http has let go of, along with its buffers and its deep stack.
func (stream EventStream) runOn(ctx context.Context, cancel func(), conn net.Conn) {
	defer conn.Close()
	go func() {
		defer cancel()
		for ignored := make([]byte, 64); ; { // Only a read tells that the client has left.
			if _, err := conn.Read(ignored); err != nil {
				return
			}
		}
	}()
	stream(ctx, func(events []byte) error {
		_ = conn.SetWriteDeadline(time.Now().Add(streamWriteTimeout))
		_, err := conn.Write(events)
		return err
	})
}

type ownServerKey struct{}

// OwnServer is the BaseContext of a server that has no middleware but sojourn's. An
// EventStream takes over its connection there, and so needs a quarter of the memory.
func OwnServer(net.Listener) context.Context {
	return context.WithValue(context.Background(), ownServerKey{}, true)
}
