package session

import (
	"context"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/org"
	"github.com/sojourn/sojourn/internal/policy"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
)

// Activate sets the organization and the team of a session that Hold returned, unless the
// organization's rules keep the session out. One statement sets both, so the pair is never
// mixed. The caller has checked that the user belongs to both; the lock of Hold keeps that true.
func (e *Engine) Activate(ctx context.Context, tx *db.Tx, l *Live, tenantID, teamID value.Text) (err error) {
	if tenantID != "" {
		config, err := org.GetConfig(ctx, tx, string(tenantID))
		if err != nil {
			return err
		}
		if err := l.MayEnter(config.TenantID, config.Policy); err != nil {
			return err
		}
		if l.ImpersonatedBy == "" {
			if err := org.Confirm(ctx, tx, e.ownerLimit, config.TenantID, l.UserID); err != nil {
				return err
			}
		}
		if l.tenants.active = (policy.Override{}); tenantID != l.TenantID && !l.User.IsGlobalAdmin() {
			l.tenants.active = config.Policy.Override
		}
	}
	l.ActiveOrganizationID, l.ActiveTeamID, l.UpdatedAt = tenantID, teamID, tx.Now()
	tx.Do(`UPDATE sessions SET active_organization_id = $2, active_team_id = $3, updated_at = $4 WHERE id = $1`,
		l.ID, tenantID, teamID, l.UpdatedAt)
	if l.renewalDue() {
		l.Session, err = e.slide(tx, l)
	}
	return err
}

// LeaveTeam takes a team out of the sessions of users who no longer belong to it.
func (e *Engine) LeaveTeam(tx *db.Tx, userIDs []string, teamID string) {
	user.LockAll(tx, `id = ANY($1)`, userIDs)
	tx.Do(`UPDATE sessions SET active_team_id = NULL, updated_at = $3 WHERE user_id = ANY($1) AND active_team_id = $2`, userIDs, teamID, tx.Now())
}

// LeaveTenant takes a tenant out of the sessions of a locked user who no longer belongs to it.
func (e *Engine) LeaveTenant(ctx context.Context, tx *db.Tx, userID, tenantID string, cause Cause) error {
	// A token session must end: its JWTs would go on naming the tenant.
	_, err := e.End(ctx, tx, Selection{UserID: userID, openedIn: []string{tenantID}, Kind: Token}, cause)
	tx.Do(`UPDATE sessions SET active_organization_id = NULL, active_team_id = NULL, updated_at = $3
		WHERE user_id = $1 AND active_organization_id = $2`, userID, tenantID, tx.Now())
	return err
}

// RemoveTenant is LeaveTenant for all the members of a tenant at once.
func (e *Engine) RemoveTenant(ctx context.Context, tx *db.Tx, userIDs []string, tenantID string, cause Cause) error {
	user.LockAll(tx, `id = ANY($1)`, userIDs)
	_, err := e.End(ctx, tx, Selection{openedIn: []string{tenantID}, Kind: Token}, cause)
	tx.Do(`UPDATE sessions SET active_organization_id = NULL, active_team_id = NULL, updated_at = $3
		WHERE user_id = ANY($1) AND active_organization_id = $2`, userIDs, tenantID, tx.Now())
	return err
}
