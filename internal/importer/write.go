package importer

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"time"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
)

const (
	// batchSize is the number of rows in a transaction. With random ids each transaction rewrites
	// most of every index, which favors large ones. But a running server's sign-ins may wait for one.
	batchSize = 10_000
	// stepSize is how many rows are prepared at once, which bounds the memory they take.
	stepSize     = 1000
	batchTimeout = 5 * time.Minute
)

// write runs a transaction, unless this is a dry run.
func (im *Import) write(ctx context.Context, fn func(context.Context, *db.Tx) error) error {
	if im.accounts == nil || ctx.Err() != nil {
		return ctx.Err()
	}
	ctx, cancel := context.WithTimeout(ctx, batchTimeout)
	defer cancel()
	// A server may be running on these tables, with plans from when they were empty.
	defer im.accounts.DB.NoteGrowth(ctx, "users", "sessions", "members", "tenants")
	return im.accounts.DB.Write(ctx, func(tx *db.Tx) error { return fn(ctx, tx) })
}

// flush stores the queued rows together with their place in the ledger.
func (p *pass) flush(ctx context.Context) error {
	var userIDs []string
	for _, queue := range [][]entry{p.updates, p.adds} {
		for _, e := range queue {
			userIDs = append(userIDs, e.userID)
		}
	}
	if len(userIDs) == 0 {
		return nil
	}
	var stale []entry
	err := p.write(ctx, func(ctx context.Context, tx *db.Tx) (err error) {
		tx.Bulk()
		user.LockAll(tx, `id = ANY($1)`, userIDs)
		// Updates come first, as one may free an address that a new row takes.
		if stale, err = p.update(ctx, tx); err != nil {
			return err
		}
		for step := range slices.Chunk(p.adds, stepSize) {
			if err := p.add(ctx, tx, step); err != nil {
				return err
			}
		}
		audit.Record(tx, audit.Event{Type: "import.applied", Realm: value.Text(p.realm.Name), Actor: audit.Command, Detail: audit.Detail{
			"kind": p.kind.name, "added": strconv.Itoa(len(p.adds)), "updated": strconv.Itoa(len(p.updates) - len(stale)),
		}})
		return nil
	})
	for _, e := range stale {
		p.tally.Updated--
		p.tally.Skipped++
		p.record(Skipped, changedInBoth, e.label)
	}
	p.adds, p.updates = p.adds[:0], p.updates[:0]
	return err
}

var ledgerColumns = db.Names(`kind id realm digest`)

func (p *pass) add(ctx context.Context, tx *db.Tx, entries []entry) error {
	k := p.kind
	rows, ledger := make([][]any, len(entries)), make([][]any, len(entries))
	for i, e := range entries {
		rows[i], ledger[i] = slices.Concat(e.fixed, e.synced), []any{k.name, e.id, p.realm.Name, digest(e.synced)}
	}
	tx.InsertAll(ledgerTable, ledgerColumns, ledger)
	if k.add == nil {
		tx.InsertAll(k.table, slices.Concat(k.fixed, k.synced), rows)
	} else if err := k.add(ctx, tx, entries); err != nil {
		return err
	}
	_, err := tx.Exec(`SELECT 1`) // This sends what is queued.
	return err
}

// update writes the queued updates. It leaves out, and returns, those whose row
// a running server has changed since prepareUpdate read it.
func (p *pass) update(ctx context.Context, tx *db.Tx) (stale []entry, err error) {
	k := p.kind
	update := k.updateSQL()
	for _, e := range p.updates {
		if len(k.synced) > 0 {
			changed, err := tx.Exec(update, slices.Concat([]any{e.id}, e.synced, e.stored)...)
			if err != nil {
				return nil, err
			}
			if changed == 0 {
				stale = append(stale, e)
				continue
			}
		}
		tx.Do(`UPDATE `+ledgerTable+` SET digest = $3 WHERE kind = $1 AND id = $2`, k.name, e.id, digest(e.synced))
		if k.updated != nil {
			if err := k.updated(ctx, tx, e); err != nil {
				return nil, err
			}
		}
	}
	return stale, nil
}

// remove takes a transaction for each row, as each locks another user.
func (p *pass) remove(ctx context.Context, ids set) error {
	k := p.kind
	owner := `SELECT ` + user.Columns.String() + ` FROM users
		WHERE id = (SELECT ` + cmp.Or(k.owner, "user_id") + ` FROM ` + k.table + ` WHERE ` + k.idColumn() + ` = $1) FOR NO KEY UPDATE`
	for id := range ids {
		err := p.write(ctx, func(ctx context.Context, tx *db.Tx) error {
			u, err := db.One(ctx, tx, (*user.User).Fields, owner, id)
			if u == nil {
				return err
			}
			audit.Record(tx, u.Event("import.pruned", audit.Command, audit.Detail{"kind": k.name}))
			return k.remove(ctx, tx, u, id)
		})
		if err != nil {
			return err
		}
	}
	return nil
}
