package main

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"strings"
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
			s.Config.Fields.Attach(record)
			return exportRecord(ctx, out, s.Sessions, record)
		})
		if err != nil {
			_ = out.Flush() // The lines before the failure are still of use.
			return err
		}
		return out.Flush()
	})
}

// exportRecord writes a session as one line, with all its refresh tokens. It holds
// only a page of them at a time. out remembers a failed write, so only the last is checked.
func exportRecord(ctx context.Context, out *bufio.Writer, sessions *session.Engine, record *session.Record) error {
	object, err := json.Marshal(record.Session)
	if err != nil {
		return err
	}
	_, _ = out.WriteString(strings.TrimSuffix(escapeJSONControls(string(object)), "}") + `,"refreshTokens":[`)
	separator := ""
	err = sessions.ArchivedTokens(ctx, record, func(page []session.RefreshToken) error {
		list, err := json.Marshal(page)
		if err != nil {
			return err
		}
		_, _ = out.WriteString(separator + escapeJSONControls(string(list[1:len(list)-1])))
		separator = ","
		return nil
	})
	if err != nil {
		return err
	}
	_, err = out.WriteString("]}\n")
	return err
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
