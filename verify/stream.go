package verify

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"io"
	"net/http"
)

// revocations opens the stream of revocations and passes each event to handle.
// It always ends with an error.
func (s *server) revocations(ctx context.Context, handle func(name string, data []byte) error) error {
	req, err := http.NewRequestWithContext(ctx, http.MethodGet, s.url+"/api/v1/revocations", nil)
	if err != nil {
		return err
	}
	req.Header.Set("Authorization", "Bearer "+s.key)
	req.Header.Set("Accept", "text/event-stream")
	req.Header.Set("Accept-Encoding", "identity") // A proxy that compresses may hold events back.

	client := *s.client
	client.Timeout = 0 // It would cut the stream. The watcher has its own limit on silence.
	res, err := client.Do(req)
	if err != nil {
		return err
	}
	defer res.Body.Close()
	if res.StatusCode != http.StatusOK {
		body, _ := io.ReadAll(io.LimitReader(res.Body, 200))
		return fmt.Errorf("GET %s: status %d: %q", req.URL.Redacted(), res.StatusCode, body)
	}
	return readEvents(res.Body, handle)
}

// readEvents parses server-sent events. It ignores comments and the fields id and retry.
func readEvents(stream io.Reader, handle func(name string, data []byte) error) error {
	var (
		name string
		data []byte
	)
	lines := bufio.NewScanner(stream)
	for lines.Scan() {
		field, value, _ := bytes.Cut(lines.Bytes(), []byte(":"))
		value = bytes.TrimPrefix(value, []byte(" "))
		switch {
		case len(lines.Bytes()) == 0:
			if err := handle(name, bytes.TrimSpace(data)); err != nil {
				return err
			}
			name, data = "", data[:0]
		case string(field) == "event":
			name = string(value)
		case string(field) == "data":
			if data = append(append(data, value...), '\n'); len(data) > maxReplySize {
				return bufio.ErrTooLong
			}
		}
	}
	if err := lines.Err(); err != nil {
		return err
	}
	return io.ErrUnexpectedEOF
}
