package revocation

import (
	"testing"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/value"
)

func TestReaderForgetsABatchOnceAllItsTokensHaveExpired(t *testing.T) {
	const start = value.Time(1_800_000_000_000)
	var r reader
	r.add([]audit.Revocation{{SessionID: "short", Until: start.Add(value.Minute)}})
	r.add([]audit.Revocation{{SessionID: "also short", Until: start.Add(value.Minute)}, {SessionID: "long", Until: start.Add(value.Hour)}})
	published := r.batches
	for _, step := range []struct {
		after value.Duration
		kept  int
	}{{value.Minute, 2}, {10 * value.Minute, 1}, {2 * value.Hour, 0}} {
		r.checkpoint.now = start.Add(step.after)
		if r.prune(); len(r.batches) != step.kept {
			t.Errorf("after %s it holds %d batches, want %d", step.after, len(r.batches), step.kept)
		}
	}
	if published[0].serial != 1 || published[1].serial != 2 {
		t.Error("pruning changed a list that a stream may be reading")
	}
}
