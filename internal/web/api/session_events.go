package api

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

// mountSessionEvents adds the stream that tells a client when its session ends or changes context.
func mountSessionEvents(g *web.Group, watcher *session.Watcher) {
	web.Handle(g, web.Route{
		Pattern: "GET /api/session/events", ID: "events", Access: web.SignedIn, OnError: reportMissedEnd,
		Responses: []web.Response{{
			Status: http.StatusOK, MediaType: "text/event-stream",
			Description: "The events ended {reason} and context {activeOrganizationId, activeTeamId}",
		}},
		Summary: "Follow this session",
	}, func(c *web.Call, _ web.None) (web.Written, error) {
		streamSession(c, watcher)
		return web.Written{}, nil
	})
}

// reportMissedEnd sends the end as an event to a client that reconnects, as an EventSource cannot read a 401.
func reportMissedEnd(c *web.Call, err error) error {
	reason := session.ReasonOf(err)
	if reason == "" || c.R.Header.Get("Last-Event-ID") == "" {
		return err
	}
	openStream(c, statusEvent(session.Standing{Ended: true, Reason: reason}))
	return nil
}

func streamSession(c *web.Call, watcher *session.Watcher) {
	changes, stop := watcher.Watch(&c.Caller.Session)
	defer stop()
	ticker := time.NewTicker(keepAlive)
	defer ticker.Stop()

	for alive := openStream(c, greeting) && c.R.Method != http.MethodHead; alive; {
		select {
		case status := <-changes:
			alive = sendEvent(c.W, statusEvent(status)) && !status.Ended
		case <-ticker.C:
			alive = sendEvent(c.W, ":\n\n")
		case <-c.Context().Done():
			return
		case <-c.Draining():
			return
		}
	}
}

func openStream(c *web.Call, text string) bool {
	c.W.Header().Set("Content-Type", "text/event-stream")
	c.W.Header().Set("X-Accel-Buffering", "no") // or nginx holds events back
	return sendEvent(c.W, text)
}

// sendEvent reports whether the client is still there.
func sendEvent(w http.ResponseWriter, text string) bool {
	control := http.NewResponseController(w)
	// The deadline must not pass while the stream is idle: over HTTP/2 that would reset it.
	_ = control.SetWriteDeadline(time.Now().Add(keepAlive + writeTimeout))
	_, err := io.WriteString(w, text)
	return err == nil && control.Flush() == nil
}

func statusEvent(s session.Standing) string {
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
