package web

import (
	"net/http"
	"net/url"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/secret"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/user"
)

// Access says who may call a route. The zero value is no rule, and cannot be mounted.
type Access struct {
	callers        callers
	delegated      bool // admits the JWT of a cookie session
	noImpersonator bool
	noGuest        bool
	fresh          freshness
	noJWT          error // refuses every JWT
	notAdmin       error // for RealmAdmin
}

type callers int

const (
	anyone callers = iota + 1
	optionalSession
	anySession
	realmAdmin
	tenantAdmin
	globalAdmin
	serviceKey
	eitherKey
)

// freshness says when a route needs a proof younger than session.freshAge.
type freshness int

const (
	freshAlways freshness = iota + 1
	freshIfStrict
)

// The rules. Those about a session set Call.Caller, and those for management set Call.Operator.
var (
	// Anyone looks at no credential.
	Anyone = Access{callers: anyone}
	// MaybeSignedIn admits visitors too. For them, Caller.Live is nil.
	MaybeSignedIn = Access{callers: optionalSession}
	// SignedIn admits a live session of the call's realm.
	SignedIn = Access{callers: anySession}
	// Owner is for changes to how an account is entered, which only its own holder may make.
	Owner = Access{callers: anySession, noImpersonator: true}

	// Identified is SignedIn for routes that only say who the caller is. No other rule
	// admits the JWT of a cookie session, which a browser shows to other services.
	Identified = Access{callers: anySession, delegated: true}
	// MaybeIdentified is Identified for visitors too.
	MaybeIdentified = Access{callers: optionalSession, delegated: true}

	// TenantAdmin admits a tenant's owners and admins, as well as those of
	// GlobalAdmin. The handler must keep to what its Operator may reach.
	TenantAdmin = Access{callers: tenantAdmin}
	// GlobalAdmin admits the admins of the main realm, and the service key.
	GlobalAdmin = Access{callers: globalAdmin}
	// ServiceKey admits the service key alone.
	ServiceKey = Access{callers: serviceKey}
	// EitherKey admits the introspection key and the service key.
	EitherKey = Access{callers: eitherKey}
)

// RealmAdmin admits the users of the call's realm whose role is admin. Others get Better Auth's code for the route.
func RealmAdmin(code string) Access {
	return Access{callers: realmAdmin, notAdmin: fault.Forbidden.New(code, "this is for users whose role is admin")}
}

// Fresh returns the rule for callers who have proved who they are a short while ago.
func (a Access) Fresh() Access {
	a.fresh = freshAlways
	return a
}

// FreshIfStrict is Fresh under profile: strict, and changes nothing otherwise.
func (a Access) FreshIfStrict() Access {
	a.fresh = freshIfStrict
	return a
}

// WithoutGuests returns the rule for users who have signed up.
func (a Access) WithoutGuests() Access {
	a.noGuest = true
	return a
}

// WithoutJWT returns the rule for callers who hold the session's own credential. Any JWT gets the refusal.
func (a Access) WithoutJWT(refusal error) Access {
	a.noJWT = refusal
	return a
}

var (
	errGuest             = fault.Forbidden.New("USER_IS_ANONYMOUS", "an anonymous user cannot do this: sign up first")
	errDelegated         = fault.Forbidden.New("FORBIDDEN", "the JWT of a cookie session is for other services: send the session's cookie or bearer token")
	errNotGlobal         = fault.Forbidden.New("FORBIDDEN", "this is for global admins and the service key")
	errNotServiceKey     = fault.Forbidden.New("FORBIDDEN", "this is for the service key alone")
	errAdminSecondFactor = fault.Forbidden.New(session.ErrSecondFactorRequired.Code, "an admin needs a second factor here: set one up, or give its code")
	errNoKey             = fault.Unauthorized.New("UNAUTHORIZED", "send INTROSPECTION_KEY or SERVICE_KEY as the bearer token")
)

// authorize is the one place where a route's Access is applied.
func (c *Call) authorize(a Access) (err error) {
	switch a.callers {
	case anyone:
		return nil
	case eitherKey:
		return c.checkEitherKey()
	case optionalSession:
		c.Caller, err = c.AuthenticateIfAny()
	case anySession, realmAdmin:
		c.Caller, err = c.Authenticate()
	case tenantAdmin, globalAdmin, serviceKey:
		c.Caller, c.Operator, err = c.authenticateOperator()
	}
	switch {
	case err != nil:
		return err
	case a.callers == realmAdmin && !c.Caller.User.HasRole(user.RoleAdmin):
		return a.notAdmin
	case a.callers == globalAdmin && !c.Operator.Global():
		return errNotGlobal
	case a.callers == serviceKey && c.Operator.Actor != audit.Service:
		return errNotServiceKey
	case c.Caller.Live == nil:
		return nil
	case a.noJWT != nil && c.Caller.Via == ViaJWT:
		return a.noJWT
	case !a.delegated && c.Caller.Delegated():
		return errDelegated
	case a.noGuest && c.Caller.User.IsAnonymous:
		return errGuest
	case a.noImpersonator && c.Caller.ImpersonatedBy != "":
		return session.ErrImpersonating
	}
	return c.checkProof(a)
}

// checkProof refuses a session that was not proved well enough, or recently enough, for a route.
func (c *Call) checkProof(a Access) error {
	strict := c.Config.Strict
	strictAdmin := strict && (a.callers == realmAdmin || a.callers == tenantAdmin || a.callers == globalAdmin)
	reads := c.R.Method == http.MethodGet || c.R.Method == http.MethodHead
	switch {
	case strictAdmin && !c.Caller.SecondFactor:
		return errAdminSecondFactor
	case a.fresh == freshAlways, a.fresh == freshIfStrict && strict, strictAdmin && !reads:
		return c.SignIn.RequireFresh(c.Caller.Live)
	}
	return nil
}

func (c *Call) checkEitherKey() error {
	keys := []string{c.Bearer()}
	// OAuth libraries send a client's secret this way. RFC 6749 has them form-encode it first, but not all do.
	if _, password, ok := c.R.BasicAuth(); ok {
		decoded, _ := url.QueryUnescape(password)
		keys = []string{password, decoded}
	}
	for _, key := range keys {
		if secret.Equal(c.Config.IntrospectionKey, key) || secret.Equal(c.Config.ServiceKey, key) {
			return nil
		}
	}
	return errNoKey
}

// Credentials names OpenAPI's security schemes for the rule. An empty name means that none is needed.
func (a Access) Credentials() []string {
	switch a.callers {
	case optionalSession:
		return []string{"cookie", "bearer", ""}
	case anySession, realmAdmin:
		return []string{"cookie", "bearer"}
	case tenantAdmin, globalAdmin:
		return []string{"serviceKey", "cookie", "bearer"}
	case serviceKey:
		return []string{"serviceKey"}
	case eitherKey:
		return []string{"introspectionKey", "serviceKey"}
	default:
		return nil
	}
}
