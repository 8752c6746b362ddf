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
	// batchSize is rows to a transaction: few commits, yet a running server's sign-ins get their turn.
	batchSize    = 2000
	batchTimeout = 5 * time.Minute
)

// write runs a transaction, unless this is a dry run.
func (im *Import) write(ctx context.Context, fn func(context.Context, *db.Tx) error) error {
	if im.accounts == nil || ctx.Err() != nil {
		return ctx.Err()
	}
	ctx, cancel := context.WithTimeout(ctx, batchTimeout)
	defer cancel()
	return im.accounts.DB.Write(ctx, func(tx *db.Tx) error { return fn(ctx, tx) })
}

// flush stores the queued rows together with their place in the ledger.
func (p *pass) flush(ctx context.Context) error {
	batch := slices.Concat(p.adds, p.updates)
	if len(batch) == 0 {
		return nil
	}
	err := p.write(ctx, func(ctx context.Context, tx *db.Tx) error {
		userIDs := make([]string, len(batch))
		for i, e := range batch {
			userIDs[i] = e.userID
		}
		user.LockAll(tx, `id = ANY($1)`, userIDs)
		// Updates come first, as one may free an address that a new row takes.
		if err := p.update(ctx, tx); err != nil {
			return err
		}
		if err := p.add(ctx, tx); err != nil {
			return err
		}
		for _, e := range batch {
			tx.Do(`INSERT INTO `+ledgerTable+` (kind, id, realm, digest) VALUES ($1, $2, $3, $4)
				ON CONFLICT (kind, id) DO UPDATE SET digest = excluded.digest`, p.kind.name, e.id, p.realm.Name, digest(e.followed))
		}
		audit.Record(tx, audit.Event{Type: "import.applied", Realm: value.Text(p.realm.Name), Actor: audit.Command, Detail: audit.Detail{
			"kind": p.kind.name, "added": strconv.Itoa(len(p.adds)), "updated": strconv.Itoa(len(p.updates)),
		}})
		return nil
	})
	p.adds, p.updates = p.adds[:0], p.updates[:0]
	return err
}

func (p *pass) add(ctx context.Context, tx *db.Tx) error {
	if p.kind.add != nil {
		return p.kind.add(ctx, tx, p.adds)
	}
	insert := p.kind.insertSQL()
	for _, e := range p.adds {
		tx.Do(insert, slices.Concat(e.fixed, e.followed)...)
	}
	return nil
}

func (p *pass) update(ctx context.Context, tx *db.Tx) error {
	k := p.kind
	update := k.updateSQL()
	for _, e := range p.updates {
		if len(k.followed) > 0 {
			tx.Do(update, slices.Concat([]any{e.id}, e.followed, e.was)...)
		}
		if k.updated != nil {
			if err := k.updated(ctx, tx, e); err != nil {
				return err
			}
		}
	}
	return nil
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
