// Package config turns variables, .env files and the YAML file into one checked Config.
package config

import (
	"log/slog"
	"net/netip"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/internal/brand"
	"github.com/sojourn/sojourn/internal/mail"
	"github.com/sojourn/sojourn/internal/policy"
	"github.com/sojourn/sojourn/internal/scope"
	"github.com/sojourn/sojourn/internal/value"
)

// Env holds the settings that come from variables, or from a Go program that
// embeds the server. The root package's Config has the same fields and documents them.
type Env struct {
	Listen           string
	BaseURL          string
	Secret           string
	PreviousSecret   string
	DatabaseURL      string
	DataDir          string
	ConfigFile       string
	YAML             string
	Production       bool
	AdminEmail       string
	AdminPassword    string
	ServiceKey       string
	IntrospectionKey string
	SMTPURL          string
	MailFrom         string
	MetricsListen    string
	Logger           *slog.Logger
	Getenv           func(name string) string
}

// Config is everything the server runs on, checked and with defaults filled in.
// BaseURL is a bare origin. Secret is empty where it is to be generated.
type Config struct {
	Env
	App
	Proof

	// SharedDatabase allows sojourn's tables in an SQLite file that holds another application's.
	SharedDatabase bool

	Name         string
	Strategies   []Strategy
	Roles        []string // user, admin and the declared ones
	LandingPath  string
	Realms       []Realm // the main realm first
	ArchiveAfter value.Duration
	SweepEvery   value.Duration
	// BindingRefresh is how long a browser's proof of its key lasts.
	BindingRefresh value.Duration

	// OrganizationLimit is how many organizations one user may own. Zero is no limit.
	OrganizationLimit int

	CookieDomain   string
	CSRFToken      bool
	TrustedOrigins []string // lower case, no default port, no path; the host may start with "*."
	TrustedProxies []netip.Prefix
	RateLimit      bool
	GeoIP          string

	Webhooks  []Webhook
	Retention Retention

	Brand         brand.Brand
	MailTemplates *mail.Templates // nil if only the built-in ones are used

	Scope *scope.Catalog // never nil
}

// MainRealm names the realm that every server has.
const MainRealm = "main"

// Realm is one population of users.
type Realm struct {
	Name         string
	BasePath     string // of Better Auth's routes
	CookiePrefix string // as in better-auth.session_token
	CookieStem   string // as in sojourn_authed
	Audience     string // of its JWTs
	Policy       policy.Policy
	SignUp       string // SignUpOpen, SignUpInvited or SignUpClosed
}

// Who may create an account in a realm.
const (
	SignUpOpen    = "open"
	SignUpInvited = "invited" // only people with a pending invitation, once they prove the address
	SignUpClosed  = "closed"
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

// Strategy is a way of signing in that is turned on.
type Strategy struct {
	Type      string
	Platforms []string // empty allows all

	// For Passkey.
	RPID    string   // lower case; empty is the host of BaseURL
	Origins []string // as written, such as android:apk-key-hash:...

	// For identity providers.
	ID           string
	Domains      []string // lower case; except for SAML, may hold AnyDomain
	Issuer       string
	ClientID     string
	ClientSecret string
	Scopes       []string
	Metadata     string // a file's path, or a URL

	AppClientIDs []string       // of native apps, whose ID tokens may sign in
	StoreTokens  bool           // keep the provider's own tokens
	MaxAge       value.Duration // how old the sign-in at the provider may be; zero is any age

	Required     bool   // it is the only way in for Domains
	SecondFactor string // SecondFactorByProvider, or empty

	TenantID   string // for Microsoft
	TeamID     string // for Apple, as the next two
	KeyID      string
	PrivateKey string // the key's text
}

// Realm returns the realm of that name, the main one for "", or nil.
func (c *Config) Realm(name string) *Realm {
	if name == "" {
		return &c.Realms[0]
	}
	if i := slices.IndexFunc(c.Realms, func(r Realm) bool { return r.Name == name }); i >= 0 {
		return &c.Realms[i]
	}
	return nil
}

// Strategy returns the first strategy of a type, or nil if that method is off.
func (c *Config) Strategy(kind string) *Strategy {
	if i := slices.IndexFunc(c.Strategies, func(s Strategy) bool { return s.Type == kind }); i >= 0 {
		return &c.Strategies[i]
	}
	return nil
}

// SecureCookies reports whether cookies are for HTTPS alone.
func (c *Config) SecureCookies() bool {
	return c.Production || strings.HasPrefix(c.BaseURL, "https://")
}
