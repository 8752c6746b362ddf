package session

import (
	"context"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/field"
	"github.com/sojourn/sojourn/internal/org"
	"github.com/sojourn/sojourn/internal/policy"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
)

// MethodImported is the authMethod of a session that another server opened.
const MethodImported = "imported"

// Foreign is a cookie session that another server opened, and signed with the same secret.
type Foreign struct {
	ID, UserID, Token                  string
	UserAgent, IPAddress               string
	CreatedAt, UpdatedAt, ExpiresAt    value.Time
	ActiveOrganizationID, ActiveTeamID value.Text
	Transient                          bool
	Fields                             field.Values
}

// Adopt takes over sessions of locked users, except of those who may not sign
// in. It is no sign-in: it ends nothing, and the limit waits for the user's next one.
func (e *Engine) Adopt(ctx context.Context, tx *db.Tx, sessions []Foreign) error {
	var userIDs, inTenant, inTeam []string
	for _, f := range sessions {
		userIDs = append(userIDs, f.UserID)
		if f.ActiveOrganizationID != "" {
			inTenant = append(inTenant, f.ID)
		}
		if f.ActiveTeamID != "" {
			inTeam = append(inTeam, f.ID)
		}
	}
	found, err := db.All(ctx, tx, (*user.User).Fields, `SELECT `+user.Columns.String()+` FROM users WHERE id = ANY($1)`, userIDs)
	if err != nil {
		return err
	}
	users := make(map[string]*user.User, len(found))
	for i := range found {
		users[found[i].ID] = &found[i]
	}
	tenants, err := org.PrimaryConfigs(ctx, tx, userIDs)
	if err != nil {
		return err
	}
	now, rows := tx.Now(), make([][]any, 0, len(sessions))
	oldest := now
	for _, f := range sessions {
		oldest = min(oldest, f.CreatedAt)
		if u := users[f.UserID]; u != nil && u.Active(now) {
			rows = append(rows, e.adopted(f, u, tenants[u.ID], now).liveFields())
		}
	}
	tx.InsertAll("sessions", liveColumns, rows)
	tallyAgainFrom(tx, oldest)
	// Better Auth leaves an organization and a team active for someone who is no longer in them.
	tx.Do(`UPDATE sessions SET active_team_id = NULL WHERE id = ANY($1) AND NOT EXISTS (SELECT 1 FROM team_members m
		WHERE m.team_id = sessions.active_team_id AND m.user_id = sessions.user_id AND m.tenant_id = sessions.active_organization_id)`, inTeam)
	tx.Do(`UPDATE sessions SET active_organization_id = NULL WHERE id = ANY($1) AND NOT EXISTS (SELECT 1 FROM members m
		WHERE m.tenant_id = sessions.active_organization_id AND m.user_id = sessions.user_id)`, inTenant)
	return nil
}

func (e *Engine) adopted(f Foreign, u *user.User, tenant org.Config, now value.Time) *Live {
	if u.IsGlobalAdmin() {
		tenant = org.Config{}
	}
	l := &Live{Session: Session{
		ID: f.ID, UserID: u.ID, Realm: u.Realm, Kind: Cookie, AuthMethod: MethodImported, Platform: policy.Web,
		TenantID: value.Text(tenant.TenantID), ActiveOrganizationID: f.ActiveOrganizationID,
		UserAgent: value.Clip(f.UserAgent, maxUserAgent), IPAddress: e.cleanAddress(f.IPAddress),
		Modules: e.modules(tenant.Modules, tenant.TenantID), transient: f.Transient,
	}}
	if l.ActiveOrganizationID != "" {
		l.ActiveTeamID = f.ActiveTeamID
	}
	l.Place = e.geoIP.Locate(l.IPAddress)
	// maxLifetime counts from now, or it would sign out the most loyal users at once.
	l.begin(tenant.Policy.Over(e.policies[u.Realm]), now, 0)
	l.resume(f)
	e.issue(l, f.Token)
	return l
}

// resume sets a session's clocks to where the other server left them.
func (s *Session) resume(f Foreign) {
	s.AppFields.Values = f.Fields
	s.CreatedAt, s.AuthenticatedAt, s.UpdatedAt, s.LastActiveAt = f.CreatedAt, f.CreatedAt, f.UpdatedAt, f.UpdatedAt
	if t := s.terms(); t.Slide == 0 {
		s.ExpiresAt = min(s.ExpiresAt, f.ExpiresAt)
	} else {
		s.ExpiresAt = earliest(f.ExpiresAt, value.Time(t.EndsBy))
		s.renewAt = t.RenewAfter.after(min(f.UpdatedAt, f.ExpiresAt-value.Time(t.Slide)))
	}
	s.deadline = s.ExpiresAt
}

// CatchUp brings an adopted session of a locked user up to date, if it is still
// there: the other server may have renewed it, and the first secret may have been wrong.
func (e *Engine) CatchUp(ctx context.Context, tx *db.Tx, f Foreign) error {
	s, err := db.One(ctx, tx, (*Session).liveFields, `SELECT `+liveColumns.String()+` FROM sessions WHERE id = $1 FOR NO KEY UPDATE`, f.ID)
	if s == nil {
		return err
	}
	if f.ExpiresAt > s.ExpiresAt {
		s.resume(f)
	}
	tx.Do(`UPDATE sessions SET updated_at = $2, last_active_at = $3, expires_at = $4, deadline = $4, renew_at = $5, secret_id = $6 WHERE id = $1`,
		s.ID, s.UpdatedAt, s.LastActiveAt, s.ExpiresAt, s.renewAt, e.secrets.Current().ID)
	return nil
}
