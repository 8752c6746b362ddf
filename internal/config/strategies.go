package config

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/internal/policy"
	"github.com/sojourn/sojourn/internal/value"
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

	AppClientIDs []string       `json:"appClientIds"`
	StoreTokens  bool           `json:"storeTokens"`
	MaxAge       value.Duration `json:"maxAge"`

	Required     bool   `json:"required"`
	SecondFactor string `json:"secondFactor"`

	TenantID   string `json:"tenantId"`
	TeamID     string `json:"teamId"`
	KeyID      string `json:"keyId"`
	PrivateKey string `json:"privateKey"`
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
		oneOf(key+".type", s.Type, StrategyTypes...),
		s.checkKeys(key),
		s.checkPlatforms(key+".platforms"),
	)
	if err != nil {
		return err
	}
	if s.Domains, err = parseEach(key+".domains", s.Domains, s.parseDomain); err != nil {
		return err
	}
	if s.IsProvider() {
		return cmp.Or(s.settleProvider(key, dir), s.checkProof(key))
	}
	if s.RPID != "" {
		if s.RPID, err = parseDomain(s.RPID); err != nil {
			return badKey(key+".rpId", "%v", err)
		}
	}
	return nil
}

func (s *Strategy) parseDomain(text string) (string, error) {
	if s.Type != SAML && text == AnyDomain {
		return text, nil
	}
	return parseDomain(text)
}

// checkKeys holds each type to the keys that it uses.
func (s *Strategy) checkKeys(key string) error {
	for _, k := range []struct {
		name               string
		given              bool
		usedBy, requiredBy []string
	}{
		{"rpId", s.RPID != "", []string{Passkey}, nil},
		{"origins", s.Origins != nil, []string{Passkey}, nil},
		{"id", s.ID != "", providerTypes, []string{OIDC, SAML}},
		{"domains", s.Domains != nil, providerTypes, nil},
		{"issuer", s.Issuer != "", oauthTypes, []string{OIDC}},
		{"clientId", s.ClientID != "", oauthTypes, oauthTypes},
		{"clientSecret", s.ClientSecret != "", oauthTypes, nil},
		{"scopes", s.Scopes != nil, oauthTypes, nil},
		{"metadata", s.Metadata != "", []string{SAML}, []string{SAML}},
		{"appClientIds", s.AppClientIDs != nil, []string{OIDC, Google, Microsoft, Apple}, nil},
		{"storeTokens", s.StoreTokens, oauthTypes, nil},
		{"maxAge", s.MaxAge != 0, reauthenticatingTypes, nil},
		{"required", s.Required, providerTypes, nil},
		{"secondFactor", s.SecondFactor != "", providerTypes, nil},
		{"tenantId", s.TenantID != "", []string{Microsoft}, nil},
		{"teamId", s.TeamID != "", []string{Apple}, nil},
		{"keyId", s.KeyID != "", []string{Apple}, nil},
		{"privateKey", s.PrivateKey != "", []string{Apple}, nil},
	} {
		switch {
		case k.given && !slices.Contains(k.usedBy, s.Type):
			return badKey(join(key, k.name), "is for %s, not for %s", strings.Join(k.usedBy, ", "), s.Type)
		case !k.given && slices.Contains(k.requiredBy, s.Type):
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
