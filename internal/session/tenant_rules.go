package session

import (
	"context"
	"encoding/json"
	"errors"
	"maps"
	"slices"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/org"
	"github.com/sojourn/sojourn/internal/policy"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
)

// A tenant's rules hold for a session whether it signed in to that tenant or switched to it later.

// Why a session may not act in a tenant.
var (
	ErrSecondFactorRequired = fault.Forbidden.New("SECOND_FACTOR_REQUIRED",
		"this organization requires a second factor: set one up on your account page, or confirm with yours")
	errTooOldForTenant = fault.Forbidden.New("SESSION_TOO_OLD_FOR_ORGANIZATION",
		"this organization allows shorter sessions than yours has lasted: sign in again")
)

// tenantState is what a check reads about a session's tenants, as they are at that moment.
type tenantState struct {
	modules      value.Text // of its own tenant, while the user is a member
	ownPolicy    value.Text
	activePolicy value.Text // of the active organization, if that is not its own tenant

	// applyTenantRules sets these.
	keptOutOfOwn bool
	active       policy.Override
}

// The conditions keep a session that has no tenant from paying for the look-ups.
const (
	presentModules = `CASE WHEN s.tenant_id IS NOT NULL THEN (SELECT t.modules FROM tenants t WHERE t.id = s.tenant_id AND t.modules IS NOT NULL
		AND EXISTS (SELECT 1 FROM members m WHERE m.tenant_id = s.tenant_id AND m.user_id = s.user_id)) END`
	tenantColumns = presentModules + `,
		CASE WHEN s.tenant_id IS NOT NULL THEN (SELECT t.policy FROM tenants t WHERE t.id = s.tenant_id) END,
		CASE WHEN s.active_organization_id <> coalesce(s.tenant_id, '') THEN (SELECT t.policy FROM tenants t WHERE t.id = s.active_organization_id) END`
	tenantColumnCount = 3
)

// MayEnter returns why the session may not make a tenant active, or act on it by its id, or nil.
// A tenant that begins to require binding does not put out the sessions that are inside already.
func (l *Live) MayEnter(tenantID string, rules policy.Tenant) error {
	if err := l.mayActIn(tenantID, rules); err != nil {
		return err
	}
	needsKey := rules.Binding != nil && *rules.Binding == policy.BindingRequired
	if needsKey && l.Kind == Token && !l.Bound && tenantID != string(l.ActiveOrganizationID) {
		return errTenantNeedsKey
	}
	return nil
}

// mayActIn returns why a tenant's rules keep the session out, or nil. They do not reach a global admin.
func (l *Live) mayActIn(tenantID string, rules policy.Tenant) error {
	if l.User.IsGlobalAdmin() {
		return nil
	}
	// Its own tenant's lifetimes are those that it was created with.
	if until := l.deadlineUnder(rules.Override); tenantID != string(l.TenantID) && until != 0 && l.At >= until {
		return errTooOldForTenant
	}
	if rules.RequireSecondFactor && !l.SecondFactor {
		return ErrSecondFactorRequired
	}
	return nil
}

// Tenant returns the id of the session's own tenant if the session may act in it.
func (l *Live) Tenant() value.Text {
	if l.tenants.keptOutOfOwn || l.User.IsGlobalAdmin() {
		return ""
	}
	return l.TenantID
}

// applyTenantRules brings a session that has just been read in line with its tenants. It reports
// whether the session has outlived its active organization's lifetimes, which the caller records.
func (l *Live) applyTenantRules() (outlived bool) {
	if l.TenantID == "" && l.ActiveOrganizationID == "" {
		return false
	}
	var refusal error
	if l.tenants.ownPolicy != "" && !l.SecondFactor {
		refusal = l.mayActIn(string(l.TenantID), parsePolicy(l.tenants.ownPolicy))
		l.tenants.keptOutOfOwn = refusal != nil
	}
	if l.ActiveOrganizationID != l.TenantID {
		rules := parsePolicy(l.tenants.activePolicy)
		if refusal = l.mayActIn(string(l.ActiveOrganizationID), rules); refusal == nil && !l.User.IsGlobalAdmin() {
			l.tenants.active = rules.Override
		}
	}
	// For want of a second factor the row keeps its organization, which is back once there is one.
	if refusal != nil {
		l.ActiveOrganizationID, l.ActiveTeamID = "", ""
	}
	l.NeedsSecondFactor = l.tenants.keptOutOfOwn || errors.Is(refusal, ErrSecondFactorRequired)
	if l.Modules = nil; l.Tenant() != "" {
		l.Modules, _ = org.Modules(l.tenants.modules).Names() // A damaged list is empty. A sign-in logs it.
	}
	return errors.Is(refusal, errTooOldForTenant)
}

func parsePolicy(stored value.Text) (rules policy.Tenant) {
	if stored != "" {
		_ = json.Unmarshal([]byte(stored), &rules) // A damaged policy fails a sign-in, which reports it.
	}
	return rules
}

// leaveOutlived records that a session has lost its active organization. If it
// fails, the next check comes to the same answer and tries again.
func (e *Engine) leaveOutlived(ctx context.Context, l *Live, tenantID value.Text) {
	ctx, cancel := context.WithTimeout(ctx, renewTimeout)
	defer cancel()
	err := e.db.Write(ctx, func(tx *db.Tx) error {
		tx.Do(`UPDATE sessions SET active_organization_id = NULL, active_team_id = NULL, updated_at = $3
			WHERE id = $1 AND active_organization_id = $2`, l.ID, tenantID, l.At)
		return nil
	})
	if err != nil {
		e.log.Warn("could not record that a session left its organization", "sessionId", l.ID, "error", err)
	}
}

// deadlineUnder returns when the lifetimes that a tenant sets would end the session, or 0 for never.
// Only a renewal or a refresh counts as activity, as nothing else is recorded.
func (s *Session) deadlineUnder(o policy.Override) value.Time {
	p := policy.Policy{}.With(o)
	var whole, idle value.Duration
	switch {
	case s.Kind == Token:
		whole, idle = p.HardExpiry.For(s.Platform), shortest(p.RefreshTokenExpiresIn, p.IdleTimeout)
	case s.ImpersonatedBy != "":
		whole = shortest(p.MaxLifetime, p.ImpersonationExpiresIn)
	case s.transient:
		whole = shortest(p.MaxLifetime, p.ExpiresIn)
	default:
		whole, idle = p.MaxLifetime, p.ExpiresIn
	}
	var deadline value.Time
	if whole != 0 {
		deadline = s.CreatedAt.Add(whole)
	}
	if idle == 0 {
		return deadline
	}
	if s.terms().LongestIdle >= inMillis(idle) { // It would have ended during that pause.
		return s.CreatedAt
	}
	return earliest(s.LastActiveAt.Add(idle), deadline)
}

// shortest returns the shorter of two lifetimes, of which zero means none.
func shortest(a, b value.Duration) value.Duration {
	if a == 0 || b == 0 {
		return max(a, b)
	}
	return min(a, b)
}

// showPresentModules replaces the modules that live sessions had at their last sign-in or refresh.
func (e *Engine) showPresentModules(ctx context.Context, sessions []Session) error {
	byID := map[string]*Session{}
	for i := range sessions {
		if s := &sessions[i]; !s.IsRevoked && s.TenantID != "" {
			byID[s.ID] = s
		}
	}
	if len(byID) == 0 {
		return nil
	}
	type row struct {
		id      string
		modules value.Text
	}
	rows, err := db.All(ctx, e.db, func(r *row) []any { return []any{&r.id, &r.modules} },
		`SELECT s.id, CASE WHEN `+notOfGlobalAdmin+` THEN `+presentModules+` END FROM sessions s WHERE s.id = ANY($1)`, slices.Collect(maps.Keys(byID)))
	for _, r := range rows {
		byID[r.id].Modules, _ = org.Modules(r.modules).Names()
	}
	return err
}

// notOfGlobalAdmin is an SQL condition on sessions. A global admin's are out of every tenant's reach.
const notOfGlobalAdmin = `user_id NOT IN (SELECT id FROM users WHERE ` + user.GlobalAdmins + `)`

// reach returns the two SQL conditions under which a session is within reach of some
// tenants: it belongs to one, or it has switched to one. Each has an index.
func reach(w *db.Where, tenants []string) (belongs, switched string) {
	var in string
	if len(tenants) == 1 { // With one value, the index also gives the order.
		in = ` = ` + w.Bind(tenants[0])
	} else {
		in = ` = ANY(` + w.Bind(tenants) + `)`
	}
	return `tenant_id` + in + ` AND ` + notOfGlobalAdmin,
		`active_organization_id` + in + ` AND active_organization_id <> coalesce(tenant_id, '')
			AND NOT (coalesce(tenant_id, '')` + in + `) AND ` + notOfGlobalAdmin
}
