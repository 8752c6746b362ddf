// Package web is what all HTTP routes share: routing by realm, the origin
// check, bodies, errors, cookies and who is calling. The routes themselves are
// in the packages below it, and only decode, call and encode.
package web

import (
	"fmt"
	"log/slog"
	"net/http"
	"runtime/debug"
	"slices"
	"strings"
	"sync"

	"github.com/rs/cors"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/secret"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/token"
)

// Services are what nearly every route uses.
type Services struct {
	Config   *config.Config
	DB       *db.DB
	Secrets  secret.Keyring
	Sessions *session.Engine
	Tokens   *token.Issuer
	Log      *slog.Logger
}

// Site is the server's http.Handler.
type Site struct {
	Services

	// Drain closes the channel that Draining returns.
	Drain func()

	mux      *http.ServeMux
	cors     *cors.Cors
	patterns []string
	realms   map[string]*Realm
	draining chan struct{}
}

// Handler serves one route. It returns an error only if it has written nothing.
type Handler func(*Call) error

// Option changes how a route is guarded.
type Option int

// AnyOrigin is for routes that other sites are meant to reach, and that change
// nothing on the strength of a cookie. It skips the CSRF checks and leaves the body unread.
const AnyOrigin Option = 1

// NewSite returns a Site with no routes.
func NewSite(services Services) *Site {
	s := &Site{Services: services, mux: http.NewServeMux(), realms: map[string]*Realm{}, draining: make(chan struct{})}
	s.Drain = sync.OnceFunc(func() { close(s.draining) })
	for i := range s.Config.Realms {
		s.realms[s.Config.Realms[i].Name] = newRealm(s.Config, &s.Config.Realms[i])
	}
	s.cors = newCORS(s)
	s.mux.HandleFunc("/", s.unknownRoute)
	return s
}

// Draining is closed when the server begins to shut down. Streams must then end.
func (s *Site) Draining() <-chan struct{} { return s.draining }

// Patterns lists the routes.
func (s *Site) Patterns() []string { return s.patterns }

// Auth adds one of Better Auth's routes, such as "POST /sign-out", under each realm's base path.
func (s *Site) Auth(pattern string, h Handler, options ...Option) {
	method, path, _ := strings.Cut(pattern, " ")
	for _, realm := range s.Config.Realms {
		s.handle(method+" "+realm.BasePath+path, s.realms[realm.Name], h, options)
	}
}

// Route adds a route that takes its realm from the query or from a JSON body.
func (s *Site) Route(pattern string, h Handler, options ...Option) {
	s.handle(pattern, nil, h, options)
}

func (s *Site) handle(pattern string, realm *Realm, h Handler, options []Option) {
	guarded := !slices.Contains(options, AnyOrigin)
	s.patterns = append(s.patterns, pattern)
	s.mux.HandleFunc(pattern, func(w http.ResponseWriter, r *http.Request) {
		c := &Call{Site: s, W: w, R: r, Realm: realm}
		defer c.recoverPanic()
		err := c.prepare(guarded)
		if err == nil {
			err = h(c)
		}
		if err != nil {
			c.Fail(err)
		}
	})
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
	if len(allowed) == 0 {
		c.Fail(fault.NotFound.New("NOT_FOUND", "there is no route at this path"))
		return
	}
	w.Header().Set("Allow", strings.Join(allowed, ", "))
	c.Fail(fault.NotAllowed.New("METHOD_NOT_ALLOWED", "this route takes %s", strings.Join(allowed, " or ")))
}
