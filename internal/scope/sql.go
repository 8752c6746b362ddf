package scope

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// The dialects of SQL.
const (
	Postgres = "postgres"
	SQLite   = "sqlite"
	MySQL    = "mysql"
)

// statement writes conditions as SQL. Only checked field names reach the text;
// every value is bound.
type statement struct {
	dialect string
	args    []any
}

func (s *statement) write(c condition) string {
	if c.field.Name != "" {
		return s.comparison(c)
	}
	terms := make([]string, len(c.terms))
	for i, term := range c.terms {
		terms[i] = s.write(term)
	}
	switch {
	case len(terms) == 0:
		return "1 = 1"
	case len(terms) == 1:
		return terms[0]
	case c.anyOf:
		return "(" + strings.Join(terms, " OR ") + ")"
	}
	return "(" + strings.Join(terms, " AND ") + ")"
}

func (s *statement) comparison(c condition) string {
	// SQLite reads an unknown name in double quotes as a string, and a typo
	// under neq would match every row. In backticks it is an error.
	column := "`" + c.field.Name + "`"
	if s.dialect == Postgres {
		column = `"` + c.field.Name + `"`
	}
	switch {
	case c.isNull:
		return column + " IS NULL"
	case len(c.texts) == 0 && c.negated:
		return column + " IS NOT NULL"
	case len(c.texts) == 0:
		return "1 = 0"
	}
	operands := make([]string, len(c.texts))
	for i, text := range c.texts {
		operands[i] = s.bind(c.field, text)
	}
	single, several := " = ", " IN ("
	if c.negated {
		single, several = " <> ", " NOT IN ("
	}
	if len(operands) == 1 {
		return s.exact(column, c) + single + operands[0]
	}
	return s.exact(column, c) + several + strings.Join(operands, ", ") + ")"
}

// exact returns column in a form that the database compares by its exact text. It
// converts only where it must, since a converted column cannot use its index.
func (s *statement) exact(column string, c condition) string {
	switch {
	case s.dialect == SQLite && slices.ContainsFunc(c.texts, sqliteCoerces):
		return "CAST(" + column + " AS TEXT) COLLATE BINARY"
	case s.dialect == SQLite:
		return column + " COLLATE BINARY"
	case s.dialect == Postgres && c.field.Type != typeNumber && c.field.Type != typeUUID:
		return column + "::text"
	case s.dialect == MySQL && c.field.Type == "":
		return "CAST(CONVERT(" + column + " USING utf8mb4) AS BINARY)"
	}
	return column
}

// bind adds an argument and returns the SQL that stands for it.
func (s *statement) bind(field Field, text string) string {
	s.args = append(s.args, text)
	switch s.dialect {
	case Postgres:
		placeholder := "$" + strconv.Itoa(len(s.args))
		switch {
		case field.Type != typeNumber:
			return placeholder
		case isInteger(text):
			return placeholder + "::bigint"
		}
		return placeholder + "::numeric"
	case MySQL:
		switch {
		case field.Type != typeNumber:
			return "CAST(? AS BINARY)"
		case isInteger(text):
			return "CAST(? AS SIGNED)"
		}
		return "CAST(? AS DECIMAL(32, 16))"
	}
	return "?"
}

var numberLike = regexp.MustCompile(`^[\s\v]*[+-]?[0-9.]+([eE][+-]?[0-9]+)?[\s\v]*$`)

// sqliteCoerces reports whether SQLite would find text equal to a number
// that is written otherwise, as it does "07", "7.0" and " 7".
func sqliteCoerces(text string) bool { return numberLike.MatchString(text) && !isExactNumber(text) }
