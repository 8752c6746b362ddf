// Package audit records each change as an event, in the transaction that makes the
// change. Admins search the events with List, and programs follow them with Log.
package audit

import (
	"context"
	"database/sql/driver"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/value"
)

// Actor is whoever caused an event.
type Actor struct {
	Type string     `json:"actorType"`
	ID   value.Text `json:"actorId"`
}

// The actors that are not users.
var (
	System  = Actor{Type: "system"}  // a rule, such as expiry
	Service = Actor{Type: "service"} // the service key, or a Go program that embeds the server
	Command = Actor{Type: "command"} // a person at a terminal
)

// User returns the actor for a user who acts on their own account.
func User(id string) Actor { return Actor{Type: "user", ID: value.Text(id)} }

// Admin returns the actor for a global admin or a tenant's admin who acts in that role.
func Admin(id string) Actor { return Actor{Type: "admin", ID: value.Text(id)} }

// IsAdmin reports whether the actor is an admin acting in that role.
func (a Actor) IsAdmin() bool { return a == Admin(string(a.ID)) }

// Detail holds the fields that only some types of event have. Never put a secret in
// it: events are shown to admins and sent to webhooks.
type Detail map[string]string

// Value implements driver.Valuer.
func (d Detail) Value() (driver.Value, error) {
	if len(d) == 0 {
		return nil, nil
	}
	return value.JSONValue(d)
}

// Scan implements sql.Scanner.
func (d *Detail) Scan(src any) error { return value.ScanJSON(d, src) }

// Event is one entry of the log. Type has the form "noun.verb", as in session.ended.
type Event struct {
	ID    string     `json:"id"`
	At    value.Time `json:"at"`
	Type  string     `json:"type"`
	Realm value.Text `json:"realm"`
	Actor
	UserID    value.Text `json:"userId"`
	TenantID  value.Text `json:"tenantId"`
	SessionID value.Text `json:"sessionId"`
	Reason    value.Text `json:"reason"`
	Detail    Detail     `json:"detail,omitempty"`

	// RevokedUntil is set on session.ended. By then, every access token of the session has expired.
	RevokedUntil value.Time `json:"-"`

	// Position is set on the events that Log.After returns.
	Position int64 `json:"-"`
}

// WriteJSON adds the fields that the struct's tags name. A test checks that the two agree.
func (e *Event) WriteJSON(o *value.Object) {
	o.String("id", e.ID)
	o.Time("at", e.At)
	o.String("type", e.Type)
	o.Text("realm", e.Realm)
	o.String("actorType", e.Actor.Type)
	o.Text("actorId", e.Actor.ID)
	o.Text("userId", e.UserID)
	o.Text("tenantId", e.TenantID)
	o.Text("sessionId", e.SessionID)
	o.Text("reason", e.Reason)
	if len(e.Detail) > 0 {
		o.Any("detail", e.Detail)
	}
}

var (
	columns = db.Names(`id at type realm actor_type actor_id user_id tenant_id session_id reason details revoked_until`)
	insert  = append(db.Names(`position`), columns...).Insert("audit_events")
)

func (e *Event) fields() []any {
	return []any{
		&e.ID, &e.At, &e.Type, &e.Realm, &e.Actor.Type, &e.Actor.ID,
		&e.UserID, &e.TenantID, &e.SessionID, &e.Reason, &e.Detail, &e.RevokedUntil,
	}
}

// Record adds an event. If it cannot be written, tx does not commit.
func Record(tx *db.Tx, e Event) {
	e.ID, e.At = value.NewID(), tx.Now()
	tx.Do(insert, append([]any{nil}, e.fields()...)...) // It gets its position after the commit: see Log.
}

// Filter selects the events that List returns. An empty field matches every event.
type Filter struct {
	Realm     string // also matches events that belong to no realm
	UserID    string
	SessionID string
	Type      string
	Tenants   []string // nil matches every event, including those with no tenant

	Since, Until value.Time // Since is included and Until is not; zero is no bound
}

// List returns a page of events, newest first, and the cursor of the next page.
func List(ctx context.Context, q db.Querier, f Filter, page db.Page) ([]Event, value.Text, error) {
	var w db.Where
	if f.Realm != "" {
		w.And("realm = ? OR realm IS NULL", f.Realm)
	}
	w.Equal("user_id", f.UserID)
	w.Equal("session_id", f.SessionID)
	w.Equal("type", f.Type)
	if f.Since != 0 {
		w.And("at >= ?", f.Since)
	}
	if f.Until != 0 {
		w.And("at < ?", f.Until)
	}
	w.In("tenant_id", f.Tenants)
	if f.Type != "" && f.Type != "session.created" && f.UserID == "" && f.SessionID == "" && f.Tenants == nil {
		w.And(`type <> 'session.created'`) // This lets the planner use the index of types, which leaves that one out.
	}
	order := page.Seek(&w, "at", "id")
	events, err := db.All(ctx, q, (*Event).fields, `SELECT `+columns.String()+` FROM audit_events WHERE `+w.String()+order, w.Args...)
	events, next := db.Cut(page, events, func(e *Event) (value.Time, string) { return e.At, e.ID })
	return events, next, err
}
