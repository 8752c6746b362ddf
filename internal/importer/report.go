package importer

import (
	"fmt"
	"slices"

	"github.com/sojourn/sojourn/internal/value"
)

// Report says what a run did, and what it could not. It holds no token, hash or secret.
type Report struct {
	DryRun   bool       `json:"dryRun"`
	Tallies  []Tally    `json:"tallies"` // of the kinds that the source has a table for
	Findings []Finding  `json:"findings"`
	Warnings value.List `json:"warnings"`
}

// Tally counts the rows of one kind.
type Tally struct {
	Kind      string `json:"kind"`
	Added     int    `json:"added"`
	Updated   int    `json:"updated"`
	Unchanged int    `json:"unchanged"`
	Removed   int    `json:"removed"`
	Skipped   int    `json:"skipped"`
}

// Outcome is what became of the rows of a Finding.
type Outcome string

// The outcomes.
const (
	Skipped Outcome = "skipped" // not imported
	Kept    Outcome = "kept"    // no longer in the source, but still in sojourn
	Noted   Outcome = "noted"   // imported, with a remark
)

// Finding groups the rows of one kind that have the same outcome for the same reason.
type Finding struct {
	Outcome Outcome  `json:"outcome"`
	Kind    string   `json:"kind"`
	Why     string   `json:"why"`
	Count   int      `json:"count"`
	Rows    []string `json:"rows"` // the first few, unless all are asked for
}

const exampleRows = 5

func (r *Report) record(finding Finding, row string, all bool) {
	i := slices.IndexFunc(r.Findings, func(f Finding) bool {
		return f.Why == finding.Why && f.Kind == finding.Kind && f.Outcome == finding.Outcome
	})
	if i < 0 {
		i, r.Findings = len(r.Findings), append(r.Findings, finding)
	}
	f := &r.Findings[i]
	if f.Count++; all || f.Count <= exampleRows {
		f.Rows = append(f.Rows, value.Clip(row, 300))
	}
}

func (r *Report) warn(format string, args ...any) {
	r.Warnings = append(r.Warnings, fmt.Sprintf(format, args...))
}
