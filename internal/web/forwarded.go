package web

import (
	"cmp"
	"net/http"
	"net/url"
	"strings"
)

// CheckPath is where a reverse proxy asks about a request that it has received.
const CheckPath = "/api/session/verify"

// The headers in which a proxy describes the request that it asks about.
const (
	forwardedMethod = "X-Forwarded-Method"
	forwardedHost   = "X-Forwarded-Host"
	forwardedURI    = "X-Forwarded-Uri"
)

// Target is the method and the address of a request, as its client sent them.
type Target struct {
	Method string
	Host   string // empty if it is not known
	URI    string // the path and the query
}

// Forwarded returns the request that a proxy asks the check about.
func (c *Call) Forwarded() Target {
	header := c.R.Header
	// Each proxy in a chain may add a host. The first is the one that the client used.
	host, _, _ := strings.Cut(header.Get(forwardedHost), ",")
	return Target{Method: cmp.Or(header.Get(forwardedMethod), c.R.Method), Host: strings.TrimSpace(host), URI: header.Get(forwardedURI)}
}

// normalizeCheck turns the other ways in which proxies ask for the check into a GET
// of CheckPath. It returns nil if r is not for the check, or has that form already.
//
// Envoy repeats the client's method and appends the client's path and query. That query
// must decide nothing, so conditions come from the part of the path that the operator
// wrote: /api/session/verify;role=admin&redirect=1/orders/7?page=2.
//
// This runs before the mux, which would redirect a path such as /a//b, and before
// CORS, whose 204 to a preflight a proxy would take as permission.
func normalizeCheck(r *http.Request) *http.Request {
	if !strings.HasPrefix(r.URL.Path, CheckPath) || (r.URL.Path == CheckPath && r.Method == http.MethodGet && r.ContentLength == 0) {
		return nil
	}
	rest, found := strings.CutPrefix(r.URL.RequestURI(), CheckPath)
	if strings.HasPrefix(r.RequestURI, CheckPath) {
		rest = r.RequestURI[len(CheckPath):] // This one keeps the client's own escapes.
	}
	if !found || (rest != "" && !strings.ContainsAny(rest[:1], "/;?")) {
		return nil
	}

	check := r.Clone(r.Context())
	check.Method, check.URL = http.MethodGet, &url.URL{Path: CheckPath, RawQuery: r.URL.RawQuery}
	if r.URL.Path == CheckPath {
		check.Header.Set(forwardedMethod, cmp.Or(r.Header.Get(forwardedMethod), r.Method))
		return check
	}
	end := strings.IndexAny(rest, "/?")
	if end < 0 {
		end = len(rest)
	}
	check.URL.RawQuery = strings.TrimPrefix(rest[:end], ";")
	check.Header.Set(forwardedMethod, r.Method)
	check.Header.Set(forwardedHost, cmp.Or(r.Header.Get(forwardedHost), r.Host))
	check.Header.Set(forwardedURI, rest[end:])
	return check
}

// serveCheck serves the request that normalizeCheck made from the original one.
func (s *Site) serveCheck(w http.ResponseWriter, original, check *http.Request) {
	if original.ContentLength != 0 {
		// The server would otherwise wait for the body, which some proxies announce and never send.
		w.Header().Set("Connection", "close")
	}
	s.route(w, check)
	original.Pattern = check.Pattern // The metrics read it from the original request.
}

// isNavigation reports whether a browser is loading a page, and so can be sent to another.
// A request that does not say what it is, such as curl's, counts as one.
func (c *Call) isNavigation(method string) bool {
	header := c.R.Header
	if method == http.MethodOptions || header.Get("Access-Control-Request-Method") != "" {
		return false
	}
	if mode := header.Get("Sec-Fetch-Mode"); mode != "" {
		return mode == "navigate"
	}
	// Browsers send no Sec-Fetch headers over plain HTTP, nor with a WebSocket.
	if header.Get("Sec-WebSocket-Key") != "" || header.Get("X-Requested-With") == "XMLHttpRequest" {
		return false
	}
	accept := header.Get("Accept")
	return accept == "" || accept == "*/*" || strings.Contains(accept, "text/html")
}

// LoadsPage reports whether a browser, or something that acts as one, is opening the request's URL.
// Unlike isNavigation, it takes a request that does not say, such as curl's, for a script's.
func (c *Call) LoadsPage() bool {
	if mode := c.R.Header.Get("Sec-Fetch-Mode"); mode != "" {
		return mode == "navigate"
	}
	return strings.Contains(c.R.Header.Get("Accept"), "text/html")
}
