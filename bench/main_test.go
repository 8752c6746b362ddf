// Package bench measures the built binary beside the floor of net/http and real
// Better Auth, on both databases, over loopback. It needs Linux, for /proc.
//
//	go test ./bench -bench . -timeout 1h
package bench

import (
	"flag"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/testkit"
)

var (
	rounds    = flag.Int("rounds", 7, "how often each case is measured; the median counts")
	roundTime = flag.Duration("round", 2*time.Second, "how long one measurement lasts")
	sessions  = flag.Int("sessions", 100_000, "live sessions in each database")
	many      = flag.Int("many", 1_000_000, "live sessions in the large databases")
	only      = flag.String("only", "", "measure only the cases whose name matches this pattern, and the floor")
	chartPath = flag.String("chart", "", "write the chart of session checks to this SVG file")
)

const connections = 64

func TestMain(m *testing.M) { testkit.Main(m) }
