package sojourn

import (
	"context"
	"fmt"
	"net/http"
	"slices"
	"time"

	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/value"
	"github.com/sojourn/sojourn/internal/web"
)

// AnyOrganization, as a Rule's Organization, admits a session that has some organization active.
const AnyOrganization = web.AnyOrganization

// Rule says whom [Server.Require] admits. The zero value admits every
// signed-in user of the main realm who is not anonymous.
type Rule struct {
	// Realm names the population; the default is the main one.
	Realm string
	// Roles admits only users who have one of them.
	Roles []string
	// Organization admits only sessions in which the organization with this id is active.
	Organization string
	// AllowAnonymous admits anonymous users too.
	AllowAnonymous bool
	// MaxAge admits only sessions whose user has proved who they are within this time.
	MaxAge time.Duration
	// SecondFactor admits only sessions in which a second factor was given.
	SecondFactor bool
	// Redirect sends a visitor to the page that asks for a sign-in or a proof, and back, in place of a 401.
	// Only a navigation is redirected: a script's request or an image still gets the 401.
	Redirect bool
}

type contextKey struct{}

// Require returns middleware that passes on only requests whose session meets
// the rule. Others get a JSON error: 401 without a session, 403 where the rule
// is not met, 503 when the database cannot answer. It makes the checks of
// [Server.Check], the one against forged requests included.
//
// It panics if the rule names a realm or a role that is not in the config.
func (s *Server) Require(rule Rule) func(http.Handler) http.Handler {
	if s.app.Config.Realm(rule.Realm) == nil {
		panic(fmt.Sprintf("sojourn: the realm %q is not in the config", rule.Realm))
	}
	for _, role := range rule.Roles {
		if !slices.Contains(s.app.Config.Roles, role) {
			panic(fmt.Sprintf("sojourn: the role %q is not declared under auth.roles", role))
		}
	}
	conditions := web.Rule{
		Roles: slices.Clone(rule.Roles), Organization: rule.Organization, AllowAnonymous: rule.AllowAnonymous,
		MaxAge: value.Duration(rule.MaxAge), SecondFactor: rule.SecondFactor,
	}

	return func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			c, caller, err := s.caller(w, r, rule.Realm)
			if err == nil {
				err = conditions.Check(caller.Live)
			}
			if err == nil {
				next.ServeHTTP(w, r.WithContext(context.WithValue(r.Context(), contextKey{}, &admission{s, caller.Live})))
				return
			}
			if page := c.RefusalPage(err, web.Target{Method: r.Method, URI: r.RequestURI}); rule.Redirect && page != "" {
				_ = c.Redirect(page)
				return
			}
			c.Fail(err)
		})
	}
}

// FromContext returns the session of a request that passed [Server.Require], or nil.
func FromContext(ctx context.Context) *Session {
	if a, ok := ctx.Value(contextKey{}).(*admission); ok {
		return a.server.publicSession(&a.live.Session, &a.live.User)
	}
	return nil
}

func admitted(ctx context.Context) *session.Live {
	if a, ok := ctx.Value(contextKey{}).(*admission); ok {
		return a.live
	}
	return nil
}

// admission is what Require leaves in a request's context.
type admission struct {
	server *Server
	live   *session.Live
}

// Check returns the request's session in a realm ("" is the main one), or nil
// and no error for a visitor. The user may be anonymous.
//
// Call it before writing the reply: it renews the cookie when that is due, and
// marks the reply no-store. A request that changes state on the strength of
// the cookie is an error unless it comes from a trusted origin.
func (s *Server) Check(w http.ResponseWriter, r *http.Request, realm string) (*Session, error) {
	_, caller, err := s.caller(w, r, realm)
	switch {
	case fault.Is(err, fault.Unauthorized):
		return nil, nil
	case err != nil:
		return nil, err
	}
	return s.publicSession(&caller.Session, &caller.User), nil
}

func (s *Server) caller(w http.ResponseWriter, r *http.Request, realm string) (*web.Call, web.Caller, error) {
	c, err := s.call(w, r, realm)
	if err != nil {
		return c, web.Caller{}, err
	}
	caller, err := c.Authenticate()
	if err == nil && caller.Via == web.ViaCookie {
		err = c.CheckCSRF()
	}
	return c, caller, err
}

// call keeps the reply out of caches, as it may carry a credential.
func (s *Server) call(w http.ResponseWriter, r *http.Request, realm string) (*web.Call, error) {
	w.Header().Set("Cache-Control", "no-store")
	c, err := s.app.Site.NewCall(w, r, realm)
	if outer := admitted(r.Context()); outer != nil && outer.Kind == session.Token {
		c.TrustKey(outer.Key) // Require has spent the request's DPoP proof.
	}
	return c, err
}
