package sso_test

import (
	"fmt"
	"maps"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/signin"
	"github.com/sojourn/sojourn/internal/signin/sso"
	"github.com/sojourn/sojourn/internal/signin/sso/ssotest"
	"github.com/sojourn/sojourn/internal/testkit"
)

const trustAcme = "domains: [acme.example]"

// verified is a person whose ID token says that their address is verified.
func verified(subject, email string, more ...Claims) Person {
	claims := Claims{"sub": subject, "email": email, "email_verified": true}
	for _, m := range more {
		maps.Copy(claims, m)
	}
	return Person{Claims: claims}
}

func TestRealOpenIDProvider(t *testing.T) {
	withReal(t, func(t *testing.T, n *apptest.Node, _ ssotest.Providers) {
		try := func(t *testing.T, hint string) (*apptest.Client, *apptest.Reply) {
			c := n.Client()
			return c, newVisitor(t).follow(c, begin(c, "okta", hint))
		}
		t.Run("an address that userinfo alone calls unverified joins no user", func(t *testing.T) {
			n.NewUser("unverified@acme.example")
			_, reply := try(t, "thin1:unverified@acme.example")
			refusedWith(t, reply, "account_not_linked")

			id := n.NewUser("grace@acme.example")
			c, _ := try(t, "thin2:grace@acme.example")
			c.Session().Has("user.id", id)
		})
		t.Run("an address that passes to a new person does not open the old user", func(t *testing.T) {
			c, _ := try(t, "leaver:sales@acme.example")
			id := c.Session().Text("user.id")
			_, reply := try(t, "newcomer:sales@acme.example")
			contains(t, refusedWith(t, reply, "account_not_linked"), "linked to another person")
			c, _ = try(t, "leaver:sales@acme.example")
			c.Session().Has("user.id", id)
		})
		t.Run("an answer without the issuer that the provider promises is refused", func(t *testing.T) {
			for _, replacement := range []string{"", "iss=https%3A%2F%2Fother.example"} {
				c := n.Client()
				answer, _ := newVisitor(t).open(begin(c, "okta", ada))
				reply := c.Get(pathOf(t, regexp.MustCompile(`iss=[^&]*`).ReplaceAllString(answer, replacement)))
				contains(t, refusedWith(t, reply, "invalid_sso_response"), "issuer")
			}
		})
		t.Run("a form posted from another site signs in the browser that began, and no other", func(t *testing.T) {
			c := n.Client()
			ledTo(t, newVisitor(t).follow(c, begin(c, "okta", ada)+"&response_mode=form_post"), done)
			c.Session().Has("user.email", ada)
			refusedWith(t, newVisitor(t).follow(n.Client(), begin(c, "okta", ada)+"&response_mode=form_post"), "state_mismatch")
			refusedWith(t, newVisitor(t).follow(c, begin(c, "okta", "declines")+"&response_mode=form_post"), "access_denied")
		})
		t.Run("an attempt can demand a new sign-in at the provider", func(t *testing.T) {
			method := n.Site.Methods.SSO
			p, err := method.Providers.ByID("okta")
			testkit.Must(t, err)
			c, _ := try(t, "prover@acme.example")
			caller, err := n.Sessions.CheckID(t.Context(), config.MainRealm, c.Session().Text("session.id"))
			testkit.Must(t, err)
			reauthenticate := func(hint string) error {
				address, err := method.Start(t.Context(), p, sso.Attempt{
					Request:      session.Request{Realm: config.MainRealm, Kind: session.Cookie},
					Handshake:    sso.Handshake{Callback: baseURL + "/api/auth/callback/okta"},
					ProveSession: caller.ID,
				}, sso.Hints{Login: hint})
				testkit.Must(t, err)
				answer, _ := newVisitor(t).open(address)
				params := queryOf(t, answer)
				equal(t, "prompt and max_age", queryOf(t, address).Get("prompt")+" "+queryOf(t, address).Get("max_age"), "login 0")
				a, err := method.Receive(t.Context(), sso.Answer{Realm: config.MainRealm, ProviderID: "okta", State: params.Get("state"), Params: params})
				if err != nil {
					return err
				}
				_, err = method.Reauthenticate(t.Context(), a, signin.Caller{Live: caller})
				return err
			}
			contains(t, fmt.Sprint(reauthenticate("yesterday:prover@acme.example")), "too old")
			testkit.Must(t, reauthenticate("prover@acme.example"))
			if reauthenticate("unknown@acme.example") == nil {
				t.Error("another account at the provider was taken as a proof")
			}
		})
		t.Run("the reason for declining is logged and not passed on", func(t *testing.T) {
			_, reply := try(t, "declines")
			equal(t, "passed on", strings.Contains(refusedWith(t, reply, "access_denied"), "not assigned"), false)
			contains(t, n.Logged(), "The user is not assigned to this app")
		})
		t.Run("a sign-in from before maxAge is refused", func(t *testing.T) {
			c := edited(n, "id: okta,", "id: okta, maxAge: 1h,").Client()
			contains(t, refusedWith(t, newVisitor(t).follow(c, begin(c, "okta", "yesterday:old@acme.example")), "invalid_sso_response"), "too old")
			ledTo(t, newVisitor(t).follow(c, begin(c, "okta", ada)), done)
		})
	})
}

func TestIssuerMayDifferFromDiscoveryByItsLastSlash(t *testing.T) {
	withLocal(t, config.OIDC, func(t *testing.T, f fixture) {
		f.edited(f.provider.URL, f.provider.URL+"/").signIn(verified("1", ada))
		f.edited(f.provider.URL, f.provider.URL+"/.well-known/openid-configuration").signIn(verified("1", ada))

		f.provider.Describe(Claims{"issuer": f.provider.URL + "/"})
		withSlash := verified("1", ada)
		withSlash.Answer = Claims{"iss": f.provider.URL + "/"}
		f.signIn(withSlash)
		f.refused(verified("1", ada, Claims{"iss": f.provider.URL}), "invalid_sso_response")

		f.provider.Describe(Claims{"issuer": f.provider.URL + "/other"})
		other := f.Another()
		other.Client().Post("/api/auth/sign-in/social", JSON{"provider": f.id}).Refused(502, "PROVIDER_UNAVAILABLE")
		contains(t, other.Logged(), "but the provider's discovery document says")
	})
}

func TestIDTokenThatBreaksARuleOpensNoSession(t *testing.T) {
	withLocal(t, config.OIDC, func(t *testing.T, f fixture) {
		now := f.Clock.Now().Unix()
		for _, flaw := range []Claims{
			{"iss": "https://other.example"},
			{"iss": strings.TrimPrefix(f.provider.URL, "http://")},
			{"aud": "other"},
			{"aud": []string{ssotest.ClientID, "other"}},
			{"azp": "other"},
			{"exp": now - 61},
			{"iat": now + 600},
			{"nbf": now + 600},
			{"iat": "yesterday"},
			{"nonce": "other"},
			{"sub": ""},
			{"sub": "a\x00b"},
			{"sub": strings.Repeat("a", 513)},
		} {
			f.refused(verified("1", ada, flaw), "invalid_sso_response")
		}
		f.refused(Person{Claims: Claims{"sub": "1"}, UserInfo: Claims{"sub": "2", "email": ada}}, "invalid_sso_response")
		equal(t, "users", f.Count(`SELECT count(*) FROM users`), 0)

		f.signIn(verified("1", ada, Claims{"aud": []string{ssotest.ClientID, "project"}, "azp": ssotest.ClientID, "tid": 7, "picture": Claims{}}))
	})
}

func TestProviderVouchesOnlyAsItsClaimsSay(t *testing.T) {
	withLocal(t, config.OIDC, func(t *testing.T, f fixture) {
		id := f.NewUser(ada)
		for _, p := range []Person{
			verified("1", ada, Claims{"email_verified": "false"}),
			verified("1", ada, Claims{"tid": ssotest.AcmeTenant, "xms_edov": false}),
			{Claims: Claims{"sub": "1", "email": ada, "tid": ssotest.AcmeTenant, "xms_edov": false}},
			{Claims: Claims{"sub": "1", "email": ada}, UserInfo: Claims{"email_verified": false}},
			{Claims: Claims{"sub": "1", "email_verified": false}, UserInfo: Claims{"email": ada}},
		} {
			f.refused(p, "account_not_linked")
		}
		// A provider that says nothing is trusted for the domains that the operator lists.
		f.signIn(Person{Claims: Claims{"sub": "1", "email": ada}}).Has("user.id", id)
	}, trustAcme)
}

func TestUserInfoOutageStopsOnlyThoseWhoAreNotLinked(t *testing.T) {
	withLocal(t, config.OIDC, func(t *testing.T, f fixture) {
		linked, grace := Person{Claims: Claims{"sub": "1", "email": ada}}, Person{Claims: Claims{"sub": "2", "email": "grace@acme.example"}}
		f.NewUser("grace@acme.example")
		f.signIn(linked)
		f.provider.SetDown("/userinfo", true)
		f.signIn(linked)
		f.refused(grace, "provider_unavailable")
		contains(t, f.Logged(), "userinfo endpoint: 503")
	}, trustAcme)
}

func TestAddressWithAUnicodeDomainIsVouchedForInEitherSpelling(t *testing.T) {
	withLocal(t, config.OIDC, func(t *testing.T, f fixture) {
		id := f.NewUser("ada@xn--mhle-0ra.test")
		f.signIn(verified("1", "Ada@mühle.test")).Has("user.id", id)
	}, "domains: [mühle.test]")
}

func TestRacingFirstSignInsOfOnePersonMakeOneUser(t *testing.T) {
	withLocal(t, config.OIDC, func(t *testing.T, f fixture) {
		f.provider.SignInAs(verified("1", ada))
		var browsers []*apptest.Client
		var answers []string
		for range 6 {
			c := f.Client()
			answer, _ := newVisitor(t).open(begin(c, f.id, ""))
			browsers, answers = append(browsers, c), append(answers, pathOf(t, answer))
		}
		for _, reply := range apptest.Race(len(browsers), func(i int) *apptest.Reply { return browsers[i].Get(answers[i]) })[302] {
			ledTo(t, reply, done)
		}
		equal(t, "sessions", f.Count(`SELECT count(*) FROM sessions`), len(browsers))
		equal(t, "link events", f.Count(`SELECT count(*) FROM audit_events WHERE type = 'user.sso_linked'`), 1)
	})
}

func TestNewSigningKeyIsFetchedAtABoundedRate(t *testing.T) {
	withLocal(t, config.OIDC, func(t *testing.T, f fixture) {
		f.signIn(verified("1", ada))
		f.provider.RotateKey()
		f.provider.SetDown("/keys", true)
		for range 3 {
			f.refused(verified("1", ada), "invalid_sso_response")
		}
		equal(t, "fetches", f.provider.Requests("/keys"), 2)
		f.provider.SetDown("/keys", false)
		f.Clock.Advance(10 * time.Second)
		f.signIn(verified("1", ada))
	})
}

func TestMaxAgeIsSentAndHeldAgainstAuthTime(t *testing.T) {
	withLocal(t, config.OIDC, func(t *testing.T, f fixture) {
		equal(t, "max_age", queryOf(t, begin(f.Client(), f.id, "")).Get("max_age"), "3600")
		now := f.Clock.Now().Unix()
		contains(t, f.refused(verified("1", ada), "invalid_sso_response"), "does not say when")
		contains(t, f.refused(verified("1", ada, Claims{"auth_time": now - 3700}), "invalid_sso_response"), "too old")
		f.signIn(verified("1", ada, Claims{"auth_time": now - 3500}))
	}, "maxAge: 1h")
}
