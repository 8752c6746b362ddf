package scope

import (
	"cmp"
	"errors"
	"slices"

	"github.com/sojourn/sojourn/internal/fault"
)

// Query asks which rows of a table a user may act on.
type Query struct {
	Table   string      `json:"table"`
	Action  string      `json:"action"`  // read (the default), write, create, update or delete
	Filter  []Predicate `json:"filter"`  // must all hold, besides the table's own rule
	Dialect string      `json:"dialect"` // postgres (the default), sqlite or mysql
	Row     Row         `json:"row"`     // optional: a row to test against the filter
}

// Resolution is the answer to a Query.
type Resolution struct {
	// Filter is the table's rule and then the query's filter, with the user's values filled in.
	Filter []Predicate `json:"filter"`
	// SQL is a condition for a WHERE clause, and Args are its parameters.
	SQL  string `json:"sql"`
	Args []any  `json:"args"`
	// Allowed says whether the query's Row matches; nil if it had none.
	Allowed *bool `json:"allowed,omitempty"`

	where condition
}

// Resolve answers q for user. Whatever it does not understand is a *fault.Error
// that names the part of q.
func (c Catalog) Resolve(user User, q Query) (Resolution, error) {
	r, err := c.resolve(user, q)
	if err != nil {
		return Resolution{}, asFault(err)
	}
	if q.Row != nil {
		allowed, err := r.Matches(q.Row)
		if err != nil {
			return Resolution{}, err
		}
		r.Allowed = &allowed
	}
	return r, nil
}

// Matches reports whether r's SQL would select row. A row that lacks a field
// of the filter is an error.
func (r Resolution) Matches(row Row) (bool, error) {
	if r.SQL == "" { // This is the zero value, which is returned with an error.
		return false, nil
	}
	ok, err := r.where.matches(row)
	return ok, asFault(err)
}

func (c Catalog) resolve(user User, q Query) (Resolution, error) {
	names := c.tableNames()
	index := slices.Index(names, q.Table)
	if index < 0 {
		return Resolution{}, violation("table", "must be one of the config file's tables (%s), not %.70q", listOf(names), q.Table)
	}
	b := binder{c.tables[index], c.scopeTables, user}
	rule, err := b.table.RowLevelPermissions.ruleFor(cmp.Or(q.Action, "read"))
	if err != nil {
		return Resolution{}, err
	}
	dialect, err := dialectOf(q.Dialect)
	if err != nil {
		return Resolution{}, err
	}

	r := Resolution{Filter: []Predicate{}}
	if rule != nil {
		when, err := b.bind("when", *rule.When, 1)
		if err != nil {
			return Resolution{}, err
		}
		r.where.terms, r.Filter = []condition{when}, []Predicate{when.filled}
	}
	if len(q.Filter) > 0 {
		terms, filled, err := b.bindAll("filter", q.Filter, 1)
		if err != nil {
			return Resolution{}, err
		}
		r.where.terms, r.Filter = append(r.where.terms, terms...), append(r.Filter, filled...)
	}
	s := statement{dialect: dialect, args: []any{}}
	r.SQL = s.write(r.where)
	r.Args = s.args
	return r, nil
}

// ruleFor returns nil where the table leaves the action open to everyone.
func (p Permissions) ruleFor(action string) (*Rule, error) {
	switch i := slices.Index(actions, action); {
	case i < 0:
		return nil, notOneOf("action", action, actions)
	case action == "read":
		return p.Read, nil
	default:
		return cmp.Or(p.rules()[i], p.Write, p.Read), nil
	}
}

func dialectOf(name string) (string, error) {
	switch name {
	case "", Postgres, "postgresql":
		return Postgres, nil
	case SQLite, MySQL:
		return name, nil
	}
	return "", notOneOf("dialect", name, []string{Postgres, SQLite, MySQL})
}

func asFault(err error) error {
	if v, ok := errors.AsType[*Violation](err); ok {
		return fault.Field(v.Key, "%s", v.Problem)
	}
	return err
}
