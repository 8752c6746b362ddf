package bench

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"testing"
	"time"
)

// row is one case, and what its rounds measured.
type row struct {
	name    string
	server  server
	clients func() []client // called before each round
	// around runs the load, which lasts until stop is closed. By default that is one round's time.
	around func(run func(stop <-chan struct{}))

	rounds []round
}

type round struct {
	tally
	peakMB float64
	cpu    time.Duration
}

func wanted(name string) bool { return regexp.MustCompile(*only).MatchString(name) }

func fixed(clients []client) func() []client { return func() []client { return clients } }

// measure takes the rows in turn, round after round, so that a busy moment of the machine falls on all alike.
func measure(b *testing.B, rows []*row) {
	const warmUp = time.Second // before every round, as a server's pages go cold while the others take their turns
	for range *rounds {
		for _, r := range rows {
			var result round
			clients := r.clients()
			load(r.server.addr, clients, after(warmUp))
			run := func(stop <-chan struct{}) {
				result.peakMB, result.cpu = watch(r.server.pid, func() { result.tally = load(r.server.addr, clients, stop) })
			}
			if r.around != nil {
				r.around(run)
			} else {
				run(after(*roundTime))
			}
			if r.rounds = append(r.rounds, result); result.wrong > 0 || result.right == 0 {
				b.Errorf("%s: %d wrong replies and %d right ones", r.name, result.wrong, result.right)
			}
		}
	}
}

// median is the round with the middle rate, and the peak memory of all rounds.
func (r *row) median() round {
	sorted := slices.SortedFunc(slices.Values(r.rounds), func(a, b round) int { return cmp.Compare(a.rate, b.rate) })
	middle := sorted[len(sorted)/2]
	for _, other := range sorted {
		middle.peakMB = max(middle.peakMB, other.peakMB)
	}
	return middle
}

// share is the median of r's rate over base's in the same round, which cancels most of a machine's drift.
func (r *row) share(base *row) float64 { return r.shares(base)[len(r.rounds)/2] }

// shares returns the ratio of the two rates in each round, from the lowest to the highest.
func (r *row) shares(base *row) []float64 {
	shares := make([]float64, len(r.rounds))
	for i := range shares {
		shares[i] = r.rounds[i].rate / base.rounds[i].rate
	}
	slices.Sort(shares)
	return shares
}

// report prints a Markdown table, with each row's rate and p99 as a share of its baseline's.
func report(title, baselineName string, rows []*row, baseline func(*row) *row) {
	fmt.Printf("\n%s\n\n| | per second | of %s | p50 ms | p99 ms | p99 ratio | MB | CPU µs each | rounds |\n|---|--:|--:|--:|--:|--:|--:|--:|--:|\n", title, baselineName)
	for _, r := range rows {
		m, base := r.median(), baseline(r).median()
		byRate := func(a, b round) int { return cmp.Compare(a.rate, b.rate) }
		fmt.Printf("| %s | %.0f | %.1f%% | %.1f | %.1f | %.1f | %.0f | %.0f | %.0f to %.0f |\n", r.name, m.rate, 100*r.share(baseline(r)),
			m.p50.Seconds()*1e3, m.p99.Seconds()*1e3, float64(m.p99)/float64(base.p99), m.peakMB, m.cpu.Seconds()*1e6/float64(m.right),
			slices.MinFunc(r.rounds, byRate).rate, slices.MaxFunc(r.rounds, byRate).rate)
	}
}

func find(rows []*row, name string) *row {
	if i := slices.IndexFunc(rows, func(r *row) bool { return r.name == name }); i >= 0 {
		return rows[i]
	}
	return nil
}
