package web

import (
	"slices"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/org"
	"github.com/sojourn/sojourn/internal/secret"
	"github.com/sojourn/sojourn/internal/session"
)

// ErrNotOperator refuses a user who manages nothing.
var ErrNotOperator = fault.Forbidden.New("FORBIDDEN", "this is for admins and the service key")

var errOtherTenant = fault.Forbidden.New("FORBIDDEN", "you are not an owner or admin of that tenant")

// Operator is a caller of the management routes.
type Operator struct {
	Actor audit.Actor

	// A tenant's owner or admin reaches these tenants, in their own realm.
	// Both are zero for a global admin and the service key, who reach everything.
	Tenants []string
	Realm   string
}

// Global reports whether the operator may manage the whole server.
func (o Operator) Global() bool { return o.Tenants == nil }

// Reach returns the tenants that a filter may match: the one named, if it is
// the operator's, or else all of theirs, which is nil for a global operator.
func (o Operator) Reach(tenantID string) ([]string, error) {
	switch {
	case tenantID == "":
		return o.Tenants, nil
	case o.Global() || slices.Contains(o.Tenants, tenantID):
		return []string{tenantID}, nil
	}
	return nil, errOtherTenant
}

// Reaches reports whether a session is the operator's to read and end.
func (c *Call) Reaches(s *session.Session) (bool, error) {
	if c.Operator.Global() || s.Realm != c.Operator.Realm {
		return c.Operator.Global(), nil
	}
	return c.Sessions.InReach(c.Context(), s, c.Operator.Tenants)
}

// authenticateOperator admits the service key, a global admin, and a tenant's owners and admins.
func (c *Call) authenticateOperator() (Caller, Operator, error) {
	if secret.Equal(c.Config.ServiceKey, c.Bearer()) {
		return Caller{}, Operator{Actor: audit.Service}, nil
	}
	// A global admin manages every realm with their session of the main one.
	caller, err := c.authenticateIn(c.mainRealm())
	if err == nil && caller.User.IsGlobalAdmin() {
		return caller, Operator{Actor: audit.Admin(caller.UserID)}, nil
	}
	if c.Realm != c.mainRealm() && (err == nil || fault.Is(err, fault.Unauthorized)) {
		caller, err = c.Authenticate()
	}
	if err != nil {
		return Caller{}, Operator{}, err
	}
	managed, err := org.ManagedBy(c.Context(), c.DB, caller.UserID)
	if err != nil {
		return Caller{}, Operator{}, err
	}
	// A session that a tenant's rules keep out cannot manage that tenant either.
	var tenants []string
	var refusal error = ErrNotOperator
	for _, tenant := range managed {
		if err := caller.MayEnter(tenant.TenantID, tenant.Policy); err != nil {
			refusal = err
		} else {
			tenants = append(tenants, tenant.TenantID)
		}
	}
	if len(tenants) == 0 {
		return Caller{}, Operator{}, refusal
	}
	return caller, Operator{Actor: audit.Admin(string(caller.Actor().ID)), Realm: caller.Realm, Tenants: tenants}, nil
}

// Manages reports whether the request would be admitted by the rule TenantAdmin.
func (c *Call) Manages() (bool, error) {
	_, _, err := c.authenticateOperator()
	if fault.Is(err, fault.Forbidden) {
		return false, nil
	}
	return err == nil, err
}
