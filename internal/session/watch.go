package session

import (
	"context"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/value"
)

const (
	watchEvery = 250 * time.Millisecond

	// watchBatch is how many sessions a round rereads with no sign that they changed.
	watchBatch = 250

	// commitLag is how long after its recorded time an end may show in history.
	// One that takes longer is found when its session's turn comes.
	commitLag = 3 * value.Second
)

// Status is what a Watcher reports of a session.
type Status struct {
	Ended          bool
	Reason         Reason
	OrganizationID value.Text
	TeamID         value.Text
}

// Watcher tells when sessions end or change their context, on whichever node.
//
// It polls, as notifications would tie it to one connection. A round's cost does
// not grow with the number of watches: it reads the sessions that history shows
// to have just ended, those whose time is up, and one batch of the rest in turn.
type Watcher struct {
	engine *Engine

	mu      sync.Mutex
	watches map[*watch]struct{}

	// Only the Run goroutine touches these fields.
	waiting  []*watch // those whose turn to be reread has not come
	lastRead value.Time
}

type watch struct {
	id       string
	deadline value.Time
	reported Status
	changes  chan Status
}

// NewWatcher returns a Watcher, which does nothing until it is Run.
func (e *Engine) NewWatcher() *Watcher {
	return &Watcher{engine: e, watches: map[*watch]struct{}{}, lastRead: e.db.Now()}
}

// Watch reports each change to a session until stop is called. A slow reader gets the latest.
func (w *Watcher) Watch(s *Session) (changes <-chan Status, stop func()) {
	added := &watch{
		id: s.ID, deadline: s.deadline, changes: make(chan Status, 1),
		reported: Status{OrganizationID: s.ActiveOrganizationID, TeamID: s.ActiveTeamID},
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	w.watches[added] = struct{}{}
	return added.changes, func() {
		w.mu.Lock()
		defer w.mu.Unlock()
		delete(w.watches, added)
	}
}

// Run polls until ctx is done. While the database is away it reports nothing: an outage is no sign-out.
func (w *Watcher) Run(ctx context.Context) {
	ticker := time.NewTicker(watchEvery)
	defer ticker.Stop()
	for failing := false; ; {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
		err := w.round(ctx)
		if err != nil && !failing && ctx.Err() == nil {
			w.engine.log.Warn("event streams are waiting for the database", "error", err)
		}
		failing = err != nil
	}
}

func (w *Watcher) round(ctx context.Context) error {
	w.mu.Lock()
	all := slices.AppendSeq(make([]*watch, 0, len(w.watches)), maps.Keys(w.watches))
	w.mu.Unlock()

	now := w.engine.db.Now()
	toRead, err := w.due(ctx, all, now)
	if err == nil && len(toRead) > 0 {
		err = w.reread(ctx, toRead, now)
	}
	if err == nil {
		w.lastRead = now
	}
	return err
}

// due picks the watches to read in this round.
func (w *Watcher) due(ctx context.Context, all []*watch, now value.Time) ([]*watch, error) {
	if len(all) <= watchBatch {
		w.waiting = nil
		return all, nil
	}
	ids, err := db.Column[string](ctx, w.engine.db, `SELECT id FROM ended_sessions WHERE revoked_at > $1`, w.lastRead.Add(-commitLag))
	if err != nil {
		return nil, err
	}
	slices.Sort(ids)
	if len(w.waiting) == 0 {
		w.waiting = all
	}
	turn := min(watchBatch, len(w.waiting))
	picked := slices.Clone(w.waiting[:turn])
	w.waiting = w.waiting[turn:]
	for _, watch := range all {
		if _, ended := slices.BinarySearch(ids, watch.id); ended || watch.deadline <= now {
			picked = append(picked, watch)
		}
	}
	return picked, nil
}

type watchedRow struct {
	id       string
	deadline value.Time
	Status
}

func (r *watchedRow) fields() []any {
	return []any{&r.id, &r.deadline, &r.OrganizationID, &r.TeamID, &r.Reason}
}

func (w *Watcher) reread(ctx context.Context, watches []*watch, now value.Time) error {
	var ids, due []string
	for _, watch := range watches {
		if ids = append(ids, watch.id); watch.deadline <= now {
			due = append(due, watch.id)
		}
	}
	// As in a check, an expiry is recorded before it is reported. A session renewed meanwhile is left alone.
	var failed error
	if due != nil {
		_, failed = w.engine.EndAll(ctx, Selection{IDs: due, expiredAt: now}, timeRanOut)
	}
	rows, err := db.All(ctx, w.engine.db, (*watchedRow).fields, `
		SELECT id, deadline, active_organization_id, active_team_id, '' FROM sessions WHERE id = ANY($1)
		UNION ALL SELECT id, NULL, NULL, NULL, revoke_reason FROM ended_sessions WHERE id = ANY($1)`, ids)
	if err != nil {
		return err
	}
	byID := make(map[string]watchedRow, len(rows))
	for _, row := range rows {
		byID[row.id] = row
	}
	for _, watch := range watches {
		row := byID[watch.id]
		row.Ended = row.deadline == 0 // It is in history, or already archived.
		watch.deadline = row.deadline
		watch.report(row.Status)
	}
	return failed
}

func (w *watch) report(now Status) {
	if now == w.reported {
		return
	}
	w.reported = now
	select {
	case <-w.changes: // An unread status is stale now.
	default:
	}
	w.changes <- now
}
