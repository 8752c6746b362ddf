package api

import (
	"context"
	"net/http"
	"time"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/web"
)

// MountEvents adds the routes of the event log's readers. They cover every realm.
func MountEvents(site *web.Site) {
	g := site.Group(web.Group{Name: "Events", Description: "The ordered log, the revocation stream and webhooks."})
	web.Handle(g, web.Route{Pattern: "GET /api/v1/events", ID: "readEvents", Access: web.ServiceKey,
		Summary: "Read events in order, from a cursor"}, readEvents)
	web.Handle(g, web.Route{
		Pattern: "GET /api/v1/revocations", ID: "revocations", Access: web.EitherKey,
		Responses: []web.Response{{
			Status: http.StatusOK, MediaType: "text/event-stream",
			Description: "The events revoked {sid, until}, ready and alive {now, elapsedMs, keys}",
		}},
		Summary: "Follow the ends of sessions",
	}, streamRevocations)
	mountWebhooks(g)
}

type readEventsInput struct {
	After string `query:"after" doc:"The cursor of the previous reply. Without it, the log is read from its start."`
	Limit string `query:"limit" type:"integer" doc:"At most 1,000."`
}

type eventBatch struct {
	Events []audit.Event `json:"events"`
	Cursor string        `json:"cursor"`
}

func readEvents(c *web.Call, in readEventsInput) (*eventBatch, error) {
	page, err := db.ParsePage(in.Limit, "")
	if err != nil {
		return nil, err
	}
	if page.Limit == 0 {
		page.Limit = db.DefaultPageSize
	}
	after, err := audit.ParseCursor(in.After)
	if err != nil {
		return nil, err
	}
	events, next, err := audit.NewLog(c.DB).Read(c.Context(), after, page.Limit)
	return &eventBatch{events, next.String()}, err
}

// revocationWriteTimeout drops a client that has stopped reading. By then it would not trust the stream anyway.
const revocationWriteTimeout = 5 * time.Second

func streamRevocations(c *web.Call, _ web.None) (web.Written, error) {
	ctx, cancel := context.WithCancel(c.Context())
	defer cancel()
	go func() {
		select {
		case <-c.Draining():
			cancel()
		case <-ctx.Done():
		}
	}()

	stream, err := c.Revocations.Open(ctx)
	if err != nil && ctx.Err() != nil { // The node is stopping, or the client has left.
		return web.Written{}, db.ErrUnavailable.Because(err)
	}
	if err != nil {
		return web.Written{}, err
	}
	defer stream.Close()
	if !openStream(c, "") || c.R.Method == http.MethodHead {
		return web.Written{}, nil
	}

	control := http.NewResponseController(c.W)
	// An error here means that the client has gone or is too slow, and can be told nothing more.
	_ = stream.Send(ctx, func(events []byte) error {
		_ = control.SetWriteDeadline(time.Now().Add(revocationWriteTimeout))
		if _, err := c.W.Write(events); err != nil {
			return err
		}
		if err := control.Flush(); err != nil {
			return err
		}
		// Over HTTP/2, a deadline that passed while the database was away would reset the stream.
		_ = control.SetWriteDeadline(time.Time{})
		return nil
	})
	return web.Written{}, nil
}
