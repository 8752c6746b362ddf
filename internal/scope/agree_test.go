package scope_test

import (
	"database/sql"
	"encoding/json"
	"flag"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/sojourn/sojourn/internal/scope"
	"github.com/sojourn/sojourn/internal/testkit"
	"github.com/sojourn/sojourn/internal/value"
)

func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "1") // the same cases on every run, unless the command line names a seed
	testkit.Main(m)
}

const someUUID = "0190a1b2-c3d4-7e5f-8a9b-0c1d2e3f4a5b"

var (
	// Each of these is taken for another, or for SQL, by some database or parser.
	awkwardTexts = []string{
		"", " ", "a", "A", "a ", "á", "a\u0301", "ß", "ss", "😀", "😁", "%", "_", `\`, `"`, "`", "'", "?", "$1", "NULL", "null",
		"' OR '1'='1", "'); DROP TABLE things; --", "{a,b}", "true", "t", "false",
		"0", "-0", "1", "7", "07", "+7", " 7", "7 ", "7\n", "\v7", "7.", "7.0", "7e0", ".7e1", "0x7", "7up", "٧", "7.5", "7.50", "1e999",
		"7.00000000000000000001", "9007199254740992", "9007199254740993", "9223372036854775807", "9223372036854775808",
		"-9223372036854775808", "-9223372036854775809", someUUID, strings.ToUpper(someUUID), strings.ReplaceAll(someUUID, "-", ""),
		"$currentUser.id", "$currentUser.assignments.clients", "$currentUser.nothing",
	}
	awkwardIntegers = []any{nil, int64(0), int64(1), int64(7), int64(1 << 53), int64(1<<53 + 1), int64(math.MaxInt64), int64(math.MinInt64)}

	anyText = rapid.OneOf(rapid.SampledFrom(awkwardTexts), rapid.SampledFrom(awkwardTexts), rapid.String().Filter(value.Storable))

	thingFields = []scope.Field{
		{Name: "label", Type: "text"}, {Name: "order", Type: "number"}, {Name: "small", Type: "number"},
		{Name: "price", Type: "number"}, {Name: "ref", Type: "uuid"}, {Name: "done"},
	}
)

// things is a table in a real database. Its label ignores case where the database can.
type things struct {
	db              *sql.DB
	dialect, insert string
}

func openThings(t *testing.T, url string) things {
	label, ref := "TEXT COLLATE NOCASE", "TEXT"
	table := things{dialect: scope.SQLite, insert: "INSERT INTO things VALUES ($1, $2, $3, $4, $5, $6, $7)"}
	if strings.HasPrefix(url, "postgres://") {
		label, ref, table.dialect = "citext", "uuid", scope.Postgres
	}
	table.db = testkit.OpenSQL(t, url)
	schema := fmt.Sprintf(`CREATE TABLE things (id INTEGER, label %s, "order" BIGINT, small SMALLINT, price NUMERIC(10, 2), ref %s, done BOOLEAN);
		CREATE INDEX by_order ON things ("order"); CREATE INDEX by_ref ON things (ref)`, label, ref)
	if table.dialect == scope.Postgres {
		schema = "CREATE EXTENSION citext; " + schema
	}
	if _, err := table.db.Exec(schema); err != nil {
		t.Fatal(err)
	}
	return table
}

// fill writes a row for each label in tx, and returns the rows as the driver reads them back.
func (table things) fill(t rapid.TB, tx *sql.Tx, labels []string) []scope.Row {
	for i := range len(labels) + 1 {
		var label any
		if i < len(labels) {
			label = labels[i]
		}
		pick := func(options ...any) any { return options[i%len(options)] }
		_, err := tx.Exec(table.insert, i, label, pick(awkwardIntegers...), pick(7, 0, nil), pick("7", "7.5", "0", nil, "-1.25"),
			pick(someUUID, nil), pick(true, false, nil))
		if err != nil {
			t.Fatal(err)
		}
	}
	return selectRows(t, tx, "1 = 1")
}

func selectRows(t rapid.TB, tx *sql.Tx, where string, args ...any) []scope.Row {
	rows, err := tx.Query("SELECT * FROM things WHERE "+where+" ORDER BY id", args...)
	if err != nil {
		t.Fatalf("%s %q: %v", where, args, err)
	}
	defer rows.Close()
	names, _ := rows.Columns()
	var all []scope.Row
	for rows.Next() {
		cells := make([]any, len(names))
		for i := range cells {
			cells[i] = &cells[i]
		}
		if err := rows.Scan(cells...); err != nil {
			t.Fatal(err)
		}
		row := scope.Row{}
		for i, name := range names {
			row[name] = cells[i]
		}
		all = append(all, row)
	}
	if err := rows.Err(); err != nil {
		t.Fatal(err)
	}
	return all
}

func predicates(texts *rapid.Generator[string], depth int) *rapid.Generator[scope.Predicate] {
	scalars := rapid.OneOf(
		texts.Filter(func(s string) bool { return !strings.HasPrefix(s, "$current") }).AsAny(),
		rapid.SampledFrom(awkwardIntegers[1:]),
		rapid.SampledFrom([]any{true, false, 7.5, json.Number("7.0"), json.Number("1e30"), json.Number("9223372036854775808")}),
		rapid.SampledFrom([]any{"$currentUser.id", "$currentUser.email", "$currentUser.activeAssignment"}),
	)
	return rapid.Custom(func(t *rapid.T) scope.Predicate {
		field := rapid.SampledFrom(thingFields).Draw(t, "field").Name
		operator := rapid.SampledFrom([]string{scope.Eq, scope.Neq}).Draw(t, "operator")
		switch rapid.IntRange(0, 4+2*min(depth, 1)).Draw(t, "shape") {
		case 0, 1:
			return scope.Predicate{Field: field, Operator: operator, Value: scalars.Draw(t, "value")}
		case 2:
			return scope.Predicate{Field: field, Operator: scope.In, Value: "$currentUser.assignments.clients"}
		case 3:
			return scope.Predicate{Field: field, Operator: scope.In, Value: rapid.SliceOfN(scalars, 0, 4).Draw(t, "values")}
		case 4:
			return scope.Predicate{Field: field, Operator: operator, Value: scope.Null{}}
		case 5:
			return scope.Predicate{And: rapid.SliceOfN(predicates(texts, depth-1), 1, 3).Draw(t, "and")}
		}
		return scope.Predicate{Or: rapid.SliceOfN(predicates(texts, depth-1), 1, 3).Draw(t, "or")}
	})
}

// agree fails unless the SQL selects just the rows that the matcher accepts,
// whether or not the config file declares the fields.
func (table things) agree(t rapid.TB, tx *sql.Tx, rows []scope.Row, user scope.User, p scope.Predicate) {
	for _, fields := range [][]scope.Field{nil, thingFields} {
		catalog, err := scope.NewCatalog([]scope.Table{{Name: "clients"}, {Name: "things", Fields: fields}}, []string{"clients"})
		if err != nil {
			t.Fatal(err)
		}
		r, err := catalog.Resolve(user, scope.Query{Table: "things", Dialect: table.dialect, Filter: []scope.Predicate{p}})
		if err != nil {
			t.Fatal(err)
		}
		selected := selectRows(t, tx, r.SQL, r.Args...)
		for _, row := range rows {
			bySQL := slices.ContainsFunc(selected, func(s scope.Row) bool { return s["id"] == row["id"] })
			if byMatcher, err := r.Matches(row); err != nil || byMatcher != bySQL {
				t.Fatalf("%s %q selects %q: %t, but the matcher says %t, %v", r.SQL, r.Args, row, bySQL, byMatcher, err)
			}
		}
	}
}

func (table things) begin(t rapid.TB) *sql.Tx {
	tx, err := table.db.Begin()
	if err != nil {
		t.Fatal(err)
	}
	return tx
}

func (table things) agreeOnAnyPredicate(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		tx := table.begin(t)
		defer func() { _ = tx.Rollback() }()
		labels := rapid.SliceOfN(anyText, 8, 16).Draw(t, "labels")
		rows := table.fill(t, tx, labels)
		texts := rapid.OneOf(rapid.SampledFrom(labels), anyText)
		user := scope.User{
			ID: texts.Draw(t, "id"), Email: texts.Draw(t, "email"),
			Assignments:      map[string][]string{"clients": rapid.SliceOfN(texts, 0, 4).Draw(t, "assignments")},
			ActiveAssignment: map[string]value.Text{"clients": value.Text(texts.Draw(t, "active"))},
		}
		for _, p := range rapid.SliceOfN(predicates(texts, 2), 5, 5).Draw(t, "predicates") {
			table.agree(t, tx, rows, user, p)
		}
	})
}

func (table things) agreeOnAwkwardTexts(t *testing.T) {
	tx := table.begin(t)
	defer func() { _ = tx.Rollback() }()
	rows := table.fill(t, tx, awkwardTexts)
	for _, text := range awkwardTexts {
		for _, field := range thingFields {
			for _, operator := range []string{scope.Eq, scope.Neq} {
				table.agree(t, tx, rows, scope.User{ID: text}, scope.Predicate{Field: field.Name, Operator: operator, Value: "$currentUser.id"})
			}
		}
	}
}

func TestSQLAndMatcherAgree(t *testing.T) {
	testkit.Databases(t, func(t *testing.T, url string) {
		table := openThings(t, url)
		t.Run("on every awkward text", table.agreeOnAwkwardTexts)
		t.Run("on any predicate", table.agreeOnAnyPredicate)
	})
}

func TestAColumnThatDoesNotExistFailsTheQuery(t *testing.T) {
	testkit.Databases(t, func(t *testing.T, url string) {
		table := openThings(t, url)
		r := resolve(t, catalogOf(t, `[{"name": "things"}]`), ada,
			`{"table": "things", "dialect": "`+table.dialect+`", "filter": [{"field": "lable", "operator": "neq", "value": "a"}]}`)
		var count int
		err := table.db.QueryRow("SELECT count(*) FROM things WHERE "+r.SQL, r.Args...).Scan(&count)
		if err == nil || !strings.Contains(err.Error(), "lable") {
			t.Fatalf("got %v, want an error that names the column", err)
		}
	})
}

func TestDeclaredFieldsUseTheirIndex(t *testing.T) {
	testkit.Databases(t, func(t *testing.T, url string) {
		table := openThings(t, url)
		tx, explain := table.begin(t), "EXPLAIN QUERY PLAN"
		defer func() { _ = tx.Rollback() }()
		if table.dialect == scope.Postgres {
			explain = "EXPLAIN (FORMAT JSON)"
			if _, err := tx.Exec("SET enable_seqscan = off"); err != nil {
				t.Fatal(err)
			}
		}
		catalog, _ := scope.NewCatalog([]scope.Table{{Name: "things", Fields: thingFields}}, nil)
		for field, id := range map[string]string{"order": "7", "ref": someUUID} {
			r := resolve(t, catalog, ada, fmt.Sprintf(`{"table": "things", "dialect": %q, "filter": [{"field": %q, "operator": "eq", "value": %q}]}`,
				table.dialect, field, id))
			var plan string
			dest := []any{new(int), new(int), new(int), &plan}
			if table.dialect == scope.Postgres {
				dest = dest[3:]
			}
			if err := tx.QueryRow(explain+" SELECT * FROM things WHERE "+r.SQL, r.Args...).Scan(dest...); err != nil {
				t.Fatal(err)
			}
			if !strings.Contains(plan, "by_"+field) {
				t.Errorf("%s is planned as %s", r.SQL, plan)
			}
		}
	})
}
