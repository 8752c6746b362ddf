package config

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/internal/policy"
	"github.com/sojourn/sojourn/internal/value"
)

// The types of Strategy. They are also the authMethod of the sessions they open.
const (
	EmailAndPassword = "emailAndPassword"
	EmailOTP         = "emailOTP"
	MagicLink        = "magicLink"
	Passkey          = "passkey"
	Anonymous        = "anonymous"
	OIDC             = "oidc"
	SAML             = "saml"
)

// StrategyTypes lists them all, with the presets.
var StrategyTypes = slices.Concat([]string{EmailAndPassword, EmailOTP, MagicLink, Passkey, Anonymous}, providerTypes)

// AnyDomain trusts a provider for every address that it marks as verified.
const AnyDomain = "*"

// Strategy is a way of signing in that is turned on. The json tags are its keys in the file.
type Strategy struct {
	Type      string   `json:"type"`
	Platforms []string `json:"platforms"` // empty allows all

	// For Passkey.
	RPID    string   `json:"rpId"`    // lower case; empty is the host of BaseURL
	Origins []string `json:"origins"` // as written, such as android:apk-key-hash:...

	// For identity providers.
	ID           string   `json:"id"`
	Domains      []string `json:"domains"` // lower case; except for SAML, may hold AnyDomain
	Issuer       string   `json:"issuer"`
	ClientID     string   `json:"clientId"`
	ClientSecret string   `json:"clientSecret"`
	Scopes       []string `json:"scopes"`
	Metadata     string   `json:"metadata"` // a file's path, or a URL

	AppClientIDs []string       `json:"appClientIds"` // of native apps, whose ID tokens may sign in
	StoreTokens  bool           `json:"storeTokens"`  // keep the provider's own tokens
	MaxAge       value.Duration `json:"maxAge"`       // how old the sign-in at the provider may be; zero is any age

	Required     bool   `json:"required"`     // it is the only way in for Domains
	SecondFactor string `json:"secondFactor"` // SecondFactorByProvider, or empty

	TenantID   string `json:"tenantId"` // for Microsoft
	TeamID     string `json:"teamId"`   // for Apple, as the next two
	KeyID      string `json:"keyId"`
	PrivateKey string `json:"privateKey"` // the key's text
}

// Strategy returns the first strategy of a type, or nil if that method is off.
func (c *Config) Strategy(kind string) *Strategy {
	if i := slices.IndexFunc(c.Strategies, func(s Strategy) bool { return s.Type == kind }); i >= 0 {
		return &c.Strategies[i]
	}
	return nil
}

func (f *file) applyStrategies(c *Config, dir string) error {
	for i, s := range f.Auth.Strategies {
		key := item("auth.strategies", i)
		if err := s.normalize(key, dir); err != nil {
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

func (s *Strategy) normalize(key, dir string) (err error) {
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
		return cmp.Or(s.normalizeProvider(key, dir), s.checkProof(key))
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
