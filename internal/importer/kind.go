package importer

import (
	"cmp"
	"context"
	"crypto/sha256"
	"database/sql/driver"
	"encoding/binary"
	"fmt"
	"strings"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/user"
)

// kind is one sort of row: where it comes from, and what it becomes.
type kind struct {
	name string // in the report and the ledger

	model    *model
	order    func(*table) string // SQL; by default the id, which fills the target's indexes in order
	identify func(*row) string   // returns the id in the target, or "" to ignore the row; by default the row's own id
	convert  func(*row) entry

	table    string
	only     string     // SQL that picks this kind's rows, if the table has others
	id       string     // SQL; by default the column id
	key      string     // SQL for what else is unique, if anything
	keyTaken string     // the reason to report when another row has the key
	fixed    db.Columns // written once
	synced   db.Columns // a later run brings these up to date, unless they have changed in the target

	// normalizeKey, if set, maps each value of key to the form in which keys are compared.
	normalizeKey func(string) string

	// merge, if set, returns the synced values to write, given those that the target has.
	merge func(stored, source []any) []any

	add     func(context.Context, *db.Tx, []entry) error // in place of an INSERT
	updated func(context.Context, *db.Tx, entry) error   // after the synced columns have changed
	// remove prunes a row, given the user in its column owner, who is locked.
	remove func(ctx context.Context, tx *db.Tx, u *user.User, id string) error
	owner  string // by default user_id

	// Later kinds look rows up in these. They are nil if no kind refers to this one.
	importedIDs set               // the imported rows that are still in the target
	keys        map[string]string // maps the key of each row in the target to its id
}

// entry is a row as it will be stored.
type entry struct {
	id, key       string
	userID        string // the user whose lock guards the row, if any
	fixed, synced []any
	session       *session.Foreign
	factor        *foreignFactor
	accepted      func() // called if the row is to be written; may be nil

	// These are set for an update.
	stored []any  // the synced columns as the target has them
	label  string // names the row in the report
}

type set map[string]struct{}

func (s set) has(id string) bool {
	_, ok := s[id]
	return ok
}

// join makes a key of several values; in SQL, they are joined by || ' ' ||.
func join(parts ...string) string { return strings.Join(parts, " ") }

func (k *kind) idOf(r *row) string {
	if k.identify != nil {
		return k.identify(r)
	}
	return r.required("id")
}

func (k *kind) idColumn() string { return cmp.Or(k.id, "id") }

// deleteRow serves as remove for rows that nothing depends on.
func (k *kind) deleteRow(_ context.Context, tx *db.Tx, _ *user.User, id string) error {
	tx.Do(`DELETE FROM `+k.table+` WHERE `+k.idColumn()+` = $1`, id)
	return nil
}

// updateSQL returns a statement that takes the id, the new values and the old values.
// It changes nothing if the row has changed in the target since it was read.
func (k *kind) updateSQL() string {
	var changes []string
	conditions := []string{k.idColumn() + " = $1"}
	for i, column := range k.synced {
		changes = append(changes, fmt.Sprintf("%s = $%d", column, 2+i))
		conditions = append(conditions, fmt.Sprintf("%s IS NOT DISTINCT FROM $%d", column, 2+i+len(k.synced)))
	}
	return `UPDATE ` + k.table + ` SET ` + strings.Join(changes, ", ") + ` WHERE ` + strings.Join(conditions, " AND ")
}

// digest hashes values. The result is the same before they are stored and after either database returns them.
func digest(values []any) int64 {
	var data []byte
	for _, v := range values {
		if valuer, ok := v.(driver.Valuer); ok {
			v, _ = valuer.Value()
		}
		switch v {
		case true:
			v = "1"
		case false:
			v = "0"
		}
		data = append(append(data, asText(v)...), 0)
	}
	sum := sha256.Sum256(data)
	return int64(binary.BigEndian.Uint64(sum[:]))
}
