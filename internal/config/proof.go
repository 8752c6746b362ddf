package config

import (
	"cmp"
	"slices"

	"github.com/sojourn/sojourn/internal/value"
)

// When a new user's address is verified.
const (
	VerificationOff      = "off"
	VerificationSend     = "send"     // sign-up mails a link, if mail can go out
	VerificationRequired = "required" // and there is no session until it is followed
)

// SecondFactorByProvider marks a provider that checks a second factor itself.
const SecondFactorByProvider = "provider"

// Proof holds the settings for how well users must prove who they are.
type Proof struct {
	// Strict is true under "profile: strict", which changes defaults and makes more routes ask for a fresh proof.
	Strict            bool
	FreshAge          value.Duration
	EmailVerification string
	Notices           bool
}

// The defaults of the strict profile. Thirty days is the longest that NIST SP 800-63B advises at any level.
const (
	strictLifetime       = 30 * value.Day
	strictFreshAge       = 10 * value.Minute
	strictProviderMaxAge = value.Hour
)

// applyProfile fills in the keys that the file leaves out, and whose default depends on the profile.
func (f *file) applyProfile(c *Config) error {
	c.Strict, c.FreshAge = f.Profile == "strict", value.Day
	if c.Strict {
		c.FreshAge = strictFreshAge
		f.Session.MaxLifetime = cmp.Or(f.Session.MaxLifetime, new(strictLifetime))
		f.Session.HardExpiry.Mobile = cmp.Or(f.Session.HardExpiry.Mobile, new(strictLifetime))
		for i, s := range f.Auth.Strategies {
			if s.CanReauthenticate() {
				f.Auth.Strategies[i].MaxAge = cmp.Or(s.MaxAge, strictProviderMaxAge)
			}
		}
	}
	if f.Session.FreshAge != nil {
		c.FreshAge = *f.Session.FreshAge
	}
	if c.FreshAge < value.Second {
		return badKey("session.freshAge", "must be 1s or more")
	}
	return oneOf("profile", cmp.Or(f.Profile, "default"), "default", "strict")
}

// applyVerification covers the keys that say which mails users get about their account.
func (f *file) applyVerification(c *Config) error {
	c.EmailVerification, c.Notices = cmp.Or(f.Auth.EmailVerification, VerificationSend), f.Auth.Notices == nil || *f.Auth.Notices
	if c.EmailVerification == VerificationRequired && c.Production && c.SMTPURL == "" {
		return badKey("auth.emailVerification", "is required, but no mail can go out: set SMTP_URL and MAIL_FROM")
	}
	return oneOf("auth.emailVerification", c.EmailVerification, VerificationSend, VerificationOff, VerificationRequired)
}

// checkProof checks the keys that say what a provider's sign-in counts for.
func (s *Strategy) checkProof(key string) error {
	if s.Required && (len(s.Domains) == 0 || slices.Contains(s.Domains, AnyDomain)) {
		return badKey(key+".required", "needs domains to list, by name, those whose users must sign in here")
	}
	if s.SecondFactor == "" {
		return nil
	}
	return oneOf(key+".secondFactor", s.SecondFactor, SecondFactorByProvider)
}

// RequiredProvider returns the id of the provider that is the only way in for an ASCII domain, or "".
func (c *Config) RequiredProvider(domain string) string {
	for _, s := range c.Strategies {
		if s.Required && slices.Contains(s.Domains, domain) {
			return s.ID
		}
	}
	return ""
}
