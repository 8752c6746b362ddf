package db

import (
	"slices"
	"strings"
)

// Bulk tunes the database for a transaction that changes thousands of rows.
func (tx *Tx) Bulk() {
	// The tables grow faster than their statistics, so the planner would scan a whole table for a list of ids.
	tuning := `SET LOCAL random_page_cost = 1; SET LOCAL jit = off`
	if tx.onSQLite() {
		// In the default 2 MB, each page of an index is written and read back many times. The setting stays after tx has ended.
		tuning = `PRAGMA cache_size = -24000`
	}
	if tx.err == nil {
		tx.err = tx.conn.script(tx.ctx, tuning)
	}
}

func (tx *Tx) onSQLite() bool {
	_, ok := tx.db.engine.(*sqlite)
	return ok
}

// InsertAll is Do for many rows, each with a value for each of columns.
func (tx *Tx) InsertAll(table string, columns Columns, rows [][]any) {
	size := 100 // On PostgreSQL, a statement's overhead is as large as inserting a row.
	if tx.onSQLite() {
		size = 1 // SQLite has no such overhead.
	}
	var w Where
	tuples := make([]string, size)
	for i := range tuples {
		marks := make([]string, len(columns))
		for j := range marks {
			marks[j] = w.Bind(nil)
		}
		tuples[i] = "(" + strings.Join(marks, ", ") + ")"
	}
	many, one := "INSERT INTO "+table+" ("+columns.String()+") VALUES "+strings.Join(tuples, ", "), columns.Insert(table)
	for ; len(rows) >= size; rows = rows[size:] {
		tx.Do(many, slices.Concat(rows[:size]...)...)
	}
	for _, row := range rows {
		tx.Do(one, row...)
	}
}
