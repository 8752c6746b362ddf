package config

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/internal/policy"
)

// strategyEntry is a Strategy as written in the file.
type strategyEntry struct {
	Type      string   `json:"type"`
	Platforms []string `json:"platforms"`

	RPID    string   `json:"rpId"`
	Origins []string `json:"origins"`

	ID           string   `json:"id"`
	Domains      []string `json:"domains"`
	Issuer       string   `json:"issuer"`
	ClientID     string   `json:"clientId"`
	ClientSecret string   `json:"clientSecret"`
	Scopes       []string `json:"scopes"`
	Metadata     string   `json:"metadata"`
}

func (f *file) applyStrategies(c *Config, dir string) error {
	for i, entry := range f.Auth.Strategies {
		key, s := item("auth.strategies", i), Strategy(entry)
		if err := s.settle(key, dir); err != nil {
			return err
		}
		for _, earlier := range c.Strategies {
			if err := s.checkAgainst(key, earlier); err != nil {
				return err
			}
		}
		c.Strategies = append(c.Strategies, s)
	}
	return nil
}

func (s *Strategy) settle(key, dir string) (err error) {
	err = cmp.Or(
		oneOf(key+".type", s.Type, EmailAndPassword, EmailOTP, Passkey, Anonymous, OIDC, SAML),
		s.checkKeys(key),
		s.checkPlatforms(key+".platforms"),
	)
	if err != nil {
		return err
	}
	if s.Domains, err = parseEach(key+".domains", s.Domains, s.parseDomain); err != nil {
		return err
	}
	switch s.Type {
	case Passkey:
		if s.RPID == "" {
			return nil
		}
		if s.RPID, err = parseDomain(s.RPID); err != nil {
			return badKey(key+".rpId", "%v", err)
		}
	case OIDC:
		if !isWebURL(s.Issuer) {
			return badKey(key+".issuer", "must be the provider's URL, such as https://id.example.com")
		}
		return checkName(key+".id", s.ID)
	case SAML:
		if !isWebURL(s.Metadata) {
			s.Metadata, err = existingFile(key+".metadata", dir, s.Metadata)
		}
		return cmp.Or(checkName(key+".id", s.ID), err)
	}
	return nil
}

func (s *Strategy) parseDomain(text string) (string, error) {
	if s.Type == OIDC && text == AnyDomain {
		return text, nil
	}
	return parseDomain(text)
}

// checkKeys holds each type to the keys that it uses.
func (s *Strategy) checkKeys(key string) error {
	for _, k := range []struct {
		name            string
		given, required bool
		types           []string
	}{
		{"rpId", s.RPID != "", false, []string{Passkey}},
		{"origins", s.Origins != nil, false, []string{Passkey}},
		{"id", s.ID != "", true, []string{OIDC, SAML}},
		{"domains", s.Domains != nil, false, []string{OIDC, SAML}},
		{"issuer", s.Issuer != "", true, []string{OIDC}},
		{"clientId", s.ClientID != "", true, []string{OIDC}},
		{"clientSecret", s.ClientSecret != "", false, []string{OIDC}},
		{"scopes", s.Scopes != nil, false, []string{OIDC}},
		{"metadata", s.Metadata != "", true, []string{SAML}},
	} {
		switch used := slices.Contains(k.types, s.Type); {
		case k.given && !used:
			return badKey(join(key, k.name), "is for %s, not for %s", strings.Join(k.types, " and "), s.Type)
		case !k.given && used && k.required:
			return badKey(join(key, k.name), "is required for %s", s.Type)
		}
	}
	return nil
}

func (s *Strategy) checkPlatforms(key string) error {
	if s.Platforms != nil && len(s.Platforms) == 0 {
		return badKey(key, "is empty: list some, or remove it to allow all")
	}
	for i, platform := range s.Platforms {
		if err := oneOf(item(key, i), platform, policy.Platforms...); err != nil {
			return err
		}
	}
	return nil
}

func (s *Strategy) checkAgainst(key string, earlier Strategy) error {
	switch {
	case s.ID == "" && s.Type == earlier.Type:
		return badKey(key+".type", "lists %s a second time", s.Type)
	case s.ID != "" && s.ID == earlier.ID:
		return badKey(key+".id", "%q is taken by an earlier provider", s.ID)
	}
	for i, domain := range s.Domains {
		if domain != AnyDomain && slices.Contains(earlier.Domains, domain) {
			return badKey(item(key+".domains", i), "%q already leads to the provider %s", domain, earlier.ID)
		}
	}
	return nil
}
