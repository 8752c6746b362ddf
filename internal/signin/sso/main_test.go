package sso_test

import (
	"html"
	"io"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/signin/sso/ssotest"
	"github.com/sojourn/sojourn/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

type (
	JSON   = apptest.JSON
	Claims = ssotest.Claims
	Person = ssotest.Person
)

const (
	baseURL = "http://auth.example.test" // Nothing connects to it: requests for it go to a node.
	done    = "https://app.example.test/done"
	failed  = "https://app.example.test/failed"
	ada     = "ada@acme.example"

	// settings ends where the providers' lines follow.
	settings = `
trustedOrigins: ["https://app.example.test", "acme://"]
realms: [{name: client, basePath: /api/client-auth, cookiePrefix: client_auth}]
session: {maxConcurrentSessions: 0}
auth:
  strategies:
    - type: emailAndPassword
    - type: anonymous`
)

func startNode(t *testing.T, databaseURL, strategies string) *apptest.Node {
	return apptest.Start(t, config.Env{DatabaseURL: databaseURL, BaseURL: baseURL, YAML: settings + strategies})
}

// fixture is a node with one local provider, whose id is its type.
type fixture struct {
	*apptest.Node
	t        *testing.T
	id       string
	provider *ssotest.Local
}

// withLocal runs a test on each database. keys are more keys for the provider's entry.
func withLocal(t *testing.T, kind string, test func(*testing.T, fixture), keys ...string) {
	testkit.Databases(t, func(t *testing.T, url string) {
		provider := ssotest.StartLocal(t, kind)
		n := startNode(t, url, provider.Strategy(keys...))
		provider.UseClock(n.Clock.Now)
		test(t, fixture{n, t, kind, provider})
	})
}

// withReal runs a test on each database, with oidc-provider and samlify.
func withReal(t *testing.T, test func(*testing.T, *apptest.Node, ssotest.Providers)) {
	testkit.Databases(t, func(t *testing.T, url string) {
		providers := ssotest.New(t)
		n := startNode(t, url, providers.Strategies())
		providers.Start(t, baseURL, n.URL)
		test(t, n, providers)
	})
}

// edited returns another node, with one piece of the config file replaced.
func edited(n *apptest.Node, old, replacement string) *apptest.Node {
	return n.Another(func(env *config.Env) { env.YAML = strings.Replace(env.YAML, old, replacement, 1) })
}

func (f fixture) edited(old, replacement string) fixture {
	f.Node = edited(f.Node, old, replacement)
	return f
}

// try takes a new browser through the provider as a person, and returns it with the server's last reply.
func (f fixture) try(p Person) (*apptest.Client, *apptest.Reply) {
	f.t.Helper()
	f.provider.SignInAs(p)
	c := f.Client()
	return c, newVisitor(f.t).follow(c, begin(c, f.id, ""))
}

// signIn returns the session of a person who must get in.
func (f fixture) signIn(p Person) *apptest.Reply {
	f.t.Helper()
	c, reply := f.try(p)
	ledTo(f.t, reply, done)
	return c.Session()
}

// refused returns the description of the error with which a person must be turned away.
func (f fixture) refused(p Person, code string) string {
	f.t.Helper()
	_, reply := f.try(p)
	return refusedWith(f.t, reply, code)
}

// storeLink writes a link as the first release and the import do.
func storeLink(n *apptest.Node, providerID, subject, userID string) {
	n.Exec(`INSERT INTO sso_accounts (realm, provider_id, subject, user_id, created_at) VALUES ('main', $1, $2, $3, 1)`, providerID, subject, userID)
}

func begin(c *apptest.Client, provider, hint string) string {
	return c.Post("/api/auth/sign-in/social", JSON{"provider": provider, "loginHint": hint, "callbackURL": done, "errorCallbackURL": failed}).OK().Text("url")
}

// visitor is a browser as the provider sees it, with the provider's cookies.
type visitor struct {
	t      *testing.T
	client *http.Client
}

func newVisitor(t *testing.T) visitor {
	jar, _ := cookiejar.New(nil)
	return visitor{t, &http.Client{Jar: jar, CheckRedirect: func(next *http.Request, _ []*http.Request) error {
		if next.URL.Hostname() != "127.0.0.1" {
			return http.ErrUseLastResponse
		}
		return nil
	}}}
}

var (
	formAction = regexp.MustCompile(`<form[^>]* action="([^"]*)"`)
	formInput  = regexp.MustCompile(`name="(\w+)" value="([^"]*)"`)
)

// open returns where a provider's page leads: by a redirect, or by a form, which it also returns.
func (v visitor) open(address string) (target string, form url.Values) {
	v.t.Helper()
	res, err := v.client.Get(address)
	testkit.Must(v.t, err)
	defer res.Body.Close()
	if location := res.Header.Get("Location"); location != "" {
		return location, nil
	}
	page, err := io.ReadAll(res.Body)
	testkit.Must(v.t, err)
	action := formAction.FindSubmatch(page)
	if action == nil {
		v.t.Fatalf("the provider answered %s: %s", res.Status, page)
	}
	form = url.Values{}
	for _, input := range formInput.FindAllSubmatch(page, -1) {
		form.Set(string(input[1]), html.UnescapeString(string(input[2])))
	}
	return html.UnescapeString(string(action[1])), form
}

// follow goes to the provider and back, and returns the server's last reply.
func (v visitor) follow(c *apptest.Client, address string) *apptest.Reply {
	v.t.Helper()
	target, form := v.open(address)
	if form == nil {
		return c.Get(pathOf(v.t, target))
	}
	// A form that another site posts carries that site's origin, and none of the server's cookies.
	crossSite := c.With("Origin", "https://provider.example").With("Sec-Fetch-Site", "cross-site").With("Sec-Fetch-Mode", "navigate")
	for name := range crossSite.Cookies() {
		crossSite.SetCookie(name, "")
	}
	reply := crossSite.With("Content-Type", "application/x-www-form-urlencoded").Post(pathOf(v.t, target), form.Encode())
	if next, ok := strings.CutPrefix(reply.Header.Get("Location"), baseURL+"/api/"); ok {
		return c.Get("/api/" + next)
	}
	return reply
}

func pathOf(t *testing.T, address string) string {
	t.Helper()
	path, ok := strings.CutPrefix(address, baseURL)
	if !ok {
		t.Fatalf("%q is not on the server", address)
	}
	return path
}

func queryOf(t *testing.T, address string) url.Values {
	t.Helper()
	parsed, err := url.Parse(address)
	testkit.Must(t, err)
	return parsed.Query()
}

// ledTo checks where a redirect leads, and returns its query.
func ledTo(t *testing.T, reply *apptest.Reply, want string) url.Values {
	t.Helper()
	location := reply.Is(302).Header.Get("Location")
	if address, _, _ := strings.Cut(location, "?"); address != want {
		t.Fatalf("redirected to %s, want %s", location, want)
	}
	return queryOf(t, location)
}

func refusedWith(t *testing.T, reply *apptest.Reply, code string) (description string) {
	t.Helper()
	query := ledTo(t, reply, failed)
	equal(t, "error, with "+query.Get("error_description"), query.Get("error"), code)
	equal(t, "session cookie", reply.Cookies[apptest.SessionCookie], nil)
	return query.Get("error_description")
}

func equal[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Fatalf("%s: got %v, want %v", what, got, want)
	}
}

func contains(t *testing.T, text, part string) {
	t.Helper()
	if !strings.Contains(text, part) {
		t.Fatalf("%q does not contain %q", text, part)
	}
}
