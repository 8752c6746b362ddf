package session

import (
	"context"
	"strings"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/value"
)

// Tally is how many sessions with one label fall in one step of time.
type Tally struct {
	Step  int // counted from 0
	Label string
	Count int
}

// SignIns counts the sessions opened since a time, by method. It ignores f.State,
// and may return two tallies of one step and label.
func (e *Engine) SignIns(ctx context.Context, f Filter, since value.Time, step value.Duration) ([]Tally, error) {
	return e.tally(ctx, f, since, step, "created_at", "auth_method", "sessions", "ended_sessions")
}

// Endings counts the sessions that ended since a time, by reason. It ignores f.State.
func (e *Engine) Endings(ctx context.Context, f Filter, since value.Time, step value.Duration) ([]Tally, error) {
	return e.tally(ctx, f, since, step, "revoked_at", "revoke_reason", "ended_sessions")
}

func (e *Engine) tally(ctx context.Context, f Filter, since value.Time, step value.Duration, at, label string, tables ...string) ([]Tally, error) {
	w := f.where()
	start := w.Bind(since)
	w.And(at + " >= " + start)
	columns := `(` + at + ` - ` + start + `) / ` + w.Bind(step.Std().Milliseconds()) + `, ` + label + `, count(*)`
	var parts []string
	for _, table := range tables {
		parts = append(parts, `SELECT `+columns+` FROM `+table+` WHERE `+w.String()+` GROUP BY 1, 2`)
	}
	fields := func(t *Tally) []any { return []any{&t.Step, &t.Label, &t.Count} }
	return db.All(ctx, e.db, fields, strings.Join(parts, ` UNION ALL `), w.Args...)
}
