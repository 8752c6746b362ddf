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

// Retention says how long each kind of history is kept. Zero is for ever.
type Retention struct {
	RefreshTokens value.Duration `json:"refreshTokens"` // from when the token was revoked
	Sessions      value.Duration `json:"sessions"`      // from when the session ended
	Audit         value.Duration `json:"audit"`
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

// SecureCookies reports whether cookies are for HTTPS alone.
func (c *Config) SecureCookies() bool {
	return c.Production || strings.HasPrefix(c.BaseURL, "https://")
}
