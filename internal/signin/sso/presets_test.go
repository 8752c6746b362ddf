package sso_test

import (
	"strings"
	"testing"
	"time"

	"golang.org/x/oauth2"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/signin/sso/ssotest"
)

func TestGoogleVouchesForGmailAndWorkspaceAddressesOnly(t *testing.T) {
	withLocal(t, config.Google, func(t *testing.T, f fixture) {
		workspace, gmail := f.NewUser(ada), f.NewUser("ada@gmail.com")
		f.refused(verified("1", ada), "account_not_linked")
		f.refused(verified("1", ada, Claims{"hd": "acme.example", "email_verified": false}), "account_not_linked")
		f.edited("type: google,", "type: google, "+trustAcme+",").refused(verified("1", ada), "account_not_linked")

		f.signIn(verified("1", ada, Claims{"hd": "acme.example"})).Has("user.id", workspace).Has("session.authMethod", "google")
		f.signIn(verified("2", "ada@gmail.com", Claims{"iss": strings.TrimPrefix(f.provider.URL, "http://")})).Has("user.id", gmail)
		f.signIn(verified("3", "new@example.com", Claims{"name": "Grace", "picture": "https://example.com/g.png"})).
			Has("user.emailVerified", false).Has("user.name", "Grace").Has("user.image", "https://example.com/g.png")
	})
}

const otherTenant = "0b0b0b0b-1111-4222-8333-444444444444"

// entra is a person whose sub is derived from the oid, as it is for one app registration.
func entra(tenant, oid, email string, domainVerified any) Person {
	return Person{Claims: Claims{"sub": "sub-" + oid, "tid": tenant, "oid": oid, "email": email, "xms_edov": domainVerified}}
}

func TestMicrosoftVouchesOnlyWhereTheDomainsOwnerIsVerified(t *testing.T) {
	withLocal(t, config.Microsoft, func(t *testing.T, f fixture) {
		id := f.NewUser(ada)
		listed := f.edited("type: microsoft,", "type: microsoft, "+trustAcme+",")
		for _, f := range []fixture{f, listed} {
			f.refused(entra(otherTenant, "1", ada, false), "account_not_linked")
			f.refused(entra(otherTenant, "1", ada, nil), "account_not_linked")
		}
		f.signIn(entra(ssotest.AcmeTenant, "1", ada, true)).Has("user.id", id).Has("session.authMethod", "microsoft")

		// With one tenant, the operator's list of domains stands in for the optional claim.
		grace := f.NewUser("grace@acme.example")
		listed.edited("/common/", "/"+ssotest.AcmeTenant+"/").signIn(entra(ssotest.AcmeTenant, "2", "grace@acme.example", nil)).Has("user.id", grace)
	})
}

func TestMicrosoftKnowsAPersonByTenantAndObjectID(t *testing.T) {
	withLocal(t, config.Microsoft, func(t *testing.T, f fixture) {
		id := f.signIn(entra(ssotest.AcmeTenant, "1", ada, true)).Text("user.id")
		anotherRegistration := entra(ssotest.AcmeTenant, "1", "renamed@acme.example", nil)
		anotherRegistration.Claims["sub"] = "another"
		f.signIn(anotherRegistration).Has("user.id", id)
		f.signIn(entra(otherTenant, "1", "namesake@example.com", nil)).Has("user.email", "namesake@example.com")
	})
}

func TestMicrosoftLinkStoredUnderSubOrImportedUnderOidIsFound(t *testing.T) {
	withLocal(t, config.Microsoft, func(t *testing.T, f fixture) {
		for oid, subjects := range map[string][]string{"a": {"a"}, "b": {"sub-b"}, "c": {"c", "sub-c"}} {
			id := f.NewUser(oid + "@example.com")
			for _, subject := range subjects {
				storeLink(f.Node, f.id, subject, id)
			}
			for range 2 {
				f.signIn(entra(ssotest.AcmeTenant, oid, "changed@example.com", nil)).Has("user.id", id)
			}
			equal(t, "links", f.Count(`SELECT count(*) FROM sso_accounts WHERE user_id = $1`, id), 1)
			f.signIn(entra(otherTenant, oid, oid+"@other.example", nil)).Has("user.email", oid+"@other.example")
		}
	})
}

func TestMicrosoftTokenMustComeFromAnAllowedTenant(t *testing.T) {
	withLocal(t, config.Microsoft, func(t *testing.T, f fixture) {
		work, personal := entra(ssotest.AcmeTenant, "1", ada, nil), entra(ssotest.PersonalTenant, "2", "ada@outlook.example", nil)
		for tenant, people := range map[string][2]Person{
			"organizations": {work, personal}, "consumers": {personal, work}, "acme.onmicrosoft.com": {work, personal}, ssotest.AcmeTenant: {work, personal},
		} {
			limited := f.edited("/common/", "/"+tenant+"/")
			limited.signIn(people[0])
			limited.refused(people[1], "invalid_sso_response")
		}
		f.refused(entra("not-a-guid", "1", ada, nil), "invalid_sso_response")
		mismatched := entra(ssotest.AcmeTenant, "1", ada, nil)
		mismatched.Claims["iss"] = f.provider.URL + "/" + otherTenant + "/v2.0"
		f.refused(mismatched, "invalid_sso_response")

		f.provider.LimitKeyTo(f.provider.URL + "/" + ssotest.PersonalTenant + "/v2.0")
		f.Node = f.Another()
		f.signIn(personal)
		f.refused(work, "invalid_sso_response")
	})
}

func gitHubUser(id int, emails ...Claims) Person {
	return Person{Claims: Claims{"id": id, "login": "octocat", "name": nil, "email": "public@example.com"}, Emails: emails}
}

func TestGitHubVouchesForThePrimaryAddressIfItIsVerified(t *testing.T) {
	withLocal(t, config.GitHub, func(t *testing.T, f fixture) {
		id := f.NewUser(ada)
		secondary := Claims{"email": "other@example.com", "primary": false, "verified": true}
		f.refused(gitHubUser(1, secondary, Claims{"email": ada, "primary": true, "verified": false}), "account_not_linked")
		f.refused(gitHubUser(1), "email_not_found")
		f.signIn(gitHubUser(9007199254740993, secondary, Claims{"email": ada, "primary": true, "verified": true})).Has("user.id", id)

		imported := f.NewUser("grace@example.com")
		storeLink(f.Node, f.id, "9007199254740995", imported)
		f.provider.SetDown("/api/v3/user/emails", true)
		f.signIn(gitHubUser(9007199254740995)).Has("user.id", imported)
		f.refused(gitHubUser(3), "provider_unavailable")
		f.provider.SetDown("/api/v3/user/emails", false)

		f.signIn(gitHubUser(4, Claims{"email": "new@example.com", "primary": true, "verified": true})).
			Has("user.name", "octocat").Has("user.emailVerified", true).Has("session.authMethod", "github")
		f.edited(ssotest.ClientSecret, "wrong").refused(gitHubUser(4), "invalid_sso_response")
	})
}

func TestAppleAnswersByAFormAndNamesThePersonOnce(t *testing.T) {
	withLocal(t, config.Apple, func(t *testing.T, f fixture) {
		const relay = "x7k2@privaterelay.appleid.com"
		person := Person{Claims: Claims{"sub": "001.abc", "email": relay, "email_verified": "true", "is_private_email": "true"}}
		first := person
		first.Answer = Claims{"user": `{"name":{"firstName":"Zoë","lastName":"Lovelace"},"email":"unsigned@example.com"}`}
		id := f.signIn(first).Has("user.name", "Zoë Lovelace").Has("user.email", relay).Has("user.emailVerified", true).Text("user.id")

		f.Clock.Advance(200 * 24 * time.Hour) // longer than any one client secret may last
		f.signIn(person).Has("user.id", id).Has("user.name", "Zoë Lovelace").Has("session.authMethod", "apple")

		f.NewUser(ada)
		f.refused(verified("2", ada, Claims{"email_verified": "false"}), "account_not_linked")
		f.refused(Person{Answer: Claims{"code": nil, "error": "user_cancelled_authorize"}}, "user_cancelled_authorize")
	})
}

func TestPresetHasOneRedirectURIForEveryRoute(t *testing.T) {
	withLocal(t, config.GitHub, func(t *testing.T, f fixture) {
		verifier := oauth2.GenerateVerifier()
		forApp := f.Client().Post("/api/v1/login/sso", JSON{
			"provider": f.id, "redirectUri": "acme://in", "codeChallenge": oauth2.S256ChallengeFromVerifier(verifier),
		}).OK().Text("url")
		forPage := f.Client().Post("/api/auth/sign-in/sso", JSON{"providerId": f.id}).OK().Text("url")
		for _, address := range []string{forApp, forPage, begin(f.Client(), f.id, "")} {
			equal(t, "redirect_uri", queryOf(t, address).Get("redirect_uri"), baseURL+"/api/auth/callback/github")
		}
		f.provider.SignInAs(gitHubUser(1, Claims{"email": ada, "primary": true, "verified": true}))
		code := ledTo(t, newVisitor(t).follow(f.Client(), forApp), "acme://in").Get("code")
		f.Client().Post("/api/v1/login/sso/exchange", JSON{"code": code, "codeVerifier": verifier}).OK().Has("user.email", ada)
	})
}
