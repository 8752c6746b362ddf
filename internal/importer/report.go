package importer

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/internal/value"
)

// Report says what a run did, and what it could not. It holds no token, hash or secret.
type Report struct {
	DryRun   bool
	Tallies  []Tally // of the kinds that the source has a table for
	Findings []Finding
	Warnings []string
}

// Tally counts the rows of one kind.
type Tally struct {
	Kind                                        string
	Added, Updated, Unchanged, Removed, Skipped int
}

// Outcome is what became of the rows of a Finding, as a heading.
type Outcome string

// The outcomes.
const (
	Skipped Outcome = "Not carried over"
	Kept    Outcome = "No longer in the source, and kept here"
	Noted   Outcome = "Carried over, with a note"
)

// Finding is the rows of one kind that have one thing in common.
type Finding struct {
	Outcome   Outcome
	Kind, Why string
	Count     int
	Rows      []string // the first few, unless all are asked for
}

const fewRows = 5

func (r *Report) record(like Finding, row string, all bool) {
	i := slices.IndexFunc(r.Findings, func(f Finding) bool { return f.Why == like.Why && f.Kind == like.Kind && f.Outcome == like.Outcome })
	if i < 0 {
		i, r.Findings = len(r.Findings), append(r.Findings, like)
	}
	f := &r.Findings[i]
	if f.Count++; all || f.Count <= fewRows {
		f.Rows = append(f.Rows, value.Clip(row, 300))
	}
}

// warn clips, as names from the source must not reach a terminal as control characters.
func (r *Report) warn(format string, args ...any) {
	r.Warnings = append(r.Warnings, value.Clip(fmt.Sprintf(format, args...), 4000))
}

// String lays the report out for a terminal.
func (r *Report) String() string {
	var out strings.Builder
	const line = "%-16v%10v%10v%11v%10v%10v\n"
	fmt.Fprintf(&out, line, "", "added", "updated", "unchanged", "removed", "skipped")
	for _, t := range r.Tallies {
		fmt.Fprintf(&out, line, t.Kind, t.Added, t.Updated, t.Unchanged, t.Removed, t.Skipped)
	}
	for _, outcome := range []Outcome{Skipped, Kept, Noted} {
		heading := "\n" + string(outcome) + "\n"
		for _, f := range r.Findings {
			if f.Outcome != outcome {
				continue
			}
			fmt.Fprintf(&out, "%s  %s (%d): %s\n      %s\n", heading, f.Kind, f.Count, f.Why, strings.Join(f.Rows, "\n      "))
			if heading = ""; f.Count > len(f.Rows) {
				fmt.Fprintf(&out, "      and %d more, which --list-all names\n", f.Count-len(f.Rows))
			}
		}
	}
	if len(r.Warnings) > 0 {
		fmt.Fprintf(&out, "\nWarnings\n  %s\n", strings.Join(r.Warnings, "\n  "))
	}
	if r.DryRun {
		out.WriteString("\nThis was a dry run: nothing was written.\n")
	}
	return out.String()
}
