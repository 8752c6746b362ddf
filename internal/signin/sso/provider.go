// Package sso signs users in through an identity provider, over OpenID Connect or SAML.
package sso

import (
	"context"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/fault"
)

var (
	errUnreachable = fault.BadGateway.New("PROVIDER_UNAVAILABLE", "the identity provider cannot be reached; the server's log has the cause")
	errNoProvider  = fault.NotFound.New("PROVIDER_NOT_FOUND",
		"no identity provider matches: add one of type oidc or saml, with its id and domains, to auth.strategies in the config file")

	httpClient = &http.Client{Timeout: 10 * time.Second}
)

func invalidResponse(why string) *fault.Error {
	return fault.Unauthorized.New("INVALID_SSO_RESPONSE", "the identity provider's answer was refused: %s", why)
}

// Provider is one identity provider of the config file.
type Provider struct {
	config.Strategy
	protocol protocol
}

// protocol is what OpenID Connect and SAML each do in their own way.
type protocol interface {
	// begin returns where to send the browser, and adds to the handshake what verify will need.
	begin(ctx context.Context, h *Handshake, state string, hints Hints) (string, error)
	// verify checks the parameters with which the browser came back.
	verify(ctx context.Context, h Handshake, answer url.Values) (identity, error)
}

// Handshake ties a provider's answer to the request that it answers.
type Handshake struct {
	Routes   string // the realm's address, as in https://auth.example.com/api/auth
	Callback string // where the answer is due
	Nonce    string // the ID token's nonce, or the AuthnRequest's ID
	Verifier string // for PKCE
}

// Hints are a caller's optional wishes, which only OpenID Connect can pass on.
type Hints struct {
	Login  string
	Scopes []string
}

// identity is what a provider says about the person who signed in.
type identity struct {
	Subject  string
	Email    string
	Verified *bool // nil if the provider does not say
	Name     string
	Image    string
}

// trustedFor reports whether the provider's word proves that the person owns
// their address, which must be in lower case.
func (p *Provider) trustedFor(who identity) bool {
	if who.Verified != nil && !*who.Verified {
		return false
	}
	return slices.Contains(p.Domains, domainOf(who.Email)) || who.Verified != nil && slices.Contains(p.Domains, config.AnyDomain)
}

func domainOf(email string) string {
	return strings.ToLower(strings.TrimSpace(email[strings.LastIndex(email, "@")+1:]))
}

// Providers are all the identity providers that are turned on.
type Providers []*Provider

// NewProviders reads metadata files now. Whatever is on the network is fetched
// at first use, so that a provider that is down does not stop the start.
func NewProviders(strategies []config.Strategy) (Providers, error) {
	var all Providers
	for _, s := range strategies {
		switch s.Type {
		case config.OIDC:
			all = append(all, &Provider{s, newOIDC(s)})
		case config.SAML:
			protocol, err := newSAML(s)
			if err != nil {
				return nil, fmt.Errorf("the metadata of the SAML provider %s, %s: %w", s.ID, s.Metadata, err)
			}
			all = append(all, &Provider{s, protocol})
		}
	}
	return all, nil
}

// Choice names a provider by its id, or by a domain or an address that it serves.
type Choice struct {
	ProviderID string `json:"providerId"`
	Domain     string `json:"domain"`
	Email      string `json:"email"`
}

// Find returns the chosen provider.
func (all Providers) Find(c Choice) (*Provider, error) {
	var matches func(*Provider) bool
	switch {
	case c.ProviderID != "":
		matches = func(p *Provider) bool { return p.ID == c.ProviderID }
	case c.Domain != "":
		matches = func(p *Provider) bool { return slices.Contains(p.Domains, domainOf(c.Domain)) }
	case c.Email != "":
		matches = func(p *Provider) bool { return slices.Contains(p.Domains, domainOf(c.Email)) }
	default:
		return nil, fault.Field("providerId, email or domain", "is required")
	}
	if i := slices.IndexFunc(all, matches); i >= 0 {
		return all[i], nil
	}
	return nil, errNoProvider
}

// cached holds a provider's description of itself, fetched again every hour. The
// last good copy stays in use while the provider is down.
type cached[T any] struct {
	fetch  func(context.Context) (*T, error)
	latest atomic.Pointer[T]
	due    atomic.Int64 // in Unix seconds
}

func (r *cached[T]) get(ctx context.Context) (*T, error) {
	known, now := r.latest.Load(), time.Now()
	if known != nil && now.Unix() < r.due.Load() {
		return known, nil
	}
	r.due.Store(now.Add(time.Minute).Unix())
	fresh, err := r.fetch(ctx)
	switch {
	case err == nil:
		r.latest.Store(fresh)
		r.due.Store(now.Add(time.Hour).Unix())
		return fresh, nil
	case known != nil:
		return known, nil
	default:
		return nil, errUnreachable.Because(err)
	}
}
