package main

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/value"
)

type auditCommand struct {
	realmFlags
	historyFlags
	Session string `help:"Only this session's." placeholder:"ID"`
	Type    string `help:"Only this type of event, such as session.ended."`
	pageFlags
}

func (a auditCommand) Run(ctx context.Context, root *cli) error {
	page, err := a.page()
	if err != nil {
		return err
	}
	return a.with(ctx, root.open, func(s shell) error {
		userID, err := a.userID(ctx, s)
		if err != nil {
			return err
		}
		if err := db.StoredIDs(ctx, s.DB, &a.Session, &a.Tenant); err != nil {
			return err
		}
		filter := audit.Filter{Realm: s.Realm, UserID: userID, SessionID: a.Session, Type: a.Type, Tenants: filterOf(a.Tenant)}
		events, next, err := audit.List(ctx, s.DB, filter, page)
		if err != nil {
			return err
		}
		return s.print(struct {
			Events     []audit.Event `json:"events"`
			NextCursor value.Text    `json:"nextCursor"`
		}{events, next}, func(t *table) {
			emailOf := s.emailLookup(ctx)
			t.row("AT", "TYPE", "BY", "USER", "SESSION", "DETAIL")
			for _, e := range events {
				t.row(e.At, e.Type, cmp.Or(emailOf(string(e.Actor.ID)), e.Actor.Type), emailOf(string(e.UserID)), e.SessionID, detailOf(e))
			}
			t.more(next)
		})
	})
}

func detailOf(e audit.Event) string {
	parts := []string{string(e.Reason)}
	for _, name := range slices.Sorted(maps.Keys(e.Detail)) {
		parts = append(parts, name+"="+e.Detail[name])
	}
	return strings.TrimSpace(strings.Join(parts, " "))
}
