package db

import (
	"context"
	"strconv"
	"strings"
)

// Querier is a *DB or a *Tx.
type Querier interface {
	query(ctx context.Context, sql string, args []any, into rowSink) error
}

// rowSink takes a query's rows: each is scanned into fields, and then keep is called.
type rowSink struct {
	fields []any
	keep   func()
}

// All returns every row, and never a nil slice. fields gives the destination of each column.
func All[T any](ctx context.Context, q Querier, fields func(*T) []any, sql string, args ...any) ([]T, error) {
	rows := []T{}
	if err := scan(ctx, q, fields, func(row *T) { rows = append(rows, *row) }, sql, args...); err != nil {
		return nil, err
	}
	return rows, nil
}

// scan reads every row into the same value, which keep must copy.
func scan[T any](ctx context.Context, q Querier, fields func(*T) []any, keep func(*T), sql string, args ...any) error {
	var row, zero T
	return q.query(ctx, sql, args, rowSink{fields(&row), func() { keep(&row); row = zero }})
}

// One returns the first row, or nil if there is none.
func One[T any](ctx context.Context, q Querier, fields func(*T) []any, sql string, args ...any) (*T, error) {
	rows, err := All(ctx, q, fields, sql, args...)
	if len(rows) == 0 {
		return nil, err
	}
	return &rows[0], nil
}

// Column returns the rows of a query with one column.
func Column[T any](ctx context.Context, q Querier, sql string, args ...any) ([]T, error) {
	return All(ctx, q, func(v *T) []any { return []any{v} }, sql, args...)
}

// Count returns the number that a query selects, or 0 if it has no row.
func Count(ctx context.Context, q Querier, sql string, args ...any) (n int64, err error) {
	err = q.query(ctx, sql, args, rowSink{[]any{&n}, func() {}})
	return n, err
}

// Columns names a table's columns, in the order of its type's fields.
type Columns []string

// Names splits a list of names at white space.
func Names(list string) Columns { return strings.Fields(list) }

func (c Columns) String() string { return strings.Join(c, ", ") }

// Of qualifies each name with a table's alias.
func (c Columns) Of(alias string) string { return alias + "." + strings.Join(c, ", "+alias+".") }

// Insert returns the statement that inserts one row.
func (c Columns) Insert(table string) string {
	marks := make([]string, len(c))
	for i := range c {
		marks[i] = "$" + strconv.Itoa(i+1)
	}
	return "INSERT INTO " + table + " (" + c.String() + ") VALUES (" + strings.Join(marks, ", ") + ")"
}

// Where collects the conditions of a query whose filters are optional.
type Where struct {
	conditions []string
	Args       []any
}

// Bind adds an argument and returns its placeholder.
func (w *Where) Bind(arg any) string {
	w.Args = append(w.Args, arg)
	return "$" + strconv.Itoa(len(w.Args))
}

// And adds a condition, with a ? for each argument.
func (w *Where) And(condition string, args ...any) {
	for _, arg := range args {
		condition = strings.Replace(condition, "?", w.Bind(arg), 1)
	}
	w.conditions = append(w.conditions, "("+condition+")")
}

// Equal requires column to be want, unless want is empty.
func (w *Where) Equal(column, want string) {
	if want != "" {
		w.And(column+" = ?", want)
	}
}

// In requires column to be one of allowed, unless allowed is nil.
func (w *Where) In(column string, allowed []string) {
	switch {
	case len(allowed) == 1: // This lets the planner read an index in order.
		w.And(column+" = ?", allowed[0])
	case allowed != nil:
		w.And(column+" = ANY(?)", allowed)
	}
}

// String returns the conditions, to follow WHERE.
func (w *Where) String() string {
	if len(w.conditions) == 0 {
		return "TRUE"
	}
	return strings.Join(w.conditions, " AND ")
}

var likeEscaper = strings.NewReplacer(`\`, `\\`, `%`, `\%`, `_`, `\_`)

// EscapeLike makes text match itself in a LIKE ... ESCAPE '\' pattern.
func EscapeLike(text string) string { return likeEscaper.Replace(text) }
