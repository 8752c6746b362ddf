// Package web is what all HTTP routes share: their declaration, who may call
// them, bodies, errors and cookies. The routes themselves are in the packages
// below it, one for each surface: betterauth, api and pages.
package web

import (
	"context"
	"fmt"
	"log/slog"
	"net/http"
	"runtime/debug"
	"strings"

	"github.com/rs/cors"

	"github.com/sojourn/sojourn/internal/account"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/dpop"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/membership"
	"github.com/sojourn/sojourn/internal/revocation"
	"github.com/sojourn/sojourn/internal/secret"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/signin"
	"github.com/sojourn/sojourn/internal/signin/anonymous"
	"github.com/sojourn/sojourn/internal/signin/emailotp"
	"github.com/sojourn/sojourn/internal/signin/emailpassword"
	"github.com/sojourn/sojourn/internal/signin/magiclink"
	"github.com/sojourn/sojourn/internal/signin/passkey"
	"github.com/sojourn/sojourn/internal/signin/sso"
	"github.com/sojourn/sojourn/internal/token"
	"github.com/sojourn/sojourn/internal/webhook"
)

// Services are what the handlers call.
type Services struct {
	Config      *config.Config
	DB          *db.DB
	Secrets     secret.Keyring
	Sessions    *session.Engine
	Tokens      *token.Issuer
	Accounts    *account.Service
	SignIn      *signin.Service
	Memberships *membership.Service
	Revocations *revocation.Feed
	Webhooks    *webhook.Service
	Log         *slog.Logger
}

// Methods are the ways to sign in. One that is turned off answers with an error that says how to turn it on.
type Methods struct {
	Password  emailpassword.Method
	EmailOTP  emailotp.Method
	Passkey   passkey.Method
	SSO       sso.Method
	Anonymous anonymous.Method
	MagicLink magiclink.Method
}

// Site is the server's http.Handler.
type Site struct {
	Services
	Methods Methods

	// Drain ends the event streams, as the server begins to shut down.
	Drain func()

	mux       *http.ServeMux
	cors      *cors.Cors
	cookies   cookieScope
	endpoints []Endpoint
	realms    map[string]*Realm
	serving   context.Context // done once Drain has been called

	undeclared undeclaredNames
	replays    dpop.Replays // the proofs that this node has accepted with an access token
}

// NewSite returns a Site with no routes.
func NewSite(services Services) *Site {
	s := &Site{Services: services, mux: http.NewServeMux(), realms: map[string]*Realm{}}
	s.serving, s.Drain = context.WithCancel(context.Background())
	for i := range s.Config.Realms {
		s.realms[s.Config.Realms[i].Name] = newRealm(s.Config, &s.Config.Realms[i])
	}
	s.cors, s.cookies = newCORS(s), newCookieScope(s.Config)
	s.mux.HandleFunc("/", s.unknownRoute)
	return s
}

// UntilDrained returns the request's context, which also ends when the server begins to shut down.
func (c *Call) UntilDrained() (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(c.Context())
	stop := context.AfterFunc(c.serving, cancel)
	return ctx, func() { stop(); cancel() }
}

func (c *Call) recoverPanic() {
	switch cause := recover(); cause {
	case nil:
	case http.ErrAbortHandler:
		panic(cause)
	default:
		c.Fail(fmt.Errorf("panic: %v\n%s", cause, debug.Stack()))
	}
}

// NewCall is for a request that one of the embedding program's own routes is serving.
func (s *Site) NewCall(w http.ResponseWriter, r *http.Request, realm string) (*Call, error) {
	c := &Call{Site: s, W: w, R: r}
	return c, c.enterRealm(realm)
}

// Header values that every reply shares. Nothing appends to them in place: their capacity is their length.
var (
	noStore  = []string{"no-store"}
	noSniff  = []string{"nosniff"}
	jsonType = []string{"application/json"}
)

func (s *Site) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	header := w.Header()
	header["Cache-Control"], header["X-Content-Type-Options"] = noStore, noSniff
	if check := normalizeCheck(r); check != nil {
		s.serveCheck(w, r, check)
		return
	}
	s.route(w, r)
}

func (s *Site) route(w http.ResponseWriter, r *http.Request) {
	if r.Header["Origin"] == nil {
		s.mux.ServeHTTP(w, r)
		return
	}
	s.cors.ServeHTTP(w, r, s.mux.ServeHTTP)
}

var methods = []string{http.MethodGet, http.MethodPost, http.MethodPut, http.MethodPatch, http.MethodDelete}

// unknownRoute answers in the one error shape, where the mux would in plain text.
func (s *Site) unknownRoute(w http.ResponseWriter, r *http.Request) {
	var allowed []string
	for _, method := range methods {
		if _, pattern := s.mux.Handler(&http.Request{Method: method, URL: r.URL, Host: r.Host}); pattern != "/" {
			allowed = append(allowed, method)
		}
	}
	c := &Call{Site: s, W: w, R: r}
	refusal := fault.NotFound.New("NOT_FOUND", "there is no route at this path")
	if len(allowed) > 0 {
		w.Header().Set("Allow", strings.Join(allowed, ", "))
		refusal = fault.NotAllowed.New("METHOD_NOT_ALLOWED", "this route takes %s", strings.Join(allowed, " or "))
	}
	if missing := s.missingBetterAuthRoute(r, len(allowed) > 0); missing != nil {
		refusal = missing
	}
	c.Fail(refusal)
}
