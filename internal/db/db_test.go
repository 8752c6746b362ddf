package db

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"golang.org/x/sync/errgroup"

	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/testkit"
)

func tryOpen(t *testing.T, url string) (*DB, error) {
	d, err := Open(t.Context(), Options{URL: url, Log: slog.New(slog.DiscardHandler)})
	if err == nil {
		t.Cleanup(func() { _ = d.Close() })
	}
	return d, err
}

func exec(d *DB, sql string, args ...any) error {
	return d.Write(context.Background(), func(tx *Tx) error {
		tx.Do(sql, args...)
		return nil
	})
}

func each(t *testing.T, test func(t *testing.T, d *DB, url string)) {
	testkit.Databases(t, func(t *testing.T, url string) {
		d, err := tryOpen(t, url)
		if err == nil {
			err = exec(d, `CREATE TABLE notes (id TEXT PRIMARY KEY, n INTEGER)`)
		}
		if err != nil {
			t.Fatal(err)
		}
		test(t, d, url)
	})
}

func TestNodesThatStartTogetherMigrateOnce(t *testing.T) {
	testkit.Databases(t, func(t *testing.T, url string) {
		var starts errgroup.Group
		for range 4 {
			starts.Go(func() error {
				d, err := tryOpen(t, url)
				if err != nil {
					return err
				}
				return d.Ping(t.Context())
			})
		}
		if err := starts.Wait(); err != nil {
			t.Fatal(err)
		}
	})
}

func TestUnusableDatabasesAreRefusedClearly(t *testing.T) {
	each(t, func(t *testing.T, d *DB, url string) {
		for _, step := range []struct{ change, want string }{
			{`INSERT INTO schema_version VALUES (999)`, "newer release"},
			{`DROP TABLE schema_version`, "a table named tenants that is not sojourn's"},
		} {
			if err := exec(d, step.change); err != nil {
				t.Fatal(err)
			}
			if _, err := tryOpen(t, url); err == nil || !strings.Contains(err.Error(), step.want) {
				t.Errorf("got %v, want %q", err, step.want)
			}
		}
	})
	path := filepath.Join(t.TempDir(), "notes?.txt")
	if err := os.WriteFile(path, bytes.Repeat([]byte("text "), 1000), 0o600); err != nil {
		t.Fatal(err)
	}
	if _, err := tryOpen(t, path); err == nil || !strings.Contains(err.Error(), "not a database") {
		t.Errorf("a text file: %v", err)
	}
	if _, err := tryOpen(t, "postgres://ada:hunter2%@/x"); err == nil || strings.Contains(err.Error(), "hunter2") {
		t.Errorf("a broken URL: %v", err)
	}
}

func TestAFailedTransactionDoesNotAffectOthersInItsCommit(t *testing.T) {
	each(t, func(t *testing.T, d *DB, _ string) {
		refusal := errors.New("refused")
		var writers sync.WaitGroup
		for i := range 90 {
			writers.Go(func() {
				err := d.Write(t.Context(), func(tx *Tx) error {
					tx.Do(`INSERT INTO notes VALUES ($1, $2)`, fmt.Sprint(i), i%3)
					switch i % 3 {
					case 1:
						return refusal
					case 2:
						tx.Do(`INSERT INTO notes VALUES ($1, 0)`, fmt.Sprint(i)) // a duplicate that nobody looks at
					}
					return nil
				})
				if (err == nil) != (i%3 == 0) || errors.Is(err, refusal) != (i%3 == 1) || errors.Is(err, ErrUnavailable) {
					t.Errorf("transaction %d: %v", i, err)
				}
			})
		}
		writers.Wait()
		kept, err := Column[int](t.Context(), d, `SELECT n FROM notes`)
		if fmt.Sprint(kept) != fmt.Sprint(make([]int, 30)) {
			t.Errorf("kept %v, %v", kept, err)
		}
	})
}

func TestAfterCommitRunsOnlyOnceTheChangeIsVisible(t *testing.T) {
	each(t, func(t *testing.T, d *DB, _ string) {
		var seen []int64
		for range 2 { // the second insert is a duplicate
			_ = d.Write(t.Context(), func(tx *Tx) error {
				tx.Do(`INSERT INTO notes VALUES ('a', 0)`)
				tx.AfterCommit(func() {
					n, _ := Count(t.Context(), d, `SELECT count(*) FROM notes`)
					seen = append(seen, n)
				})
				return nil
			})
		}
		if fmt.Sprint(seen) != "[1]" {
			t.Errorf("the callbacks saw %v", seen)
		}
	})
}

func TestDeadlockIsRetried(t *testing.T) {
	d, err := tryOpen(t, testkit.PostgresURL(t)) // SQLite has one writer, and so no deadlock.
	testkit.Must(t, err)
	testkit.Must(t, exec(d, `CREATE TABLE notes AS SELECT unnest(ARRAY['a', 'b']) AS id, 0 AS n`))
	var (
		writers    errgroup.Group
		firstLocks sync.WaitGroup
		attempts   atomic.Int64
	)
	firstLocks.Add(2)
	for _, order := range [][]string{{"a", "b"}, {"b", "a"}} {
		locked := sync.OnceFunc(firstLocks.Done)
		writers.Go(func() error {
			defer locked()
			return d.Write(t.Context(), func(tx *Tx) error {
				attempts.Add(1)
				_, err := tx.Exec(`UPDATE notes SET n = n + 1 WHERE id = $1`, order[0])
				locked()
				firstLocks.Wait()
				tx.Do(`UPDATE notes SET n = n + 1 WHERE id = $1`, order[1])
				return err
			})
		})
	}
	testkit.Must(t, writers.Wait())
	if sum, _ := Count(t.Context(), d, `SELECT sum(n) FROM notes`); sum != 4 || attempts.Load() < 3 {
		t.Errorf("the sum is %d after %d attempts, want 4 after at least 3", sum, attempts.Load())
	}
}

func TestTextThatPostgresCannotHoldIsRefusedOnBoth(t *testing.T) {
	each(t, func(t *testing.T, d *DB, _ string) {
		for _, text := range []string{"a\x00b", "\xff"} {
			_, listErr := Count(t.Context(), d, `SELECT count(*) FROM notes WHERE id = ANY($1)`, []string{text})
			if err := exec(d, `INSERT INTO notes VALUES ($1, 0)`, text); !fault.Is(err, fault.Invalid) || !fault.Is(listErr, fault.Invalid) {
				t.Errorf("%q: %v, %v", text, err, listErr)
			}
		}
	})
}

func TestSharedLookupIsNeverOlderThanItsCall(t *testing.T) {
	type note struct {
		id string
		n  int
	}
	each(t, func(t *testing.T, d *DB, _ string) {
		lookup := NewLookup(d, `SELECT id, n FROM notes WHERE id`+AmongKeys,
			func(r *note) []any { return []any{&r.id, &r.n} }, func(r *note) string { return r.id })
		var callers errgroup.Group
		for i := range 16 {
			callers.Go(func() error {
				id := fmt.Sprint(i)
				if missing, err := lookup.Do(id); missing != nil || err != nil {
					return fmt.Errorf("before the first write: %v, %w", missing, err)
				}
				for n := range 30 {
					if err := exec(d, `INSERT INTO notes VALUES ($1, $2) ON CONFLICT (id) DO UPDATE SET n = $2`, id, n); err != nil {
						return err
					}
					if got, err := lookup.Do(id); got == nil || *got != (note{id, n}) {
						return fmt.Errorf("after writing %d: %v, %w", n, got, err)
					}
				}
				return nil
			})
		}
		if err := callers.Wait(); err != nil {
			t.Fatal(err)
		}
	})
}

// slowClock is a database whose clock is behind this machine's.
type slowClock struct{ engine }

func (s slowClock) dialect() dialect {
	d := s.engine.dialect()
	d.now += ` - 7200000`
	return d
}

func TestTimeIsTheDatabasesAndSkewIsReported(t *testing.T) {
	each(t, func(t *testing.T, d *DB, _ string) {
		var log bytes.Buffer
		behind := &DB{engine: slowClock{d.engine}}
		before, _ := Count(t.Context(), behind, behind.engine.dialect().now)
		c, err := followClock(t.Context(), behind, Options{Log: slog.New(slog.NewTextHandler(&log, nil))})
		if err != nil {
			t.Fatal(err)
		}
		c.stop()
		now := int64(c.now())
		after, _ := Count(t.Context(), behind, behind.engine.dialect().now)
		if now < before-1 || now > after+1 || !strings.Contains(log.String(), "clock differs") {
			t.Errorf("now is %d, want %d to %d; log: %s", now, before, after, &log)
		}
	})
}

func TestDoForEachGivesEachRowItsOwnArguments(t *testing.T) {
	each(t, func(t *testing.T, d *DB, _ string) {
		const odd = `{"a", \\ NULL} $1`
		err := d.Write(t.Context(), func(tx *Tx) error {
			tx.Do(`INSERT INTO notes VALUES ('a', 1), ('b', 2), ('c', 3)`)
			tx.DoForEach(`UPDATE notes SET n = n * $2, id = coalesce($3, id) WHERE id = $1`, [][]any{{"a", 10, odd}, {"c", 100, nil}, {"none", 0, nil}})
			tx.DoForEach(`INSERT INTO notes SELECT $2, n + $3 FROM notes WHERE id = $1`, [][]any{{"b", "d", 5}, {"c", "e", 6}})
			tx.DoForEach(`UPDATE notes SET n = 0 WHERE id = $1`, nil)
			return nil
		})
		if err != nil {
			t.Fatal(err)
		}
		got, err := Column[string](t.Context(), d, `SELECT id || ' ' || n FROM notes ORDER BY n`)
		if want := []string{"b 2", "d 7", odd + " 10", "c 300", "e 306"}; err != nil || !slices.Equal(got, want) {
			t.Errorf("got %q, %v; want %q", got, err, want)
		}
	})
}

func TestPostgresKeepsOnePlanForLookUps(t *testing.T) {
	d, err := tryOpen(t, testkit.StartPostgres(t).URL)
	if err != nil {
		t.Fatal(err)
	}
	if err := exec(d, `CREATE TABLE notes AS SELECT md5(n::text) AS id, n FROM generate_series(1, 20000) n`); err != nil {
		t.Fatal(err)
	}
	err = d.Write(t.Context(), func(tx *Tx) error {
		tx.Do(`CREATE UNIQUE INDEX ON notes (id)`)
		tx.Do(`ANALYZE notes`)
		const lookUp = `SELECT n FROM notes WHERE id` + AmongKeys
		for range 20 {
			tx.Do(lookUp, []string{"one key"})
		}
		// PostgreSQL always plans the first five anew.
		planned, err := Count(t.Context(), tx, `SELECT custom_plans FROM pg_prepared_statements WHERE statement = $1`, lookUp)
		if planned != 5 {
			t.Errorf("20 look-ups were planned %d times", planned)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestNoteGrowthAnalyzesOnlyATableThatHasOutgrownItsStatistics(t *testing.T) {
	d, err := tryOpen(t, testkit.StartPostgres(t).URL)
	if err == nil {
		err = exec(d, `CREATE TABLE notes (n INTEGER) WITH (autovacuum_enabled = off)`)
	}
	if err != nil {
		t.Fatal(err)
	}
	for range 2 { // The second round only doubles the table.
		if err := exec(d, `INSERT INTO notes SELECT generate_series(1, 20000)`); err != nil {
			t.Fatal(err)
		}
		d.NoteGrowth(t.Context(), "notes", "users")
		if known, err := Count(t.Context(), d, `SELECT reltuples::bigint FROM pg_class WHERE relname = 'notes'`); known != 20000 || err != nil {
			t.Errorf("the statistics know of %d rows: %v", known, err)
		}
	}
}
