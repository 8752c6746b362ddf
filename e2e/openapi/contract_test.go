// Package openapi holds the running server to its own /openapi.json.
package openapi

import (
	"bytes"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/openapi3filter"
	"github.com/getkin/kin-openapi/routers"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

// contract is a proxy that fails the test for each reply that the description
// does not allow, and for each request that it forbids but the server took.
type contract struct {
	t *testing.T

	mu      sync.Mutex
	pending map[string]bool // the operations that have not yet succeeded
}

// enforce serves the proxy on front, for the server at target.
func enforce(t *testing.T, front *httptest.Server, target string) *contract {
	doc, err := openapi3.NewLoader().LoadFromData([]byte(apptest.Remote(t, target).Client().Get("/openapi.json").OK().Body))
	if err != nil {
		t.Fatal(err)
	}
	upstream, _ := url.Parse(target)
	c, mux := &contract{t: t, pending: map[string]bool{}}, http.NewServeMux()
	mux.Handle("/", httputil.NewSingleHostReverseProxy(upstream))
	for path, item := range doc.Paths.Map() {
		for method, op := range item.Operations() {
			c.pending[op.OperationID] = true
			for _, reply := range op.Responses.Map() {
				seal(reply.Value.Content)
			}
			mux.Handle(method+" "+path, c.watch(upstream, &routers.Route{Spec: doc, Path: path, PathItem: item, Method: method, Operation: op}))
		}
	}
	front.Config.Handler = mux
	front.Start()
	return c
}

// seal forbids the members that a reply's schema does not name. The published
// one allows them, so that a later release can add some.
func seal(content openapi3.Content) {
	var walk func(...*openapi3.SchemaRef)
	walk = func(refs ...*openapi3.SchemaRef) {
		for _, ref := range refs {
			if ref == nil || ref.Value.AdditionalProperties.Has != nil {
				continue
			}
			s := ref.Value
			if len(s.Properties) > 0 {
				s.AdditionalProperties.Has = new(false)
			}
			for _, property := range s.Properties {
				walk(property)
			}
			walk(slices.Concat(s.AllOf, s.OneOf, openapi3.SchemaRefs{s.Items})...)
		}
	}
	for _, media := range content {
		walk(media.Schema)
	}
}

func (c *contract) watch(upstream *url.URL, route *routers.Route) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		sent := r.Clone(r.Context())
		r.Body, sent.Body = io.NopCloser(bytes.NewReader(body)), io.NopCloser(bytes.NewReader(body))
		proxy := httputil.NewSingleHostReverseProxy(upstream)
		proxy.ModifyResponse = func(res *http.Response) error {
			if err := c.check(route, sent, res); err != nil {
				c.t.Errorf("%s %s: %d: %.400s", r.Method, r.URL.Path, res.StatusCode, err)
			}
			return nil
		}
		proxy.ServeHTTP(w, r)
	}
}

func (c *contract) check(route *routers.Route, r *http.Request, res *http.Response) error {
	in := &openapi3filter.RequestValidationInput{Request: r, Route: route, PathParams: map[string]string{},
		Options: &openapi3filter.Options{AuthenticationFunc: openapi3filter.NoopAuthenticationFunc, IncludeResponseStatus: true}}
	for _, p := range route.Operation.Parameters {
		in.PathParams[p.Value.Name] = r.PathValue(p.Value.Name)
	}
	if res.StatusCode < http.StatusBadRequest {
		c.mu.Lock()
		delete(c.pending, route.Operation.OperationID)
		c.mu.Unlock()
		if err := openapi3filter.ValidateRequest(r.Context(), in); err != nil {
			return err
		}
	}

	// The validator has no decoder for XML, and a stream has no end.
	mediaType, _, _ := strings.Cut(res.Header.Get("Content-Type"), ";")
	if reply := route.Operation.Responses.Value(strconv.Itoa(res.StatusCode)); reply != nil && mediaType != "application/json" && mediaType != "" {
		if reply.Value.Content[mediaType] == nil {
			return fmt.Errorf("%s is not a described content type", mediaType)
		}
		return nil
	}
	body, err := io.ReadAll(res.Body)
	if err != nil {
		return err
	}
	res.Body = io.NopCloser(bytes.NewReader(body))
	out := &openapi3filter.ResponseValidationInput{RequestValidationInput: in, Status: res.StatusCode, Header: res.Header, Options: in.Options}
	return openapi3filter.ValidateResponse(r.Context(), out.SetBodyBytes(body))
}
