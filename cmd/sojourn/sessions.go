package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/org"
	"github.com/sojourn/sojourn/internal/risk"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/value"
)

type sessionsCommand struct {
	realmFlags

	List   listSessions   `cmd:"" default:"withargs" help:"List sessions, newest first."`
	Show   showSession    `cmd:"" help:"Show a live, ended or archived session with its refresh tokens."`
	Revoke revokeSessions `cmd:"" help:"End some sessions, a user's, a tenant's or everyone's."`
	Export exportSessions `cmd:"" help:"Write the archive of ended sessions as JSON Lines."`
}

type listSessions struct {
	historyFlags
	State session.State `help:"active, ended or all." enum:"active,ended,all" default:"active"`
	pageFlags
}

func (l listSessions) Run(ctx context.Context, root *cli) error {
	page, err := l.page()
	if err != nil {
		return err
	}
	return root.Sessions.with(ctx, root.open, func(s shell) error {
		// Sessions of another secret are not active, so the list would be empty for no visible reason.
		if err := checkSecret(ctx, s.App); err != nil {
			return err
		}
		userID, err := l.userID(ctx, s)
		if err != nil {
			return err
		}
		if err := db.StoredIDs(ctx, s.DB, &l.Tenant); err != nil {
			return err
		}
		filter := session.Filter{State: l.State, Realm: s.Realm, Users: filterOf(userID), Reach: filterOf(l.Tenant)}
		sessions, next, err := s.Sessions.List(ctx, filter, page)
		if err != nil {
			return err
		}
		return s.print(struct {
			Sessions   []session.Session `json:"sessions"`
			NextCursor value.Text        `json:"nextCursor"`
		}{sessions, next}, func(t *table) {
			emailOf := s.emailLookup(ctx)
			t.row("ID", "REALM", "USER", "KIND", "STATE", "CREATED", "ADDRESS", "DEVICE")
			for _, l := range sessions {
				t.row(l.ID, l.Realm, emailOf(l.UserID), l.Kind, stateOf(&l), l.CreatedAt, l.IPAddress, risk.ParseDevice(l.UserAgent, l.Platform))
			}
			t.more(next)
		})
	})
}

func stateOf(s *session.Session) string {
	return cmp.Or(string(s.RevokeReason), string(session.Active))
}

func (s shell) session(ctx context.Context, id string) (*session.Record, error) {
	if err := db.StoredIDs(ctx, s.DB, &id); err != nil {
		return nil, err
	}
	record, err := s.Sessions.Get(ctx, id)
	if errors.Is(err, session.ErrNotFound) {
		return nil, fmt.Errorf("there is no session %q", id)
	}
	if err == nil && !s.includesRealm(record.Realm) {
		return nil, fmt.Errorf("the session %s is in the realm %s, not %s", id, record.Realm, s.Realm)
	}
	return record, err
}

type showSession struct {
	ID     string `arg:"" help:"The session's id."`
	Cursor string `help:"Show the refresh tokens before an earlier page."`
}

func (c showSession) Run(ctx context.Context, root *cli) error {
	return root.Sessions.with(ctx, root.open, func(s shell) error {
		record, err := s.session(ctx, c.ID)
		if err != nil {
			return err
		}
		if err := s.Sessions.LoadTokens(ctx, record, c.Cursor); err != nil {
			return err
		}
		return s.print(record, func(t *table) { describeSession(t, record, s.emailLookup(ctx)) })
	})
}

func describeSession(t *table, r *session.Record, emailOf func(string) string) {
	t.row("Session", r.ID)
	t.row("State", stateOf(&r.Session))
	t.row("User", emailOf(r.UserID))
	t.row("Impersonated by", emailOf(string(r.ImpersonatedBy)))
	t.row("Realm", r.Realm)
	t.row("Tenant", r.TenantID)
	t.row("Organization", r.ActiveOrganizationID)
	t.row("Team", r.ActiveTeamID)
	t.row("Modules", strings.Join(r.Modules, " "))
	t.row("Kind", r.Kind)
	t.row("Method", r.AuthMethod)
	t.row("Second factor", r.SecondFactor)
	t.row("Bound", r.Bound)
	t.row("Platform", r.Platform)
	t.row("Device id", r.DeviceID)
	t.row("User agent", r.UserAgent)
	t.row("Address", strings.TrimSpace(r.IPAddress+" "+r.Place.City+" "+r.Place.Country))
	t.row("Risk", strings.TrimSpace(fmt.Sprint(r.Risk.Score, " ", strings.Join(r.Risk.Signals, " "))))
	t.row("Created", r.CreatedAt)
	t.row("Last proof", r.AuthenticatedAt)
	t.row("Last active", r.LastActiveAt)
	t.row("Expires", r.ExpiresAt)
	t.row("Ended", r.RevokedAt)
	t.row("Ended by", emailOf(string(r.RevokedByUserID)))
	if len(r.RefreshTokens) == 0 {
		return
	}
	t.line("")
	t.row("REFRESH TOKEN", "CREATED", "EXPIRES", "REVOKED", "REASON")
	for _, token := range r.RefreshTokens {
		t.row(token.ID, token.CreatedAt, token.ExpiresAt, token.RevokedAt, token.RevokeReason)
	}
	if r.NextCursor != "" {
		t.line("For earlier ones, add --cursor " + string(r.NextCursor))
	}
}

type revokeSessions struct {
	IDs    []string `arg:"" optional:"" name:"id" help:"The ids of sessions."`
	User   string   `help:"All of a user's, by address or id."`
	Tenant string   `help:"All of a tenant's." placeholder:"ID"`
	All    bool     `help:"Everyone's."`
}

func (r revokeSessions) Validate() error {
	given := 0
	for _, is := range []bool{len(r.IDs) > 0, r.User != "", r.Tenant != "", r.All} {
		if is {
			given++
		}
	}
	if given != 1 {
		return errors.New("give exactly one of: session ids, --user, --tenant, --all")
	}
	return nil
}

func (r revokeSessions) Run(ctx context.Context, root *cli) error {
	return root.Sessions.with(ctx, root.open, func(s shell) error {
		which, err := r.selection(ctx, s)
		if err != nil {
			return err
		}
		count, err := s.Sessions.EndAll(ctx, which, session.Cause{Reason: session.ManualRevoke, Actor: audit.Command})
		if err != nil {
			return fmt.Errorf("stopped after ending %d; run it again for the rest: %w", count, err)
		}
		return s.printLine(struct {
			Revoked int `json:"revoked"`
		}{count}, "Sessions ended: %d.", count)
	})
}

// selection looks up all that was named, so that a typo is an error and ends nothing.
func (r revokeSessions) selection(ctx context.Context, s shell) (session.Selection, error) {
	if err := db.StoredIDs(ctx, s.DB, &r.Tenant); err != nil {
		return session.Selection{}, err
	}
	which := session.Selection{Realm: s.Realm, Everyone: r.All, Reach: filterOf(r.Tenant)}
	for _, id := range r.IDs {
		record, err := s.session(ctx, id)
		if err != nil {
			return which, err
		}
		which.IDs = append(which.IDs, record.ID)
	}
	if r.Tenant != "" {
		_, err := org.Get(ctx, s.DB, r.Tenant)
		return which, err
	}
	if r.User != "" {
		u, err := s.user(ctx, r.User)
		if err != nil {
			return which, err
		}
		which.UserID = u.ID
	}
	return which, nil
}
