package sso_test

import (
	"maps"
	"net/url"
	"testing"
	"time"

	"golang.org/x/oauth2"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/signin/sso/ssotest"
	"github.com/sojourn/sojourn/internal/testkit"
)

// viaApp takes an app to a provider and back, and returns the body with which it can claim its tokens.
func viaApp(n *apptest.Node, browser visitor, provider, hint string) JSON {
	verifier := oauth2.GenerateVerifier()
	address := n.Client().Post("/api/v1/login/sso", JSON{
		"provider": provider, "loginHint": hint, "redirectUri": "acme://in", "codeChallenge": oauth2.S256ChallengeFromVerifier(verifier),
	}).OK().Text("url")
	return JSON{"code": ledTo(browser.t, browser.follow(n.Client(), address), "acme://in").Get("code"), "codeVerifier": verifier}
}

const exchange = "/api/v1/login/sso/exchange"

// signOutAt ends the visitor's session at oidc-provider, which then sends its logout tokens.
func (v visitor) signOutAt(issuer string) {
	target, form := v.open(issuer + "/session/end")
	form.Set("logout", "yes")
	res, err := v.client.PostForm(target, form)
	testkit.Must(v.t, err)
	testkit.Must(v.t, res.Body.Close())
}

func TestSignOutAtTheRealProviderEndsTheSessionsThatCameFromIt(t *testing.T) {
	withReal(t, func(t *testing.T, n *apptest.Node, providers ssotest.Providers) {
		laptop, phone := newVisitor(t), newVisitor(t)
		onLaptop, onPhone := n.Client(), n.Client()
		laptop.follow(onLaptop, begin(onLaptop, "okta", ada))
		phone.follow(onPhone, begin(onPhone, "okta", ada))
		desktopApp := n.Client().Post(exchange, viaApp(n, laptop, "okta", ada)).OK()
		refreshed := n.Client().Post("/api/v1/refresh", JSON{"refreshToken": desktopApp.Text("refreshToken")}).OK()
		otherwise := n.Browser(onLaptop.Session().Text("user.id"))

		laptop.signOutAt(providers.Issuer())
		onLaptop.Ended("PROVIDER_LOGOUT")
		n.Client().Post("/api/v1/refresh", JSON{"refreshToken": refreshed.Text("refreshToken")}).Is(401).Has("reason", "PROVIDER_LOGOUT")
		onPhone.Session()
		otherwise.Session()
	})
}

func logoutClaims(more Claims) Claims {
	claims := Claims{"events": Claims{"http://schemas.openid.net/event/backchannel-logout": Claims{}}}
	maps.Copy(claims, more)
	return claims
}

func sendLogout(n *apptest.Node, providerID, token string) *apptest.Reply {
	return n.Client().With("Content-Type", "application/x-www-form-urlencoded").
		Post("/api/auth/sso/backchannel-logout/"+providerID, url.Values{"logout_token": {token}}.Encode())
}

func (f fixture) logOut(claims Claims) *apptest.Reply {
	return sendLogout(f.Node, f.id, f.provider.Token(logoutClaims(claims)))
}

func TestLogoutEndsOneProviderSessionOrAllOfASubjectInEveryRealm(t *testing.T) {
	withLocal(t, config.OIDC, func(t *testing.T, f fixture) {
		first, _ := f.try(verified("ada", ada, Claims{"sid": "1"}))
		second, _ := f.try(verified("ada", ada, Claims{"sid": "2"}))
		grace, _ := f.try(verified("grace", "grace@acme.example", Claims{"sid": "3"}))
		withoutSID, _ := f.try(verified("ada", ada))
		portal := f.Client()
		newVisitor(t).follow(portal, portal.Post("/api/client-auth/sign-in/social", JSON{"provider": f.id}).OK().Text("url"))
		equal(t, "sessions", f.Count(`SELECT count(*) FROM sessions`), 5)

		f.logOut(Claims{"sid": "unknown"}).OK()
		f.logOut(Claims{"sid": "3", "sub": "ada"}).OK()
		equal(t, "no-store", f.logOut(Claims{"sid": "1"}).OK().Header.Get("Cache-Control"), "no-store")
		first.Ended("PROVIDER_LOGOUT")
		second.Session()

		f.logOut(Claims{"sub": "ada"}).OK()
		second.Ended("PROVIDER_LOGOUT")
		withoutSID.Ended("PROVIDER_LOGOUT")
		equal(t, "sessions", f.Count(`SELECT count(*) FROM sessions`), 1)

		grace.Post("/api/auth/sign-out", nil).OK()
		equal(t, "records", f.Count(`SELECT count(*) FROM provider_logins`), 0)
	})
}

func TestForgedReplayedOrMisdirectedLogoutTokenEndsNothing(t *testing.T) {
	withLocal(t, config.OIDC, func(t *testing.T, f fixture) {
		second := ssotest.StartLocal(t, config.OIDC)
		second.UseClock(f.Clock.Now)
		f = f.edited("- type: anonymous", "- {type: oidc, id: second, issuer: '"+second.URL+"', clientId: "+ssotest.ClientID+"}")
		used := f.provider.Token(logoutClaims(Claims{"sub": "ada"}))
		sendLogout(f.Node, f.id, used).OK()
		c, _ := f.try(verified("ada", ada))

		tokens := []string{
			used, "", "nonsense", f.provider.ForgedToken(logoutClaims(Claims{"sub": "ada"})),
			f.provider.Token(verified("ada", ada).Claims), second.Token(logoutClaims(Claims{"sub": "ada"})),
		}
		for _, flaw := range []Claims{
			{"aud": "another-client"}, {"iss": "https://other.example"}, {"exp": f.Clock.Now().Unix() - 61}, {"exp": nil}, {"iat": nil},
			{"jti": nil}, {"nonce": ""}, {"sub": nil}, {"sub": "a\x00"}, {"events": Claims{"other": Claims{}}},
		} {
			claims := logoutClaims(Claims{"sub": "ada"})
			maps.Copy(claims, flaw)
			tokens = append(tokens, f.provider.Token(claims))
		}
		other := f.Another()
		for _, token := range tokens {
			sendLogout(other, f.id, token).Refused(400, "INVALID_LOGOUT_TOKEN").Has("error", "invalid_request")
		}
		for _, providerID := range []string{"second", "unknown"} {
			sendLogout(other, providerID, f.provider.Token(logoutClaims(Claims{"sub": "ada"}))).Refused(400, "INVALID_LOGOUT_TOKEN")
		}
		// Another provider's own logout, of a subject with the same name.
		sendLogout(other, "second", second.Token(logoutClaims(Claims{"sub": "ada"}))).OK()
		f.Clock.Advance(time.Hour)
		f.RunSweep()
		sendLogout(other, f.id, used).Refused(400, "INVALID_LOGOUT_TOKEN")
		c.Session()
	})
}

func TestLogoutStopsASignInThatIsUnderWay(t *testing.T) {
	withLocal(t, config.OIDC, func(t *testing.T, f fixture) {
		f.provider.SignInAs(verified("ada", ada, Claims{"sid": "1"}))
		claim := viaApp(f.Node, newVisitor(t), f.id, "")
		f.logOut(Claims{"sid": "1"}).OK()
		f.Client().Post(exchange, claim).Refused(401, "PROVIDER_LOGOUT")

		viaApp(f.Node, newVisitor(t), f.id, "") // never claimed
		c, _ := f.try(verified("ada", ada, Claims{"sid": "1"}))
		f.Clock.Advance(2 * time.Hour)
		f.RunSweep()
		equal(t, "records", f.Count(`SELECT count(*) FROM provider_logins`), 1)
		f.logOut(Claims{"sid": "1"}).OK()
		c.Ended("PROVIDER_LOGOUT")
	})
}

func TestNoSessionOutlivesALogoutThatRacesItsOpening(t *testing.T) {
	withLocal(t, config.OIDC, func(t *testing.T, f fixture) {
		f.provider.SignInAs(verified("ada", ada))
		f.signIn(verified("ada", ada))
		var claims []JSON
		for range 4 {
			claims = append(claims, viaApp(f.Node, newVisitor(t), f.id, ""))
		}
		token := f.provider.Token(logoutClaims(Claims{"sub": "ada"}))
		replies := apptest.Race(len(claims)+1, func(i int) *apptest.Reply {
			if i == len(claims) {
				return sendLogout(f.Node, f.id, token)
			}
			return f.Client().Post(exchange, claims[i])
		})
		equal(t, "answered 200 or 401", len(replies[200])+len(replies[401]), len(claims)+1)
		equal(t, "sessions", f.Count(`SELECT count(*) FROM sessions`), 0)
	})
}
