package verify_test

import (
	"crypto"
	"crypto/ecdsa"
	"crypto/ed25519"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/rsa"
	"encoding/base64"
	"encoding/json"
	"errors"
	"maps"
	"net/http"
	"net/http/httptest"
	"os/exec"
	"reflect"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/go-jose/go-jose/v4"
	"github.com/go-jose/go-jose/v4/jwt"

	"github.com/sojourn/sojourn/verify"
)

const baseURL = "https://auth.example.com"

// issuer publishes keys without a network, so that tests can move the clock
// and sign tokens that the real server never would.
type issuer struct {
	mu      sync.Mutex
	keys    []jose.JSONWebKey
	down    bool
	fetches int
}

func (i *issuer) RoundTrip(*http.Request) (*http.Response, error) {
	i.mu.Lock()
	defer i.mu.Unlock()
	i.fetches++
	if i.down {
		return nil, errors.New("connection refused")
	}
	w := httptest.NewRecorder()
	err := json.NewEncoder(w).Encode(jose.JSONWebKeySet{Keys: i.keys})
	return w.Result(), err
}

func (i *issuer) change(change func()) {
	i.mu.Lock()
	defer i.mu.Unlock()
	change()
}

func (i *issuer) publish(alg jose.SignatureAlgorithm) jose.JSONWebKey {
	key := newKey(alg)
	i.change(func() { i.keys = append(i.keys, key.Public()) })
	return key
}

func setUp() (*issuer, *verify.Verifier) {
	i := &issuer{}
	return i, must(verify.New(verify.Config{BaseURL: "https://Auth.example.com:443/api/auth/", Client: &http.Client{Transport: i}}))
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func newKey(alg jose.SignatureAlgorithm) jose.JSONWebKey {
	var key crypto.Signer
	switch alg {
	case jose.ES256:
		key = must(ecdsa.GenerateKey(elliptic.P256(), rand.Reader))
	case jose.RS256:
		key = must(rsa.GenerateKey(rand.Reader, 2048))
	default:
		_, key, _ = ed25519.GenerateKey(nil)
	}
	return jose.JSONWebKey{Key: key, KeyID: rand.Text(), Algorithm: string(alg)}
}

func sign(key jose.JSONWebKey, changes map[string]any) string {
	claims := map[string]any{
		"iss": baseURL, "aud": baseURL, "sub": "ada", "sid": "s1", "email": "ada@example.com", "role": "user",
		"iat": time.Now().Unix(), "exp": time.Now().Add(15 * time.Minute).Unix(), "org_id": nil,
	}
	maps.Copy(claims, changes)
	signer := must(jose.NewSigner(jose.SigningKey{Algorithm: jose.SignatureAlgorithm(key.Algorithm), Key: key}, nil))
	return must(jwt.Signed(signer).Claims(claims).Serialize())
}

func expect(t *testing.T, v *verify.Verifier, token string, want error) {
	t.Helper()
	if _, err := v.Verify(t.Context(), token); !errors.Is(err, want) {
		t.Errorf("got %v, want %v", err, want)
	}
}

func TestEachAlgorithmGivesTheClaimsUntilExpiry(t *testing.T) {
	for _, alg := range []jose.SignatureAlgorithm{jose.EdDSA, jose.ES256, jose.RS256} {
		synctest.Test(t, func(t *testing.T) {
			i, v := setUp()
			token := sign(i.publish(alg), map[string]any{"org_id": "acme", "modules": []string{"crm"}, "act": map[string]string{"sub": "root"}})
			want := &verify.Claims{
				UserID: "ada", SessionID: "s1", Email: "ada@example.com", Roles: []string{"user"}, OrganizationID: "acme",
				Modules: []string{"crm"}, ImpersonatedBy: "root", ExpiresAt: time.Unix(time.Now().Unix()+900, 0),
			}
			time.Sleep(899 * time.Second)
			if got, err := v.Verify(t.Context(), token); !reflect.DeepEqual(got, want) {
				t.Errorf("%s: got %+v, %v; want %+v", alg, got, err, want)
			}
			time.Sleep(time.Second)
			expect(t, v, token, verify.ErrInvalid)
		})
	}
}

func TestBadTokensAreRefusedWithTheCause(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		i, v := setUp()
		key, other := i.publish(jose.EdDSA), newKey(jose.EdDSA)
		other.KeyID = key.KeyID
		shared := jose.JSONWebKey{Key: []byte(key.Public().Key.(ed25519.PublicKey)), KeyID: key.KeyID, Algorithm: "HS256"}
		unsigned := base64.RawURLEncoding.EncodeToString([]byte(`{"alg":"none"}`)) + "." + strings.Split(sign(key, nil), ".")[1] + "."
		for _, c := range []struct{ token, cause string }{
			{"", "not a JWT"},
			{unsigned, "not a JWT"},
			{sign(shared, nil), "not a JWT"},
			{strings.Repeat("a", 1<<20), "too long"},
			{sign(other, nil), "signature"},
			{sign(newKey(jose.EdDSA), nil), "no key"},
			{sign(key, map[string]any{"iss": "https://other.example"}), "issuer"},
			{sign(key, map[string]any{"aud": baseURL + "/api/client-auth"}), "audience"},
			{sign(key, map[string]any{"sub": ""}), "no user"},
			{sign(key, map[string]any{"exp": nil}), "expired"},
			{sign(key, map[string]any{"iat": time.Now().Unix() + 600}), "future"},
		} {
			if _, err := v.Verify(t.Context(), c.token); !errors.Is(err, verify.ErrInvalid) || !strings.Contains(err.Error(), c.cause) {
				t.Errorf("got %v, want a refusal that says %q", err, c.cause)
			}
		}
	})
}

func TestANewKeyIsAcceptedAtOnceAndARetiredOneIsDropped(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		i, v := setUp()
		old := sign(i.publish(jose.EdDSA), nil)
		expect(t, v, old, nil)
		expect(t, v, sign(i.publish(jose.ES256), nil), nil)
		expect(t, v, old, nil)
		if i.fetches != 2 {
			t.Errorf("%d fetches, want one for each key", i.fetches)
		}
		i.change(func() { i.keys = i.keys[1:] })
		time.Sleep(5 * time.Minute)
		expect(t, v, old, verify.ErrInvalid)
	})
}

func TestUnknownKeyIDsShareOneFetch(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		i, v := setUp()
		expect(t, v, sign(i.publish(jose.EdDSA), nil), nil)
		var wg sync.WaitGroup
		for range 50 {
			wg.Go(func() { expect(t, v, sign(newKey(jose.EdDSA), nil), verify.ErrInvalid) })
			time.Sleep(10 * time.Millisecond)
		}
		wg.Wait()
		if i.fetches != 2 {
			t.Errorf("%d fetches, want 2", i.fetches)
		}
	})
}

func TestAnOutageIsNotASignOut(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		i, v := setUp()
		key := i.publish(jose.EdDSA)
		handler := v.Require(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			w.Header().Set("User", verify.FromContext(r.Context()).UserID)
		}))
		get := func(token string, status int, user string) {
			t.Helper()
			w, r := httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, "/", nil)
			r.Header.Set("Authorization", "bearer "+token)
			handler.ServeHTTP(w, r)
			if w.Code != status || w.Header().Get("User") != user {
				t.Errorf("got %d for user %q, want %d for %q", w.Code, w.Header().Get("User"), status, user)
			}
		}
		i.change(func() { i.down = true })
		get(sign(key, nil), http.StatusServiceUnavailable, "")
		i.change(func() { i.down = false })
		get(sign(key, nil), http.StatusOK, "ada")
		get("junk", http.StatusUnauthorized, "")

		i.change(func() { i.down = true })
		for range 2 {
			time.Sleep(time.Hour)
			get(sign(key, nil), http.StatusOK, "ada")
		}
	})
}

func TestNewNamesTheBadSetting(t *testing.T) {
	for setting, cfg := range map[string]verify.Config{
		"BaseURL":     {BaseURL: "auth.example.com"},
		"InternalURL": {BaseURL: baseURL, InternalURL: "sojourn:8080"},
		"RealmPath":   {BaseURL: baseURL, Realm: "client"},
	} {
		if _, err := verify.New(cfg); err == nil || !strings.Contains(err.Error(), setting) {
			t.Errorf("got %v, want an error about %s", err, setting)
		}
	}
}

func TestImportsNoDatabaseDriver(t *testing.T) {
	deps := string(must(exec.Command("go", "list", "-deps", ".").Output()))
	deps = strings.ReplaceAll(deps, "sojourn/internal/dpop\n", "") // The server shares this one, and its own imports are in the list.
	for _, banned := range []string{"database/sql", "pgx", "sqlite", "sojourn/internal"} {
		if strings.Contains(deps, banned) {
			t.Errorf("the package depends on %s", banned)
		}
	}
}
