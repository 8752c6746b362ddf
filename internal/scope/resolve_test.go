package scope_test

import (
	"encoding/json"
	"errors"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/scope"
	"github.com/sojourn/sojourn/internal/value"
)

var ada = scope.User{
	ID: "u1", Email: "ada@example.com", Role: "accountant",
	Assignments:      map[string][]string{"clients": {"c1", "c2"}},
	ActiveAssignment: map[string]value.Text{"clients": "c2"},
}

const ledger = `[{"name": "clients"}, {"name": "notes", "fields": [{"name": "body"}]}, {"name": "invoices", "rowLevelPermissions": {
	"read": {"when": {"field": "client_id", "operator": "eq", "value": "$currentUser.activeAssignment"}},
	"delete": {"when": {"field": "author", "operator": "eq", "value": "$currentUser.id"}}}}]`

func parse[T any](t *testing.T, text string) (v T) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &v); err != nil {
		t.Fatal(err)
	}
	return v
}

func catalogOf(t *testing.T, tables string, scopeTables ...string) scope.Catalog {
	t.Helper()
	catalog, err := scope.NewCatalog(parse[[]scope.Table](t, tables), scopeTables)
	if err != nil {
		t.Fatal(err)
	}
	return catalog
}

func resolve(t *testing.T, catalog scope.Catalog, user scope.User, query string) scope.Resolution {
	t.Helper()
	r, err := catalog.Resolve(user, parse[scope.Query](t, query))
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func wantJSON(t *testing.T, got any, want string) {
	t.Helper()
	if text, _ := json.Marshal(got); string(text) != want {
		t.Errorf("got  %s\nwant %s", text, want)
	}
}

func TestTheRuleIsJoinedWithTheFilter(t *testing.T) {
	for dialect, want := range map[string]string{
		"postgres": `("client_id"::text = $1 AND ("n"::text IN ($2, $3) OR "paid_at" IS NULL))`,
		"sqlite":   "(`client_id` COLLATE BINARY = ? AND (`n` COLLATE BINARY IN (?, ?) OR `paid_at` IS NULL))",
		"mysql": "(CAST(CONVERT(`client_id` USING utf8mb4) AS BINARY) = CAST(? AS BINARY) AND " +
			"(CAST(CONVERT(`n` USING utf8mb4) AS BINARY) IN (CAST(? AS BINARY), CAST(? AS BINARY)) OR `paid_at` IS NULL))",
	} {
		r := resolve(t, catalogOf(t, ledger, "clients"), ada, `{"table": "invoices", "dialect": "`+dialect+`", "filter": [{"or": [
			{"field": "n", "operator": "in", "value": [9007199254740993, "$currentUser.role"]},
			{"field": "paid_at", "operator": "eq", "value": null}]}]}`)
		if r.SQL != want {
			t.Errorf("got  %s\nwant %s", r.SQL, want)
		}
		wantJSON(t, r.Args, `["c2","9007199254740993","accountant"]`)
		wantJSON(t, r.Filter, `[{"field":"client_id","operator":"eq","value":"c2"},{"or":[`+
			`{"field":"n","operator":"in","value":[9007199254740993,"accountant"]},{"field":"paid_at","operator":"eq","value":null}]}]`)
	}
}

func TestAnActionWithoutARuleTakesTheRuleForReading(t *testing.T) {
	for action, want := range map[string]string{"read": `["c2"]`, "create": `["c2"]`, "update": `["c2"]`, "delete": `["u1"]`} {
		wantJSON(t, resolve(t, catalogOf(t, ledger, "clients"), ada, `{"table": "invoices", "action": "`+action+`"}`).Args, want)
	}
}

func TestATableWithoutRulesIsOpen(t *testing.T) {
	wantJSON(t, resolve(t, catalogOf(t, ledger, "clients"), ada, `{"table": "clients", "row": {}}`),
		`{"filter":[],"sql":"1 = 1","args":[],"allowed":true}`)
}

func TestNoAssignmentMatchesNoRow(t *testing.T) {
	for _, comparison := range []string{
		`"eq", "value": "$currentUser.activeAssignment"`,
		`"neq", "value": "$currentUser.activeAssignment.clients"`,
		`"in", "value": "$currentUser.assignments.clients"`,
	} {
		for _, cell := range []string{`"c1"`, `""`, `null`} {
			r := resolve(t, catalogOf(t, ledger, "clients"), scope.User{ID: "u2"},
				`{"table": "clients", "filter": [{"field": "id", "operator": `+comparison+`}], "row": {"id": `+cell+`}}`)
			wantJSON(t, r, `{"filter":[{"field":"id","operator":"in","value":[]}],"sql":"1 = 0","args":[],"allowed":false}`)
		}
	}
}

func TestARowMatchesByItsExactText(t *testing.T) {
	for _, c := range []struct {
		record, cell string
		want         bool
	}{
		{"7", `7`, true}, {"7", `"7"`, true}, {"7", `7.0`, true}, {"07", `7`, false}, {"a", `"A"`, false}, {"null", `null`, false},
		{"9007199254740993", `9007199254740993`, true}, {"9007199254740993", `9007199254740992`, false},
		{"$currentUser.id", `"u1"`, false}, {"$currentUser.id", `"$currentUser.id"`, true},
	} {
		user := scope.User{ID: "u1", ActiveAssignment: map[string]value.Text{"clients": value.Text(c.record)}}
		r := resolve(t, catalogOf(t, ledger, "clients"), user, `{"table": "invoices", "row": {"client_id": `+c.cell+`}}`)
		if *r.Allowed != c.want {
			t.Errorf("record %q, cell %s: allowed is %t", c.record, c.cell, *r.Allowed)
		}
	}
}

func TestWhatIsNotUnderstoodIsAnErrorThatNamesIt(t *testing.T) {
	filter := func(p string) string { return `{"table": "invoices", "filter": [` + p + `]}` }
	compare := func(operator, v string) string {
		return filter(`{"field": "a", "operator": "` + operator + `", "value": ` + v + `}`)
	}
	catalog := catalogOf(t, ledger, "clients")
	for _, c := range [][2]string{
		{`{}`, "table must be one of"},
		{`{"table": "invoice"}`, `(clients, notes, invoices), not "invoice"`},
		{`{"table": "invoices", "action": "list"}`, "action must be one of read"},
		{`{"table": "invoices", "dialect": "oracle"}`, "dialect must be one of postgres"},
		{`{"table": "invoices", "row": {"clientId": "c2"}}`, "row.client_id is required"},
		{`{"table": "invoices", "row": {"client_id": ["c2"]}}`, "row.client_id must be text"},
		{`{"table": "notes", "filter": [{"field": "bdy", "operator": "eq", "value": 1}]}`, `filter[0].field must be one of body; not "bdy"`},
		{filter(`{"field": "a\" OR 1=1 --", "operator": "eq", "value": 1}`), "filter[0].field must be a column name"},
		{filter(`{"field": 1}`), "filter[0].field must be text"},
		{filter(`{"field": "a", "operator": "eq"}`), "filter[0].value is required"},
		{filter(`{"or": [{"field": "a", "op": "eq", "value": 1}]}`), "filter[0].or[0].op is not a key"},
		{filter(`{}`), "filter[0].field is required"},
		{filter(`null`), "filter[0] must be {field"},
		{filter(`{"and": []}`), "filter[0].and must not be empty"},
		{filter(`{"and": null}`), "filter[0].and must be a list"},
		{filter(`{"and": [{}], "field": "a"}`), "filter[0] must be just one of"},
		{filter(strings.Repeat(`{"and": [`, 33) + strings.Repeat("]}", 33)), "more than 32 levels"},
		{compare("like", `"a"`), `filter[0].operator must be one of eq, neq, in; not "like"`},
		{compare("eq", `"$currentUser.name"`), `not "$currentUser.name"`},
		{compare("neq", `"$currentuser.id"`), `not "$currentuser.id"`},
		{compare("in", `"$currentUser.assignments.notes"`), `not "$currentUser.assignments.notes"`},
		{compare("eq", `"$currentUser.assignments.clients"`), "needs the operator in"},
		{compare("eq", `[1]`), "needs the operator in"},
		{compare("in", `"a"`), "filter[0].value must be a list"},
		{compare("in", `[1, null]`), "filter[0].value[1] must be text"},
		{compare("eq", `{"a": 1}`), "filter[0].value must be text"},
		{compare("eq", `1e999`), "filter[0].value must be text"},
		{compare("eq", `"a\u0000"`), "no NUL"},
	} {
		r, err := catalog.Resolve(ada, parse[scope.Query](t, c[0]))
		if !fault.Is(err, fault.Invalid) || !strings.Contains(err.Error(), c[1]) {
			t.Errorf("%s: got %v, want %s", c[0], err, c[1])
		}
		if ok, _ := r.Matches(scope.Row{}); ok || r.SQL != "" {
			t.Errorf("%s: the failed resolution lets rows through", c[0])
		}
	}
}

func TestABadCatalogNamesItsKey(t *testing.T) {
	rule := func(rule string) string {
		return `[{"name": "a"}, {"name": "b", "rowLevelPermissions": {"update": ` + rule + `}}]`
	}
	for _, c := range [][3]string{
		{`[{"name": "a;b"}]`, `null`, "tables[0].name"},
		{`[{"name": "a"}, {"name": "a"}]`, `null`, "tables[1].name"},
		{`[{"name": "a", "fields": [{"name": "x"}, {"name": "x"}]}]`, `null`, "tables[0].fields[1].name"},
		{`[{"name": "a", "fields": [{"name": "x", "type": "blob"}]}]`, `null`, "tables[0].fields[0].type"},
		{`[{"name": "a"}]`, `[]`, "auth.scopeTables"},
		{`[{"name": "a"}]`, `["a", "a"]`, "auth.scopeTables[1]"},
		{`[{"name": "a"}]`, `["b"]`, "auth.scopeTables[0]"},
		{rule(`{}`), `null`, "tables[1].rowLevelPermissions.update.when"},
		{rule(`{"when": {"and": [{"field": "x", "operator": "gt", "value": 1}]}}`), `null`, "tables[1].rowLevelPermissions.update.when.and[0].operator"},
		{rule(`{"when": {"field": "x", "operator": "eq", "value": "$currentUser.activeAssignment"}}`), `null`, "tables[1].rowLevelPermissions.update.when.value"},
		{rule(`{"when": {"field": "x", "operator": "eq", "value": "$currentUser.activeAssignment"}}`), `["a", "b"]`, "tables[1].rowLevelPermissions.update.when.value"},
	} {
		_, err := scope.NewCatalog(parse[[]scope.Table](t, c[0]), parse[[]string](t, c[1]))
		if v, ok := errors.AsType[*scope.Violation](err); !ok || v.Key != c[2] {
			t.Errorf("%s, %s: got %v, want a violation of %s", c[0], c[1], err, c[2])
		}
	}
}
