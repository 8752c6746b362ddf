// Package sso signs users in through an identity provider: one that speaks OpenID Connect or SAML, or GitHub.
package sso

import (
	"context"
	"fmt"
	"net/url"
	"slices"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/input"
	"github.com/sojourn/sojourn/internal/value"
)

var (
	errUnreachable = fault.BadGateway.New("PROVIDER_UNAVAILABLE", "the identity provider cannot be reached; the server's log has the cause")
	errNoProvider  = fault.NotFound.New("PROVIDER_NOT_FOUND",
		"no identity provider matches: add one, with its id and domains, to auth.strategies in the config file")
)

func invalidResponse(why string) *fault.Error {
	return fault.Unauthorized.New("INVALID_SSO_RESPONSE", "the identity provider's answer was refused: %s", why)
}

// clockSkew is how far a provider's clock may differ from the database's.
const clockSkew = value.Minute

// Provider is one identity provider of the config file.
type Provider struct {
	config.Strategy
	protocol protocol
}

// protocol is implemented once each for OpenID Connect, SAML and GitHub.
type protocol interface {
	// begin returns where to send the browser, and adds to the handshake what verify will need.
	begin(ctx context.Context, now value.Time, h *Handshake, state string, hints Hints) (string, error)
	// verify checks the parameters with which the browser came back.
	verify(ctx context.Context, now value.Time, h Handshake, answer url.Values) (identity, error)
	// check is Provider.Check.
	check(ctx context.Context, now value.Time, callback string) (warnings []string, err error)
}

// Handshake ties a provider's answer to the request that it answers.
type Handshake struct {
	Routes   string   // the realm's address, as in https://auth.example.com/api/auth
	Callback string   // the redirect URI
	Nonce    string   // the ID token's nonce, or the AuthnRequest's ID
	Verifier string   // for PKCE
	Scopes   []string // those that were asked for

	// AuthenticatedAfter, unless zero, is the earliest time at which the person may have signed in at the provider.
	AuthenticatedAfter value.Time
}

// Hints are a caller's options for one attempt.
type Hints struct {
	Login  string   // not for SAML
	Scopes []string // beside the configured ones; not for SAML

	// Reauthenticate makes the person sign in at the provider again, even if they have a session there.
	// An answer that shows an earlier sign-in is refused. The provider must be one that CanReauthenticate.
	Reauthenticate bool
}

// Check contacts the provider and tests its settings, as far as that is possible without a user.
// routes is as in Handshake. The warnings are about what works now and will stop working.
func (p *Provider) Check(ctx context.Context, now value.Time, routes string) (warnings []string, err error) {
	return p.protocol.check(ctx, now, routes+p.CallbackPath(false))
}

// CallbackPath returns the path of the redirect URI, below a realm's base path. Better Auth has one for
// sign-in/social and one for sign-in/sso. A preset always uses the first, as GitHub registers only one.
func (p *Provider) CallbackPath(social bool) string {
	if social || p.IsPreset() {
		return "/callback/" + p.ID
	}
	return "/sso/callback/" + p.ID
}

// Providers are all the identity providers that are turned on.
type Providers []*Provider

// NewProviders reads metadata files now. Whatever is on the network is fetched
// at first use, so that a provider that is down does not stop the start.
func NewProviders(strategies []config.Strategy) (Providers, error) {
	var all Providers
	for _, s := range strategies {
		if !s.IsProvider() {
			continue
		}
		p, err := NewProvider(s)
		if err != nil {
			return nil, err
		}
		all = append(all, p)
	}
	return all, nil
}

// NewProvider is NewProviders for one strategy, which must be a provider's.
func NewProvider(s config.Strategy) (*Provider, error) {
	switch s.Type {
	case config.SAML:
		client, err := newSAML(s)
		if err != nil {
			return nil, fmt.Errorf("the metadata of the SAML provider %s, %s: %w", s.ID, s.Metadata, err)
		}
		return &Provider{s, client}, nil
	case config.GitHub:
		return &Provider{s, newGitHub(s)}, nil
	default:
		return &Provider{s, newOIDC(s)}, nil
	}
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
		matches = func(p *Provider) bool { return slices.Contains(p.Domains, input.EmailDomain(c.Domain)) }
	case c.Email != "":
		matches = func(p *Provider) bool { return slices.Contains(p.Domains, input.EmailDomain(c.Email)) }
	default:
		return nil, fault.Field("providerId, email or domain", "is required")
	}
	if i := slices.IndexFunc(all, matches); i >= 0 {
		return all[i], nil
	}
	return nil, errNoProvider
}

// ByID returns the provider with that id.
func (all Providers) ByID(id string) (*Provider, error) {
	if id == "" {
		return nil, fault.Field("provider", "is required")
	}
	return all.Find(Choice{ProviderID: id})
}
