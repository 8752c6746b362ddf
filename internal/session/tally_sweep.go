package session

import (
	"context"
	"strings"
	"time"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/value"
)

const (
	tallyKept = 31 * value.Day
	// tallyDelay lets every transaction that began in an hour commit before the hour is added up.
	tallyDelay = value.Minute
	// countTimeout is longer than that of other reads, as a million sessions can end in one hour.
	countTimeout = time.Minute
)

func hourOf(t value.Time) value.Time { return value.TimeOf(t.Std().Truncate(time.Hour)) }

// tallyProgress says up to which hour session_tallies is complete.
type tallyProgress struct {
	until    value.Time
	revision int64
}

func (e *Engine) tallyProgress(ctx context.Context) (tallyProgress, error) {
	found, err := db.One(ctx, e.db, func(p *tallyProgress) []any { return []any{&p.until, &p.revision} },
		`SELECT tallied_until, revision FROM session_tally_progress`)
	if found == nil {
		return tallyProgress{}, err
	}
	return *found, nil
}

// tallyAgainFrom is for a transaction that adds sessions in the past.
func tallyAgainFrom(tx *db.Tx, at value.Time) {
	tx.Do(`UPDATE session_tally_progress SET tallied_until = CASE WHEN tallied_until < $1 THEN tallied_until ELSE $1 END, revision = revision + 1`,
		int64(hourOf(at)))
}

// tallyHours adds up each hour that was over by now. The ends of sessions that had expired by then must have been recorded.
func (e *Engine) tallyHours(ctx context.Context, now value.Time) error {
	for {
		progress, err := e.tallyProgress(ctx)
		if err != nil {
			return err
		}
		from := max(progress.until, hourOf(now.Add(-tallyKept)))
		next, err := db.Count(ctx, e.db, `SELECT coalesce(min(at), 0) FROM (
			SELECT min(created_at) AS at FROM sessions WHERE created_at >= $1 UNION ALL
			SELECT min(created_at) FROM ended_sessions WHERE created_at >= $1 UNION ALL
			SELECT min(revoked_at) FROM ended_sessions WHERE revoked_at >= $1) firsts`, from)
		if err != nil || next == 0 {
			return err
		}
		hour := hourOf(value.Time(next))
		end := hour.Add(value.Hour)
		if end.Add(tallyDelay) > now {
			return nil
		}
		// Counting is done outside the transaction, which on SQLite would hold up every sign-in.
		rows, err := e.countHour(ctx, hour)
		if err != nil {
			return err
		}
		saved, err := db.Transact(ctx, e.db, func(tx *db.Tx) (bool, error) {
			changed, err := tx.Exec(`UPDATE session_tally_progress SET tallied_until = $1, revision = revision + 1 WHERE revision = $2`, end, progress.revision)
			if changed == 0 {
				return false, err
			}
			tx.Do(`DELETE FROM session_tallies WHERE hour >= $1 AND hour < $2`, from, end)
			tx.InsertAll("session_tallies", db.Names(`tenant_id realm chart hour label count`), rows)
			return true, nil
		})
		if !saved { // Another node is doing the same work, or an import has added sessions.
			return err
		}
	}
}

// forgetOldTallies deletes the hours that no chart shows any more, one to a transaction.
func (e *Engine) forgetOldTallies(ctx context.Context, now value.Time) error {
	for {
		hour, err := db.Count(ctx, e.db, `SELECT hour FROM session_tallies WHERE hour < $1 ORDER BY hour LIMIT 1`, hourOf(now.Add(-tallyKept)))
		if err != nil || hour == 0 {
			return err
		}
		err = e.db.Write(ctx, func(tx *db.Tx) error {
			tx.Do(`DELETE FROM session_tallies WHERE hour = $1`, hour)
			return nil
		})
		if err != nil {
			return err
		}
	}
}

// countHour returns one hour's rows of session_tallies.
func (e *Engine) countHour(ctx context.Context, hour value.Time) (rows [][]any, err error) {
	ctx, cancel := context.WithTimeout(ctx, countTimeout)
	defer cancel()
	type key struct{ tenant, realm, label string }
	type counted struct {
		key
		count int64
	}
	fields := func(c *counted) []any { return []any{&c.tenant, &c.realm, &c.label, &c.count} }
	for _, c := range []chart{signInChart, endingChart} {
		// One statement reads both tables, so a session that is ending counts once.
		var parts []string
		for _, table := range c.tables {
			parts = append(parts, `SELECT coalesce(tenant_id, ''), realm, `+c.label+`, count(*) FROM `+table+`
				WHERE `+c.at+` >= $1 AND `+c.at+` < $2 GROUP BY 1, 2, 3`)
		}
		found, err := db.All(ctx, e.db, fields, strings.Join(parts, ` UNION ALL `), hour, hour.Add(value.Hour))
		if err != nil {
			return nil, err
		}
		sums := map[key]int64{}
		for _, f := range found {
			sums[key{"", f.realm, f.label}] += f.count
			if f.tenant != "" {
				sums[f.key] += f.count
			}
		}
		for k, sum := range sums {
			rows = append(rows, []any{k.tenant, k.realm, c.name, hour, k.label, sum})
		}
	}
	return rows, nil
}
