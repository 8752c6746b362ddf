package web_test

import (
	"cmp"
	"fmt"
	"maps"
	"net/http"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/web"
)

const accessTablePath = "testdata/access.txt"

func TestEveryRouteAnswersEachCallerAsTheTableSays(t *testing.T) {
	callers, rows := readAccessTable(t)
	f := newAccessFixture(t)
	if known := slices.Sorted(maps.Keys(f.callers)); !slices.Equal(known, slices.Sorted(slices.Values(callers))) {
		t.Fatalf("the table has the callers %q, and the fixture has %q", callers, known)
	}

	for _, endpoint := range f.node.Site.Endpoints() {
		if endpoint.Realm != nil && endpoint.Realm.Name != config.MainRealm { // It has the same declaration as the main realm's.
			continue
		}
		if strings.Contains(endpoint.Pattern, " /api/auth/pages/") { // It has the same declaration as the page outside the base path.
			continue
		}
		pattern := endpoint.Pattern
		if !strings.Contains(pattern, " ") {
			pattern = anyMethod + " " + pattern
		}
		row, listed := rows[pattern]
		if !listed {
			t.Errorf("internal/web/%s does not say who may call %s. Choose one of its rules, and add the line:\n%s RULE STATUS",
				accessTablePath, pattern, pattern)
			continue
		}
		delete(rows, pattern)
		var wrong []string
		for _, caller := range callers {
			if status := f.call(caller, row); fmt.Sprint(status) != row.want[caller] {
				wrong = append(wrong, fmt.Sprintf("%s got %d, want %s", caller, status, row.want[caller]))
			}
		}
		if wrong != nil {
			t.Errorf("%s:%d: %s: %s", accessTablePath, row.line, pattern, strings.Join(wrong, "; "))
		}
	}
	for pattern, row := range rows {
		t.Errorf("%s:%d: %s is not a route", accessTablePath, row.line, pattern)
	}
}

func TestARouteWithNoRuleCannotBeMounted(t *testing.T) {
	site := web.NewSite(web.Services{Config: &config.Config{}})
	defer func() {
		if cause := fmt.Sprint(recover()); !strings.Contains(cause, "GET /secret does not say who may call it") {
			t.Errorf("the panic is %s, want one that names the route", cause)
		}
		if mounted := site.Patterns(); len(mounted) > 0 {
			t.Errorf("%q is mounted", mounted)
		}
	}()
	web.Handle(site.Group(web.Group{}), web.Route{Pattern: "GET /secret"}, func(*web.Call, web.None) (web.NoContent, error) {
		return web.NoContent{}, nil
	})
}

// anyMethod is the table's word for a pattern that names no method.
const anyMethod = "ANY"

// accessRow is a route's line in the table.
type accessRow struct {
	line                      int
	method, path, query, body string
	want                      map[string]string // the status, by caller
}

// readAccessTable returns the names of the callers, and the rows by pattern. The file explains its own format.
func readAccessTable(t *testing.T) (callers []string, rows map[string]accessRow) {
	text, err := os.ReadFile(accessTablePath)
	if err != nil {
		t.Fatal(err)
	}
	rules, rows := map[string][]string{}, map[string]accessRow{}
	for i, line := range strings.Split(string(text), "\n") {
		head, body, hasBody := strings.Cut(line, ` {"`)
		fields := strings.Fields(head)
		switch {
		case len(fields) == 0 || strings.HasPrefix(line, "#"):
		case fields[0] == "callers":
			callers = fields[1:]
		case fields[0] == "rule" && len(fields) == 2+len(callers):
			rules[fields[1]] = fields[2:]
		case len(fields) < 4 || rules[fields[2]] == nil:
			t.Fatalf("%s:%d: want a rule with a status for each caller, or METHOD PATH RULE STATUS", accessTablePath, i+1)
		default:
			row, err := parseAccessRow(fields, callers, rules[fields[2]])
			pattern := fields[0] + " " + fields[1]
			if _, repeated := rows[pattern]; repeated {
				err = fmt.Errorf("%s is listed twice", pattern)
			}
			if err != nil {
				t.Fatalf("%s:%d: %v", accessTablePath, i+1, err)
			}
			if row.line = i + 1; hasBody {
				row.body = `{"` + body
			}
			rows[pattern] = row
		}
	}
	return callers, rows
}

func parseAccessRow(fields, callers, rule []string) (accessRow, error) {
	row := accessRow{method: cmp.Or(strings.TrimPrefix(fields[0], anyMethod), http.MethodGet), path: fields[1], want: map[string]string{}}
	if row.method != http.MethodGet && row.method != http.MethodDelete {
		row.body = "{}"
	}
	for i, caller := range callers {
		row.want[caller] = strings.Replace(rule[i], "ok", fields[3], 1)
	}
	for _, field := range fields[4:] {
		if strings.HasPrefix(field, "?") {
			row.query = field
			continue
		}
		for exception := range strings.SplitSeq(field, ",") {
			caller, status, _ := strings.Cut(exception, "=")
			if !slices.Contains(callers, caller) {
				return row, fmt.Errorf("%q is not a caller", caller)
			}
			row.want[caller] = status
		}
	}
	return row, nil
}
