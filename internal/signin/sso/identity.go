package sso

import (
	"slices"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/input"
	"github.com/sojourn/sojourn/internal/value"
)

// identity is what a provider says about the person who signed in.
type identity struct {
	Subject string // OpenID's sub, SAML's NameID or GitHub's id
	// StableID is set if the provider has a better id than Subject: one that is never
	// reassigned, and is the same for every app registration.
	StableID string
	// ImportedSubject is what Better Auth stores for this person, if that is not Subject.
	ImportedSubject string

	Email       string
	EmailStatus emailStatus
	Name        string
	Image       string
	// LookupFailure says why the provider could not be asked about the address. It is empty as a rule.
	LookupFailure string

	AuthenticatedAt value.Time // when the person last signed in at the provider; zero if it does not say
	SessionID       string     // OpenID's sid
	SessionEnds     value.Time // SAML's SessionNotOnOrAfter

	Scopes []string
	Tokens Tokens
}

// emailStatus is what a provider's claims say about an address, read by that provider's own rules.
type emailStatus int

const (
	emailNotStated  emailStatus = iota // the provider says nothing, as in SAML
	emailUnverified                    // it says that the address was never verified
	emailNotVouched                    // its rules say not to rely on the address, though it may once have been verified
	emailVouchedFor                    // it says that the person owns the address
)

// trustedFor reports whether the provider's word proves that the person owns
// their address, which must be normalized.
func (p *Provider) trustedFor(who identity) bool {
	listed := slices.Contains(p.Domains, input.EmailDomain(who.Email))
	switch who.EmailStatus {
	case emailVouchedFor:
		return listed || slices.Contains(p.Domains, config.AnyDomain)
	case emailNotStated:
		return listed
	default:
		return false
	}
}

const maxSubject = 512

// validate refuses ids that cannot be stored, and a sign-in at the provider from before authenticatedAfter.
func (who identity) validate(authenticatedAfter value.Time) error {
	if who.Subject == "" && who.StableID == "" {
		return invalidResponse("it has no subject")
	}
	for _, id := range []string{who.Subject, who.StableID, who.ImportedSubject, who.SessionID} {
		if err := fault.Line("an id", id, maxSubject); err != nil {
			return invalidResponse("it has no usable subject").Because(err)
		}
	}
	switch {
	case authenticatedAfter == 0:
		return nil
	case who.AuthenticatedAt == 0:
		return invalidResponse("it does not say when the person signed in at the provider")
	case who.AuthenticatedAt.Add(clockSkew) < authenticatedAfter:
		return invalidResponse("the sign-in at the provider is too old")
	}
	return nil
}
