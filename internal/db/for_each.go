package db

import (
	"fmt"
	"regexp"
	"strings"
)

// DoForEach is Do for many rows of arguments. The statement is an UPDATE or an INSERT ... SELECT
// with one WHERE. Each argument is an integer in every row, or else text that may be null.
//
// PostgreSQL runs one statement for all the rows, because preparing a table's
// indexes and constraints takes it longer than changing a row does.
func (tx *Tx) DoForEach(sql string, rows [][]any) {
	if tx.onSQLite() || len(rows) < 2 {
		for _, row := range rows {
			tx.Do(sql, row...)
		}
		return
	}
	if tx.err != nil {
		return
	}
	var stmt statement
	if stmt, tx.err = joinWithArrays(sql, rows); tx.err == nil {
		tx.err = tx.conn.queue(tx.ctx, stmt)
	}
}

var placeholder = regexp.MustCompile(`\$(\d+)`)

// joinWithArrays rewrites a statement so that each of its arguments is a column of a table made from arrays.
func joinWithArrays(sql string, rows [][]any) (statement, error) {
	bound := make([][]any, len(rows))
	for i, row := range rows {
		stmt, err := bind(sql, row)
		if err != nil {
			return statement{}, err
		}
		bound[i] = stmt.args
	}
	var (
		arrays         []any
		sources, names []string
	)
	for i := range bound[0] {
		array, sqlType, ok := columnOf(bound, i)
		if !ok {
			return statement{}, fmt.Errorf("argument %d is neither text nor an integer in every row", i+1)
		}
		arrays = append(arrays, array)
		sources = append(sources, fmt.Sprintf(`(SELECT $%d::%s[])`, i+1, sqlType)) // The subquery is for the reason in AmongKeys.
		names = append(names, fmt.Sprint("arg", i+1))
	}
	head, condition, _ := strings.Cut(placeholder.ReplaceAllString(sql, `arg$1`), " WHERE ")
	join := `, `
	if strings.HasPrefix(sql, "UPDATE") {
		join = ` FROM `
	}
	table := `unnest(` + strings.Join(sources, ", ") + `) given (` + strings.Join(names, ", ") + `)`
	return statement{sql: head + join + table + ` WHERE ` + condition, args: arrays}, nil
}

// columnOf returns one argument of every row as an array, and the SQL type of its elements.
func columnOf(rows [][]any, index int) (array any, sqlType string, ok bool) {
	var (
		numbers []int64
		texts   []*string
	)
	for _, row := range rows {
		switch arg := row[index].(type) {
		case int64:
			numbers = append(numbers, arg)
		case string:
			texts = append(texts, &arg)
		case nil:
			texts = append(texts, nil)
		}
	}
	if len(numbers) == len(rows) {
		return numbers, "bigint", true
	}
	return texts, "text", len(texts) == len(rows)
}
