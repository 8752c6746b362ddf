package db

import (
	"testing"

	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/value"
)

func FuzzPageIsBoundedAndItsCursorComesBack(f *testing.F) {
	f.Add("10", "MTcwMDAwMDAwMDAwMCBhIGI")
	f.Add("1001", "MSAA")
	f.Fuzz(func(t *testing.T, limit, cursor string) {
		page, err := ParsePage(limit, cursor)
		if err != nil {
			if !fault.Is(err, fault.Invalid) {
				t.Errorf("the error is not the caller's: %v", err)
			}
			return
		}
		if page.size() < 1 || page.size() > MaxPageSize || !value.Storable(page.id) {
			t.Fatalf("got %+v", page)
		}
		_, next := Cut(page, make([]struct{}, page.size()+1), func(*struct{}) (value.Time, string) { return page.at, page.id })
		if again, err := ParsePage(limit, string(next)); cursor != "" && again != page {
			t.Errorf("%+v came back as %+v, %v", page, again, err)
		}
	})
}
