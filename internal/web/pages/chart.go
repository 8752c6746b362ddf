package pages

import (
	"cmp"
	"maps"
	"slices"

	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/value"
)

// colors is how many series the style sheet tells apart. The smallest share the last.
const colors = 6

// period is the time that a chart covers.
type period struct {
	start  value.Time
	step   value.Duration
	steps  int
	layout string // of a step's label
}

// chart is a stacked bar chart. It is drawn in its own units: a bar is 1 wide and as high as its count.
type chart struct {
	Title      string
	Total, Top int
	Series     []series
	Bars       []bar
}

type series struct {
	Label        string
	Color, Count int
}

type bar struct {
	Label  string
	Total  int
	Blocks []block
}

type block struct {
	series
	Base int
}

func newChart(title string, p period, tallies []session.Tally, name func(string) string) chart {
	ch := chart{Title: title, Bars: make([]bar, p.steps)}
	totals, counts := map[string]int{}, map[string][]int{}
	for _, t := range tallies {
		if counts[t.Label] == nil {
			counts[t.Label] = make([]int, p.steps)
		}
		counts[t.Label][min(t.Step, p.steps-1)] += t.Count // The next step may have begun meanwhile.
		totals[t.Label] += t.Count
		ch.Total += t.Count
	}
	largestFirst := func(x, y string) int { return cmp.Or(cmp.Compare(totals[y], totals[x]), cmp.Compare(x, y)) }
	for rank, label := range slices.SortedFunc(maps.Keys(totals), largestFirst) {
		s := series{Label: name(label), Color: min(rank, colors-1), Count: totals[label]}
		ch.Series = append(ch.Series, s)
		for i, count := range counts[label] {
			if b := &ch.Bars[i]; count > 0 {
				b.Blocks = append(b.Blocks, block{series{s.Label, s.Color, count}, b.Total})
				b.Total += count
			}
		}
	}
	for i := range ch.Bars {
		ch.Bars[i].Label = p.start.Add(value.Duration(i) * p.step).Std().Format(p.layout)
		ch.Top = max(ch.Top, roundTop(ch.Bars[i].Total))
	}
	return ch
}

// roundTop returns a round number of at least n, whose half is whole.
func roundTop(n int) int {
	for unit := 1; ; unit *= 10 {
		for _, multiple := range []int{2, 4, 6, 8, 10} {
			if multiple*unit >= n {
				return multiple * unit
			}
		}
	}
}

// Ticks returns the values on the y axis, from the top.
func (c chart) Ticks() []int { return []int{c.Top, c.Top / 2, 0} }

// Dates returns the labels on the x axis.
func (c chart) Dates() []string {
	return []string{c.Bars[0].Label, c.Bars[len(c.Bars)/2].Label, c.Bars[len(c.Bars)-1].Label}
}
