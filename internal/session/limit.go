package session

import (
	"context"
	"slices"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/policy"
)

// limit is the most sessions that a user may hold.
type limit struct {
	max      int
	tenantID string // if set, only that tenant's sessions count
	reject   bool
}

// limits returns those that a new session is held to, the narrowest first. A limit that a
// tenant's own admins set must not end the user's sessions in other tenants.
func (e *Engine) limits(l *Live, tenant policy.Tenant, rules policy.Policy) []limit {
	reject := rules.OnSessionLimit == policy.Reject
	all := []limit{{max: rules.MaxConcurrentSessions, reject: reject}}
	if tenant.SetsOwnLimit() {
		all[0].tenantID = string(l.TenantID)
		all = append(all, limit{max: e.policies[l.Realm].MaxConcurrentSessions, reject: reject})
	}
	return slices.DeleteFunc(all, func(limit limit) bool { return limit.max == 0 })
}

// makeRoom leaves the user at least one place under each limit, or refuses.
func (e *Engine) makeRoom(ctx context.Context, tx *db.Tx, l *Live, limits []limit) error {
	if len(limits) == 0 {
		return nil
	}
	// An expired session is ended rather than passed over: a renewal that began
	// just in time could otherwise bring it back, and the user past the limit.
	if _, err := e.End(ctx, tx, Selection{UserID: l.UserID, expiredAt: l.At}, timeRanOut); err != nil {
		return err
	}
	for _, limit := range limits {
		held, err := db.Column[string](ctx, tx, `SELECT id FROM sessions WHERE user_id = $1 AND secret_id = ANY($2) AND parent_id IS NULL
			AND $3 IN ('', tenant_id) ORDER BY created_at, id`, l.UserID, e.secrets.IDs(), limit.tenantID)
		if err != nil {
			return err
		}
		if len(held) < limit.max {
			continue
		}
		if limit.reject {
			return fault.TooMany.New("SESSION_LIMIT_EXCEEDED", "this account has %d of %d allowed sessions: sign out on another device first",
				len(held), limit.max).With("current", len(held)).With("max", limit.max)
		}
		if _, err := e.End(ctx, tx, Selection{IDs: held[:len(held)-limit.max+1]}, Cause{OverLimit, audit.System}); err != nil {
			return err
		}
	}
	return nil
}
