package betterauth_test

import (
	"encoding/base64"
	"io"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"golang.org/x/oauth2"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/signin/sso/ssotest"
	"github.com/sojourn/sojourn/internal/testkit"
)

const (
	bySSO    = "/api/auth/sign-in/sso"
	consumer = "/api/auth/sso/saml2/sp/acs/corp"
	exchange = "/api/v1/login/sso/exchange"
	done     = appURL + "/done"
	failed   = appURL + "/failed"
)

func withProviders(t *testing.T, test func(*testing.T, server, ssotest.Providers)) {
	testkit.Databases(t, func(t *testing.T, url string) {
		providers := ssotest.New(t)
		s := start(t, url, allOn+providers.Strategies())
		providers.Start(t, baseURL, s.URL)
		test(t, s, providers)
	})
}

// visit plays the browser at a provider. It stops where that leads back to the server.
func visit(t *testing.T, address string) (location, page string) {
	t.Helper()
	jar, _ := cookiejar.New(nil)
	browser := http.Client{Jar: jar, CheckRedirect: func(next *http.Request, _ []*http.Request) error {
		if next.URL.Hostname() != "127.0.0.1" {
			return http.ErrUseLastResponse
		}
		return nil
	}}
	res, err := browser.Get(address)
	testkit.Must(t, err)
	defer res.Body.Close()
	body, err := io.ReadAll(res.Body)
	testkit.Must(t, err)
	return res.Header.Get("Location"), string(body)
}

func oidcAnswer(t *testing.T, begun *apptest.Reply) (path string) {
	t.Helper()
	location, _ := visit(t, begun.OK().Text("url"))
	return local(t, location)
}

func samlAnswer(t *testing.T, begun *apptest.Reply, email, flaw string) url.Values {
	t.Helper()
	_, page := visit(t, begun.OK().Text("url")+"&"+url.Values{"email": {email}, "flaw": {flaw}}.Encode())
	form := url.Values{}
	for _, input := range regexp.MustCompile(`name="(\w+)" value="([^"]*)"`).FindAllStringSubmatch(page, -1) {
		form.Set(input[1], input[2])
	}
	return form
}

func begin(c *apptest.Client, provider, hint string) *apptest.Reply {
	return c.Post(bySSO, JSON{"providerId": provider, "loginHint": hint, "callbackURL": done, "errorCallbackURL": failed})
}

func viaOIDC(t *testing.T, c *apptest.Client, provider, hint string) *apptest.Reply {
	t.Helper()
	return c.Get(oidcAnswer(t, begin(c, provider, hint)))
}

func viaSAML(t *testing.T, c *apptest.Client, email, flaw string) *apptest.Reply {
	t.Helper()
	return c.Post(consumer, samlAnswer(t, begin(c, "corp", ""), email, flaw).Encode())
}

func turnedBack(t *testing.T, reply *apptest.Reply, page, code string) (description string) {
	t.Helper()
	query := ledTo(t, reply, page)
	equal(t, "error", query.Get("error"), code)
	equal(t, "session cookie", reply.Cookies[apptest.SessionCookie], nil)
	return query.Get("error_description")
}

func TestOIDCAnswerIsForOneBrowserAndSignInOnceOnAnyNode(t *testing.T) {
	withProviders(t, func(t *testing.T, s server, _ ssotest.Providers) {
		const email = "ada@acme.example"
		c, stranger := s.Client(), s.Client()
		begin(stranger, "okta", email).OK()

		late := oidcAnswer(t, begin(c, "okta", email))
		s.Clock.Advance(10 * time.Minute)
		turnedBack(t, c.Get(late), "/signin", "state_mismatch")
		turnedBack(t, viaOIDC(t, c, "okta", "declines"), failed, "access_denied")
		turnedBack(t, viaOIDC(t, c, "okta", "nameless"), failed, "email_not_found")

		code := regexp.MustCompile(`code=[^&]*`)
		othersCode := code.FindString(oidcAnswer(t, begin(stranger, "okta", email)))
		turnedBack(t, c.Get(code.ReplaceAllLiteralString(oidcAnswer(t, begin(c, "okta", email)), othersCode)), failed, "invalid_sso_response")

		// A genuine ID token, but for a request with another nonce.
		begun := begin(c, "okta", email).OK()
		location, _ := visit(t, strings.Replace(begun.Text("url"), "nonce=", "nonce=x", 1))
		equal(t, "explained", strings.Contains(turnedBack(t, c.Get(local(t, location)), failed, "invalid_sso_response"), "another sign-in"), true)

		answer := oidcAnswer(t, c.Post(bySSO, JSON{"email": " Ada@Acme.Example", "loginHint": email, "callbackURL": done, "errorCallbackURL": failed}))
		turnedBack(t, stranger.Get(answer), failed, "state_mismatch")
		turnedBack(t, s.Client().Get(answer), failed, "state_mismatch")
		turnedBack(t, c.Get(strings.Replace(answer, "/okta", "/stranger", 1)), failed, "state_mismatch")
		turnedBack(t, c.Get(strings.Replace(answer, "/api/auth", "/api/client-auth", 1)), "/signin", "state_mismatch")
		equal(t, "sessions", s.sessions(), 0)

		elsewhere := c.On(s.other)
		ledTo(t, elsewhere.Get(answer), done)
		elsewhere.Session().Has("user.email", email).Has("user.name", "Ada Lovelace")
		turnedBack(t, c.Get(answer), "/signin", "state_mismatch")
	})
}

func TestSAMLResponseThatIsWrongOpensNoSession(t *testing.T) {
	withProviders(t, func(t *testing.T, s server, _ ssotest.Providers) {
		const email = "ada@corp.example"
		c := s.Client()
		for flaw, why := range map[string]string{
			"expired": "expired", "audience": "another service", "recipient": "another URL",
			"issuer": "another issuer", "request": "another sign-in", "key": "not signed",
		} {
			if got := turnedBack(t, viaSAML(t, c, email, flaw), failed, "invalid_sso_response"); !strings.Contains(got, why) {
				t.Errorf("%s: %q does not say %q", flaw, got, why)
			}
		}
		turnedBack(t, viaSAML(t, c, email, "declined"), failed, "access_denied")

		signature := regexp.MustCompile(`(?s)<ds:Signature.*</ds:Signature>`)
		for why, edit := range map[string]func(string) string{
			"not signed":     func(xml string) string { return strings.ReplaceAll(xml, "ada@", "bob@") },
			"not a complete": func(xml string) string { return signature.ReplaceAllString(xml, "") },
			"well-formed":    func(xml string) string { return xml[:len(xml)-2] },
			"32 levels":      func(string) string { return strings.Repeat("<a>", 33) + strings.Repeat("</a>", 33) },
			"10000 parts":    func(string) string { return "<a>" + strings.Repeat("<a/>", 5_000) + "</a>" },
		} {
			form := samlAnswer(t, begin(c, "corp", ""), email, "")
			xml, err := base64.StdEncoding.DecodeString(form.Get("SAMLResponse"))
			testkit.Must(t, err)
			form.Set("SAMLResponse", base64.StdEncoding.EncodeToString([]byte(edit(string(xml)))))
			got := turnedBack(t, c.Post(consumer, form.Encode()), failed, "invalid_sso_response")
			equal(t, got+" says "+why, strings.Contains(got, why), true)
		}
		c.Post(consumer, "SAMLResponse="+strings.Repeat("A", 1<<20)).Refused(413, "BODY_TOO_LARGE")
		equal(t, "sessions", s.sessions(), 0)

		form := samlAnswer(t, begin(c, "corp", ""), email, "")
		ledTo(t, c.On(s.other).Post(consumer, form.Encode()), done)
		turnedBack(t, c.Post(consumer, form.Encode()), "/signin", "state_mismatch")
		form["RelayState"] = samlAnswer(t, begin(c, "corp", ""), email, "")["RelayState"]
		turnedBack(t, c.Post(consumer, form.Encode()), failed, "invalid_sso_response")
		equal(t, "sessions", s.sessions(), 1)
	})
}

func TestSAMLResponseFromAnotherSiteSignsInTheBrowserThatBegan(t *testing.T) {
	withProviders(t, func(t *testing.T, s server, providers ssotest.Providers) {
		_, metadata := visit(t, providers.SAMLMetadata())
		file := filepath.Join(t.TempDir(), "idp.xml")
		testkit.Must(t, os.WriteFile(file, []byte("\uFEFF"+metadata), 0o600))
		fromFile := s.Another(func(env *config.Env) { env.YAML = strings.Replace(env.YAML, providers.SAMLMetadata(), file, 1) })

		c := s.Client()
		post := func() string {
			form := samlAnswer(t, begin(c, "corp", ""), "ada@corp.example", "")
			return local(t, fromFile.Client().With("Origin", "https://idp.example").Post(consumer, form.Encode()).Is(302).Header.Get("Location"))
		}
		turnedBack(t, s.Client().Get(post()), failed, "state_mismatch")
		next := post()
		ledTo(t, c.Get(next), done)
		c.Session().Has("user.email", "ada@corp.example").Has("user.emailVerified", true)
		turnedBack(t, c.Get(next), "/signin", "state_mismatch")
	})
}

func TestSSOJoinsAUserOnlyWhereTheProviderIsTrustedForTheAddress(t *testing.T) {
	withProviders(t, func(t *testing.T, s server, _ ssotest.Providers) {
		arrives := func(provider, hint string) *apptest.Reply {
			t.Helper()
			c := s.Client()
			ledTo(t, viaOIDC(t, c, provider, hint), done)
			return c.Session()
		}
		outside, inside := s.NewUser(ada), s.NewUser("ada@acme.example")
		s.NewUser("unverified@acme.example")
		for _, untrusted := range [][2]string{
			{"okta", ada}, {"stranger", ada}, {"stranger", "ada@acme.example"}, {"okta", "unverified@acme.example"}, {"social", "unverified@acme.example"},
		} {
			turnedBack(t, viaOIDC(t, s.Client(), untrusted[0], untrusted[1]), failed, "account_not_linked")
		}
		turnedBack(t, viaSAML(t, s.Client(), ada, ""), failed, "account_not_linked")
		arrives("social", ada).Has("user.id", outside)
		arrives("okta", "seven:ADA@acme.example").Has("user.id", inside)
		arrives("okta", "seven:renamed@acme.example").Has("user.id", inside)

		// A provider that is not trusted cannot keep an address from its owner.
		squatter := s.Client()
		ledTo(t, viaOIDC(t, squatter, "stranger", "bob@acme.example"), done)
		id := squatter.Session().Has("user.emailVerified", false).Text("user.id")
		arrives("okta", "bob@acme.example").Has("user.id", id).Has("user.emailVerified", true)
		squatter.Ended("ADDRESS_PROVED")
		turnedBack(t, viaOIDC(t, s.Client(), "stranger", "bob@acme.example"), failed, "account_not_linked")

		closed := s.closed()
		turnedBack(t, viaOIDC(t, closed.Client(), "okta", "new@acme.example"), failed, "sign_up_disabled")
		ledTo(t, viaOIDC(t, closed.Client(), "okta", "bob@acme.example"), done)
		s.Service().Do("PATCH", "/api/v1/users/"+id, JSON{"active": false}).OK()
		turnedBack(t, viaOIDC(t, s.Client(), "okta", "bob@acme.example"), failed, "banned_user")
	})
}

// handOver takes an app through a provider, and returns the body with which it can claim its tokens.
func handOver(t *testing.T, s server, provider, email string, guest ...string) JSON {
	t.Helper()
	verifier := oauth2.GenerateVerifier()
	begun := s.Client().Post("/api/v1/login/sso", JSON{
		"anonymousToken": strings.Join(guest, ""),
		"providerId":     provider, "loginHint": email, "platform": "ios", "deviceId": "phone",
		"redirectUri": "acme://signed-in", "codeChallenge": oauth2.S256ChallengeFromVerifier(verifier), "state": "mine",
	})
	var back *apptest.Reply
	if provider == "corp" {
		back = s.other.Client().Post(consumer, samlAnswer(t, begun, email, "").Encode())
	} else {
		back = s.other.Client().Get(oidcAnswer(t, begun))
	}
	query := ledTo(t, back, "acme://signed-in")
	equal(t, "state and cookies", [2]any{query.Get("state"), len(back.Cookies)}, [2]any{"mine", 0})
	return JSON{"code": query.Get("code"), "codeVerifier": verifier}
}

func TestAppGetsItsTokensByAOneTimeCodeWithPKCE(t *testing.T) {
	withProviders(t, func(t *testing.T, s server, _ ssotest.Providers) {
		const email = "ada@acme.example"
		app := s.Client()
		app.Post("/api/v1/login/sso", JSON{"providerId": "okta", "redirectUri": "acme://signed-in"}).Refused(400, "VALIDATION_ERROR")
		app.Post("/api/v1/login/sso", JSON{"providerId": "social", "platform": "ios", "redirectUri": "acme://signed-in", "codeChallenge": oauth2.GenerateVerifier()}).
			Refused(403, "METHOD_NOT_ALLOWED_ON_PLATFORM")

		stolen := handOver(t, s, "okta", email)
		app.Post(exchange, JSON{"code": stolen["code"], "codeVerifier": oauth2.GenerateVerifier()}).Refused(400, "INVALID_CODE")
		app.Post(exchange, stolen).Refused(400, "INVALID_CODE")
		late := handOver(t, s, "okta", email)
		s.Clock.Advance(time.Minute)
		app.Post(exchange, late).Refused(400, "INVALID_CODE")
		equal(t, "sessions", s.sessions(), 0)

		guest := app.Post("/api/v1/login/anonymous", nil).OK()
		claim := handOver(t, s, "okta", email, guest.Text("refreshToken"))
		app.Post(exchange, claim).OK().Has("user.email", email).Has("session.platform", "ios")
		s.Record(guest.Text("session.id")).Has("revokeReason", "REPLACED")
		app.Post(exchange, claim).Refused(400, "INVALID_CODE")
	})
}

func TestProviderThatIsDownFailsItsSignInsAlone(t *testing.T) {
	providers := ssotest.New(t)
	s := start(t, "", allOn+providers.Strategies())
	for _, id := range []string{"okta", "corp"} {
		begin(s.Client(), id, "").Refused(502, "PROVIDER_UNAVAILABLE")
	}
	s.Client().Post(bySSO, JSON{"email": ada}).Refused(404, "PROVIDER_NOT_FOUND")
	providers.Start(t, baseURL, s.URL)
	ledTo(t, viaOIDC(t, s.Client(), "okta", ada), done)
}
