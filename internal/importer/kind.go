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
	order    func(*table) string // SQL; by default the id, which fills the indexes here in order
	identify func(*row) string   // the id here, or "" to pass over the row; by default its own
	convert  func(*row) entry

	table    string
	only     string     // SQL that picks this kind's rows, if the table has others
	id       string     // SQL; by default the column id
	key      string     // SQL for what else is unique, if anything
	clash    string     // the refusal for a key that is taken
	fixed    db.Columns // written once
	followed db.Columns // a later run brings these up to date, unless they have changed here

	// normalizeKey, if set, maps each value of key to the form in which keys are compared.
	normalizeKey func(string) string

	add     func(context.Context, *db.Tx, []entry) error // in place of an INSERT
	updated func(context.Context, *db.Tx, entry) error   // after the followed columns have changed
	// remove prunes a row, given the user in its column owner, who is locked.
	remove func(ctx context.Context, tx *db.Tx, u *user.User, id string) error
	owner  string // by default user_id

	// What later kinds can refer to; nil if none does.
	arrived set               // the imported rows that are here
	keys    map[string]string // of all rows here, to their ids
}

// entry is a row as it will be stored.
type entry struct {
	id, key         string
	userID          string // whose lock guards it, if anyone's
	fixed, followed []any
	session         *session.Foreign
	accepted        func() // called if the row is to be written; may be nil

	was []any // for an update, the followed columns as they are here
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

// deleteRow is the remove of a row that nothing depends on.
func (k *kind) deleteRow(_ context.Context, tx *db.Tx, _ *user.User, id string) error {
	tx.Do(`DELETE FROM `+k.table+` WHERE `+k.idColumn()+` = $1`, id)
	return nil
}

// updateSQL takes the id, the new values and the old, so that a change that has just been made here wins too.
func (k *kind) updateSQL() string {
	var changes []string
	conditions := []string{k.idColumn() + " = $1"}
	for i, column := range k.followed {
		changes = append(changes, fmt.Sprintf("%s = $%d", column, 2+i))
		conditions = append(conditions, fmt.Sprintf("%s IS NOT DISTINCT FROM $%d", column, 2+i+len(k.followed)))
	}
	return `UPDATE ` + k.table + ` SET ` + strings.Join(changes, ", ") + ` WHERE ` + strings.Join(conditions, " AND ")
}

// digest is the same for values on their way in and as either database returns them.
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
