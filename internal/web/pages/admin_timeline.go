package pages

import (
	"cmp"
	"fmt"
	"net/http"
	"slices"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/value"
	"github.com/sojourn/sojourn/internal/web"
)

var sessionPage = parse("admin", "session")

// shownRefreshes keeps a timeline readable: an app in daily use refreshes thousands of times.
const shownRefreshes = 20

// step is one entry of a session's timeline.
type step struct {
	At          value.Time
	Title, Note string
	Tone        string
}

func showSession(c *web.Call, a *console) error {
	record, err := c.Sessions.Get(c.Context(), c.R.PathValue("id"))
	if err != nil {
		return err
	}
	if reached, err := c.Reaches(&record.Session); err != nil {
		return err
	} else if !reached {
		return session.ErrNotFound
	}
	if err := c.Sessions.LoadTokens(c.Context(), record, ""); err != nil {
		return err
	}
	events, _, err := audit.List(c.Context(), c.DB, audit.Filter{SessionID: record.ID, Tenants: a.Operator.Tenants}, db.Page{})
	if err != nil {
		return err
	}
	m := mentionsIn(events)
	m.add(record.TenantID, value.Text(record.UserID), record.ImpersonatedBy, record.RevokedByUserID)
	if err := a.lookUp(c, m); err != nil {
		return err
	}
	a.Section, a.Title, a.Realm = "sessions", deviceOf(record.Session).String(), record.Realm
	return sessionPage.render(c, http.StatusOK, struct {
		*console
		Session  *session.Session
		Fields   []fieldInput
		Timeline []step
	}{a, &record.Session, fieldInputs(c.Config.Fields.Session.Read(record.AppFields.Values)), a.timeline(record, events)})
}

// timeline runs oldest first. Its ends come from the record, as an imported session has no event for its opening.
func (a *console) timeline(r *session.Record, events []audit.Event) []step {
	steps := []step{{At: r.CreatedAt, Title: "Signed in", Note: methodName(r.AuthMethod), Tone: "good"}}
	var endedBy string
	for _, e := range slices.Backward(events) {
		switch e.Type {
		case "session.created":
		case "session.ended":
			endedBy = a.Note(e)
		case "session.high_risk":
			steps = append(steps, step{At: e.At, Title: eventName(e.Type), Note: a.Note(e), Tone: "bad"})
		default:
			steps = append(steps, step{At: e.At, Title: eventName(e.Type), Note: a.Note(e)})
		}
	}
	steps = append(steps, chainSteps(r.RefreshTokens)...)
	if r.Kind == session.Cookie && r.Renewed() {
		steps = append(steps, step{At: r.LastActiveAt, Title: "Last renewed"})
	}
	slices.SortStableFunc(steps, func(x, y step) int { return cmp.Compare(x.At, y.At) })
	if r.IsRevoked {
		steps = append(steps, step{At: r.RevokedAt, Title: "Ended: " + endingOf(r.RevokeReason).Label, Note: endedBy, Tone: "bad"})
	}
	return steps
}

func chainSteps(chain []session.RefreshToken) (steps []step) {
	skipped := max(0, len(chain)-shownRefreshes)
	if len(chain) > 0 && chain[skipped].Position > 0 {
		steps = append(steps, step{At: chain[0].CreatedAt, Title: "Earlier refresh tokens: " + number(chain[skipped].Position), Note: "Each exchanged for the next"})
	}
	for i := skipped; i < len(chain); i++ {
		fate := "Revoked with the session"
		switch chain[i].RevokeReason {
		case "":
			fate = "Current"
		case session.TokenRotation:
			fate = "Exchanged for the next"
		}
		steps = append(steps, step{At: chain[i].CreatedAt, Title: fmt.Sprintf("Refresh token %s issued", number(chain[i].Position+1)), Note: fate})
	}
	return steps
}
