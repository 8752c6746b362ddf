package importer

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
)

// pass carries one kind over.
type pass struct {
	*Import
	kind  *kind
	table *table
	tally Tally

	ledger    map[string]int64 // by id, the digest of what earlier runs imported
	elsewhere set              // what they imported into other realms
	here      set
	seen      set // in the source, so far
	keys      map[string]string

	sharedKeys map[string]string // by id, the keys that several rows had here before this run

	adds, updates []entry
}

func (im *Import) carry(ctx context.Context, k *kind) error {
	p := &pass{
		Import: im, kind: k, table: im.tables[k.model], tally: Tally{Kind: k.name},
		ledger: map[string]int64{}, elsewhere: set{}, here: set{}, seen: set{}, keys: k.keys, sharedKeys: map[string]string{},
	}
	if p.keys == nil {
		p.keys = map[string]string{}
	}
	if err := p.load(ctx); err != nil {
		return err
	}
	// First, so that a row that has taken the address or the place of one that is gone finds it free.
	if err := p.dealWithGone(ctx); err != nil {
		return err
	}
	order := p.table.column("id")
	if k.order != nil {
		order = k.order(p.table)
	}
	err := im.source.scan(ctx, p.table, order, func(r *row) error {
		im.done++
		im.progress(im.done)
		if err := p.decide(ctx, r); err != nil || len(p.adds)+len(p.updates) < batchSize {
			return err
		}
		return p.flush(ctx)
	})
	if err != nil {
		return err
	}
	err = p.flush(ctx)
	im.report.Tallies = append(im.report.Tallies, p.tally)
	return err
}

// load reads what the target has of this kind.
func (p *pass) load(ctx context.Context) error {
	k := p.kind
	err := p.target.each(ctx, `SELECT id, realm, digest FROM `+ledgerTable+` WHERE kind = $1`, func(values []any) error {
		if id := asText(values[0]); values[1] == p.realm.Name {
			p.ledger[id], _ = values[2].(int64)
		} else {
			p.elsewhere[id] = struct{}{}
		}
		return nil
	}, k.name)
	if err != nil {
		return err
	}
	query := `SELECT ` + k.idColumn() + `, ` + cmp.Or(k.key, `''`) + ` FROM ` + k.table + ` WHERE ` + cmp.Or(k.only, "TRUE")
	return p.target.each(ctx, query, func(values []any) error {
		id := asText(values[0])
		_, imported := p.ledger[id]
		key := asText(values[1])
		if k.normalizeKey != nil {
			key = k.normalizeKey(key)
		}
		if other, shared := p.keys[key]; shared {
			p.sharedKeys[id], p.sharedKeys[other] = key, key
		}
		p.hold(id, key, imported)
		return nil
	})
}

// hold notes a row that is here, or is about to be.
func (p *pass) hold(id, key string, imported bool) {
	p.here[id] = struct{}{}
	if key != "" {
		p.keys[key] = id
	}
	if imported && p.kind.arrived != nil {
		p.kind.arrived[id] = struct{}{}
	}
}

// decide queues what one row of the source calls for.
func (p *pass) decide(ctx context.Context, r *row) error {
	id := p.kind.idOf(r)
	if id == "" && r.refusal == "" {
		return nil
	}
	last, imported := p.ledger[id]
	switch r.imported = imported; {
	case p.seen.has(id):
		r.refuse("the source has it twice")
	case imported && !p.here.has(id):
		r.refuse("removed or ended here since an earlier import")
	case p.elsewhere.has(id):
		r.refuse("the same id was imported into another realm")
	case !imported && p.here.has(id):
		r.refuse("another is in its place here")
	}
	e := p.kind.convert(r)
	if e.id = id; r.refusal == "" {
		p.seen[id] = struct{}{}
	}
	if r.refusal == "" && imported {
		if digest(e.followed) == last {
			p.tally.Unchanged++
			return nil
		}
		var changed bool
		var err error
		if e.was, changed, err = p.current(ctx, id); err != nil {
			return err
		} else if changed {
			r.refuse("changed both here and in the source since an earlier import, and kept as it is here")
		}
	}
	// Two users of an earlier release may share a key, and each may keep it.
	if holder, taken := p.keys[e.key]; taken && holder != id && p.sharedKeys[id] != e.key {
		r.refuse("%s", p.kind.clash)
	}
	p.settle(r, e)
	return nil
}

func (p *pass) settle(r *row, e entry) {
	label := r.raw("id")
	if email := r.raw("email"); email != "" {
		label += " <" + email + ">"
	}
	switch {
	case r.refusal != "":
		p.tally.Skipped++
		p.record(Skipped, r.refusal, label)
		return
	case r.imported:
		p.tally.Updated++
		p.updates = append(p.updates, e)
	default:
		p.tally.Added++
		p.adds = append(p.adds, e)
	}
	if p.hold(e.id, e.key, true); e.accepted != nil {
		e.accepted()
	}
	for _, note := range r.notes {
		p.record(Noted, note, label)
	}
}

func (p *pass) record(outcome Outcome, why, label string) {
	p.report.record(Finding{Outcome: outcome, Kind: p.kind.name, Why: why}, label, p.ListAll)
}

// current returns the followed columns of an imported row, and whether they have changed here since.
func (p *pass) current(ctx context.Context, id string) (values []any, changed bool, err error) {
	k := p.kind
	if len(k.followed) == 0 {
		return nil, false, nil
	}
	values, err = p.target.first(ctx, `SELECT `+k.followed.String()+` FROM `+k.table+` WHERE `+k.idColumn()+` = $1`, id)
	return values, digest(values) != p.ledger[id], err
}

// dealWithGone reports or prunes the rows that an earlier run imported, and that the source no longer has.
func (p *pass) dealWithGone(ctx context.Context) error {
	if len(p.ledger) == 0 {
		return nil
	}
	gone := maps.Clone(p.ledger)
	err := p.source.scan(ctx, p.table, "", func(r *row) error {
		delete(gone, p.kind.idOf(r))
		return nil
	})
	if err != nil {
		return err
	}
	if p.Prune && p.kind.model == userModel && len(gone) == len(p.ledger) {
		return errors.New("the source has none of the users that were imported before, so --prune would remove them all: is it the same database?")
	}
	pruned := set{}
	for _, id := range slices.Sorted(maps.Keys(gone)) {
		if !p.here.has(id) {
			continue
		}
		_, changed, err := p.current(ctx, id)
		switch {
		case err != nil:
			return err
		case changed:
			p.record(Kept, "it has changed here", id)
		case p.kind.remove == nil:
			p.record(Kept, "an import never removes these", id)
		case !p.Prune:
			p.record(Kept, "--prune would remove it", id)
		default:
			pruned[id] = struct{}{}
			delete(p.here, id)
			delete(p.kind.arrived, id)
		}
	}
	maps.DeleteFunc(p.keys, func(_, id string) bool { return pruned.has(id) })
	p.tally.Removed = len(pruned)
	return p.remove(ctx, pruned)
}
