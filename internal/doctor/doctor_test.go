package doctor_test

import (
	"context"
	"fmt"
	"net"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app"
	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/doctor"
	"github.com/sojourn/sojourn/internal/mail/mailtest"
	"github.com/sojourn/sojourn/internal/testkit"
)

func TestMain(m *testing.M) {
	testkit.KeepPostgresDurable() // or every report would warn of fsync
	testkit.Main(m)
}

const (
	public     = "https://auth.example.com"
	trustLocal = "trustedProxies: [127.0.0.1]\n"
)

// expect holds the report's warnings and problems to want, in order. Each is "level topic: part of the text or the mend".
func expect(t *testing.T, p doctor.Subject, want ...string) {
	t.Helper()
	report, err := doctor.Examine(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	healthy := !slices.ContainsFunc(want, func(w string) bool { return strings.HasPrefix(w, "problem") })
	got := slices.DeleteFunc(slices.Clone(report), func(f doctor.Finding) bool { return f.Level == doctor.OK || f.Level == doctor.Skipped })
	same := slices.EqualFunc(got, want, func(f doctor.Finding, w string) bool {
		part, ok := strings.CutPrefix(w, fmt.Sprintf("%s %s: ", f.Level, f.Topic))
		return ok && f.Mend != "" && strings.Contains(f.Text+" "+f.Mend, part)
	})
	if !same || report.Healthy() != healthy || strings.Contains(fmt.Sprint(report), "hunter2") {
		t.Errorf("\n got %+v\nwant %q", got, want)
	}
}

// local brings the node's clock up to the present, or a slow test would look like skew.
func local(n *apptest.Node) doctor.Subject {
	n.Clock.Advance(time.Since(n.Clock.Now()))
	return doctor.Subject{Config: n.Config, App: n.App}
}

// behind puts a proxy before n. The subject's client reaches that proxy under any name.
func behind(t *testing.T, n *apptest.Node, address string, edits ...func(*httputil.ReverseProxy)) doctor.Subject {
	target, _ := url.Parse(n.URL)
	proxy := &httputil.ReverseProxy{Rewrite: func(r *httputil.ProxyRequest) {
		r.SetURL(target)
		r.SetXForwarded()
	}}
	for _, edit := range edits {
		edit(proxy)
	}
	server := httptest.NewUnstartedServer(proxy)
	t.Cleanup(server.Close)
	if strings.HasPrefix(address, "https") {
		server.StartTLS()
	} else {
		server.Start()
	}
	server.Client().Transport.(*http.Transport).DialContext = func(context.Context, string, string) (net.Conn, error) {
		return net.Dial("tcp", server.Listener.Addr().String())
	}
	p := local(n)
	p.URL, p.Client = address, server.Client()
	return p
}

// forwarding has the proxy send this X-Forwarded-For, or none.
func forwarding(chain ...string) func(*httputil.ReverseProxy) {
	return func(p *httputil.ReverseProxy) {
		rewrite := p.Rewrite
		p.Rewrite = func(r *httputil.ProxyRequest) {
			rewrite(r)
			r.Out.Header["X-Forwarded-For"] = chain
		}
	}
}

func replying(edit func(*http.Response)) func(*httputil.ReverseProxy) {
	return func(p *httputil.ReverseProxy) {
		p.ModifyResponse = func(res *http.Response) error {
			edit(res)
			return nil
		}
	}
}

func TestASoundServerHasNothingToMend(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		n.Browser(n.NewUser("ada@example.com"))
		p := local(n)
		p.URL, p.Origins = n.URL+"/signin?next=/", []string{n.URL}
		expect(t, p)
	})
	n := apptest.Start(t, config.Env{
		BaseURL: public, Production: true, SMTPURL: "smtp://" + mailtest.Start(t, mailtest.Options{}).Addr,
		YAML: trustLocal + "cookies: {domain: example.com}\ntrustedOrigins: ['https://*.example.com', 'myapp://']",
	})
	expect(t, local(n))
	p := behind(t, n, public, forwarding("203.0.113.7:51234"))
	p.Origins = []string{"https://app.example.com"}
	expect(t, p)
}

func TestABaseURLThatDiffersFromTheRealAddress(t *testing.T) {
	n := apptest.Start(t, config.Env{YAML: trustLocal})
	expect(t, behind(t, n, public), "problem address: set BASE_URL="+public, "warning cookies: not Secure")
}

func TestSecureCookiesOverHTTP(t *testing.T) {
	n := apptest.Start(t, config.Env{BaseURL: public, YAML: trustLocal})
	expect(t, behind(t, n, "http://auth.example.com"), "problem address: was reached at http://", "problem cookies: browsers drop them")

	n = n.Another(func(env *config.Env) { env.BaseURL, env.Production = "http://auth.example.com", true })
	expect(t, local(n), "problem cookies: browsers drop them", "problem mail: SMTP_URL is not set in production")

	n = n.Another(func(env *config.Env) { env.BaseURL = "http://localhost:3000" })
	expect(t, local(n), "problem address: in production", "warning cookies: not every browser", "problem mail: ")
}

func TestSignInByLinkNeedsMailInProduction(t *testing.T) {
	n := apptest.Start(t, config.Env{BaseURL: public, Production: true, YAML: "auth: {strategies: [{type: magicLink}]}"})
	expect(t, local(n), "problem mail: SMTP_URL is not set in production")
}

func TestACookieDomainThatBrowsersRefuse(t *testing.T) {
	n := apptest.Start(t, config.Env{BaseURL: public})
	for domain, want := range map[string]string{
		"ample.com":       "set it to example.com",
		"app.example.com": "set it to example.com",
		"com":             "a public suffix",
	} {
		n := n.Another(func(env *config.Env) { env.YAML = trustLocal + "cookies: {domain: " + domain + "}" })
		expect(t, local(n), "problem cookie domain: "+want)
		expect(t, behind(t, n, public), "problem cookie domain: "+want)
	}
}

func TestOriginsThatAreUntrustedOrOnAnotherSite(t *testing.T) {
	n := apptest.Start(t, config.Env{BaseURL: public, YAML: trustLocal + "trustedOrigins: ['https://app.example.com', 'https://shop.example']"})
	expect(t, local(n), "warning origins: https://shop.example is on another site")
	for _, p := range []doctor.Subject{local(n), behind(t, n, public)} {
		p.Origins = []string{"https://app.example.com", "https://www.example.com/page", "https://shop.example"}
		expect(t, p, `problem origins: add "https://www.example.com" to trustedOrigins`, "problem origins: SameSite=Lax")
	}
	p := behind(t, n, public, replying(func(res *http.Response) { res.Header.Add("Access-Control-Allow-Origin", "*") }))
	p.Origins = []string{"https://app.example.com"}
	expect(t, p, "problem origins: drops or repeats the CORS headers")
}

func TestProxiesThatHideTheClient(t *testing.T) {
	n := apptest.Start(t, config.Env{BaseURL: public})
	expect(t, behind(t, n, public), "problem proxy: add 127.0.0.1 or its range to trustedProxies")

	n = n.Another(func(env *config.Env) { env.YAML = trustLocal })
	expect(t, behind(t, n, public, forwarding("203.0.113.7, 198.51.100.1")), "problem proxy: the proxy at 198.51.100.1 is not trusted")
	expect(t, behind(t, n, public, forwarding()), "problem proxy: sends no X-Forwarded-For")
}

func TestProxiesThatChangeTheReply(t *testing.T) {
	n := apptest.Start(t, config.Env{BaseURL: public, YAML: trustLocal})
	for want, edit := range map[string]func(*http.Response){
		"problem proxy: turn off caching": func(res *http.Response) { res.Header.Set("Cache-Control", "max-age=60") },
		"problem server: redirects to /login": func(res *http.Response) {
			res.StatusCode = http.StatusFound
			res.Header.Set("Location", "/login")
		},
	} {
		expect(t, behind(t, n, public, replying(edit)), want)
	}

	other := httptest.NewServer(http.NotFoundHandler())
	defer other.Close()
	p := local(n)
	p.URL = other.URL
	expect(t, p, "problem server: (status 404) is not sojourn's")
}

func TestLifetimesThatEndSessionsEarly(t *testing.T) {
	n := apptest.Start(t, config.Env{YAML: `
realms:
  - {name: a, session: {expiresIn: 12h}}
  - {name: b, session: {maxLifetime: 1h}}
  - {name: c, session: {idleTimeout: 10m}}
`})
	expect(t, local(n),
		"warning lifetimes: a: updateAge (1d) is too long for expiresIn (12h)",
		"warning lifetimes: b: maxLifetime (1h)",
		"warning lifetimes: c: a token session ends after 10m")
}

func TestClockSkew(t *testing.T) {
	n := apptest.Start(t, config.Env{})
	p := local(n)
	n.Clock.Advance(24 * time.Hour)
	p.URL = n.URL
	expect(t, p, "problem clock: behind the server's database's", "problem clock: behind the database's")
}

func TestAChangedSecret(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		n.Browser(n.NewUser("ada@example.com"))
		changed := n.Another(func(env *config.Env) { env.Secret = strings.Repeat("hunter2", 5) })
		p := local(changed)
		p.URL = n.URL
		expect(t, p, "problem secret: the server has another secret", "problem secret: does not open: 1")
		expect(t, local(changed.Another(func(env *config.Env) { env.PreviousSecret = apptest.Secret })))
	})
}

func TestEvictionsAsTheCause(t *testing.T) {
	apptest.Each(t, "session: {maxConcurrentSessions: 1}", func(t *testing.T, n *apptest.Node) {
		ada := n.NewUser("ada@example.com")
		for range 6 {
			n.Browser(ada)
		}
		expect(t, local(n), "warning ends: 5 were evicted")
	})
}

func TestADatabaseThatIsReadOnlyOrStopped(t *testing.T) {
	pg := testkit.StartPostgres(t)
	n := apptest.Start(t, config.Env{DatabaseURL: pg.URL})
	readOnly, _ := url.Parse(pg.URL)
	readOnly.RawQuery += "&default_transaction_read_only=on"
	cfg := *n.Config
	cfg.DatabaseURL = readOnly.String()
	replica, err := app.Open(t.Context(), &cfg, nil)
	if err != nil {
		t.Fatal(err)
	}
	defer replica.Close()
	expect(t, doctor.Subject{Config: &cfg, App: replica}, "problem database: it takes no writes")

	pg.Stop()
	p := local(n)
	p.URL = n.URL
	p.App, p.OpenError = app.Open(t.Context(), n.Config, nil)
	expect(t, p, "problem server: its database does not", "problem database: it cannot be opened")
}

func TestAMailServerThatRefuses(t *testing.T) {
	server := mailtest.Start(t, mailtest.Options{Password: "right"})
	n := apptest.Start(t, config.Env{SMTPURL: "smtp://ada:hunter2@" + server.Addr})
	expect(t, local(n), "problem mail: mail cannot be sent")
}

func TestFromAnotherMachineOnlyTheServerIsJudged(t *testing.T) {
	n := apptest.Start(t, config.Env{})
	unrelated, err := config.Load(config.Env{Production: true})
	if err != nil {
		t.Fatal(err)
	}
	expect(t, doctor.Subject{Config: unrelated, OpenError: doctor.ErrNoDatabase, URL: n.URL})
}
