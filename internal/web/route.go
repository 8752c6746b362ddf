package web

import (
	"cmp"
	"net/http"
	"reflect"
	"strings"
)

// Route declares one route: where it is, who may call it, and how /openapi.json describes it.
type Route struct {
	Pattern string // such as "DELETE /api/v1/sessions/{id}"
	ID      string // OpenAPI's operationId. A route without one, such as a page, is not described.
	Summary string
	Access  Access // required

	Status   int  // of a JSON reply; the default is 200
	Nullable bool // the reply may be null
	Strict   bool // a field of the body that the input does not declare is refused
	// AcceptsForm lets an HTML form stand in for the JSON body.
	AcceptsForm bool
	// AnyOrigin is for routes that other sites are meant to reach, and that change
	// nothing on the strength of a cookie. It skips the CSRF checks.
	AnyOrigin bool

	// Responses describes the replies that the handler's result type does not show.
	Responses []Response
	// OnError may answer an error in place of the JSON reply, and then returns nil.
	OnError func(*Call, error) error
	// Fields admits the app's own fields to the body.
	Fields FieldInput
}

// Response describes a reply that is not JSON.
type Response struct {
	Status      int
	Description string
	MediaType   string   // empty if there is no body
	Headers     []string // those that it always has
}

// Group is a set of routes that OpenAPI lists under one tag.
type Group struct {
	Name, Description string
	// InEachRealm puts the routes under each realm's base path, as Better Auth's
	// are. Other routes take their realm from the query or from a JSON body.
	InEachRealm bool

	site *Site
}

// Group starts a group of routes.
func (s *Site) Group(g Group) *Group {
	g.site = s
	return &g
}

// Endpoint is a route as it is mounted, with the types of its handler.
type Endpoint struct {
	Route  // Its Pattern includes the realm's base path.
	Group  *Group
	Realm  *Realm // nil unless the group is InEachRealm
	Input  Input
	Output reflect.Type
}

// Handle mounts a route. Each request is checked against the route's Access,
// decoded into In (see Input) and passed to the handler, whose result is the
// reply (see Reply). A handler returns an error only if it has written nothing.
//
// Handle panics if the route has no Access, so that none is public by mistake.
func Handle[In, Out any](g *Group, route Route, handler func(*Call, In) (Out, error)) {
	// Any route that gives an app its tokens can bind them, so none has to remember to.
	issuesTokens := reflect.TypeFor[Out]() == reflect.TypeFor[*Tokens]()
	if route.Access.callers == 0 {
		panic("web: the route " + route.Pattern + " does not say who may call it")
	}
	method, path, _ := strings.Cut(route.Pattern, " ")
	input, status := inputOf(reflect.TypeFor[In](), method, route.Strict), cmp.Or(route.Status, http.StatusOK)
	serve := func(c *Call) error {
		if err := c.authorize(route.Access); err != nil {
			return err
		}
		if issuesTokens {
			if err := c.ProveKey(); err != nil {
				return err
			}
		}
		if route.Fields.of != nil {
			if err := c.takeFields(c.endpoint); err != nil {
				return err
			}
		}
		var in In
		if err := input.decode(c, &in); err != nil {
			return err
		}
		out, err := handler(c, in)
		if err != nil {
			return err
		}
		return c.send(status, out)
	}

	endpoint := Endpoint{Route: route, Group: g, Input: input, Output: reflect.TypeFor[Out]()}
	if !g.InEachRealm {
		g.site.mount(endpoint, serve)
		return
	}
	for _, realm := range g.site.Config.Realms {
		endpoint.Pattern, endpoint.Realm = method+" "+realm.BasePath+path, g.site.realms[realm.Name]
		g.site.mount(endpoint, serve)
	}
}

func (s *Site) mount(e Endpoint, serve func(*Call) error) {
	s.endpoints = append(s.endpoints, e)
	s.mux.HandleFunc(e.Pattern, func(w http.ResponseWriter, r *http.Request) {
		c := &Call{Site: s, W: w, R: r, Realm: e.Realm, endpoint: &e}
		defer c.recoverPanic()
		if err := c.prepare(&e); err != nil {
			c.Fail(err)
			return
		}
		err := serve(c)
		if err != nil && e.OnError != nil {
			err = e.OnError(c, err)
		}
		if err != nil {
			c.Fail(err)
		}
	})
}

// Endpoints lists the routes in the order in which they were mounted.
func (s *Site) Endpoints() []Endpoint { return s.endpoints }

// Patterns lists the patterns of the routes.
func (s *Site) Patterns() []string {
	patterns := make([]string, len(s.endpoints))
	for i, e := range s.endpoints {
		patterns[i] = e.Pattern
	}
	return patterns
}
