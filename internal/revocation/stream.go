package revocation

import (
	"context"
	"encoding/json"
	"fmt"
	"sort"
	"time"

	"github.com/sojourn/sojourn/internal/audit"
)

// writeSize bounds what a stream holds in memory while it writes.
const writeSize = 16 << 10

// Stream is one client's place in the Feed.
type Stream struct {
	feed     *Feed
	openedAt time.Time
	opening  *view
}

// Open waits until the log has been read up to this moment, and fails if the
// database does not answer. The caller must Close the stream.
func (f *Feed) Open(ctx context.Context) (*Stream, error) {
	s := &Stream{feed: f, openedAt: time.Now()}
	f.mu.Lock()
	f.streams++
	f.mu.Unlock()
	for {
		v := f.latest()
		if !v.checkpoint.readAt.Before(s.openedAt) {
			s.opening = v
			return s, nil
		}
		if v.failure != nil && !v.triedAt.Before(s.openedAt) {
			s.Close()
			return nil, v.failure
		}
		select {
		case f.wanted <- struct{}{}:
		default:
		}
		select {
		case <-v.replaced:
		case <-ctx.Done():
			s.Close()
			return nil, ctx.Err()
		}
	}
}

// Close lets the feed stop reading if this was its last stream.
func (s *Stream) Close() {
	s.feed.mu.Lock()
	defer s.feed.mu.Unlock()
	s.feed.streams--
	s.feed.lastClose = time.Now()
}

// Send passes server-sent events to write: the revocations in force, "ready", and
// then each new revocation and a heartbeat each second. It returns when write
// fails, ctx is done or the client has to start again.
func (s *Stream) Send(ctx context.Context, write func([]byte) error) error {
	var (
		v          = s.opening
		restarts   = v.restarts
		sentSerial int64
		sentReadAt time.Time
		buffer     = []byte("retry: 1000\n\n")
	)
	flushAt := func(size int) (err error) {
		if len(buffer) >= size {
			err, buffer = write(buffer), buffer[:0]
		}
		return err
	}
	s.opening = nil // An old view would keep pruned batches in memory.
	for opening := true; v.restarts == restarts; opening = false {
		unsent := v.batches[sort.Search(len(v.batches), func(i int) bool { return v.batches[i].serial > sentSerial }):]
		for _, b := range unsent {
			sentSerial = b.serial
			for revocation := range b.all {
				if !opening || revocation.Until > v.checkpoint.now {
					buffer = appendRevoked(buffer, revocation)
				}
				if err := flushAt(writeSize); err != nil {
					return err
				}
			}
		}
		if v.checkpoint.readAt.After(sentReadAt) {
			name := "alive"
			if opening {
				name = "ready"
			}
			buffer, sentReadAt = s.appendCheckpoint(buffer, name, v.checkpoint), v.checkpoint.readAt
		}
		if err := flushAt(1); err != nil {
			return err
		}
		select {
		case <-v.replaced:
			v = s.feed.latest()
		case <-ctx.Done():
			return nil
		}
	}
	return nil
}

func appendRevoked(buffer []byte, r audit.Revocation) []byte {
	// A token's exp is rounded down to the second too, so it is never after until.
	return appendEvent(buffer, "revoked", struct {
		SessionID string `json:"sid"`
		Until     int64  `json:"until"`
	}{r.SessionID, r.Until.Unix()})
}

func (s *Stream) appendCheckpoint(buffer []byte, name string, c checkpoint) []byte {
	return appendEvent(buffer, name, struct {
		// Now lets a client whose clock is slow refuse the tokens that are too old to be listed.
		Now int64 `json:"now"`
		// Elapsed lets a client tell a fresh heartbeat from one that waited in a buffer.
		Elapsed int64 `json:"elapsedMs"`
		// Keys lets a client stop trusting a key as soon as it is withdrawn.
		Keys []string `json:"keys"`
	}{c.now.Unix(), c.readAt.Sub(s.openedAt).Milliseconds(), append([]string{}, c.keyIDs...)})
}

func appendEvent(buffer []byte, name string, data any) []byte {
	encoded, _ := json.Marshal(data) // Strings and numbers always encode.
	return fmt.Appendf(buffer, "event: %s\ndata: %s\n\n", name, encoded)
}
