package api

import (
	"context"
	"net/http"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/web"
)

// mountEvents adds the routes of the event log's readers. They cover every realm.
func mountEvents(g *web.Group) {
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

func streamRevocations(c *web.Call, _ web.None) (web.EventStream, error) {
	ctx, cancel := c.UntilDrained()
	defer cancel()
	stream, err := c.Revocations.Open(ctx)
	if err != nil && ctx.Err() != nil { // The node is stopping, or the client has left.
		return nil, db.ErrUnavailable.Because(err)
	}
	if err != nil {
		return nil, err
	}
	return func(ctx context.Context, send func([]byte) error) {
		defer stream.Close()
		_ = stream.Send(ctx, send) // After an error the client can be told nothing more.
	}, nil
}
