package openapi

import (
	"net/http"
	"net/http/cookiejar"
	"regexp"
	"testing"

	"golang.org/x/oauth2"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/testkit"
)

type JSON = apptest.JSON

// tour calls the routes that the official clients' checks leave out.
type tour struct {
	t *testing.T
	*apptest.Node
	server *testkit.Server
}

func (t tour) run() {
	t.Client().Post("/api/v1/setup", JSON{"token": t.logged(0, `/setup\?token=([\w-]+)`), "email": root, "password": apptest.Password}).OK()
	for _, path := range []string{"/healthz", "/readyz", "/openapi.json", "/.well-known/jwks.json", "/api/auth/ok", "/api/auth/doctor", "/metrics"} {
		t.Service().Get(path).OK()
	}
	t.tokens()
	t.mails()
	t.secondFactor()
	t.addresses()
	t.magicLinks()
	t.providers()
	t.management()
	t.scope()
	t.organizations()
	t.admin()
	t.events()
	t.Service().Delete("/api/v1/sessions?all=true").OK()
}

// logged waits for a pattern to appear in the log past an offset, and returns its group.
func (t tour) logged(offset int, pattern string) string {
	t.t.Helper()
	var match []string
	testkit.Eventually(t.t, pattern+" in the log", func() bool {
		match = regexp.MustCompile(pattern).FindStringSubmatch(t.server.Log()[offset:])
		return match != nil
	})
	return match[1]
}

const mailedCode = `@example.*\b(\d{6})\b`

// mailed makes a request that sends a mail, and returns a part of that.
func (t tour) mailed(path string, body JSON, pattern string) string {
	t.t.Helper()
	offset := len(t.server.Log())
	t.Client().Post(path, body).OK()
	return t.logged(offset, pattern)
}

func (t tour) tokens() {
	c, ada := t.Client(), JSON{"email": "ada@example.com", "password": apptest.Password, "platform": "ios", "deviceId": "phone"}
	c.Post("/api/v1/signup", ada).OK()
	first := c.Post("/api/v1/login", ada).OK()
	next := c.With("Idempotency-Key", "0123456789abcdef").Post("/api/v1/refresh", JSON{"refreshToken": first.Text("refreshToken")}).OK()
	t.Service().With("Content-Type", "application/x-www-form-urlencoded").Post("/api/v1/introspect", "token="+next.Text("accessToken")).Has("active", true)
	c.Post("/api/v1/logout", JSON{"refreshToken": next.Text("refreshToken")}).Is(http.StatusNoContent)
	c.Post("/api/v1/refresh", JSON{"refreshToken": next.Text("refreshToken")}).Is(http.StatusUnauthorized)
	t.Service().Post("/api/v1/introspect", JSON{"token": next.Text("accessToken")}).Has("active", false)
	t.Record(next.Text("session.id"))

	code := t.mailed("/api/v1/login/email-otp/send", JSON{"email": "code@example.com"}, mailedCode)
	c.Post("/api/v1/login/email-otp", JSON{"email": "code@example.com", "otp": code}).OK()
	guest := c.Post("/api/v1/login/anonymous", nil).OK()
	t.Bearer(guest.Text("accessToken")).Post("/api/auth/delete-anonymous-user", nil).OK()
	c.Post("/api/v1/login/passkey/options", nil).OK()
	c.Post("/api/v1/login/passkey", JSON{"response": JSON{}}).Is(http.StatusBadRequest)
}

func (t tour) mails() {
	const email = "mail@example.com"
	c := t.SignUp(email)
	token := t.mailed("/api/auth/send-verification-email", JSON{"email": email}, `[?&]token=([\w.-]+)`)
	c.Get("/api/auth/verify-email?token=" + token).OK()
	token = t.mailed("/api/auth/request-password-reset", JSON{"email": email}, `/reset-password/([\w-]+)`)
	c.Get("/api/auth/reset-password/" + token).Is(http.StatusFound)
	c.Post("/api/auth/reset-password", JSON{"token": token, "newPassword": apptest.Password}).OK()

	code := t.mailed("/api/auth/email-otp/request-password-reset", JSON{"email": email}, mailedCode)
	c.Post("/api/auth/email-otp/check-verification-otp", JSON{"email": email, "otp": code, "type": "forget-password"}).OK()
	c.Post("/api/auth/email-otp/reset-password", JSON{"email": email, "otp": code, "password": apptest.Password}).OK()
	t.SignIn(email).Post("/api/auth/delete-user", JSON{"password": apptest.Password}).OK()

	c = t.SignUp(email)
	code = t.mailed("/api/auth/email-otp/send-verification-otp", JSON{"email": email, "type": "email-verification"}, mailedCode)
	c.Post("/api/auth/email-otp/verify-email", JSON{"email": email, "otp": code}).OK()
}

func (t tour) providers() {
	c, verifier, code := t.Client(), oauth2.GenerateVerifier(), ""
	begun := c.Post("/api/v1/login/sso", JSON{
		"email": "app@acme.example", "redirectUri": "example-app://done", "codeChallenge": oauth2.S256ChallengeFromVerifier(verifier),
	}).OK()
	jar, _ := cookiejar.New(nil)
	browser := http.Client{Jar: jar, CheckRedirect: func(r *http.Request, _ []*http.Request) error {
		if code = r.URL.Query().Get("code"); r.URL.Scheme == "example-app" {
			return http.ErrUseLastResponse
		}
		return nil
	}}
	res, err := browser.Get(begun.Text("url"))
	if err != nil {
		t.t.Fatal(err)
	}
	res.Body.Close()
	c.Post("/api/v1/login/sso/exchange", JSON{"code": code, "codeVerifier": verifier}).OK()

	// These two redirect whether they succeed or not.
	c.With("Content-Type", "application/x-www-form-urlencoded").Post("/api/auth/sso/saml2/sp/acs/corp", "SAMLResponse=x&RelayState=y").Is(http.StatusFound)
	c.Get("/api/auth/sso/saml2/sp/acs/corp?code=x").Is(http.StatusFound)
	c.Get("/api/auth/sso/saml2/sp/metadata?providerId=corp").Is(http.StatusNotFound)
}

func (t tour) management() {
	s, id := t.Service(), t.NewUser("managed@example.com")
	acme := t.NewTenant("Acme", map[string]string{id: "member"})
	user, tenant := "/api/v1/users/"+id, "/api/v1/tenants/"+acme
	s.Do(http.MethodPatch, user, JSON{"primaryTenantId": acme}).OK()
	s.Do(http.MethodPatch, tenant+"/config", JSON{
		"maxConcurrentSessions": 2, "onSessionLimit": "reject", "idleTimeout": "1d", "expiresIn": nil, "hardExpiry": JSON{"web": 3600}, "modules": []string{"crm"},
	}).OK()
	t.Browser(id)
	session := t.Login(id).Text("session.id")
	s.Post("/api/v1/sessions", JSON{"userId": id, "kind": "token"}).Is(http.StatusTooManyRequests)
	for _, path := range []string{"/api/v1/sessions/" + session, user + "/sessions", tenant + "/sessions"} {
		s.Delete(path).OK()
	}
	for _, path := range []string{user, tenant + "/config", "/api/v1/users?limit=1", "/api/v1/tenants", "/api/v1/sessions?state=all", "/api/v1/audit"} {
		s.Get(path).OK()
	}
	s.Delete(tenant + "/members/" + id).Is(http.StatusNoContent)
	s.Delete(tenant).Is(http.StatusNoContent)
	s.Delete("/api/v1/users/" + t.NewUser("deleted@example.com")).Is(http.StatusNoContent)
}

func (t tour) scope() {
	const pick = "/api/session/active-scope/clients"
	id := t.NewUser("scoped@example.com")
	c, access := t.Browser(id), "/api/v1/users/"+id+"/access"
	t.Service().Do(http.MethodPut, access+"/clients/7", nil).OK()
	t.Service().Get(access).OK()
	c.Get(pick).OK()
	c.Post(pick, JSON{"recordId": 7}).OK()
	c.Get(pick).OK()
	query := JSON{"table": "invoices", "row": JSON{"client_id": 7, "paid": nil}, "filter": []JSON{{"or": []JSON{{"field": "paid", "operator": "eq", "value": nil}}}}}
	c.Post("/api/session/resolve", query).OK()
	c.Delete(pick).Is(http.StatusNoContent)
	t.Service().Delete(access + "/clients/7").Is(http.StatusNoContent)
	c.Post("/api/session/resolve", query).OK()
	c.Get("/api/session/current-user").OK()
	c.Get("/api/session/verify").OK()
	t.Client().Get("/api/session/verify?redirect=1").Is(http.StatusFound)

	req, _ := http.NewRequest(http.MethodGet, t.URL+"/api/session/events", nil)
	req.Header.Set("Authorization", "Bearer "+t.Login(id).Text("accessToken"))
	res, err := http.DefaultClient.Do(req)
	if err != nil {
		t.t.Fatal(err)
	}
	res.Body.Close()
}

func (t tour) organizations() {
	const base, email = "/api/auth/organization/", "guest@example.com"
	guestID := t.NewUser(email)
	owner, guest := t.Browser(t.NewUser("owner@example.com")), t.Browser(guestID)
	post := func(c *apptest.Client, path string, body JSON) *apptest.Reply { return c.Post(base+path, body).OK() }
	invite := func() JSON {
		return JSON{"invitationId": post(owner, "invite-member", JSON{"email": email, "role": []string{"member"}}).Text("id")}
	}

	post(owner, "check-slug", JSON{"slug": "globex"})
	globex := JSON{"organizationId": post(owner, "create", JSON{"name": "Globex", "slug": "globex"}).Text("id")}
	post(owner, "update", JSON{"data": JSON{"metadata": JSON{"plan": "pro"}}})
	post(owner, "has-permission", JSON{"permissions": JSON{"member": []string{"create"}}})
	post(owner, "cancel-invitation", invite())
	post(guest, "reject-invitation", invite())
	invitation := invite()
	guest.Get(base + "get-invitation?id=" + guest.Get(base+"list-user-invitations").OK().Text("0.id")).OK()
	post(owner, "update-member-role", JSON{"memberId": post(guest, "accept-invitation", invitation).Text("member.id"), "role": "admin"})

	team := post(owner, "create-team", JSON{"name": "Sales"}).Text("id")
	post(owner, "update-team", JSON{"teamId": team, "data": JSON{"name": "Support"}})
	post(owner, "add-team-member", JSON{"teamId": team, "userId": guestID})
	for _, path := range []string{
		"get-organization", "get-full-organization", "get-active-member", "get-active-member-role", "list-members",
		"list-invitations", "list-user-teams", "list-team-members?teamId=" + team,
	} {
		guest.Get(base + path).OK()
	}
	post(owner, "remove-team-member", JSON{"teamId": team, "userId": guestID})
	post(owner, "remove-team", JSON{"teamId": team})
	post(guest, "leave", globex)
	post(owner, "delete", globex)
}

func (t tour) admin() {
	const base = "/api/auth/admin/"
	c, id := t.SignIn(root), t.NewUser("plain@example.com")
	c.Get(base + "get-user?id=" + id).OK()
	c.Post(base+"update-user", JSON{"userId": id, "data": JSON{"name": "Plain"}}).OK()
	c.Post(base+"set-user-password", JSON{"userId": id, "newPassword": apptest.Password}).OK()
	c.Post(base+"has-permission", JSON{"permissions": JSON{"user": []string{"ban"}}}).OK()
	c.Post(base+"remove-user", JSON{"userId": id}).OK()
}
