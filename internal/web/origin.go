package web

import (
	"net/url"
	"strings"

	"github.com/rs/cors"

	"github.com/sojourn/sojourn/internal/fault"
)

func newCORS(s *Site) *cors.Cors {
	return cors.New(cors.Options{
		AllowOriginFunc:  s.TrustsURL,
		AllowedMethods:   methods,
		AllowedHeaders:   []string{"*"},
		ExposedHeaders:   []string{"Set-Auth-Token", "Set-Auth-Jwt", "Retry-After", "X-Retry-After", "WWW-Authenticate", csrfHeader},
		AllowCredentials: true,
		MaxAge:           600,
	})
}

// TrustsURL parses an absolute URL and compares its scheme, host and port with
// those of the server and of trustedOrigins.
func (s *Site) TrustsURL(text string) bool {
	u, err := url.Parse(text)
	if err != nil || u.Scheme == "" || u.User != nil || u.Opaque != "" {
		return false
	}
	own := originOf(u.Scheme, u.Host)
	if own == s.Config.BaseURL {
		return true
	}
	host := strings.TrimPrefix(own, u.Scheme+"://")
	for _, origin := range s.Config.TrustedOrigins {
		scheme, trusted, _ := strings.Cut(origin, "://")
		parent, wildcard := strings.CutPrefix(trusted, "*")
		// An app's own scheme, as in myapp://, has no host to compare.
		if scheme == u.Scheme && (trusted == "" || host == trusted || (wildcard && strings.HasSuffix(host, parent))) {
			return true
		}
	}
	return false
}

// originOf writes an origin as browsers do: in lower case, and without the scheme's default port.
func originOf(scheme, host string) string {
	host = strings.ToLower(host)
	switch scheme {
	case "https":
		host = strings.TrimSuffix(host, ":443")
	case "http":
		host = strings.TrimSuffix(host, ":80")
	}
	return scheme + "://" + host
}

// maxRedirect leaves room for a link of 8 KB, the most that nginx takes by default,
// after it has been percent-encoded into the address of the sign-in page.
const maxRedirect = 25 << 10

// CheckRedirect refuses a target that is neither a path here nor on a trusted
// origin, under a code such as INVALID_CALLBACK_URL. An empty target passes.
func (s *Site) CheckRedirect(field, code, target string) error {
	// Browsers drop tabs and line ends, and read a backslash before the query as a slash.
	address, _, _ := strings.Cut(target, "?")
	unambiguous := !strings.Contains(address, `\`) && fault.Line(field, target, maxRedirect) == nil
	local := strings.HasPrefix(target, "/") && !strings.HasPrefix(target, "//")
	if target == "" || (unambiguous && (local || s.TrustsURL(withoutPath(target)))) {
		return nil
	}
	return fault.Forbidden.New(code, "%s must be a path that starts with / or a URL on one of trustedOrigins", field)
}

// CheckCallback is CheckRedirect for the field callbackURL.
func (s *Site) CheckCallback(target string) error {
	return s.CheckRedirect("callbackURL", "INVALID_CALLBACK_URL", target)
}

// withoutPath cuts a URL off after its host. Browsers allow paths that url.Parse refuses, such as /100%.
func withoutPath(address string) string {
	scheme, rest, _ := strings.Cut(address, "://")
	if end := strings.IndexAny(rest, "/?#"); end >= 0 {
		return scheme + "://" + rest[:end]
	}
	return address
}
