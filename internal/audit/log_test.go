package audit_test

import (
	"errors"
	"log/slog"
	"slices"
	"strconv"
	"sync/atomic"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/testkit"
	"github.com/sojourn/sojourn/internal/value"
)

func TestMain(m *testing.M) { testkit.Main(m) }

// fixture is a database with a clock that the test moves. Its events are named by their reason.
type fixture struct {
	t      *testing.T
	db     *db.DB
	log    audit.Log
	millis atomic.Int64
	cursor string
}

func open(t *testing.T, url string) *fixture {
	f := &fixture{t: t}
	f.millis.Store(time.Now().UnixMilli())
	var err error
	f.db, err = db.Open(t.Context(), db.Options{URL: url, Log: slog.New(slog.DiscardHandler), Now: func() time.Time { return time.UnixMilli(f.millis.Load()) }})
	f.check(err)
	t.Cleanup(func() { f.check(f.db.Close()) })
	f.log = audit.NewLog(f.db)
	return f
}

func each(t *testing.T, test func(*testing.T, *fixture)) {
	testkit.Databases(t, func(t *testing.T, url string) { test(t, open(t, url)) })
}

func (f *fixture) check(err error) {
	f.t.Helper()
	if err != nil {
		f.t.Fatal(err)
	}
}

func (f *fixture) advance(d time.Duration) { f.millis.Add(d.Milliseconds()) }

func (f *fixture) write(work func(*db.Tx)) {
	f.t.Helper()
	f.check(f.db.Write(f.t.Context(), func(tx *db.Tx) error {
		work(tx)
		return nil
	}))
}

func (f *fixture) record(names ...string) {
	f.t.Helper()
	f.write(func(tx *db.Tx) {
		for _, name := range names {
			audit.Record(tx, audit.Event{Type: "user.updated", Actor: audit.System, Reason: value.Text(name)})
		}
	})
}

// expect follows the cursor to the end of the log, in pages of a size.
func (f *fixture) expect(pageSize int, want ...string) {
	f.t.Helper()
	var got []string
	for more := true; more; {
		cursor, err := audit.ParseCursor(f.cursor)
		f.check(err)
		events, cursor, err := f.log.Read(f.t.Context(), cursor, pageSize)
		f.check(err)
		for _, e := range events {
			got = append(got, string(e.Reason))
		}
		f.cursor, more = cursor.String(), len(events) == pageSize
	}
	if !slices.Equal(got, want) {
		f.t.Fatalf("read %q, want %q", got, want)
	}
}

func (f *fixture) numbered() int64 {
	f.t.Helper()
	count, err := db.Count(f.t.Context(), f.db, `SELECT count(*) FROM audit_events WHERE position <> 0`)
	f.check(err)
	return count
}

func TestTheLogHoldsOldAndNewEventsOnceAndInOrder(t *testing.T) {
	each(t, func(t *testing.T, f *fixture) {
		f.record("format 1, a", "format 1, b")
		f.write(func(tx *db.Tx) { tx.Do(`UPDATE audit_events SET position = 0`) })
		f.record("unread, a", "unread, b")
		f.advance(time.Hour)
		f.record("recent, a", "recent, b")
		want := []string{"format 1, a", "format 1, b", "unread, a", "unread, b", "recent, a", "recent, b"}
		for pageSize := 1; pageSize <= 7; pageSize++ {
			f.cursor = ""
			f.expect(pageSize, want...)
		}
		f.expect(3)
		f.record("next")
		f.expect(3, "next")
		if got := f.numbered(); got != 3 {
			t.Errorf("%d events were numbered, want only the 3 recent ones", got)
		}
	})
}

func TestNothingIsNumberedUntilTheLogHasHadAReader(t *testing.T) {
	each(t, func(t *testing.T, f *fixture) {
		f.record("first")
		f.check(f.log.Sweep(t.Context()))
		if f.numbered() != 0 {
			t.Fatal("the sweep numbered an event that nobody reads")
		}
		f.expect(10, "first")
		f.record("second")
		f.check(f.log.Sweep(t.Context()))
		if f.numbered() != 2 {
			t.Fatal("the sweep left an event for the reader to number")
		}
	})
}

func TestAReaderWhoReturnsLateMissesNothing(t *testing.T) {
	each(t, func(t *testing.T, f *fixture) {
		f.expect(10)
		names := make([]string, 2500)
		for i := range names {
			names[i] = strconv.Itoa(i)
		}
		f.record(names...)
		f.advance(24 * time.Hour)
		f.expect(700, names...)
	})
}

func TestEventsAreReadAfterTheClockIsSetBack(t *testing.T) {
	each(t, func(_ *testing.T, f *fixture) {
		f.record("before")
		f.expect(10, "before")
		f.advance(-24 * time.Hour)
		f.record("after")
		f.expect(10, "after")
	})
}

func TestAnEventThatCommitsLateIsReadAndHoldsBackNoOther(t *testing.T) {
	f := open(t, testkit.PostgresURL(t))
	f.write(func(tx *db.Tx) {
		audit.Record(tx, audit.Event{Type: "user.updated", Actor: audit.System, Reason: "slow"})
		_, err := tx.Exec(`SELECT 1`) // This sends the insert.
		f.check(err)
		f.advance(time.Second)
		f.record("quick")
		f.expect(10, "quick")
	})
	f.expect(10, "slow")
}

func TestPositionsAreNotReusedWhenEventsAreDeleted(t *testing.T) {
	each(t, func(_ *testing.T, f *fixture) {
		f.record("a", "b")
		f.expect(10, "a", "b")
		f.write(func(tx *db.Tx) { tx.Do(`DELETE FROM audit_events`) })
		f.record("c")
		f.expect(10, "c")
	})
}

func TestACursorFromALongerLogIsRefused(t *testing.T) {
	each(t, func(t *testing.T, f *fixture) {
		if _, err := f.log.After(t.Context(), 1, 10); !errors.Is(err, audit.ErrCursorAhead) {
			t.Errorf("got %v, want %v", err, audit.ErrCursorAhead)
		}
	})
}

func TestRevocationsLastUntilTheirTokensHaveExpired(t *testing.T) {
	each(t, func(t *testing.T, f *fixture) {
		start := f.db.Now()
		f.write(func(tx *db.Tx) {
			audit.Record(tx, audit.Event{Type: audit.SessionEnded, SessionID: "long", RevokedUntil: start.Add(value.Hour)})
			audit.Record(tx, audit.Event{Type: audit.SessionEnded, SessionID: "format 1"})
			audit.Record(tx, audit.Event{Type: "session.created", SessionID: "live"})
		})
		long, old := audit.Revocation{SessionID: "long", Until: start.Add(value.Hour)}, audit.Revocation{SessionID: "format 1", Until: start.Add(15 * value.Minute)}
		for _, want := range [][]audit.Revocation{{long, old}, {long}, {}} {
			var got []audit.Revocation
			f.check(f.log.Revocations(t.Context(), 15*value.Minute, func(page []audit.Revocation) { got = append(got, page...) }))
			if !slices.Equal(got, want) {
				t.Errorf("got %v, want %v", got, want)
			}
			needed, err := db.Count(t.Context(), f.db, `SELECT count(*) FROM audit_events WHERE `+audit.StillNeeded("$1"), f.db.Now())
			f.check(err)
			if int(needed) != min(len(want), 1) {
				t.Errorf("%d events are still needed beside the revocations %v", needed, want)
			}
			f.advance(30 * time.Minute)
		}
	})
}

func FuzzParseCursor(f *testing.F) {
	f.Add(audit.Cursor{}.String())
	f.Add("cG9zaXRpb24gMTI")
	f.Fuzz(func(t *testing.T, text string) {
		cursor, err := audit.ParseCursor(text)
		if err != nil {
			return
		}
		if again, err := audit.ParseCursor(cursor.String()); err != nil || again != cursor {
			t.Errorf("%q came back as %v, %v", text, again, err)
		}
	})
}
