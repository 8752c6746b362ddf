package audit

import (
	"context"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/value"
)

const (
	// numberBatch is how many events one transaction numbers.
	numberBatch = 1000
	// growthStep is after how many events the table's statistics may have fallen behind.
	growthStep = 1000

	// commitMargin is far more than the time between recording an event and committing it.
	commitMargin = 5 * value.Minute
)

// Log reads events in one order that is the same on every node, and to which
// events are only ever appended.
//
// Times and sequence numbers cannot give that order, because transactions commit
// out of order. So an event is written with no position, and whichever node reads
// next numbers the committed events in a short transaction of its own. Writers
// share no lock, and an open transaction holds back only its own events.
//
// Nothing is numbered until the log has had a reader. The events from well before
// that moment are its history: they can no longer change, so they are read in the
// order of their times and never numbered.
type Log struct{ db *db.DB }

// NewLog returns the log of a database.
func NewLog(d *db.DB) Log { return Log{d} }

// logState is the row of audit_numbering, and whether any event has no position.
type logState struct {
	lastPosition int64
	numberedFrom value.Time
	historyUntil value.Time
	unnumbered   bool
}

func (s *logState) fields() []any {
	return []any{&s.lastPosition, &s.numberedFrom, &s.historyUntil, &s.unnumbered}
}

// readState returns nil if the log has never had a reader.
func (l Log) readState(ctx context.Context) (*logState, error) {
	// The second bound matters only if the database's clock has been set back since the first reader came.
	return db.One(ctx, l.db, (*logState).fields, `
		SELECT last_position, numbered_from, history_until, (
			SELECT at FROM audit_events
			WHERE position IS NULL AND at >= CASE WHEN numbered_from < $1 THEN numbered_from ELSE $1 END
			ORDER BY at LIMIT 1) IS NOT NULL
		FROM audit_numbering`, l.db.Now().Add(-commitMargin))
}

// state is readState for a reader: it starts the numbering if this is the first.
func (l Log) state(ctx context.Context) (*logState, error) {
	for {
		state, err := l.readState(ctx)
		if err != nil || state != nil {
			return state, err
		}
		err = l.db.Write(ctx, func(tx *db.Tx) error {
			newest, err := db.Count(ctx, tx, `SELECT coalesce(max(at), 0) FROM audit_events`)
			from := tx.Now().Add(-commitMargin)
			tx.Do(`INSERT INTO audit_numbering (id, last_position, numbered_from, history_until) VALUES (1, 0, $1, $2) ON CONFLICT DO NOTHING`,
				from, max(from, value.Time(newest)))
			return err
		})
		if err != nil {
			return nil, err
		}
	}
}

// advance numbers one batch of events and returns the last position. If complete
// is true, every event that had been committed before the call now has a position.
func (l Log) advance(ctx context.Context) (last int64, complete bool, err error) {
	state, err := l.state(ctx)
	if err != nil {
		return 0, false, err
	}
	if !state.unnumbered {
		return state.lastPosition, true, nil
	}
	if err := l.number(ctx, min(state.numberedFrom, l.db.Now().Add(-commitMargin))); err != nil {
		return 0, false, err
	}
	last, err = db.Count(ctx, l.db, `SELECT last_position FROM audit_numbering`)
	if last/growthStep > state.lastPosition/growthStep {
		l.db.NoteGrowth(ctx, "audit_events")
	}
	// The difference includes what other nodes have numbered, so a full batch is never taken for the last.
	return last, last-state.lastPosition < numberBatch, err
}

// number gives positions to the oldest events that have none, and are not from before a time. The whole
// transaction reaches PostgreSQL in one round trip, so a node that freezes cannot hold the lock.
func (l Log) number(ctx context.Context, from value.Time) error {
	return l.db.Write(ctx, func(tx *db.Tx) error {
		tx.Do(`SELECT id FROM audit_numbering FOR NO KEY UPDATE`)
		// The span of time lets PostgreSQL find the rows through an index. For a join by ids alone it would read the whole table.
		tx.Do(`WITH batch AS (SELECT at, id, row_number() OVER (ORDER BY at, id) AS place
				FROM (SELECT at, id FROM audit_events WHERE position IS NULL AND at >= $1 ORDER BY at, id LIMIT $2) oldest)
			UPDATE audit_events SET position = (SELECT last_position FROM audit_numbering) + batch.place FROM batch
			WHERE audit_events.id = batch.id AND audit_events.at = batch.at AND position IS NULL
				AND audit_events.at BETWEEN (SELECT min(at) FROM batch) AND (SELECT max(at) FROM batch)`, from, numberBatch)
		tx.Do(`UPDATE audit_numbering SET last_position = (SELECT max(position) FROM audit_events WHERE position <> 0)
			WHERE last_position < (SELECT max(position) FROM audit_events WHERE position <> 0)`)
		return nil
	})
}

// End returns a position that is at or after every event committed before the call.
func (l Log) End(ctx context.Context) (int64, error) {
	for {
		last, complete, err := l.advance(ctx)
		if err != nil || complete {
			return last, err
		}
	}
}

// Sweep numbers the waiting events, so that a reader who returns after a long
// time does not have to. It does nothing if the log has never had a reader.
func (l Log) Sweep(ctx context.Context) error {
	state, err := l.readState(ctx)
	if err != nil || state == nil {
		return err
	}
	_, err = l.End(ctx)
	return err
}

// Batch is a run of numbered events.
type Batch struct {
	Events []Event
	// Position is where the next read begins.
	Position int64
	// Complete is true if the reader has now seen every event that was committed before the read began.
	Complete bool
}

func (e *Event) fieldsWithPosition() []any { return append(e.fields(), &e.Position) }

// After returns up to limit events that follow a position. It returns
// ErrCursorAhead if the log has not reached that position.
func (l Log) After(ctx context.Context, position int64, limit int) (Batch, error) {
	last, complete, err := l.advance(ctx)
	if err != nil {
		return Batch{}, err
	}
	if position > last {
		return Batch{}, ErrCursorAhead
	}
	batch := Batch{Position: last, Complete: complete}
	if position == last {
		return batch, nil
	}
	// "position <> 0" lets both databases use the partial index.
	batch.Events, err = db.All(ctx, l.db, (*Event).fieldsWithPosition, `SELECT `+columns.String()+`, position FROM audit_events
		WHERE position <> 0 AND position > $1 AND position <= $2 ORDER BY position LIMIT $3`, position, last, limit)
	if err != nil {
		return Batch{}, err
	}
	if len(batch.Events) == limit && batch.Events[limit-1].Position < last {
		batch.Position, batch.Complete = batch.Events[limit-1].Position, false
	}
	return batch, nil
}

// Read returns up to limit events that follow a cursor, oldest first, and the
// cursor to go on from. Fewer than limit means that there are no more for now.
func (l Log) Read(ctx context.Context, after Cursor, limit int) ([]Event, Cursor, error) {
	events := []Event{}
	if !after.pastHistory {
		var err error
		if events, err = l.history(ctx, after, limit); err != nil {
			return nil, Cursor{}, err
		}
		if len(events) == limit {
			return events, Cursor{at: events[limit-1].At, id: events[limit-1].ID}, nil
		}
	}
	for position := after.position; ; {
		batch, err := l.After(ctx, position, limit-len(events))
		if err != nil {
			return nil, Cursor{}, err
		}
		events, position = append(events, batch.Events...), batch.Position
		if batch.Complete || len(events) == limit {
			return events, Cursor{pastHistory: true, position: position}, nil
		}
	}
}

// history reads the events that are never numbered.
func (l Log) history(ctx context.Context, after Cursor, limit int) ([]Event, error) {
	state, err := l.state(ctx)
	if err != nil {
		return nil, err
	}
	// Position 0 marks the events of the first release. Each "+ 0" keeps the planner from choosing an index for that condition.
	return db.All(ctx, l.db, (*Event).fields, `SELECT `+columns.String()+` FROM audit_events
		WHERE (at, id) > ($1, $2) AND at <= $3 AND (position + 0 = 0 OR (position + 0 IS NULL AND at + 0 < $4))
		ORDER BY at, id LIMIT $5`, int64(after.at), after.id, state.historyUntil, state.numberedFrom, limit)
}
