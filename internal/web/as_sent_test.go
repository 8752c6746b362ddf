package web_test

import (
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/sojourn/sojourn/internal/app/apptest"
)

// lastMailed returns the recipient and the link or code of the newest mail in the log.
func lastMailed(t *testing.T, n *apptest.Node) (to, secret string) {
	t.Helper()
	mails := regexp.MustCompile(`msg=mail to=(\S+) .* (?:code|link)="?([^"\s]+)`).FindAllStringSubmatch(n.Logged(), -1)
	if mails == nil {
		t.Fatal("no mail was logged")
	}
	return mails[len(mails)-1][1], mails[len(mails)-1][2]
}

const (
	composed   = "rené@mühle.test"
	decomposed = "rene\u0301@mu\u0308hle.test"
	punycode   = "rené@xn--mhle-0ra.test"
)

func TestEverySpellingOfAnAddressIsOneUser(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		spellings := []string{composed, decomposed, punycode, "RENÉ@MÜHLE.TEST\u200b"}
		created := apptest.Race(len(spellings), func(i int) *apptest.Reply {
			return n.Service().Post("/api/v1/users", apptest.JSON{"email": spellings[i], "password": apptest.Password})
		})
		if len(created[http.StatusCreated]) != 1 || len(created[http.StatusUnprocessableEntity]) != len(spellings)-1 {
			t.Fatalf("replies by status: %v", created)
		}
		id, stored := created[http.StatusCreated][0].Text("id"), created[http.StatusCreated][0].Text("email")

		for i, email := range spellings {
			n.SignIn(email).Session().Has("user.id", id)

			n.Client().Post("/api/auth/email-otp/send-verification-otp", apptest.JSON{"email": email, "type": "sign-in"}).OK()
			to, code := lastMailed(t, n)
			if to != stored {
				t.Errorf("the mail for %+q went to %+q, not to the stored address", email, to)
			}
			typed := code[:3] + []string{" ", "-", "\u00a0", "–"}[i] + code[3:]
			n.Client().Post("/api/auth/sign-in/email-otp", apptest.JSON{"email": spellings[(i+1)%len(spellings)], "otp": typed}).OK().Has("user.id", id)
		}

		// The spellings share one allowance of five mails.
		n.Client().Post("/api/auth/request-password-reset", apptest.JSON{"email": decomposed}).OK()
		_, link := lastMailed(t, n)
		n.Client().Post("/api/auth/request-password-reset", apptest.JSON{"email": "rene\u0301@xn--mhle-0ra.test"}).Is(http.StatusTooManyRequests)
		token := regexp.MustCompile(`[\w-]{43}`).FindString(link)
		n.Client().Post("/api/auth/reset-password", apptest.JSON{"token": token, "newPassword": "another password"}).OK()
	})
}

func TestAnInvitationIsForEverySpelling(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		ownerID := n.NewUser("owner@example.test")
		tenantID := n.NewTenant("Acme", map[string]string{ownerID: "owner"})
		owner, invited := n.Browser(ownerID), n.Browser(n.NewUser(punycode))
		invite := func(email string) *apptest.Reply {
			return owner.Post("/api/auth/organization/invite-member", apptest.JSON{"email": email, "role": "member", "organizationId": tenantID})
		}
		id := invite(decomposed).OK().Text("id")
		invite(punycode).Refused(http.StatusBadRequest, "USER_IS_ALREADY_INVITED_TO_THIS_ORGANIZATION")
		invited.Get("/api/auth/organization/list-user-invitations").OK().Has("0.id", id)
		invited.Post("/api/auth/organization/accept-invitation", apptest.JSON{"invitationId": strings.ToUpper(id)}).OK()
		invite(composed).Refused(http.StatusBadRequest, "USER_IS_ALREADY_A_MEMBER_OF_THIS_ORGANIZATION")
		owner.Post("/api/auth/organization/remove-member", apptest.JSON{"memberIdOrEmail": composed, "organizationId": tenantID}).OK()
	})
}

func TestAUUIDInCapitalsNamesTheSameThing(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		const deviceID = "E621E1F8-C36C-495A-93FC-0C247A3E6E5F"
		userID := n.NewUser("ada@example.test")
		here, there := n.Browser(userID), n.Browser(userID)
		here.Post("/api/auth/revoke-session", apptest.JSON{"id": strings.ToUpper(there.Session().Text("session.id"))}).OK()
		there.Ended("MANUAL_REVOKE")

		n.Service().Get("/api/v1/users/"+strings.ToUpper(userID)).OK().Has("id", userID)
		n.Service().Get("/api/v1/sessions?userId="+strings.ToUpper(userID)+"%20").OK().Has("sessions.0.userId", userID)
		n.Login(strings.ToUpper(userID), apptest.JSON{"platform": "ios", "deviceId": deviceID}).Has("session.deviceId", deviceID)
	})
}

func TestSearchIgnoresCaseAndSpelling(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		id := n.NewUser("e@xn--mhle-0ra.test", apptest.JSON{"name": "E\u0301mile O\u0308ztu\u0308rk"})
		admin := n.Browser(n.NewUser("admin@example.test", apptest.JSON{"role": "admin"}))
		for text, field := range map[string]string{"émile": "name", " ÖZTÜRK": "name", "émile öz": "name", "@mühle.test": "email"} {
			query := url.Values{"searchField": {field}, "searchValue": {text}}
			admin.Get("/api/auth/admin/list-users?"+query.Encode()).OK().Has("total", 1).Has("users.0.id", id)
			if page := admin.Get("/admin/users?q=" + url.QueryEscape(text)).OK(); !strings.Contains(page.Body, "e@xn--mhle-0ra.test") {
				t.Errorf("the page does not find %q", text)
			}
		}
	})
}

func encodedAs(to encoding.Encoding) func(string) string {
	return func(text string) string {
		encoded, _ := to.NewEncoder().String(text)
		return encoded
	}
}

func replacing(pairs ...string) func(string) string { return strings.NewReplacer(pairs...).Replace }

// bodyForms are ways in which a JSON body is saved and sent. One with a cause must be refused with those words.
var bodyForms = map[string]struct {
	save  func(string) string
	cause string
}{
	"clean":           {save: replacing()},
	"byte-order mark": {save: func(s string) string { return "\ufeff" + s }},
	"CRLF and tabs":   {save: replacing(", ", ",\r\n\t", "}", "\r\n}\r\n\r\n")},
	"escaped accents": {save: replacing("ë", `\u00eb`)},
	"zero fraction":   {save: replacing("1200", "1200.0", ": 3", ": 3.0")},
	"exponent":        {save: replacing("1200", "1.2e3")},
	"padded address":  {save: replacing(`"zoe`, "\"\u00a0ZOE", `.test"`, `.test "`)},
	"Windows-1252":    {encodedAs(charmap.Windows1252), "is not valid UTF-8"},
	"UTF-16":          {encodedAs(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)), "UTF-16"},
	"UTF-16, no mark": {encodedAs(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)), "UTF-16"},
	"trailing comma":  {replacing("}", ",}"), "not valid JSON"},
	"single quotes":   {replacing(`"`, `'`), "double quotes"},
	"curly quotes":    {replacing(`{"`, `{“`), "double quotes"},
	"a comment":       {replacing("{", "{ // new\n"), "not valid JSON"},
	"cut short":       {replacing("}", ""), "not valid JSON"},
	"encoded twice":   {func(s string) string { return fmt.Sprintf("%q", s) }, "must be a JSON object"},
}

func TestABodyIsReadAsTheCleanOneOrRefusedByCause(t *testing.T) {
	apptest.Each(t, "rateLimit: {enabled: false}", func(t *testing.T, n *apptest.Node) {
		count := 0
		for name, form := range bodyForms {
			person := func() (body, email string) {
				count++
				email = fmt.Sprintf("zoe%d@example.test", count)
				return `{"email": "` + email + `", "name": "Zoë", "password": "` + apptest.Password + `"}`, email
			}
			send := func(c *apptest.Client, method, path, clean string, want apptest.JSON) {
				body := form.save(clean)
				reply := c.With("Content-Type", "application/json").Do(method, path, body)
				if form.cause != "" && body != clean {
					if reply.Status != http.StatusBadRequest || !strings.Contains(reply.Body, form.cause) {
						t.Errorf("%s to %s: %d %s", name, path, reply.Status, reply.Body)
					}
					return
				}
				for field, value := range want {
					reply.Has(field, value)
				}
			}
			body, email := person()
			send(n.Client(), http.MethodPost, "/api/auth/sign-up/email", body, apptest.JSON{"user.name": "Zoë", "user.email": email})
			body, email = person()
			send(n.Service(), http.MethodPost, "/api/v1/users", body, apptest.JSON{"name": "Zoë", "email": email})
			send(n.Service(), http.MethodPatch, "/api/v1/tenants/"+n.NewTenant(name, nil)+"/config",
				`{"accessTokenExpiresIn": 1200, "maxConcurrentSessions": 3}`, apptest.JSON{"accessTokenExpiresIn": 1200, "maxConcurrentSessions": 3})
		}
		admin := n.Browser(n.NewUser("admin@example.test", apptest.JSON{"role": "admin"}))
		admin.Post("/api/auth/admin/ban-user", `{"userId": "`+n.NewUser("bo@example.test")+`", "banReason": "1.0", "banExpiresIn": 3600.0}`).OK().
			Has("user.banReason", "1.0")
	})
}

func TestSignUpAndSignInTakeFormsFromTrustedSitesOnly(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		browser := func() *apptest.Client { return n.Client().With("Content-Type", "application/x-www-form-urlencoded") }
		form := url.Values{"email": {"a+b@example.test"}, "password": {"p&ss = wörd+1"}, "name": {"Zoë & Co"}}.Encode()
		const signUp, signIn = "/api/auth/sign-up/email", "/api/auth/sign-in/email"

		browser().Post(signUp, strings.Replace(form, "Zo%C3%AB", "Zo%EB", 1)).Refused(http.StatusBadRequest, "VALIDATION_ERROR")
		browser().With("Origin", n.URL).Post(signUp, form).OK().Has("user.name", "Zoë & Co").Has("user.email", "a+b@example.test")
		for suffix, remembered := range map[string]bool{"": true, "&rememberMe=false": false, "&rememberMe=false&rememberMe=on": true} {
			if cookie := browser().Post(signIn, form+suffix).OK().Cookies[apptest.SessionCookie]; (cookie.MaxAge > 0) != remembered {
				t.Errorf("%q: the cookie lasts %d seconds", suffix, cookie.MaxAge)
			}
		}
		browser().Post(signIn, `{"email": "a+b@example.test", "password": "p&ss = wörd+1"}`).OK() // as curl -d sends it

		before := n.Count(`SELECT count(*) FROM sessions`)
		for _, path := range []string{signUp, signIn} {
			browser().With("Origin", "https://other.example").Post(path, form).Refused(http.StatusForbidden, "INVALID_ORIGIN")
			browser().With("Origin", "null").Post(path, form).Refused(http.StatusForbidden, "MISSING_OR_NULL_ORIGIN")
			browser().With("Referer", "https://other.example/page").Post(path, form).Refused(http.StatusForbidden, "INVALID_ORIGIN")
			browser().With("Sec-Fetch-Site", "cross-site").With("Sec-Fetch-Mode", "navigate").Post(path, form).
				Refused(http.StatusForbidden, "CROSS_SITE_NAVIGATION_LOGIN_BLOCKED")
		}
		if after := n.Count(`SELECT count(*) FROM sessions`); after != before {
			t.Errorf("%d sessions became %d", before, after)
		}
		browser().Post("/api/auth/request-password-reset", form).Is(http.StatusUnsupportedMediaType)
	})
}
