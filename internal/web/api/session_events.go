package api

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"time"

	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/value"
	"github.com/sojourn/sojourn/internal/web"
)

const (
	// keepAlive is well under the minute after which proxies drop a silent connection.
	keepAlive = 25 * time.Second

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
	}, func(c *web.Call, _ web.None) (web.EventStream, error) {
		return streamSession(watcher, &c.Caller.Session), nil
	})
}

// reportMissedEnd sends the end as an event to a client that reconnects, as an EventSource cannot read a 401.
func reportMissedEnd(c *web.Call, err error) error {
	reason := session.ReasonOf(err)
	if reason == "" || c.R.Header.Get("Last-Event-ID") == "" {
		return err
	}
	return web.EventStream(func(_ context.Context, send func([]byte) error) {
		_ = send(statusEvent(session.Status{Ended: true, Reason: reason}))
	}).Send(c, http.StatusOK)
}

func streamSession(watcher *session.Watcher, s *session.Session) web.EventStream {
	changes, stop := watcher.Watch(s)
	return func(ctx context.Context, send func([]byte) error) {
		defer stop()
		ticks := time.Tick(keepAlive)
		for err := send([]byte(greeting)); err == nil; {
			select {
			case status := <-changes:
				if err = send(statusEvent(status)); status.Ended {
					return
				}
			case <-ticks:
				err = send([]byte(":\n\n"))
			case <-ctx.Done():
				return
			}
		}
	}
}

func statusEvent(s session.Status) []byte {
	if s.Ended {
		data, _ := json.Marshal(struct {
			Reason session.Reason `json:"reason"`
		}{s.Reason})
		// The empty id gets a client that reconnects even so a 401, which stops it.
		return fmt.Appendf(nil, "event: ended\ndata: %s\nid\n\n", data)
	}
	data, _ := json.Marshal(struct {
		OrganizationID value.Text `json:"activeOrganizationId"`
		TeamID         value.Text `json:"activeTeamId"`
	}{s.OrganizationID, s.TeamID})
	return fmt.Appendf(nil, "event: context\ndata: %s\n\n", data)
}
