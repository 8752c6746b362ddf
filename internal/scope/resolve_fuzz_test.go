package scope_test

import (
	"encoding/json"
	"regexp"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/scope"
)

// onlyNamesAndKeywords leaves no room for a value or a comment.
var onlyNamesAndKeywords = regexp.MustCompile("^(`\\w+`|1 = [01]|[A-Z]+|[ ()=?,]|<>)+$")

func FuzzFilterNeverReachesTheSQLOrWidensTheRule(f *testing.F) {
	f.Add(`[{"or": [{"field": "total", "operator": "in", "value": [1.50, "7' --", null]}, {"field": "author", "operator": "neq", "value": "$currentUser.id"}]}]`)
	f.Add(`[{"and": [{"field": "client_id", "operator": "in", "value": "$currentUser.assignments.clients"}]}]`)
	f.Fuzz(func(t *testing.T, filter string) {
		query := scope.Query{Table: "invoices", Dialect: scope.SQLite}
		if json.Unmarshal([]byte(filter), &query.Filter) != nil {
			return
		}
		r, err := catalogOf(t, ledger, "clients").Resolve(ada, query)
		if err != nil {
			if !fault.Is(err, fault.Invalid) {
				t.Errorf("the error is not the caller's: %v", err)
			}
			return
		}
		if !onlyNamesAndKeywords.MatchString(r.SQL) || strings.Count(r.SQL, "?") != len(r.Args) {
			t.Errorf("got %s with %q", r.SQL, r.Args)
		}
		if allowed, _ := r.Matches(scope.Row{"client_id": "c1", "total": 1.5, "author": nil}); allowed {
			t.Error("a row of another client matches")
		}
	})
}
