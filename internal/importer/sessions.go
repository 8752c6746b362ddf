package importer

import (
	"cmp"
	"context"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/policy"
	"github.com/sojourn/sojourn/internal/secret"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
)

func (c *converter) sessionKind() *kind {
	secretID := secret.NewKeyring(c.Config.Secret, "").Current().ID
	return &kind{
		name: "sessions", model: sessionModel, order: byUser,
		convert: func(r *row) entry {
			f := c.session(r)
			return entry{userID: f.UserID, session: f, synced: []any{f.ExpiresAt, secretID}}
		},
		table: "sessions",
		add: func(ctx context.Context, tx *db.Tx, entries []entry) error {
			sessions := make([]session.Foreign, len(entries))
			for i, e := range entries {
				sessions[i] = *e.session
			}
			return c.accounts.Sessions.Adopt(ctx, tx, sessions)
		},
		updated: func(ctx context.Context, tx *db.Tx, e entry) error {
			return c.accounts.Sessions.CatchUp(ctx, tx, *e.session)
		},
		remove: func(ctx context.Context, tx *db.Tx, u *user.User, id string) error {
			_, err := c.accounts.Sessions.End(ctx, tx, session.Selection{IDs: []string{id}, UserID: u.ID},
				session.Cause{Reason: session.ManualRevoke, Actor: audit.Command})
			return err
		},
	}
}

func (c *converter) session(r *row) *session.Foreign {
	f := &session.Foreign{
		Fields: fieldValues(r, c.Config.Fields.Session),
		ID:     r.raw("id"), Token: r.required("token"), UserAgent: r.raw("userAgent"), IPAddress: r.raw("ipAddress"),
		CreatedAt: c.createdAt(r), ExpiresAt: r.time("expiresAt"),
		ActiveOrganizationID: value.Text(r.exact("activeOrganizationId")), ActiveTeamID: value.Text(r.exact("activeTeamId")),
	}
	if f.ExpiresAt <= c.now {
		r.skip("it has expired")
	}
	f.UserID, f.UpdatedAt = c.credentialOwner(r), cmp.Or(r.time("updatedAt"), f.CreatedAt)
	// Better Auth keeps rememberMe: false in a cookie. Its only trace in the row is a life of exactly one day.
	lifetime := f.ExpiresAt.Sub(f.CreatedAt)
	f.Transient = (lifetime - value.Day).Std().Abs() < (5 * value.Second).Std()

	switch {
	case r.raw("impersonatedBy") != "":
		r.skip("it is impersonated, and the source does not say from which of the admin's sessions")
	case c.banned.has(f.UserID):
		r.skip("its user is banned")
	case f.Token == f.ID:
		r.skip("its id is its token, and ids are not kept secret here")
	case r.skipReason == "":
		c.overLimit.count(f.UserID, c.realm.Policy.MaxConcurrentSessions)
	}
	return f
}

// overLimitCounter counts the users who are over the limit, given sessions in the order of their users.
type overLimitCounter struct {
	userID     string
	held, over int
}

func (c *overLimitCounter) count(userID string, limit int) {
	if userID != c.userID {
		c.userID, c.held = userID, 0
	}
	if c.held++; c.held == limit+1 {
		c.over++
	}
}

func (c *converter) warnAboutLimit() {
	rules, over := c.realm.Policy, c.overLimit.over
	if over == 0 || rules.MaxConcurrentSessions == 0 {
		return
	}
	then := "ends their oldest"
	if rules.OnSessionLimit == policy.Reject {
		then = "is refused until they sign out elsewhere"
	}
	c.report.warn("Users with more sessions than the limit of %d (maxConcurrentSessions): %d. They keep them all, but their next sign-in %s.",
		rules.MaxConcurrentSessions, over, then)
}
