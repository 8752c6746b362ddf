package importer

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
)

// pass imports all rows of one kind.
type pass struct {
	*Import
	kind  *kind
	table *table
	tally Tally

	ledger        map[string]int64 // by id, the digest of what earlier runs imported
	inOtherRealms set              // what they imported into other realms
	inTarget      set
	seen          set // the ids read from the source so far
	keys          map[string]string

	sharedKeys map[string]string // by id, the keys that several rows had in the target before this run

	adds, updates []entry
}

func (im *Import) importKind(ctx context.Context, k *kind) error {
	p := &pass{
		Import: im, kind: k, table: im.tables[k.model], tally: Tally{Kind: k.name},
		ledger: map[string]int64{}, inOtherRealms: set{}, inTarget: set{}, seen: set{}, keys: k.keys, sharedKeys: map[string]string{},
	}
	if p.keys == nil {
		p.keys = map[string]string{}
	}
	if err := p.load(ctx); err != nil {
		return err
	}
	// Deleted rows come first, because a new row may have taken the address or the key of one.
	if err := p.handleDeleted(ctx); err != nil {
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
			p.inOtherRealms[id] = struct{}{}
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
		p.addExisting(id, key, imported)
		return nil
	})
}

// addExisting notes a row that is in the target, or is about to be.
func (p *pass) addExisting(id, key string, imported bool) {
	p.inTarget[id] = struct{}{}
	if key != "" {
		p.keys[key] = id
	}
	if imported && p.kind.importedIDs != nil {
		p.kind.importedIDs[id] = struct{}{}
	}
}

// decide works out whether a row of the source is to be added, updated or skipped.
func (p *pass) decide(ctx context.Context, r *row) error {
	id := p.kind.idOf(r)
	if id == "" && r.skipReason == "" {
		return nil
	}
	last, imported := p.ledger[id]
	switch r.imported = imported; {
	case p.seen.has(id):
		r.skip("the source has it twice")
	case imported && !p.inTarget.has(id):
		r.skip("removed or ended here since an earlier import")
	case p.inOtherRealms.has(id):
		r.skip("the same id was imported into another realm")
	case !imported && p.inTarget.has(id):
		r.skip("another is in its place here")
	}
	e := p.kind.convert(r)
	if e.id = id; r.skipReason == "" {
		p.seen[id] = struct{}{}
	}
	if r.skipReason == "" && imported && digest(e.synced) != last {
		if err := p.prepareUpdate(ctx, r, &e); err != nil {
			return err
		}
	}
	if r.skipReason == "" && imported && digest(e.synced) == last {
		p.tally.Unchanged++
		return nil
	}
	// Two users of an earlier release may share a key, and each may keep it.
	if holder, taken := p.keys[e.key]; taken && holder != id && p.sharedKeys[id] != e.key {
		r.skip("%s", p.kind.keyTaken)
	}
	p.enqueue(r, e)
	return nil
}

const changedInBoth = "changed both here and in the source since an earlier import, and kept as it is here"

// prepareUpdate reads the row that an entry is to replace, and skips the entry if that has changed in the target.
func (p *pass) prepareUpdate(ctx context.Context, r *row, e *entry) (err error) {
	var changed bool
	if e.stored, changed, err = p.current(ctx, e.id); err != nil {
		return err
	}
	if changed {
		r.skip(changedInBoth)
	} else if p.kind.merge != nil {
		e.synced = p.kind.merge(e.stored, e.synced)
	}
	return nil
}

func (p *pass) enqueue(r *row, e entry) {
	label := r.label()
	switch {
	case r.skipReason != "":
		p.tally.Skipped++
		p.record(Skipped, r.skipReason, label)
		return
	case r.imported:
		p.tally.Updated++
		e.label = label
		p.updates = append(p.updates, e)
	default:
		p.tally.Added++
		p.adds = append(p.adds, e)
	}
	if p.addExisting(e.id, e.key, true); e.accepted != nil {
		e.accepted()
	}
	for _, note := range r.notes {
		p.record(Noted, note, label)
	}
}

func (p *pass) record(outcome Outcome, why, label string) {
	p.report.record(Finding{Outcome: outcome, Kind: p.kind.name, Why: why}, label, p.ListAll)
}

// current returns the synced columns of an imported row, and whether they have changed in the target since.
func (p *pass) current(ctx context.Context, id string) (values []any, changed bool, err error) {
	k := p.kind
	if len(k.synced) == 0 {
		return nil, false, nil
	}
	values, err = p.target.first(ctx, `SELECT `+k.synced.String()+` FROM `+k.table+` WHERE `+k.idColumn()+` = $1`, id)
	return values, digest(values) != p.ledger[id], err
}

// handleDeleted reports or prunes the rows that an earlier run imported, and that the source no longer has.
func (p *pass) handleDeleted(ctx context.Context) error {
	if len(p.ledger) == 0 {
		return nil
	}
	deleted := maps.Clone(p.ledger)
	err := p.source.scan(ctx, p.table, "", func(r *row) error {
		delete(deleted, p.kind.idOf(r))
		return nil
	})
	if err != nil {
		return err
	}
	if p.Prune && p.kind.model == userModel && len(deleted) == len(p.ledger) {
		return errors.New("the source has none of the users that were imported before, so --prune would remove them all: is it the same database?")
	}
	pruned := set{}
	for _, id := range slices.Sorted(maps.Keys(deleted)) {
		if !p.inTarget.has(id) {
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
			delete(p.inTarget, id)
			delete(p.kind.importedIDs, id)
		}
	}
	maps.DeleteFunc(p.keys, func(_, id string) bool { return pruned.has(id) })
	p.tally.Removed = len(pruned)
	return p.remove(ctx, pruned)
}
