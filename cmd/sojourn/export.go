package main

import (
	"bufio"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"time"

	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/value"
)

type exportSessions struct {
	Since  day `help:"Only those that ended on this day (UTC) or later." placeholder:"YYYY-MM-DD"`
	Before day `help:"Only those that ended before this day." placeholder:"YYYY-MM-DD"`
}

func (e exportSessions) Run(ctx context.Context, root *cli) error {
	return root.Sessions.with(ctx, root.open, func(s shell) error {
		out := bufio.NewWriter(os.Stdout)
		err := s.Sessions.Archived(ctx, value.Time(e.Since), value.Time(e.Before), func(record *session.Record) error {
			if !s.includesRealm(record.Realm) {
				return nil
			}
			line, err := json.Marshal(record)
			if err == nil {
				_, err = fmt.Fprintln(out, escapeJSONControls(string(line)))
			}
			return err
		})
		return cmp.Or(err, out.Flush())
	})
}

// day is the start of a day in UTC.
type day value.Time

func (d *day) UnmarshalText(text []byte) error {
	parsed, err := time.Parse(time.DateOnly, string(text))
	if err != nil {
		return fmt.Errorf("%q is not a date such as 2025-01-31", text)
	}
	*d = day(value.TimeOf(parsed))
	return nil
}
