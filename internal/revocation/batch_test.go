package revocation

import (
	"slices"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/value"
)

func TestBatchGivesBackIdsOfEveryForm(t *testing.T) {
	id := value.NewID()
	var want []audit.Revocation
	for i, form := range []string{id, strings.ToUpper(id), strings.ReplaceAll(id, "-", ""), "{" + id + "}", "", "Zoë", strings.Repeat("x", 300), id} {
		want = append(want, audit.Revocation{SessionID: form, Until: value.Time(1_900_000_000_000 - i)})
	}
	b := newBatch(1, want)
	if got := slices.Collect(b.all); !slices.Equal(got, want) || b.until != want[0].Until {
		t.Errorf("got %v until %d, want %v", got, b.until, want)
	}
	if size := len(newBatch(1, want[:1]).packed); size > 24 {
		t.Errorf("a revocation with a UUID takes %d bytes", size)
	}
}
