package doctor

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/sojourn/sojourn/internal/app"
	"github.com/sojourn/sojourn/internal/token"
	"github.com/sojourn/sojourn/internal/web/betterauth"
)

// remote is a running server, reached as a browser would reach it. It is sent no credential.
type remote struct {
	address *url.URL
	client  http.Client
}

// ask returns what the server sees of a request from an origin, which may be empty, and the reply's headers.
func (s remote) ask(ctx context.Context, origin string) (seen betterauth.RequestReport, header http.Header, err error) {
	req, err := http.NewRequestWithContext(ctx, http.MethodGet, s.address.String()+betterauth.DoctorPath, nil)
	if err != nil {
		return seen, nil, err
	}
	if origin != "" {
		req.Header.Set("Origin", origin)
	}
	s.client.Timeout = 15 * time.Second
	s.client.CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	res, err := s.client.Do(req)
	if err != nil {
		return seen, nil, err
	}
	defer res.Body.Close()
	if target := res.Header.Get("Location"); target != "" {
		return seen, nil, fmt.Errorf("%s redirects to %.200s", req.URL, target)
	}
	if json.NewDecoder(io.LimitReader(res.Body, 1<<20)).Decode(&seen) != nil || seen.BaseURL == "" {
		return seen, nil, fmt.Errorf("the reply to %s (status %d) is not sojourn's", req.URL, res.StatusCode)
	}
	return seen, res.Header, nil
}

// checkServer goes by the server's own settings, which need not be those here. local may be nil.
func (r *Report) checkServer(ctx context.Context, server remote, origins []*url.URL, local *app.App) {
	seen, header, err := server.ask(ctx, "")
	if err != nil {
		r.add(Problem, "server", "%v", err).
			mend("give the final address, and see that the server runs and that the proxy passes /api/auth/ on with its path unchanged")
		return
	}
	if seen.Ready {
		r.add(OK, "server", "it answers, and so does its database")
	} else {
		r.add(Problem, "server", "it answers, but its database does not").mend("look at the server's log for the cause")
	}
	r.checkSkew("the server's database's", time.Since(seen.Time.Std()))
	if seen.BaseURL == server.address.String() {
		r.add(OK, "address", "BASE_URL is the address that was reached")
	} else {
		r.add(Problem, "address", "the server's BASE_URL is %s, but it was reached at %s; links, passkeys, the origin check and Secure all follow BASE_URL",
			seen.BaseURL, server.address).
			mend("if browsers use this address, set BASE_URL=%s and restart", server.address)
	}
	r.checkCookies(server.address, seen.SecureCookies, seen.CookieDomain)
	r.checkCORS(ctx, server, origins)
	r.checkProxy(server.address, seen, header)
	if local != nil && seen.Ready {
		r.compareKeys(ctx, local.Tokens, seen.KeyIDs)
	}
}

func (r *Report) checkCORS(ctx context.Context, server remote, origins []*url.URL) {
	if len(origins) == 0 {
		r.skipOrigins()
	}
	for _, origin := range origins {
		_, header, _ := server.ask(ctx, origin.String()) // A refusal has no CORS headers either.
		allowed := slices.Equal(header.Values("Access-Control-Allow-Origin"), []string{origin.String()}) &&
			slices.Equal(header.Values("Access-Control-Allow-Credentials"), []string{"true"})
		r.checkOrigin(server.address, origin, allowed || *origin == *server.address)
	}
}

func (r *Report) checkProxy(address *url.URL, seen betterauth.RequestReport, header http.Header) {
	const harm = "so all visitors share its rate limit and appear at its address"
	switch {
	case seen.ProxyUntrusted:
		r.add(Problem, "proxy", "the proxy at %s is not trusted, %s", seen.ClientIP, harm).
			mend("if that proxy is yours, add %s or its range to trustedProxies", seen.ClientIP)
	case seen.Forwarded:
		r.add(OK, "proxy", "the proxy is trusted: the server sees you at %s", seen.ClientIP)
	case seen.Proxied:
		r.add(Problem, "proxy", "the proxy at %s sends no X-Forwarded-For, %s", seen.ClientIP, harm).
			mend("have it set X-Forwarded-For, and add %s to trustedProxies", seen.ClientIP)
	case address.Scheme == "https": // The command serves no TLS, but a program that embeds it may.
		r.add(Warning, "proxy", "the server sees you at %s, with no X-Forwarded-For", seen.ClientIP).
			mend("if that is a proxy's address, have it set X-Forwarded-For, and add it to trustedProxies")
	default:
		r.add(OK, "proxy", "there is no sign of one: the server sees you at %s", seen.ClientIP)
	}
	if !strings.Contains(strings.Join(header.Values("Cache-Control"), ","), "no-store") {
		r.add(Problem, "proxy", "Cache-Control: no-store is lost on the way, so a cache may show one user another's session").
			mend("turn off caching for sojourn's paths in the proxy or CDN")
	}
}

// compareKeys tells whether the server has the database and the secret that were examined here.
func (r *Report) compareKeys(ctx context.Context, issuer *token.Issuer, published []string) {
	keys, err := issuer.Keys(ctx)
	if err == nil && !slices.ContainsFunc(keys, func(k token.Key) bool { return slices.Contains(published, k.ID) }) {
		r.add(Problem, "secret", "the server has another secret or another database than the settings here, so neither accepts the other's sessions").
			mend("give every node, and this command, the same AUTH_SECRET and DATABASE_URL")
	}
}
