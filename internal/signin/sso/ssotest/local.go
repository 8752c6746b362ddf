package ssotest

import (
	"cmp"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"encoding/json"
	"encoding/pem"
	"fmt"
	"maps"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/go-jose/go-jose/v4"

	"github.com/sojourn/sojourn/internal/config"
)

// The client that a Local knows.
const (
	ClientID     = "web-client"
	ClientSecret = "hunter2-local"
	appleTeamID  = "TEAM123456"
	appleKeyID   = "KEY1234567"
)

// Claims are those of a token or a JSON reply. A nil value removes a claim that would be there by default.
type Claims = map[string]any

// Person is whoever signs in at a Local.
type Person struct {
	Claims   Claims   // in the ID token; for GitHub, the reply of /user
	UserInfo Claims   // at the userinfo endpoint, beside sub
	Emails   []Claims // the reply of GitHub's /user/emails
	Answer   Claims   // further parameters of the answer, such as Apple's user or an error
}

// Local is a provider on loopback that acts as Google, Microsoft, Apple, GitHub or a plain OpenID
// provider, with their quirks. It shows cases that a well-behaved provider cannot.
type Local struct {
	URL string

	t        testing.TB
	kind     string
	appleKey *ecdsa.PrivateKey

	mu        sync.Mutex
	now       func() time.Time
	person    Person
	key       jose.JSONWebKey
	keyIssuer string
	discovery Claims
	down      map[string]bool
	requests  map[string]int
	codes     map[string]grant
	access    map[string]grant
	refresh   map[string]grant
}

// Making an RSA key is slow, so all providers share two.
var signingKeys = sync.OnceValue(func() (keys [2]*rsa.PrivateKey) {
	for i := range keys {
		var err error
		if keys[i], err = rsa.GenerateKey(rand.Reader, 2048); err != nil {
			panic(err)
		}
	}
	return keys
})

// StartLocal runs a provider of a strategy's type until the test ends.
func StartLocal(t testing.TB, kind string) *Local {
	t.Helper()
	l := &Local{
		t: t, kind: kind, now: time.Now, key: jose.JSONWebKey{Key: signingKeys()[0], KeyID: "first"},
		down: map[string]bool{}, requests: map[string]int{}, codes: map[string]grant{}, access: map[string]grant{}, refresh: map[string]grant{},
	}
	var err error
	if l.appleKey, err = ecdsa.GenerateKey(elliptic.P256(), rand.Reader); err != nil {
		t.Fatal(err)
	}
	routes := l.routes()
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		l.mu.Lock()
		defer l.mu.Unlock()
		l.requests[r.URL.Path]++
		if l.down[r.URL.Path] {
			http.Error(w, "down for a test", http.StatusServiceUnavailable)
			return
		}
		routes.ServeHTTP(w, r)
	}))
	t.Cleanup(server.Close)
	l.URL = server.URL
	return l
}

// Strategy returns the provider's line for auth.strategies, with more keys if given. Its id is its type.
func (l *Local) Strategy(more ...string) string {
	issuer, credentials := l.URL, "clientSecret: "+ClientSecret
	switch l.kind {
	case config.OIDC:
		credentials += ", id: oidc"
	case config.Microsoft:
		issuer += "/common/v2.0"
	case config.Apple:
		der, err := x509.MarshalPKCS8PrivateKey(l.appleKey)
		if err != nil {
			l.t.Fatal(err)
		}
		key := pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: der})
		credentials = fmt.Sprintf("teamId: %s, keyId: %s, privateKey: %q", appleTeamID, appleKeyID, key)
	}
	keys := append([]string{"type: " + l.kind, fmt.Sprintf("issuer: %q", issuer), "clientId: " + ClientID, credentials}, more...)
	return "\n    - {" + strings.Join(keys, ", ") + "}"
}

func (l *Local) change(edit func()) {
	l.mu.Lock()
	defer l.mu.Unlock()
	edit()
}

// UseClock makes the provider follow a test's clock.
func (l *Local) UseClock(now func() time.Time) { l.change(func() { l.now = now }) }

// SignInAs sets who signs in from now on.
func (l *Local) SignInAs(p Person) { l.change(func() { l.person = p }) }

// Describe changes members of the discovery document.
func (l *Local) Describe(members Claims) { l.change(func() { l.discovery = members }) }

// SetDown makes a path answer 503, or work again.
func (l *Local) SetDown(path string, down bool) { l.change(func() { l.down[path] = down }) }

// RotateKey signs with another key from now on, and publishes only that.
func (l *Local) RotateKey() {
	l.change(func() { l.key = jose.JSONWebKey{Key: signingKeys()[1], KeyID: "second"} })
}

// LimitKeyTo publishes the key as one that signs for a single issuer, as Entra does for personal accounts.
func (l *Local) LimitKeyTo(issuer string) { l.change(func() { l.keyIssuer = issuer }) }

// RevokeRefreshTokens voids every refresh token, as when a person withdraws their consent.
func (l *Local) RevokeRefreshTokens() { l.change(func() { clear(l.refresh) }) }

// Requests returns how often a path has been asked for.
func (l *Local) Requests(path string) (count int) {
	l.change(func() { count = l.requests[path] })
	return count
}

// Token returns a new token that the provider has signed, as an app gets one on a device.
func (l *Local) Token(claims Claims) (token string) {
	l.change(func() { token = l.sign(l.key, claims) })
	return token
}

// ForgedToken is Token with a key that the provider does not publish.
func (l *Local) ForgedToken(claims Claims) (token string) {
	l.change(func() { token = l.sign(jose.JSONWebKey{Key: signingKeys()[1], KeyID: l.key.KeyID}, claims) })
	return token
}

func (l *Local) sign(key jose.JSONWebKey, claims Claims) string {
	issuer := l.URL
	if l.kind == config.Microsoft {
		issuer = fmt.Sprintf("%s/%v/v2.0", l.URL, claims["tid"])
	}
	now := l.now().Unix()
	payload, err := json.Marshal(merged(Claims{"iss": cmp.Or(l.describedIssuer(), issuer), "aud": ClientID, "iat": now, "exp": now + 3600, "jti": rand.Text()}, claims))
	if err != nil {
		panic(err)
	}
	signer, err := jose.NewSigner(jose.SigningKey{Algorithm: jose.RS256, Key: key}, nil)
	if err != nil {
		panic(err)
	}
	signed, err := signer.Sign(payload)
	if err != nil {
		panic(err)
	}
	token, err := signed.CompactSerialize()
	if err != nil {
		panic(err)
	}
	return token
}

func (l *Local) describedIssuer() string {
	issuer, _ := l.discovery["issuer"].(string)
	return issuer
}

// merged returns the defaults with the changes applied.
func merged(defaults, changes Claims) Claims {
	maps.Copy(defaults, changes)
	maps.DeleteFunc(defaults, func(_ string, v any) bool { return v == nil })
	return defaults
}
