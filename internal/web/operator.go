package web

import (
	"slices"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/org"
	"github.com/sojourn/sojourn/internal/secret"
	"github.com/sojourn/sojourn/internal/session"
)

var (
	errNotOperator = fault.Forbidden.New("FORBIDDEN", "this is for admins and the service key")
	errNotGlobal   = fault.Forbidden.New("FORBIDDEN", "this is for global admins and the service key")
	errOtherTenant = fault.Forbidden.New("FORBIDDEN", "you are not an owner or admin of that tenant")
)

// Operator is a caller of the management routes.
type Operator struct {
	Actor   audit.Actor
	Session *session.Live // nil for the service key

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

// Sees reports whether a session is the operator's to read and end.
func (o Operator) Sees(s *session.Session) bool {
	return o.Global() || (s.Realm == o.Realm && slices.Contains(o.Tenants, string(s.TenantID)))
}

// Operator admits the service key, a global admin, and a tenant's owners and admins.
func (c *Call) Operator() (Operator, error) {
	if secret.Equal(c.Config.ServiceKey, c.Bearer()) {
		return Operator{Actor: audit.Service}, nil
	}
	caller, err := c.callerIn(c.mainRealm())
	if err == nil && caller.User.IsGlobalAdmin() {
		return Operator{Actor: audit.Admin(caller.UserID), Session: caller.Live}, nil
	}
	if c.Realm != c.mainRealm() && (err == nil || fault.Is(err, fault.Unauthorized)) {
		caller, err = c.Caller()
	}
	if err != nil {
		return Operator{}, err
	}
	memberships, err := org.Memberships(c.Context(), c.DB, caller.UserID)
	if err != nil {
		return Operator{}, err
	}
	o := Operator{Actor: audit.Admin(string(caller.Actor().ID)), Session: caller.Live, Realm: caller.Realm}
	for _, m := range memberships {
		if m.Manages() {
			o.Tenants = append(o.Tenants, m.TenantID)
		}
	}
	if o.Tenants == nil {
		return Operator{}, errNotOperator
	}
	return o, nil
}

// WithOperator returns a Handler for any Operator. It must keep to what that one may reach.
func WithOperator(h func(*Call, Operator) error) Handler {
	return func(c *Call) error {
		o, err := c.Operator()
		if err != nil {
			return err
		}
		return h(c, o)
	}
}

// WithGlobal returns a Handler for global admins and the service key.
func WithGlobal(h func(*Call, Operator) error) Handler {
	return WithOperator(func(c *Call, o Operator) error {
		if !o.Global() {
			return errNotGlobal
		}
		return h(c, o)
	})
}
