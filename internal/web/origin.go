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
		ExposedHeaders:   []string{"Set-Auth-Token", "Set-Auth-Jwt", "Retry-After", csrfHeader},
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
	host := strings.ToLower(u.Host)
	if port := u.Port(); (u.Scheme == "https" && port == "443") || (u.Scheme == "http" && port == "80") {
		host = strings.TrimSuffix(host, ":"+port)
	}
	if u.Scheme+"://"+host == s.Config.BaseURL {
		return true
	}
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

// CheckRedirect refuses a target that is neither a path here nor on a trusted
// origin, under a code such as INVALID_CALLBACK_URL. An empty target passes.
func (s *Site) CheckRedirect(field, code, target string) error {
	// Browsers read a backslash as a slash, and drop tabs and line ends.
	plain := !strings.Contains(target, `\`) && fault.Line(field, target, 2048) == nil
	local := strings.HasPrefix(target, "/") && !strings.HasPrefix(target, "//")
	if target == "" || (plain && (local || s.TrustsURL(target))) {
		return nil
	}
	return fault.Forbidden.New(code, "%s must be a path that starts with / or a URL on one of trustedOrigins", field)
}

// CheckCallback is CheckRedirect for the field callbackURL.
func (s *Site) CheckCallback(target string) error {
	return s.CheckRedirect("callbackURL", "INVALID_CALLBACK_URL", target)
}
