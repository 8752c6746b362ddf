// Package events serves the stream that tells a client when its session ends or changes context.
package events

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"time"

	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/value"
	"github.com/sojourn/sojourn/internal/web"
)

const (
	// keepAlive is well under the minute after which proxies drop a silent connection.
	keepAlive    = 25 * time.Second
	writeTimeout = 10 * time.Second

	// The id makes a browser send Last-Event-ID when it reconnects.
	greeting = "retry: 1000\nid: open\n\n"
)

// Mount adds the route.
func Mount(site *web.Site, watcher *session.Watcher) {
	site.Route("GET /api/session/events", func(c *web.Call) error { return stream(c, watcher) })
}

func stream(c *web.Call, watcher *session.Watcher) error {
	caller, err := c.Caller()
	// An EventSource cannot read a 401, so one that was away at the end hears of it as an event.
	if reason := session.ReasonOf(err); reason != "" && c.R.Header.Get("Last-Event-ID") != "" {
		open(c, message(session.Standing{Ended: true, Reason: reason}))
		return nil
	}
	if err != nil {
		return err
	}
	changes, stop := watcher.Watch(&caller.Session)
	defer stop()
	ticker := time.NewTicker(keepAlive)
	defer ticker.Stop()

	for alive := open(c, greeting) && c.R.Method != http.MethodHead; alive; {
		select {
		case standing := <-changes:
			alive = send(c.W, message(standing)) && !standing.Ended
		case <-ticker.C:
			alive = send(c.W, ":\n\n")
		case <-c.Context().Done():
			return nil
		case <-c.Draining():
			return nil
		}
	}
	return nil
}

func open(c *web.Call, text string) bool {
	c.W.Header().Set("Content-Type", "text/event-stream")
	c.W.Header().Set("X-Accel-Buffering", "no") // or nginx holds events back
	return send(c.W, text)
}

// send reports whether the client is still there.
func send(w http.ResponseWriter, text string) bool {
	control := http.NewResponseController(w)
	// The deadline must not pass while the stream is idle: over HTTP/2 that would reset it.
	_ = control.SetWriteDeadline(time.Now().Add(keepAlive + writeTimeout))
	_, err := io.WriteString(w, text)
	return err == nil && control.Flush() == nil
}

func message(s session.Standing) string {
	if s.Ended {
		data, _ := json.Marshal(struct {
			Reason session.Reason `json:"reason"`
		}{s.Reason})
		// The empty id gets a client that reconnects even so a 401, which stops it.
		return fmt.Sprintf("event: ended\ndata: %s\nid\n\n", data)
	}
	data, _ := json.Marshal(struct {
		OrganizationID value.Text `json:"activeOrganizationId"`
		TeamID         value.Text `json:"activeTeamId"`
	}{s.OrganizationID, s.TeamID})
	return fmt.Sprintf("event: context\ndata: %s\n\n", data)
}
