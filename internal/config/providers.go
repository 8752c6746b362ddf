package config

import (
	"cmp"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/x509"
	"encoding/base64"
	"errors"
	"os"
	"regexp"
	"slices"
	"strings"
)

// The types of Strategy that are presets: providers whose addresses and habits are built in.
const (
	Google    = "google"
	Microsoft = "microsoft"
	Apple     = "apple"
	GitHub    = "github"
)

// The default issuers of the presets. Microsoft's depends on the tenant, and GitHub's is the address of its site.
const (
	GoogleIssuer       = "https://accounts.google.com"
	AppleIssuer        = "https://appleid.apple.com"
	GitHubIssuer       = "https://github.com"
	microsoftAuthority = "https://login.microsoftonline.com"
)

var (
	presetTypes   = []string{Google, Microsoft, Apple, GitHub}
	oauthTypes    = slices.Concat([]string{OIDC}, presetTypes)
	providerTypes = slices.Concat([]string{OIDC, SAML}, presetTypes)
)

// IsProvider reports whether the strategy is an identity provider.
func (s *Strategy) IsProvider() bool { return slices.Contains(providerTypes, s.Type) }

// IsPreset reports whether the strategy is Google, Microsoft, Apple or GitHub.
func (s *Strategy) IsPreset() bool { return slices.Contains(presetTypes, s.Type) }

// CanReauthenticate reports whether the provider can be asked for a new sign-in, and says when that took place.
func (s *Strategy) CanReauthenticate() bool { return slices.Contains(reauthenticatingTypes, s.Type) }

var reauthenticatingTypes = []string{OIDC, SAML, Microsoft}

// normalizeProvider checks a provider's own keys, and fills in a preset's defaults.
func (s *Strategy) normalizeProvider(key, dir string) (err error) {
	if s.IsPreset() {
		if err := s.normalizePreset(key, dir); err != nil {
			return err
		}
	}
	if err := checkName(key+".id", s.ID); err != nil {
		return err
	}
	if s.Type == SAML {
		if !isWebURL(s.Metadata) {
			s.Metadata, err = existingFile(key+".metadata", dir, s.Metadata)
		}
		return err
	}
	// Consoles show the address of the discovery document more often than the issuer.
	s.Issuer = strings.TrimSuffix(s.Issuer, "/.well-known/openid-configuration")
	if !isWebURL(s.Issuer) {
		return badKey(key+".issuer", "must be the provider's URL, such as https://id.example.com")
	}
	return nil
}

var entraTenant = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9.-]*$`)

func (s *Strategy) normalizePreset(key, dir string) error {
	if s.TenantID != "" && s.Issuer != "" {
		return badKey(key+".tenantId", "cannot be given with issuer, which names the tenant already")
	}
	if s.TenantID != "" && !entraTenant.MatchString(s.TenantID) {
		return badKey(key+".tenantId", "must be a tenant's id or domain, or common, organizations or consumers")
	}
	s.ID = cmp.Or(s.ID, s.Type)
	s.Issuer = cmp.Or(s.Issuer, map[string]string{
		Google: GoogleIssuer, Apple: AppleIssuer, GitHub: GitHubIssuer,
		Microsoft: microsoftAuthority + "/" + cmp.Or(s.TenantID, "common") + "/v2.0",
	}[s.Type])
	if s.Domains == nil {
		s.Domains = []string{AnyDomain}
	}
	if s.Type == Apple {
		return s.loadAppleKey(key, dir)
	}
	if s.ClientSecret == "" {
		return badKey(key+".clientSecret", "is required for %s", s.Type)
	}
	return nil
}

// loadAppleKey leaves the key's text in PrivateKey, unless a ready-made clientSecret stands in for it.
func (s *Strategy) loadAppleKey(key, dir string) error {
	if s.ClientSecret != "" {
		if s.PrivateKey != "" {
			return badKey(key+".clientSecret", "cannot be given with privateKey, from which it is made")
		}
		return nil
	}
	switch {
	case s.PrivateKey == "":
		return badKey(key+".privateKey", "is required for apple: give the path or the text of the .p8 file from Apple, with its keyId and your teamId")
	case s.KeyID == "":
		return badKey(key+".keyId", "is required with privateKey: it is the XXXXXXXXXX in the file's name, AuthKey_XXXXXXXXXX.p8")
	case s.TeamID == "":
		return badKey(key+".teamId", "is required with privateKey: it is the Team ID of your Apple developer account")
	}
	// Text that is not a path must stay out of the messages, as it may be a damaged key.
	if !strings.Contains(s.PrivateKey, "PRIVATE KEY") && !bareKey.MatchString(s.PrivateKey) {
		path, err := existingFile(key+".privateKey", dir, s.PrivateKey)
		if err != nil {
			return err
		}
		text, err := os.ReadFile(path)
		if err != nil {
			return badKey(key+".privateKey", "names a file that cannot be read: %v", err)
		}
		s.PrivateKey = string(text)
	}
	if _, err := ParseAppleKey(s.PrivateKey); err != nil {
		return badKey(key+".privateKey", "%v", err)
	}
	return nil
}

var (
	// bareKey matches a key without its BEGIN and END lines. PKCS #8 of this size starts with MI in base64.
	bareKey = regexp.MustCompile(`^\s*MI[A-Za-z0-9+/=\s\\]{40,}$`)
	// keyPadding matches all of a PEM text but its base64. Variables often hold line ends as spaces or as \n.
	keyPadding = regexp.MustCompile(`-----[A-Z ]+-----|\\[rn]|[\s\x{FEFF}]`)
)

// ParseAppleKey reads the text of the .p8 file that Apple gives for Sign in with Apple.
func ParseAppleKey(text string) (*ecdsa.PrivateKey, error) {
	errFormat := errors.New("is not a .p8 key from Apple, which is a P-256 key in PKCS #8")
	der, err := base64.StdEncoding.DecodeString(keyPadding.ReplaceAllString(text, ""))
	if err != nil {
		return nil, errFormat
	}
	parsed, err := x509.ParsePKCS8PrivateKey(der)
	if err != nil {
		return nil, errFormat
	}
	key, ok := parsed.(*ecdsa.PrivateKey)
	if !ok || key.Curve != elliptic.P256() {
		return nil, errFormat
	}
	return key, nil
}
