package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/sojourn/sojourn/internal/app"
	"github.com/sojourn/sojourn/internal/importer"
)

type importCommand struct {
	BetterAuth importBetterAuth `cmd:"" help:"Bring users, credentials, organizations and live sessions over from Better Auth. With its AUTH_SECRET, nobody is signed out."`
}

type importBetterAuth struct {
	Source  string `arg:"" help:"Better Auth's database, which is only read: an SQLite path or a postgres:// URL."`
	Realm   string `help:"The realm that gets the users (default: the main one)." placeholder:"NAME"`
	DryRun  bool   `help:"Report what would happen, and write nothing."`
	Prune   bool   `help:"Remove what an earlier import brought over and the source no longer has."`
	ListAll bool   `help:"Name every row in the report, not just the first few of each sort."`
	output
}

func (i importBetterAuth) Run(ctx context.Context, root *cli) error {
	cfg, err := root.config()
	if err != nil {
		return err
	}
	debug.SetGCPercent(40) // Most of the heap is ids that stay to the end, so the default would waste memory.
	job, err := importer.Open(ctx, importer.Options{
		Config: cfg, Source: i.Source, Target: app.DatabaseURL(cfg), Realm: i.Realm, Prune: i.Prune, ListAll: i.ListAll,
	})
	if err != nil {
		return err
	}
	defer job.Close()
	report, err := i.runImport(ctx, root, job)
	if err != nil {
		return err
	}
	return i.print(report, func(t *table) { describeImport(t, report) })
}

func (i importBetterAuth) runImport(ctx context.Context, root *cli, job *importer.Import) (*importer.Report, error) {
	bar := progressbar.NewOptions64(max(1, job.Rows()),
		progressbar.OptionSetWriter(os.Stderr), progressbar.OptionSetVisibility(term.IsTerminal(int(os.Stderr.Fd()))),
		progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionClearOnFinish())
	defer func() { _ = bar.Clear() }()
	progress := func(done int64) { _ = bar.Set64(done) }
	if i.DryRun {
		return job.DryRun(ctx, progress)
	}
	a, err := root.openOrCreate(ctx)
	if err != nil {
		return nil, err
	}
	report, err := job.Run(ctx, a.Accounts, progress)
	if err != nil {
		err = fmt.Errorf("%w\nWhat was imported so far is kept: run the command again to go on", err)
	}
	return report, errors.Join(err, a.Close())
}

func describeImport(t *table, report *importer.Report) {
	t.row("KIND", "ADDED", "UPDATED", "UNCHANGED", "REMOVED", "SKIPPED")
	for _, n := range report.Tallies {
		t.row(n.Kind, n.Added, n.Updated, n.Unchanged, n.Removed, n.Skipped)
	}
	section := func(heading string, lines []string) {
		if len(lines) > 0 {
			t.line("")
			t.line(heading)
		}
		for _, line := range lines {
			t.line("  " + line)
		}
	}
	section("Not carried over", describeFindings(report, importer.Skipped))
	section("No longer in the source, and kept here", describeFindings(report, importer.Kept))
	section("Carried over, with a note", describeFindings(report, importer.Noted))
	section("Warnings", report.Warnings)
	if report.DryRun {
		t.line("")
		t.line("This was a dry run: nothing was written.")
	}
}

func describeFindings(report *importer.Report, outcome importer.Outcome) (lines []string) {
	for _, f := range report.Findings {
		if f.Outcome != outcome {
			continue
		}
		lines = append(lines, fmt.Sprintf("%s (%d): %s", f.Kind, f.Count, f.Why))
		for _, row := range f.Rows {
			lines = append(lines, "    "+row)
		}
		if more := f.Count - len(f.Rows); more > 0 {
			lines = append(lines, fmt.Sprintf("    and %d more, which --list-all names", more))
		}
	}
	return lines
}
