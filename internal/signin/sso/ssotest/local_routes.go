package ssotest

import (
	"cmp"
	"crypto/rand"
	"encoding/json"
	"fmt"
	"html"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/go-jose/go-jose/v4"
	"github.com/go-jose/go-jose/v4/jwt"
	"golang.org/x/oauth2"

	"github.com/sojourn/sojourn/internal/config"
)

// The Entra tenants that a Local knows by name.
const (
	AcmeTenant     = "0a0a0a0a-1111-4222-8333-444444444444" // acme.onmicrosoft.com
	PersonalTenant = "9188040d-6c67-4c5b-b112-36a304b66dad" // consumers
)

// grant is a person's consent to an authorization request.
type grant struct {
	person  Person
	request url.Values
}

func (g grant) has(scope string) bool {
	return slices.Contains(strings.Fields(g.request.Get("scope")), scope)
}

func (l *Local) routes() http.Handler {
	mux := http.NewServeMux()
	if l.kind == config.GitHub {
		mux.HandleFunc("GET /login/oauth/authorize", l.authorize)
		mux.HandleFunc("POST /login/oauth/access_token", l.token)
		mux.HandleFunc("GET /api/v3/user", l.protected("", func(p Person) any { return p.Claims }))
		mux.HandleFunc("GET /api/v3/user/emails", l.protected("user:email", func(p Person) any { return p.Emails }))
		return mux
	}
	mux.HandleFunc("GET /.well-known/openid-configuration", l.describe)
	mux.HandleFunc("GET /{tenant}/v2.0/.well-known/openid-configuration", l.describe)
	mux.HandleFunc("GET /keys", l.publishKeys)
	mux.HandleFunc("GET /authorize", l.authorize)
	mux.HandleFunc("POST /token", l.token)
	mux.HandleFunc("GET /userinfo", l.protected("", func(p Person) any { return merged(Claims{"sub": p.Claims["sub"]}, p.UserInfo) }))
	return mux
}

func writeJSON(w http.ResponseWriter, status int, body any) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(body)
}

func (l *Local) describe(w http.ResponseWriter, r *http.Request) {
	document := Claims{
		"issuer": l.URL, "authorization_endpoint": l.URL + "/authorize", "token_endpoint": l.URL + "/token",
		"jwks_uri": l.URL + "/keys", "userinfo_endpoint": l.URL + "/userinfo",
	}
	if tenant := r.PathValue("tenant"); tenant != "" {
		ids := map[string]string{"common": "{tenantid}", "organizations": "{tenantid}", "consumers": PersonalTenant, "acme.onmicrosoft.com": AcmeTenant}
		document["issuer"] = l.URL + "/" + cmp.Or(ids[tenant], tenant) + "/v2.0"
	}
	if l.kind == config.Apple {
		delete(document, "userinfo_endpoint")
	}
	writeJSON(w, http.StatusOK, merged(document, l.discovery))
}

func (l *Local) publishKeys(w http.ResponseWriter, _ *http.Request) {
	var key Claims
	text, _ := l.key.Public().MarshalJSON()
	_ = json.Unmarshal(text, &key)
	if l.kind == config.Microsoft {
		key["issuer"] = cmp.Or(l.keyIssuer, l.URL+"/{tenantid}/v2.0")
	}
	writeJSON(w, http.StatusOK, Claims{"keys": []Claims{{"kty": "of-a-later-standard"}, key}})
}

func (l *Local) authorize(w http.ResponseWriter, r *http.Request) {
	request := r.URL.Query()
	g := grant{l.person, request}
	byPost := request.Get("response_mode") == "form_post"
	if request.Get("client_id") != ClientID || l.kind == config.Apple && (g.has("profile") || !byPost) {
		http.Error(w, "invalid_request", http.StatusBadRequest)
		return
	}
	code := rand.Text()
	l.codes[code] = g
	answer := url.Values{}
	for name, value := range merged(Claims{"code": code, "state": request.Get("state")}, l.person.Answer) {
		answer.Set(name, fmt.Sprint(value))
	}
	if !byPost {
		http.Redirect(w, r, request.Get("redirect_uri")+"?"+answer.Encode(), http.StatusFound)
		return
	}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	fmt.Fprintf(w, `<form method="post" action="%s">`, html.EscapeString(request.Get("redirect_uri")))
	for name := range answer {
		fmt.Fprintf(w, `<input type="hidden" name="%s" value="%s">`, name, html.EscapeString(answer.Get(name)))
	}
	fmt.Fprint(w, `<button>Continue</button></form>`)
}

func (l *Local) token(w http.ResponseWriter, r *http.Request) {
	reply := l.issue(r)
	switch {
	case l.kind != config.GitHub && reply["error"] != nil:
		writeJSON(w, http.StatusBadRequest, reply)
	case l.kind != config.GitHub:
		writeJSON(w, http.StatusOK, reply)
	default:
		// GitHub has error codes of its own, sends them with status 200, and answers with a form.
		form := url.Values{}
		for name, value := range reply {
			text := fmt.Sprint(value)
			form.Set(name, cmp.Or(map[string]string{"invalid_client": "incorrect_client_credentials", "invalid_grant": "bad_verification_code"}[text], text))
		}
		w.Header().Set("Content-Type", "application/x-www-form-urlencoded; charset=utf-8")
		fmt.Fprint(w, form.Encode())
	}
}

func (l *Local) issue(r *http.Request) Claims {
	if !l.knowsClient(r) {
		return Claims{"error": "invalid_client"}
	}
	refreshing := r.FormValue("grant_type") == "refresh_token"
	g, ok := l.codes[r.FormValue("code")]
	ok = ok && g.request.Get("redirect_uri") == r.FormValue("redirect_uri") &&
		g.request.Get("code_challenge") == oauth2.S256ChallengeFromVerifier(r.FormValue("code_verifier"))
	if refreshing {
		g, ok = l.refresh[r.FormValue("refresh_token")]
	}
	if !ok {
		return Claims{"error": "invalid_grant"}
	}
	delete(l.codes, r.FormValue("code"))

	accessToken := "access-" + rand.Text()
	l.access[accessToken] = g
	reply := Claims{"access_token": accessToken, "token_type": "bearer", "scope": g.request.Get("scope")}
	if l.kind == config.GitHub {
		reply["scope"] = strings.ReplaceAll(g.request.Get("scope"), " ", ",")
		return reply
	}
	reply["expires_in"] = 3600
	reply["id_token"] = l.sign(l.key, merged(Claims{"nonce": g.request.Get("nonce")}, g.person.Claims))
	// Google gives one refresh token for good. The others replace it at each use.
	if l.kind == config.Google && g.request.Get("access_type") == "offline" && !refreshing || g.has("offline_access") {
		delete(l.refresh, r.FormValue("refresh_token"))
		refreshToken := "refresh-" + rand.Text()
		l.refresh[refreshToken], reply["refresh_token"] = g, refreshToken
	}
	return reply
}

func (l *Local) knowsClient(r *http.Request) bool {
	id, secret := r.FormValue("client_id"), r.FormValue("client_secret")
	if l.kind != config.Apple {
		if name, password, ok := r.BasicAuth(); ok {
			id, secret = name, password
		}
		return id == ClientID && secret == ClientSecret
	}
	token, err := jwt.ParseSigned(secret, []jose.SignatureAlgorithm{jose.ES256})
	var claims jwt.Claims
	if err != nil || token.Headers[0].KeyID != appleKeyID || token.Claims(&l.appleKey.PublicKey, &claims) != nil {
		return false
	}
	const longestLife = 15_777_000
	expected := jwt.Expected{Issuer: appleTeamID, Subject: ClientID, AnyAudience: jwt.Audience{l.URL}, Time: l.now()}
	return id == ClientID && claims.Validate(expected) == nil && claims.Expiry != nil && int64(*claims.Expiry)-l.now().Unix() <= longestLife
}

// protected serves a reply to the holder of an access token with a scope, which may be empty.
func (l *Local) protected(scope string, reply func(Person) any) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		g, ok := l.access[strings.TrimPrefix(r.Header.Get("Authorization"), "Bearer ")]
		if !ok || scope != "" && !g.has(scope) {
			w.WriteHeader(http.StatusUnauthorized)
			return
		}
		writeJSON(w, http.StatusOK, reply(g.person))
	}
}
