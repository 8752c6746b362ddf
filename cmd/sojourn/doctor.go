package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/sojourn/sojourn/internal/doctor"
)

type doctorCommand struct {
	URL    string   `arg:"" optional:"" help:"The address at which browsers reach the running server."`
	Origin []string `help:"The address of an app that calls it; may be repeated." placeholder:"URL"`
	output
}

func (d doctorCommand) Run(ctx context.Context, root *cli) error {
	cfg, err := root.config()
	if err != nil {
		return err
	}
	subject := doctor.Subject{Config: cfg, URL: d.URL, Origins: d.Origin}
	if subject.App, subject.OpenError = root.open(ctx); subject.App != nil {
		defer subject.App.Close()
	}
	report, err := doctor.Examine(ctx, subject)
	if err != nil {
		return err
	}
	err = d.print(struct {
		Healthy  bool          `json:"healthy"`
		Findings doctor.Report `json:"findings"`
	}{report.Healthy(), report}, func(t *table) {
		for _, f := range report {
			t.line(fmt.Sprintf("%-8s %-14s %s", f.Level, f.Topic, f.Text))
			if f.Mend != "" {
				t.line(fmt.Sprintf("%23s -> %s", "", f.Mend))
			}
		}
	})
	if err == nil && !report.Healthy() {
		return errors.New("the doctor found problems")
	}
	return err
}
