package pages_test

import (
	"encoding/csv"
	"fmt"
	"html"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/risk/risktest"
	"github.com/sojourn/sojourn/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

type JSON = apptest.JSON

const clientRealm = "realms: [{name: client, basePath: /api/client-auth, cookiePrefix: client_auth}]\n"

func admin(n *apptest.Node) *apptest.Client {
	return n.Browser(n.NewUser("root@example.com", JSON{"role": "admin"}))
}

func shows(t *testing.T, page *apptest.Reply, texts ...string) {
	t.Helper()
	for _, text := range texts {
		if !strings.Contains(html.UnescapeString(page.Body), text) {
			t.Errorf("the page lacks %q:\n%s", text, page.Body)
		}
	}
}

func hides(t *testing.T, page *apptest.Reply, texts ...string) {
	t.Helper()
	for _, text := range texts {
		if strings.Contains(page.Body, text) {
			t.Errorf("the page has %q:\n%s", text, page.Body)
		}
	}
}

func leadsTo(t *testing.T, reply *apptest.Reply, want string) {
	t.Helper()
	if got := reply.Is(http.StatusFound).Header.Get("Location"); got != want {
		t.Errorf("led to %s, want %s", got, want)
	}
}

func TestSignInOffersTheMethodsThatAreOnForBrowsers(t *testing.T) {
	n := apptest.Start(t, config.Env{YAML: clientRealm + `auth:
  signUp: closed
  strategies: [{type: emailOTP}, {type: anonymous}, {type: emailAndPassword, platforms: [ios]}]`})
	page := n.Client().Get("/signin?realm=client").OK()
	shows(t, page, "/api/client-auth/sign-in/email-otp", `data-then="/account?realm=client"`)
	hides(t, page, `type="password"`, "data-passkey", "a passkey", "guest", "/signup", "/api/auth")
	page = n.Client().Get("/signup").OK()
	shows(t, page, "Sign-up is closed")
	hides(t, page, "data-api")
}

func TestSignInLeadsOnlyToTrustedPlaces(t *testing.T) {
	n := apptest.Start(t, config.Env{YAML: "auth: {landingPath: /home}\ntrustedOrigins: [https://app.example.com]"})
	browser := n.Browser(n.NewUser("ada@example.com"))
	for target, want := range map[string]string{
		"":                                  "/home",
		"/invoices?page=2":                  "/invoices?page=2",
		"https://app.example.com/x":         "https://app.example.com/x",
		"https://app.example.com.evil.test": "/home",
		"//evil.test":                       "/home",
		`/\evil.test`:                       "/home",
		"javascript:alert(1)":               "/home",
	} {
		for _, name := range []string{"redirect", "callbackURL"} {
			path := "/signin?" + name + "=" + url.QueryEscape(target)
			leadsTo(t, browser.Get(path), want)
			shows(t, n.Client().Get(path).OK(), `data-then="`+want+`"`)
		}
	}
	hides(t, n.Client().Get("/signin?error=Call+555&reason=Call+555").OK(), "555", "Call")
}

func TestADeadSessionLeadsToSignInWhichSaysWhy(t *testing.T) {
	n := apptest.Start(t, config.Env{})
	browser := n.Browser(n.NewUser("ada@example.com"))
	n.Clock.Advance(8 * 24 * time.Hour)
	const signIn = "/signin?reason=EXPIRED&redirect=%2Faccount"
	shows(t, browser.Copy().Get("/signin").OK(), "Your session has expired")
	leadsTo(t, browser.Get("/account"), signIn)
	shows(t, browser.Get(signIn).OK(), "Your session has expired")
}

func TestAnOutageIsNoSignOut(t *testing.T) {
	pg := testkit.StartPostgres(t)
	n := apptest.Start(t, config.Env{DatabaseURL: pg.URL})
	browser := n.Browser(n.NewUser("ada@example.com"))
	pg.Stop()
	page := browser.Get("/account").Is(http.StatusServiceUnavailable)
	if shows(t, page, "Try again"); len(page.Cookies) > 0 {
		t.Errorf("cookies were touched: %v", page.Cookies)
	}
}

func TestAFormSentWithoutItsScriptChangesNothing(t *testing.T) {
	n := apptest.Start(t, config.Env{})
	reply := n.Client().With("Content-Type", "application/x-www-form-urlencoded").Post("/signup", "email=ada@example.com&password=correct+horse")
	if to := reply.Is(http.StatusSeeOther).Header.Get("Location"); to != "/signup" || n.Count(`SELECT count(*) FROM users`) != 0 {
		t.Errorf("led to %s", to)
	}
}

func TestTheSetupLinkWorksOnce(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		token := regexp.MustCompile(`token=(\S+)`).FindStringSubmatch(n.Logged())[1]
		browser := n.Client()
		body := JSON{"token": "guess", "email": "root@example.com", "password": apptest.Password}
		browser.Post("/api/v1/setup", body).Refused(http.StatusBadRequest, "INVALID_TOKEN")
		body["token"] = token
		browser.Post("/api/v1/setup", body).OK()
		browser.Session().Has("user.role", "admin")
		body["email"] = "second@example.com"
		n.Client().Post("/api/v1/setup", body).Refused(http.StatusBadRequest, "INVALID_TOKEN")
		shows(t, n.Client().Get("/setup?token="+token).Is(http.StatusBadRequest), "has been used")
	})
}

var sessionLink = regexp.MustCompile(`href="/admin/sessions/([^"?]+)`)

func listed(page *apptest.Reply) (ids []string) {
	for _, match := range sessionLink.FindAllStringSubmatch(page.OK().Body, -1) {
		ids = append(ids, match[1])
	}
	return ids
}

func TestSessionsAreSearchedAndFiltered(t *testing.T) {
	apptest.Each(t, clientRealm+fmt.Sprintf("geoip: %q", risktest.WriteGeoIP(t)), func(t *testing.T, n *apptest.Node) {
		root := admin(n)
		ada, bob := n.NewUser("ada@example.com", JSON{"name": "Ada Example"}), n.NewUser("bob@example.com")
		acme := n.NewTenant("Acme", map[string]string{ada: "member"})
		login := func(userID string, fields JSON) string { return n.Login(userID, fields).Text("session.id") }
		home := login(ada, JSON{"platform": "ios", "ipAddress": risktest.Berlin})
		away := login(ada, JSON{"platform": "android", "ipAddress": risktest.Sydney})
		ended := login(bob, nil)
		n.Service().Delete("/api/v1/sessions/" + ended).OK()
		client := login(n.NewUser("ada@example.com", JSON{"realm": "client"}), nil)

		for query, want := range map[string][]string{
			"q=ADA@example.com":          {away, home},
			"q=a+exam":                   {away, home},
			"q=%25":                      nil,
			"q=" + risktest.Berlin:       {home},
			"q=" + away:                  {away},
			"q=bob&userId=" + ada:        nil,
			"tenantId=" + acme:           {away, home},
			"platform=ios":               {home},
			"method=passkey":             nil,
			"risk=high":                  {away},
			"state=ended":                {ended},
			"state=all&userId=" + bob:    {ended},
			"state=active&userId=" + bob: nil,
			"realm=client":               {client},
		} {
			if got := listed(root.Get("/admin?" + query)); !slices.Equal(got, want) {
				t.Errorf("%s lists %v, want %v", query, got, want)
			}
		}
		shows(t, root.Get("/admin"), `value="magicLink"`, `value="google"`, `value="github"`)
		shows(t, root.Get("/admin/sessions/"+away).OK(), "Sydney, AU", "High-risk sign-in", "impossible travel")
		shows(t, n.Browser(ada).Get("/account").OK(), "App on iOS", "Last active today · Berlin, DE", "Unusual sign-in")
		for _, query := range []string{"?state=x", "?risk=x", "?cursor=x", "/activity?period=x"} {
			root.Get("/admin" + query).Is(http.StatusBadRequest)
		}
	})
}

func TestPagesAndExportsHoldEachSessionOnce(t *testing.T) {
	apptest.Each(t, "session: {maxConcurrentSessions: 0}", func(t *testing.T, n *apptest.Node) {
		root, ada := admin(n), n.NewUser("ada@example.com")
		var want, got []string
		for range 30 {
			want = append(want, n.Login(ada).Text("session.id"))
		}
		slices.Reverse(want)
		older := regexp.MustCompile(`rel="next" href="([^"]+)"`)
		for next := []string{"", "/admin?userId=" + ada}; next != nil; {
			page := root.Get(html.UnescapeString(next[1]))
			got, next = append(got, listed(page)...), older.FindStringSubmatch(page.Body)
		}
		if !slices.Equal(got, want) {
			t.Errorf("the pages list %v, want %v", got, want)
		}

		n.Exec(`WITH RECURSIVE counted (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM counted WHERE i < 2500)
			INSERT INTO audit_events (id, at, type, actor_type) SELECT 'e' || i, 1 + i / 7, 'key.rotated', 'system' FROM counted`)
		rows := exported(t, root.Get("/admin/audit.csv?type=key.rotated"))
		if ids := slices.Compact(slices.Sorted(slices.Values(rows["id"]))); len(ids) != 2500 || len(rows["id"]) != 2500 {
			t.Errorf("the export has %d rows with %d ids, want 2500", len(rows["id"]), len(ids))
		}
	})
}

// exported returns the columns of a CSV reply by name.
func exported(t *testing.T, reply *apptest.Reply) map[string][]string {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(reply.OK().Body)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	columns := map[string][]string{}
	for _, row := range rows[1:] {
		for i, name := range rows[0] {
			columns[name] = append(columns[name], row[i])
		}
	}
	return columns
}

func TestMarkupAndFormulasStayText(t *testing.T) {
	n := apptest.Start(t, config.Env{})
	root := admin(n)
	const markup = `"><img src=x onerror=alert(1)>`
	for i, c := range []struct{ text, cell string }{
		{markup, markup}, {"=1+1", "'=1+1"}, {"+1", "'+1"}, {"-1", "'-1"}, {"@SUM(A1)", "'@SUM(A1)"}, {"a;=1+1", "a;'=1+1"}, {"Jean-Luc", "Jean-Luc"},
	} {
		id := n.NewUser(fmt.Sprintf("user%d@example.com", i), JSON{"name": c.text})
		tenant := n.NewTenant(c.text, map[string]string{id: "member"})
		session := n.Login(id, JSON{"platform": "ios", "deviceId": c.text, "userAgent": c.text}).Text("session.id")

		for _, page := range []*apptest.Reply{
			n.Browser(id).Get("/account"), root.Get("/admin"), root.Get("/admin/sessions/" + session), root.Get("/admin/users"),
			root.Get("/admin/tenants"), root.Get("/admin/tenants/" + tenant), root.Get("/admin/audit"),
			root.Get("/admin?q=" + url.QueryEscape(c.text) + "&platform=" + url.QueryEscape(c.text)),
		} {
			shows(t, page.OK(), c.text)
			hides(t, page, "<img src=x")
		}
		sessions, events := exported(t, root.Get("/admin/sessions.csv?q="+session)), exported(t, root.Get("/admin/audit.csv?sessionId="+session))
		for _, column := range [][]string{
			sessions["userName"], sessions["tenantName"], sessions["deviceId"], sessions["userAgent"], events["userName"], events["tenantName"],
		} {
			if !slices.Equal(column, []string{c.cell}) {
				t.Errorf("%q is exported as %q, want %q", c.text, column, c.cell)
			}
		}
	}
}

func TestATenantsAdminSeesThatTenantAlone(t *testing.T) {
	apptest.Each(t, clientRealm, func(t *testing.T, n *apptest.Node) {
		root := admin(n)
		owner, member, outsider := n.NewUser("owner@example.com"), n.NewUser("member@example.com"), n.NewUser("outsider@example.com")
		client := n.NewUser("portal@example.com", JSON{"realm": "client"})
		acme := n.NewTenant("Acme", map[string]string{owner: "owner", member: "member", client: "member"})
		globex := n.NewTenant("Globex", map[string]string{outsider: "owner"})
		ours, theirs, portal := n.Login(member).Text("session.id"), n.Login(outsider).Text("session.id"), n.Login(client).Text("session.id")
		root.Delete("/api/v1/sessions/" + ours).OK()
		browser := n.Browser(owner)

		lists := []string{"/admin", "/admin/sessions.csv", "/admin/audit", "/admin/audit.csv", "/admin/tenants", "/admin/activity"}
		for _, path := range lists {
			for _, query := range []string{"", "&q=example.com", "&userId=" + outsider, "&userId=" + client} {
				hides(t, browser.Get(path+"?state=all"+query).OK(), "outsider@", "root@", "portal@", "Globex", theirs, portal)
			}
			n.Browser(member).Get(path).Is(http.StatusForbidden)
			n.Client().Get(path).Is(http.StatusFound)
			browser.Get(path + "?realm=client").Is(http.StatusFound)
		}
		if got := listed(browser.Get("/admin?q=" + theirs)); got != nil {
			t.Errorf("a search finds %v", got)
		}
		// Whether an address has an account elsewhere must make no difference.
		browser.Post("/api/auth/update-user", JSON{"name": "outsider@example.com nobody@example.com"}).OK()
		for _, address := range []string{"outsider@example.com", "nobody@example.com"} {
			if got := listed(browser.Get("/admin?q=" + address)); len(got) != 1 {
				t.Errorf("a search for %s finds %v", address, got)
			}
		}
		shows(t, browser.Get("/admin/sessions/"+ours).OK(), "member@example.com", "By an admin")
		browser.Get("/admin/tenants/" + acme).OK()
		browser.Get("/admin/sessions/" + theirs).Is(http.StatusNotFound)
		browser.Get("/admin/sessions/" + portal).Is(http.StatusNotFound)
		for _, path := range []string{"/users", "/tenants/" + globex, "?tenantId=" + globex, "/audit.csv?tenantId=" + globex, "/activity?tenantId=" + globex} {
			browser.Get("/admin" + path).Is(http.StatusForbidden)
		}
	})
}

func TestChartsCountSignInsAndEndsByDay(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		ada, owner := n.NewUser("ada@example.com"), n.NewUser("owner@example.com")
		n.NewTenant("Acme", map[string]string{owner: "owner"})
		n.Login(ada)
		n.Clock.Advance(10 * 24 * time.Hour)
		first := n.Clock.Now().Format("2 Jan")
		n.Browser(ada).Post("/api/auth/sign-out", nil).OK()
		n.Login(ada)
		n.Clock.Advance(2 * 24 * time.Hour)
		root, browser := admin(n), n.Browser(owner)
		today := n.Clock.Now().Format("2 Jan")

		shows(t, root.Get("/admin/activity?period=7d").OK(),
			`"Sign-ins, by method. `+first+": 2. "+today+`: 2."`, first+" · Signed out: 1 of 1", "4 in this period")
		shows(t, root.Get("/admin/activity").OK(), "5 in this period")
		shows(t, browser.Get("/admin/activity").OK(), `"Sign-ins, by method. `+today+`: 1."`, "0 in this period")
	})
}

func TestATimelineShowsTheRefreshChainAndTheEnd(t *testing.T) {
	n := apptest.Start(t, config.Env{})
	root, first := admin(n), n.Login(n.NewUser("ada@example.com"))
	refresh := func(last *apptest.Reply) *apptest.Reply {
		n.Clock.Advance(time.Minute)
		return n.Client().Post("/api/v1/refresh", JSON{"refreshToken": last.Text("refreshToken")})
	}
	last := first
	for range 22 {
		last = refresh(last).OK()
	}
	refresh(first).Is(http.StatusUnauthorized)

	page := root.Get("/admin/sessions/" + first.Text("session.id")).OK()
	order := regexp.MustCompile(`(?s)Signed in.*Earlier refresh tokens: 3.*token 4 issued.*token 23 issued.*Revoked with the session.*Ended: Token reused`)
	if !order.MatchString(page.Body) {
		t.Errorf("the timeline is out of order:\n%s", page.Body)
	}
	hides(t, page, "token 3 issued", last.Text("refreshToken"))
}

func TestASessionsPageShowsTheAppsOwnFieldsAsText(t *testing.T) {
	n := apptest.Start(t, config.Env{YAML: "auth: {sessionFields: {theme: {type: string}, unset: {type: number}}}"})
	ada := n.Browser(n.NewUser("ada@example.com"))
	ada.Post("/api/auth/update-session", JSON{"theme": "<b>dark</b>"}).OK()
	root := admin(n)
	page := root.Get("/admin/sessions/" + ada.Session().Text("session.id")).OK()
	shows(t, page, "<dt>theme</dt><dd><b>dark</b></dd>")
	hides(t, page, "<b>dark", "unset")

	columns := exported(t, root.Get("/admin/sessions.csv?q=ada@example.com"))
	if got, want := slices.Concat(columns["fields.theme"], columns["fields.unset"], columns["bound"]), []string{"<b>dark</b>", "", "false"}; !slices.Equal(got, want) {
		t.Errorf("the export has %q, want %q", got, want)
	}
}

func TestATenantsPageShowsItsBinding(t *testing.T) {
	n := apptest.Start(t, config.Env{})
	root, acme := admin(n), n.NewTenant("Acme", nil)
	shows(t, root.Get("/admin/tenants/"+acme).OK(), `<option value="" selected>Default: off`)
	root.Do(http.MethodPatch, "/api/v1/tenants/"+acme+"/config", JSON{"binding": "required"}).OK()
	shows(t, root.Get("/admin/tenants/"+acme).OK(), `<option value="required" selected>`)
}

func TestAccountPageOffersOnlyWhatWouldWork(t *testing.T) {
	n := apptest.Start(t, config.Env{})
	browser := n.SignUp("ada@acme.example")
	shows(t, browser.Get("/account").OK(), "delete-user", `name="password"`, "change-password")

	strict := n.Another(func(env *config.Env) {
		env.YAML = `auth:
  deleteUser: false
  strategies:
    - type: emailAndPassword
    - {type: oidc, id: okta, issuer: "https://okta.example.test", clientId: abc, domains: [acme.example], required: true}`
	})
	hides(t, browser.On(strict).Get("/account").OK(), "delete-user", `name="password"`, "change-password", "request-password-reset")
}

func TestConfirmOffersOnlyTheProviderThatAnAddressRequires(t *testing.T) {
	n := apptest.Start(t, config.Env{BaseURL: "http://localhost", YAML: `auth:
  strategies:
    - type: emailOTP
    - type: passkey
    - {type: oidc, id: okta, issuer: "https://okta.example.test", clientId: abc, domains: [acme.example]}
    - {type: oidc, id: other, issuer: "https://other.example.test", clientId: abc}`})
	withPasskey, without := n.NewUser("ada@acme.example"), n.NewUser("bob@acme.example")
	n.Exec(`INSERT INTO passkeys (id, user_id, credential_id, public_key, counter, device_type, backed_up, created_at)
		VALUES ('key', $1, 'AA', 'AA', 0, 'singleDevice', FALSE, 1)`, withPasskey)
	for _, provider := range []string{"okta", "other"} {
		n.Exec(`INSERT INTO sso_accounts (realm, provider_id, subject, user_id, created_at) VALUES ('main', $1, '1', $2, 1)`, provider, withPasskey)
	}
	ada, bob := n.Browser(withPasskey), n.Browser(without)
	shows(t, ada.Get("/confirm").OK(), `value="okta"`, `value="other"`, "Use a passkey")
	shows(t, bob.Get("/confirm").OK(), "Email me a code")

	required := n.Another(func(env *config.Env) {
		env.YAML = strings.Replace(env.YAML, "[acme.example]", "[acme.example], required: true", 1)
	})
	page := ada.On(required).Get("/confirm").OK()
	shows(t, page, `value="okta"`)
	hides(t, page, `value="other"`, "Use a passkey")
	hides(t, bob.On(required).Get("/confirm").OK(), "Email me a code")
}

func TestAdminWhoLooksAtAnotherRealmProvesInTheirOwn(t *testing.T) {
	n := apptest.Start(t, config.Env{YAML: clientRealm + "profile: strict"})
	leadsTo(t, admin(n).Get("/admin?realm=client"), "/confirm?redirect=%2Fadmin%3Frealm%3Dclient&secondFactor=required")
}
