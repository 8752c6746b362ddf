package sso

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/coreos/go-oidc/v3/oidc"
	"github.com/go-jose/go-jose/v4"
	"golang.org/x/oauth2"

	"github.com/sojourn/sojourn/internal/config"
)

// discovery is an OpenID provider's discovery document, with its keys.
type discovery struct {
	Issuer                string   `json:"issuer"`
	AuthorizationEndpoint string   `json:"authorization_endpoint"`
	TokenEndpoint         string   `json:"token_endpoint"`
	UserInfoEndpoint      string   `json:"userinfo_endpoint"`
	KeysURL               string   `json:"jwks_uri"`
	AuthMethods           []string `json:"token_endpoint_auth_methods_supported"`
	AnswersNameIssuer     bool     `json:"authorization_response_iss_parameter_supported"` // RFC 9207

	provider *oidc.Provider
	keys     []signingKey
	// client is kept because it remembers how the provider takes the client secret.
	client *oauth2.Config
}

type signingKey struct {
	jose.JSONWebKey
	issuer string // Entra limits each key to an issuer, or to a template for one
}

func (o *oidcClient) discover(ctx context.Context) (*discovery, error) {
	// The library compares issuers exactly. checkIssuer takes its place.
	ctx = oidc.InsecureIssuerURLContext(withHTTPClient(ctx), o.settings.Issuer)
	provider, err := oidc.NewProvider(ctx, o.settings.Issuer)
	if err != nil {
		return nil, fmt.Errorf("reading the discovery document of %s: %.300s", o.settings.Issuer, err.Error())
	}
	d := &discovery{provider: provider}
	if err := provider.Claims(d); err != nil {
		return nil, fmt.Errorf("reading the discovery document of %s: %w", o.settings.Issuer, err)
	}
	if !o.acceptsIssuer(d.Issuer) {
		return nil, fmt.Errorf("issuer is %s in the config, but the provider's discovery document says %.200q", o.settings.Issuer, d.Issuer)
	}
	if err := d.checkEndpoints(); err != nil {
		return nil, err
	}
	if d.keys, err = fetchKeys(ctx, d.KeysURL); err != nil {
		return nil, fmt.Errorf("reading the provider's keys: %w", err)
	}
	d.client = &oauth2.Config{
		ClientID: o.settings.ClientID, ClientSecret: o.settings.ClientSecret,
		Endpoint: oauth2.Endpoint{AuthURL: d.AuthorizationEndpoint, TokenURL: d.TokenEndpoint, AuthStyle: o.authStyle(d)},
	}
	return d, nil
}

// authStyle leaves the choice to the library where the provider has both ways, as each client is registered for one.
func (o *oidcClient) authStyle(d *discovery) oauth2.AuthStyle {
	basic, post := slices.Contains(d.AuthMethods, "client_secret_basic"), slices.Contains(d.AuthMethods, "client_secret_post")
	switch {
	case o.settings.ClientSecret == "" || o.settings.IsPreset() || post && !basic:
		return oauth2.AuthStyleInParams
	case basic && !post:
		return oauth2.AuthStyleInHeader
	default:
		return oauth2.AuthStyleAutoDetect
	}
}

const (
	// tenantPlaceholder stands in Entra's issuer where people of any tenant can sign in.
	tenantPlaceholder      = "{tenantid}"
	personalAccountsTenant = "9188040d-6c67-4c5b-b112-36a304b66dad"
)

var (
	guid        = regexp.MustCompile(`^(?i)[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$`)
	entraIssuer = regexp.MustCompile(`^(.+)/([^/]+)/v2\.0/?$`) // the authority and the tenant
)

// acceptsIssuer reports whether the issuer in the discovery document is the configured one.
// Tokens are then held to the document's form exactly.
func (o *oidcClient) acceptsIssuer(discovered string) bool {
	if strings.TrimSuffix(discovered, "/") == strings.TrimSuffix(o.settings.Issuer, "/") {
		return true
	}
	want, got := entraIssuer.FindStringSubmatch(o.settings.Issuer), entraIssuer.FindStringSubmatch(discovered)
	switch {
	case want == nil || got == nil || want[1] != got[1]:
		return false
	case want[2] == "common" || want[2] == "organizations":
		return got[2] == tenantPlaceholder
	case guid.MatchString(want[2]):
		return strings.EqualFold(want[2], got[2])
	default: // Entra answers with the id of a tenant that was named by its domain, or as "consumers".
		return o.settings.Type == config.Microsoft && guid.MatchString(got[2])
	}
}

func (d *discovery) multiTenant() bool { return strings.Contains(d.Issuer, tenantPlaceholder) }

func withTenant(issuer, tenantID string) string {
	return strings.Replace(issuer, tenantPlaceholder, tenantID, 1)
}

func (d *discovery) checkEndpoints() error {
	for _, endpoint := range []struct {
		name, address string
		required      bool
	}{
		{"authorization_endpoint", d.AuthorizationEndpoint, true},
		{"token_endpoint", d.TokenEndpoint, true},
		{"jwks_uri", d.KeysURL, true},
		{"userinfo_endpoint", d.UserInfoEndpoint, false},
	} {
		secure := strings.HasPrefix(endpoint.address, "https://")
		plain := strings.HasPrefix(endpoint.address, "http://")
		switch {
		case plain && strings.HasPrefix(d.Issuer, "https://"):
			return fmt.Errorf("the provider's %s must be https, as its issuer is", endpoint.name)
		case !secure && !plain && endpoint.required:
			return fmt.Errorf("the provider's discovery document has no URL as %s", endpoint.name)
		}
	}
	return nil
}

// fetchKeys skips the keys that it cannot use, as RFC 7517 asks.
func fetchKeys(ctx context.Context, address string) ([]signingKey, error) {
	var set struct{ Keys []json.RawMessage }
	if err := getJSON(ctx, address, "", &set); err != nil {
		return nil, err
	}
	var keys []signingKey
	for _, raw := range set.Keys {
		var key jose.JSONWebKey
		var extra struct{ Issuer string }
		if key.UnmarshalJSON(raw) == nil && json.Unmarshal(raw, &extra) == nil && key.IsPublic() && key.Use != "enc" {
			keys = append(keys, signingKey{key, extra.Issuer})
		}
	}
	if len(keys) == 0 {
		return nil, errors.New("it publishes no public signing key")
	}
	return keys, nil
}
