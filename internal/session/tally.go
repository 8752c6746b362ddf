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

// Period says which sessions to count. It lies within the last 31 days, and Since and Step are whole hours.
type Period struct {
	Realm   string
	Tenants []string // nil counts all sessions
	Since   value.Time
	Step    value.Duration
}

// chart names the columns by which sessions are counted.
type chart struct {
	name, at, label string
	tables          []string
}

var (
	signInChart = chart{"sign-ins", "created_at", "auth_method", []string{"sessions", "ended_sessions"}}
	endingChart = chart{"endings", "revoked_at", "revoke_reason", []string{"ended_sessions"}}
)

// SignIns counts the sessions opened in a period, by method. It may return several tallies of one step and label.
func (e *Engine) SignIns(ctx context.Context, p Period) ([]Tally, error) {
	return e.tally(ctx, p, signInChart)
}

// Endings is like SignIns for the sessions that ended, by reason.
func (e *Engine) Endings(ctx context.Context, p Period) ([]Tally, error) {
	return e.tally(ctx, p, endingChart)
}

// tally reads the hours that the sweep has added up, and counts the sessions since then.
func (e *Engine) tally(ctx context.Context, p Period, c chart) ([]Tally, error) {
	progress, err := e.tallyProgress(ctx)
	if err != nil {
		return nil, err
	}
	var w db.Where
	w.Equal("realm", p.Realm)
	w.In("tenant_id", p.Tenants)
	since, step, until := w.Bind(p.Since), w.Bind(p.Step.Std().Milliseconds()), w.Bind(max(p.Since, progress.until))
	summaries := w.String()
	if p.Tenants == nil {
		summaries += ` AND tenant_id = ''`
	}
	parts := []string{`SELECT (hour - ` + since + `) / ` + step + `, label, CAST(sum(count) AS BIGINT) FROM session_tallies
		WHERE ` + summaries + ` AND chart = ` + w.Bind(c.name) + ` AND hour >= ` + since + ` AND hour < ` + until + ` GROUP BY 1, 2`}
	for _, table := range c.tables {
		parts = append(parts, `SELECT (`+c.at+` - `+since+`) / `+step+`, `+c.label+`, count(*) FROM `+table+`
			WHERE `+w.String()+` AND `+c.at+` >= `+until+` GROUP BY 1, 2`)
	}
	fields := func(t *Tally) []any { return []any{&t.Step, &t.Label, &t.Count} }
	return db.All(ctx, e.db, fields, strings.Join(parts, ` UNION ALL `), w.Args...)
}
