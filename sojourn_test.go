package sojourn_test

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/sojourn/sojourn"
	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/dpop/dpoptest"
	"github.com/sojourn/sojourn/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

var ada, bob = sojourn.NewUser{Email: "ada@example.com"}, sojourn.NewUser{Email: "bob@example.com"}

// embedded is a program that embeds the server.
type embedded struct {
	*sojourn.Server
	t *testing.T
}

func embed(t *testing.T, url string) embedded {
	auth := must(sojourn.New(t.Context(), sojourn.Config{
		DatabaseURL: url, DataDir: t.TempDir(), Secret: apptest.Secret, ServiceKey: apptest.ServiceKey,
		Logger: slog.New(slog.NewTextHandler(t.Output(), nil)),
		YAML: `
auth: {strategies: [{type: emailAndPassword}, {type: anonymous}], scopeTables: [clients]}
tables:
  - name: clients
  - name: invoices
    rowLevelPermissions: {read: {when: {field: client_id, operator: eq, value: $currentUser.activeAssignment}}}
session: {maxConcurrentSessions: 3, onSessionLimit: reject, binding: optional}
realms: [{name: client, basePath: /api/client-auth, cookiePrefix: client_auth}]
`}))
	t.Cleanup(func() { _ = auth.Close() })
	return embedded{auth, t}
}

func each(t *testing.T, test func(*testing.T, embedded)) {
	testkit.Databases(t, func(t *testing.T, url string) { test(t, embed(t, url)) })
}

// api calls one of the server's own routes, with the service key if the route takes it.
func (e embedded) api(method, path, body string) (id string, cookie string) {
	e.t.Helper()
	r := httptest.NewRequest(method, path, strings.NewReader(body))
	if strings.HasPrefix(path, "/api/v1") {
		r.Header.Set("Authorization", "Bearer "+apptest.ServiceKey)
	}
	w := serve(e.Handler(), r)
	var reply struct{ ID string }
	if _ = json.Unmarshal(w.Body.Bytes(), &reply); w.Code >= 300 {
		e.t.Fatalf("%s %s: %d %s", method, path, w.Code, w.Body)
	}
	cookie, _, _ = strings.Cut(w.Header().Get("Set-Cookie"), ";")
	return reply.ID, cookie
}

// expect sends a request through Require. want is the status, then a part of the body or of Location.
func (e embedded) expect(rule sojourn.Rule, r *http.Request, status int, want string) http.Header {
	e.t.Helper()
	w := serve(e.Require(rule)(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		s := sojourn.FromContext(r.Context())
		fmt.Fprint(w, s.User.Email, " ", s.Kind, " ", s.OrganizationID)
	})), r)
	if got := cmp.Or(w.Header().Get("Location"), w.Body.String()); w.Code != status || !strings.Contains(got, want) {
		e.t.Errorf("%+v: got %d %s, want %d %s", rule, w.Code, got, status, want)
	}
	return w.Header()
}

func request(method, target string, header ...string) *http.Request {
	r := httptest.NewRequest(method, target, nil)
	for i := 0; i < len(header); i += 2 {
		r.Header.Set(header[i], header[i+1])
	}
	return r
}

func expectCode(t *testing.T, err error, want string) {
	t.Helper()
	if got := sojourn.Code(err); got != want {
		t.Errorf("got %q (%v), want %s", got, err, want)
	}
}

func TestRequireAdmitsOnlyWhomTheRuleNames(t *testing.T) {
	each(t, func(t *testing.T, e embedded) {
		outside := signedIn(e.Server, ada)
		acme, _ := e.api(http.MethodPost, "/api/v1/tenants", `{"name": "Acme"}`)
		e.api(http.MethodPut, "/api/v1/tenants/"+acme+"/members/"+must(e.EnsureUser(t.Context(), ada)).ID, "")
		inside := signedIn(e.Server, ada)
		portal := signedIn(e.Server, sojourn.NewUser{Email: "root@example.com", Realm: "client", Roles: []string{"admin"}})
		_, guest := e.api(http.MethodPost, "/api/auth/sign-in/anonymous", "")

		if header := e.expect(sojourn.Rule{Organization: acme}, inside, 200, "ada@example.com cookie "+acme); header.Get("Cache-Control") != "no-store" {
			t.Error("a guarded reply may be cached")
		}
		e.expect(sojourn.Rule{Organization: "other"}, inside, 403, "ORGANIZATION_REQUIRED")
		e.expect(sojourn.Rule{Organization: sojourn.AnyOrganization}, outside, 403, "ORGANIZATION_REQUIRED")
		e.expect(sojourn.Rule{Roles: []string{"admin"}, Redirect: true}, inside, 403, "ROLE_REQUIRED")
		e.expect(sojourn.Rule{Roles: []string{"admin"}}, portal, 401, "UNAUTHORIZED")
		e.expect(sojourn.Rule{Roles: []string{"admin"}, Realm: "client"}, portal, 200, "root@example.com")
		e.expect(sojourn.Rule{}, request(http.MethodGet, "/", "Cookie", guest), 403, "ANONYMOUS_NOT_ALLOWED")
		e.expect(sojourn.Rule{AllowAnonymous: true}, request(http.MethodGet, "/", "Cookie", guest), 200, "cookie")
		e.expect(sojourn.Rule{Redirect: true}, request(http.MethodGet, "/a?realm=client"), 302, "/signin?callbackURL=%2Fa%3Frealm%3Dclient")
	})
}

func TestRequirePanicsOnAMisspeltRule(t *testing.T) {
	e := embed(t, "")
	for _, rule := range []sojourn.Rule{{Realm: "misspelt"}, {Roles: []string{"misspelt"}}} {
		func() {
			defer func() {
				if cause := recover(); !strings.Contains(fmt.Sprint(cause), "misspelt") {
					t.Errorf("%+v: got %v, want a panic that names it", rule, cause)
				}
			}()
			e.Require(rule)
		}()
	}
}

func TestAnotherSiteCannotActWithTheCookie(t *testing.T) {
	each(t, func(t *testing.T, e embedded) {
		cookie := signedIn(e.Server, ada).Header.Get("Cookie")
		forged := request(http.MethodPost, "/", "Cookie", cookie, "Origin", "https://foreign.example")
		w, login := httptest.NewRecorder(), sojourn.Login{UserID: must(e.EnsureUser(t.Context(), bob)).ID}

		e.expect(sojourn.Rule{}, forged, 403, "INVALID_ORIGIN")
		_, err := e.Check(w, forged, "")
		expectCode(t, err, "INVALID_ORIGIN")
		_, err = e.SignIn(w, forged, login)
		expectCode(t, err, "INVALID_ORIGIN")
		expectCode(t, e.SignOut(w, forged, ""), "INVALID_ORIGIN")

		own := request(http.MethodPost, "/", "Cookie", cookie, "Origin", "http://localhost:8080")
		e.expect(sojourn.Rule{}, own, 200, "ada@example.com")
		if err := e.SignOut(w, own, ""); err != nil {
			t.Fatal(err)
		}
		e.expect(sojourn.Rule{}, own, 401, "USER_LOGOUT")
		if s := must(e.Check(w, own, "")); s != nil {
			t.Errorf("Check gives %+v after the sign-out", s)
		}
	})
}

func TestSessionsThatTheAppOpensAreLikeAnyOther(t *testing.T) {
	each(t, func(t *testing.T, e embedded) {
		ctx, w, r := t.Context(), httptest.NewRecorder(), request(http.MethodPost, "/", "User-Agent", "Example/1.0")
		adaID, bobID := must(e.EnsureUser(ctx, ada)).ID, must(e.EnsureUser(ctx, bob)).ID
		tokens, phone, err := e.IssueTokens(w, r, sojourn.Login{UserID: adaID, Platform: "ios", DeviceID: "phone"})
		if err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprint([]string{phone.AuthMethod, phone.Platform, phone.UserAgent, phone.IPAddress}); got != "[external ios Example/1.0 192.0.2.1]" {
			t.Errorf("the session is %s", got)
		}
		app := request(http.MethodPost, "/", "Authorization", "Bearer "+tokens.AccessToken, "Origin", "https://foreign.example")
		e.expect(sojourn.Rule{}, app, 200, "ada@example.com token")
		e.api(http.MethodPost, "/api/v1/refresh", string(must(json.Marshal(tokens))))

		browser := signedIn(e.Server, ada)
		must(e.SignIn(w, r, sojourn.Login{UserID: adaID, Transient: true}))
		if line := w.Header().Get("Set-Cookie"); line == "" || strings.Contains(line, "Max-Age") {
			t.Errorf("a transient cookie is %q", line)
		}
		for code, login := range map[string]sojourn.Login{
			"SESSION_LIMIT_EXCEEDED": {UserID: adaID}, "USER_NOT_FOUND": {UserID: bobID, Realm: "client"},
			"VALIDATION_ERROR": {}, "REALM_NOT_FOUND": {UserID: bobID, Realm: "other"},
		} {
			_, err := e.SignIn(w, r, login)
			expectCode(t, err, code)
		}

		expectCode(t, e.Revoke(ctx, bobID, phone.ID), "SESSION_NOT_FOUND")
		expectCode(t, e.Revoke(ctx, adaID, ""), "SESSION_NOT_FOUND")
		expectCode(t, e.Revoke(ctx, adaID, "\x00"), "SESSION_NOT_FOUND")
		expectCode(t, e.Revoke(ctx, "", phone.ID), "VALIDATION_ERROR")
		if count := len(must(e.Sessions(ctx, adaID))); count != 3 {
			t.Fatalf("%d sessions, want 3", count)
		}
		if err := e.Revoke(ctx, adaID, phone.ID); err != nil {
			t.Fatal(err)
		}
		e.expect(sojourn.Rule{}, app, 401, "MANUAL_REVOKE")
		e.expect(sojourn.Rule{}, browser, 200, "ada@example.com")
		if count := must(e.RevokeUser(ctx, adaID)); count != 2 {
			t.Errorf("%d revoked, want 2", count)
		}
		e.expect(sojourn.Rule{}, browser, 401, "MANUAL_REVOKE")
	})
}

func TestSignOutBehindRequireEndsABoundSession(t *testing.T) {
	each(t, func(t *testing.T, e embedded) {
		const target = "http://localhost:8080/notes"
		key, id := dpoptest.NewKey(), must(e.EnsureUser(t.Context(), ada)).ID
		login := request(http.MethodPost, target, "DPoP", key.Proof(http.MethodPost, target, "", time.Now()))
		tokens, _, err := e.IssueTokens(httptest.NewRecorder(), login, sojourn.Login{UserID: id})
		if err != nil || tokens.TokenType != "DPoP" {
			t.Fatalf("the tokens are of the type %q: %v", tokens.TokenType, err)
		}
		signOut := http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { expectCode(t, e.SignOut(w, r, ""), "") })
		w := serve(e.Require(sojourn.Rule{})(signOut),
			request(http.MethodPost, target, "Authorization", "DPoP "+tokens.AccessToken, "DPoP", key.Proof(http.MethodPost, target, tokens.AccessToken, time.Now())))
		if left := must(e.Sessions(t.Context(), id)); w.Code != http.StatusOK || len(left) != 0 {
			t.Errorf("got %d %s, and %d sessions are left", w.Code, w.Body, len(left))
		}
	})
}

func TestEndStreamsLetsAServerOfOnesOwnShutDown(t *testing.T) {
	e := embed(t, "")
	server := httptest.NewServer(e.Handler())
	defer server.Close()
	server.Config.RegisterOnShutdown(e.EndStreams)
	r := must(http.NewRequestWithContext(t.Context(), http.MethodGet, server.URL+"/api/session/events", nil))
	r.Header = signedIn(e.Server, ada).Header
	stream, err := server.Client().Do(r)
	if err != nil || stream.StatusCode != http.StatusOK {
		t.Fatalf("got %+v, %v", stream, err)
	}
	defer stream.Body.Close()
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	if err := server.Config.Shutdown(ctx); err != nil {
		t.Errorf("the shutdown waited for the stream: %v", err)
	}
}

func TestEnsureUserMakesOneUserUnderARace(t *testing.T) {
	each(t, func(t *testing.T, e embedded) {
		var racing sync.WaitGroup
		ids := make([]string, 10)
		for i := range ids {
			racing.Go(func() { ids[i] = must(e.EnsureUser(t.Context(), sojourn.NewUser{Email: " Ada@Example.COM "})).ID })
		}
		racing.Wait()
		if want := must(e.EnsureUser(t.Context(), ada)).ID; strings.Join(ids, "") != strings.Repeat(want, len(ids)) {
			t.Errorf("got %q, want %s each time", ids, want)
		}
	})
}

func TestEnsureUserShutsOutWhoeverRegisteredTheAddress(t *testing.T) {
	each(t, func(t *testing.T, e embedded) {
		const body = `{"email": "ada@example.com", "name": "Not Ada", "password": "correct horse battery"}`
		_, cookie := e.api(http.MethodPost, "/api/auth/sign-up/email", body)
		earlier := request(http.MethodGet, "/", "Cookie", cookie)
		e.expect(sojourn.Rule{}, earlier, 200, "ada@example.com")

		if !must(e.EnsureUser(t.Context(), ada)).EmailVerified {
			t.Error("the address is not verified")
		}
		e.expect(sojourn.Rule{}, earlier, 401, "UNAUTHORIZED")
		if w := serve(e.Handler(), httptest.NewRequest(http.MethodPost, "/api/auth/sign-in/email", strings.NewReader(body))); w.Code != 401 {
			t.Errorf("the earlier password gets %d", w.Code)
		}
	})
}

func TestResolveFollowsTheAssignmentsAndNotTheCookie(t *testing.T) {
	each(t, func(t *testing.T, e embedded) {
		ctx, browser := t.Context(), signedIn(e.Server, ada)
		browser.AddCookie(&http.Cookie{Name: "sojourn_active_assignment_clients", Value: "globex"})
		id := must(e.EnsureUser(ctx, ada)).ID
		visible := e.Require(sojourn.Rule{})(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			readable := must(e.Resolve(w, r, sojourn.Query{Table: "invoices"}))
			for _, client := range []string{"acme", "globex"} {
				if must(readable.Matches(sojourn.Row{"client_id": client})) {
					fmt.Fprint(w, client)
				}
			}
		}))
		sees := func(err error, want string) {
			t.Helper()
			if got := serve(visible, browser).Body.String(); err != nil || got != want {
				t.Errorf("got %q, %v; want %q", got, err, want)
			}
		}
		sees(nil, "")
		sees(e.Assign(ctx, id, "clients", "acme"), "acme")
		sees(e.Assign(ctx, id, "clients", "globex"), "globex")
		sees(e.Unassign(ctx, id, "clients", "globex"), "acme")
		expectCode(t, e.Assign(ctx, "nobody", "clients", "acme"), "USER_NOT_FOUND")
		if err := e.Assign(ctx, id, "invoices", "1"); err == nil {
			t.Error("a table that is no scope table took an assignment")
		}
	})
}

func TestAnOutageIsNotASignOut(t *testing.T) {
	pg := testkit.StartPostgres(t)
	e := embed(t, pg.URL)
	browser := signedIn(e.Server, ada)
	pg.Stop()
	if header := e.expect(sojourn.Rule{Redirect: true}, browser, 503, "code"); header["Set-Cookie"] != nil {
		t.Errorf("an outage sets %q", header["Set-Cookie"])
	}
	if _, err := e.Check(httptest.NewRecorder(), browser, ""); err == nil {
		t.Error("Check reports no error")
	}
	pg.Start()
	e.expect(sojourn.Rule{}, browser, 200, "ada@example.com")
}

func TestErrorsWithoutACodeStayOutOfTheReply(t *testing.T) {
	e, w, r := embed(t, ""), httptest.NewRecorder(), request(http.MethodGet, "/")
	_, err := e.Resolve(w, r, sojourn.Query{Table: "notes"})
	if err == nil || !strings.Contains(err.Error(), "Require") || sojourn.FromContext(context.Background()) != nil {
		t.Fatalf("got %v, want an error that points to Require", err)
	}
	if e.WriteError(w, r, errors.New("a private detail")); w.Code != 500 || strings.Contains(w.Body.String(), "private") {
		t.Errorf("got %d %s", w.Code, w.Body)
	}
}
