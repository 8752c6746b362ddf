// Package verify checks sojourn's access tokens in a service that has no
// access to its database.
//
// By default a [Verifier] works offline: it checks a token's signature against
// the server's published keys, which it caches. That costs no request, but a
// token whose session has ended still passes until it expires, 15 minutes at
// most by default. With [Config.IntrospectionKey] it asks the server about
// each token instead, and refuses one as soon as its session has ended.
//
// [Config.Watch] gives both: tokens are checked offline, and the server announces
// each session that ends, so its tokens are refused within a second.
//
// A token that is bound to a device's key passes only with a DPoP proof, which
// [Verifier.Require] and [Verifier.VerifyRequest] check.
package verify

import (
	"cmp"
	"context"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/go-jose/go-jose/v4/jwt"

	"github.com/sojourn/sojourn/internal/dpop"
)

// ErrInvalid is wrapped by the error for a token that must be refused. Any
// other error from [Verifier.Verify] means that the server could not be asked,
// which says nothing about the token.
var ErrInvalid = errors.New("invalid access token")

// Config says whose tokens a [Verifier] accepts. Only BaseURL is required.
type Config struct {
	// BaseURL is the server's BASE_URL, which its tokens name as their issuer.
	BaseURL string

	// InternalURL is where this service reaches the server. The default is BaseURL.
	InternalURL string

	// ServiceURL is the address at which clients reach this service, such as
	// https://api.example.com. A DPoP proof must have been made for it. The
	// default is the request's Host header, which the client chooses.
	ServiceURL string

	// Realm and RealmPath are the name and basePath of a realm other than the
	// main one. A Verifier accepts the tokens of one realm.
	Realm, RealmPath string

	// IntrospectionKey, the server's INTROSPECTION_KEY, turns on introspection.
	IntrospectionKey string

	// Watch follows the server's stream of revocations, and needs IntrospectionKey.
	// A token is then checked with no request, and refused within a second of its
	// session's end. When the stream has been silent for five seconds, the Verifier
	// asks about each token until it is back. Call [Verifier.Close] to end the stream.
	Watch bool

	// AllowAnonymous accepts the tokens of anonymous users, which anyone can
	// get where that way of signing in is on.
	AllowAnonymous bool

	// Client makes the requests. The default is [http.DefaultClient]. Each
	// request is given five seconds, except for the stream of Watch.
	Client *http.Client
}

// Claims are what a valid token says about its user and session.
type Claims struct {
	UserID         string
	SessionID      string
	Email          string
	EmailVerified  bool
	Name           string
	Roles          []string
	Anonymous      bool
	OrganizationID string   // empty if the session has none
	Modules        []string // the organization's modules
	ImpersonatedBy string   // the admin's id, if one is acting as the user
	ExpiresAt      time.Time

	// AuthenticatedAt is when the user last proved who they are, as of the token's issue.
	AuthenticatedAt time.Time
	// Methods are the kinds of proof that the session has had, named as in RFC 8176: pwd, otp, mfa.
	Methods []string
	// SecondFactor says that one was given in the session.
	SecondFactor bool

	// Fields holds the app's own fields that have claim: true, as encoding/json reads them. It is nil if there are none.
	Fields map[string]any
	// KeyThumbprint names the key that the token is bound to. It is empty for a bearer token.
	KeyThumbprint string
}

// A Verifier checks access tokens. Make one and share it: it is safe for concurrent use.
type Verifier struct {
	issuer, audience string
	serviceURL       string
	allowAnonymous   bool
	replays          *dpop.Replays
	server           *server
	signatures       *signatures // nil if every token is introspected
	watcher          *watcher    // nil without Watch
}

// New returns a Verifier. It waits for no request, so a service can start before the server does.
func New(cfg Config) (*Verifier, error) {
	issuer := origin(cfg.BaseURL)
	address := cmp.Or(strings.TrimRight(cfg.InternalURL, "/"), issuer)
	switch {
	case !isWebAddress(issuer):
		return nil, fmt.Errorf("verify: BaseURL %q is not an http or https address", cfg.BaseURL)
	case !isWebAddress(address):
		return nil, fmt.Errorf("verify: InternalURL %q is not an http or https address", cfg.InternalURL)
	case cfg.ServiceURL != "" && !isWebAddress(cfg.ServiceURL):
		return nil, fmt.Errorf("verify: ServiceURL %q is not an http or https address", cfg.ServiceURL)
	case (cfg.Realm == "") != (cfg.RealmPath == ""):
		return nil, errors.New("verify: set both Realm and RealmPath, or neither")
	case cfg.Watch && cfg.IntrospectionKey == "":
		return nil, errors.New("verify: Watch needs IntrospectionKey, the server's INTROSPECTION_KEY")
	}
	v := &Verifier{
		issuer:         issuer,
		audience:       issuer + cfg.RealmPath,
		serviceURL:     strings.TrimRight(cfg.ServiceURL, "/"),
		replays:        new(dpop.Replays),
		allowAnonymous: cfg.AllowAnonymous,
		server:         &server{url: address, realm: cfg.Realm, key: cfg.IntrospectionKey, client: cmp.Or(cfg.Client, http.DefaultClient)},
	}
	if cfg.IntrospectionKey == "" || cfg.Watch {
		v.signatures = newSignatures(v.server)
	}
	if cfg.Watch {
		v.watcher = startWatcher(v.server)
	}
	return v, nil
}

func isWebAddress(address string) bool {
	u, err := url.Parse(address)
	return err == nil && u.Host != "" && (u.Scheme == "http" || u.Scheme == "https")
}

const (
	maxTokenSize = 16 << 10
	// maxClockLag is how far the service's clock may be behind the server's.
	maxClockLag = time.Minute
)

// Verify returns the claims of a valid bearer token. It refuses a token that
// is bound to a key, because the proof is in the request: see [Verifier.VerifyRequest].
func (v *Verifier) Verify(ctx context.Context, token string) (*Claims, error) {
	claims, err := v.verify(ctx, token)
	if err == nil && claims.KeyThumbprint != "" {
		return nil, errBound
	}
	return claims, err
}

// verify checks a token of either kind, and leaves its key to the caller.
func (v *Verifier) verify(ctx context.Context, token string) (*Claims, error) {
	if len(token) > maxTokenSize {
		return nil, invalid("it is too long")
	}
	if v.signatures == nil {
		if _, err := parse(token); err != nil {
			return nil, err
		}
		return v.introspect(ctx, token)
	}
	signed, err := v.signatures.check(ctx, token)
	if err != nil {
		return nil, err
	}
	claims, err := v.checkClaims(&signed.payload, time.Now())
	if err != nil || v.watcher == nil {
		return claims, err
	}
	live, err := v.watcher.check(ctx, signed)
	if err != nil {
		return nil, err
	}
	if !live {
		return v.introspect(ctx, token)
	}
	return claims, nil
}

func (v *Verifier) introspect(ctx context.Context, token string) (*Claims, error) {
	p, err := v.server.introspect(ctx, token)
	if err != nil {
		return nil, err
	}
	return v.checkClaims(&p, time.Now())
}

// Close ends the stream that [Config.Watch] opened. From then on the Verifier asks
// the server about each token. Without Watch, Close does nothing. It always returns nil.
func (v *Verifier) Close() error {
	if v.watcher != nil {
		v.watcher.stop()
	}
	return nil
}

// payload holds the claims under their JSON names, which are the same in a token and in an introspection reply.
type payload struct {
	jwt.Claims
	SessionID      string           `json:"sid"`
	Email          string           `json:"email"`
	Role           string           `json:"role"` // several are joined with commas
	EmailVerified  bool             `json:"emailVerified"`
	Name           string           `json:"name"`
	Anonymous      bool             `json:"isAnonymous"`
	OrganizationID string           `json:"org_id"`
	Modules        []string         `json:"modules"`
	AuthTime       *jwt.NumericDate `json:"auth_time"`
	Methods        []string         `json:"amr"`
	Actor          struct {
		Subject string `json:"sub"`
	} `json:"act"`
	Confirmation struct {
		KeyThumbprint string `json:"jkt"`
	} `json:"cnf"`

	fields map[string]any
}

// builtInClaims repeats a list of the server's, as this package imports none of its code but dpop.
var builtInClaims = strings.Fields(`iss aud sub sid iat nbf exp jti id email emailVerified name role isAnonymous org_id modules auth_time amr act cnf`)

// appFields returns the claims of a verified token that are the app's own, or nil.
func appFields(token string) (fields map[string]any) {
	_, rest, _ := strings.Cut(token, ".")
	encoded, _, _ := strings.Cut(rest, ".")
	decoded, _ := base64.RawURLEncoding.DecodeString(encoded)
	_ = json.Unmarshal(decoded, &fields) // The token has been parsed before.
	for _, name := range builtInClaims {
		delete(fields, name)
	}
	if len(fields) == 0 {
		return nil
	}
	return fields
}

// checkClaims refuses a token that is for another server or realm, or is not valid now.
func (v *Verifier) checkClaims(p *payload, now time.Time) (*Claims, error) {
	switch {
	case p.Issuer != v.issuer:
		return nil, invalid(fmt.Sprintf("its issuer is %q, not %q", p.Issuer, v.issuer))
	case !p.Audience.Contains(v.audience):
		return nil, invalid(fmt.Sprintf("its audience is %q, not %q", p.Audience, v.audience))
	case p.Subject == "":
		return nil, invalid("it names no user")
	case p.Anonymous && !v.allowAnonymous:
		return nil, invalid("its user is anonymous")
	case !now.Before(p.Expiry.Time()):
		return nil, errExpired
	case p.IssuedAt.Time().After(now.Add(maxClockLag)), p.NotBefore.Time().After(now.Add(maxClockLag)):
		return nil, invalid("it is dated in the future; check this machine's clock")
	}
	return &Claims{
		UserID:         p.Subject,
		SessionID:      p.SessionID,
		Email:          p.Email,
		EmailVerified:  p.EmailVerified,
		Name:           p.Name,
		Roles:          strings.Split(p.Role, ","),
		Anonymous:      p.Anonymous,
		OrganizationID: p.OrganizationID,
		Modules:        slices.Clone(p.Modules),
		ImpersonatedBy: p.Actor.Subject,
		ExpiresAt:      p.Expiry.Time(),

		AuthenticatedAt: p.AuthTime.Time(),
		Fields:          maps.Clone(p.fields),
		Methods:         slices.Clone(p.Methods),
		SecondFactor:    slices.Contains(p.Methods, "mfa"),
		KeyThumbprint:   p.Confirmation.KeyThumbprint,
	}, nil
}

func invalid(why string) error { return fmt.Errorf("%w: %s", ErrInvalid, why) }

// origin normalizes BASE_URL as the server does for the iss claim.
func origin(baseURL string) string {
	address := strings.ToLower(strings.TrimSuffix(strings.TrimRight(baseURL, "/"), "/api/auth"))
	if strings.HasPrefix(address, "https://") {
		return strings.TrimSuffix(address, ":443")
	}
	return strings.TrimSuffix(address, ":80")
}
