package db

import (
	"net/url"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/value"
)

func FuzzSearchIsBoundedAndBindsItsValues(f *testing.F) {
	f.Add("limit=10&offset=3&searchValue=o'brien&searchField=email&searchOperator=starts_with")
	f.Add("filterField=banned&filterValue=true&filterOperator=ne&sortDirection=desc")
	f.Add("filterField=createdAt&filterOperator=in&filterValue=2030-01-31T12:00:00Z&filterValue=';--")
	attributes := Attributes{"email": {"email", ""}, "banned": {"banned", false}, "createdAt": {"created_at", value.Time(0)}}
	f.Fuzz(func(t *testing.T, raw string) {
		query, _ := url.ParseQuery(raw)
		s, err := ParseSearch(query)
		var w Where
		for i := 0; err == nil && i < len(s.tests); i++ {
			err = s.tests[i].narrow(&w, attributes)
		}
		sql := strings.NewReplacer(`ESCAPE '\'`, "", "''", "").Replace(w.String())
		switch {
		case err != nil && !fault.Is(err, fault.Invalid):
			t.Errorf("the error is not the caller's: %v", err)
		case err == nil && (s.Limit < 0 || s.Limit > MaxPageSize || s.Offset < 0 || strings.ContainsAny(sql, `'";`)):
			t.Errorf("got %+v: %s", s, sql)
		}
	})
}
