package sso_test

import (
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/signin/sso/ssotest"
)

const (
	listAccounts = "/api/auth/list-accounts"
	linkSocial   = "/api/auth/link-social"
	unlink       = "/api/auth/unlink-account"
)

func (f fixture) beginLink(c *apptest.Client, p Person) string {
	f.provider.SignInAs(p)
	return c.Post(linkSocial, JSON{"provider": f.id, "scopes": []string{"calendar"}, "callbackURL": done, "errorCallbackURL": failed}).OK().Text("url")
}

func (f fixture) link(c *apptest.Client, p Person) *apptest.Reply {
	f.t.Helper()
	return newVisitor(f.t).follow(c, f.beginLink(c, p))
}

func TestLinkingLetsInSomeoneWhomTheProviderDoesNotVouchFor(t *testing.T) {
	withLocal(t, config.Microsoft, func(t *testing.T, f fixture) {
		person := entra(ssotest.AcmeTenant, "object-1", ada, nil)
		id := f.NewUser(ada, JSON{"password": apptest.Password})
		f.refused(person, "account_not_linked")

		c := f.Browser(id)
		ledTo(t, f.link(c, person), done)
		equal(t, "sessions", f.Count(`SELECT count(*) FROM sessions`), 1)
		accounts := c.Get(listAccounts).OK().Has("#", 2).Has("0.providerId", "credential").Has("0.accountId", id).
			Has("1.providerId", "microsoft").Has("1.accountId", "object-1").Has("1.userId", id).Has("1.scopes", "[openid email profile calendar]")
		f.signIn(person).Has("user.id", id)

		c.Post(unlink, JSON{"accountId": accounts.Text("1.id")}).OK().Has("status", true)
		f.refused(person, "account_not_linked")
		f.Service().Get("/api/v1/audit?type=user.sso_unlinked").OK().Has("events.0.actorId", id).Has("events.0.detail.providerId", "microsoft")
	})
}

func TestLinkingRefusesAnotherAddressAndAnotherUsersAccount(t *testing.T) {
	withLocal(t, config.Google, func(t *testing.T, f fixture) {
		f.signIn(verified("taken", "grace@gmail.com"))
		c := f.Browser(f.NewUser(ada))
		for _, refusal := range []struct {
			person     Person
			inRedirect string
			status     int
			code       string
		}{
			{verified("1", gmail), "email_does_not_match", 401, "LINKING_DIFFERENT_EMAILS_NOT_ALLOWED"},
			{verified("1", ada, Claims{"email_verified": false}), "unable_to_link_account", 401, "LINKING_NOT_ALLOWED"},
			{verified("taken", ada), "account_already_linked_to_different_user", 409, "SOCIAL_ACCOUNT_ALREADY_LINKED"},
		} {
			refusedWith(t, f.link(c, refusal.person), refusal.inRedirect)
			c.Post(linkSocial, f.idToken(refusal.person)).Refused(refusal.status, refusal.code)
		}
		c.Get(listAccounts).OK().Has("#", 0)
		for range 2 {
			c.Post(linkSocial, f.idToken(verified("1", ada))).OK().Has("status", true).Has("redirect", false).Has("url", "")
		}
		c.Get(listAccounts).OK().Has("#", 1)
	})
}

func TestLinkIsFinishedOnlyByItsBrowserWhileItsSessionLives(t *testing.T) {
	withLocal(t, config.Google, func(t *testing.T, f fixture) {
		id := f.NewUser(gmail)
		c := f.Browser(id)
		refusedWith(t, newVisitor(t).follow(f.Client(), f.beginLink(c, verified("1", gmail))), "state_mismatch")
		address := f.beginLink(c, verified("1", gmail))
		f.Service().Delete("/api/v1/users/" + id + "/sessions").OK()
		refusedWith(t, newVisitor(t).follow(c, address), "unauthorized")
		equal(t, "links", f.Count(`SELECT count(*) FROM sso_accounts`), 0)
	})
}

func TestLinkingAVouchedAddressVerifiesItAndDropsNothing(t *testing.T) {
	withLocal(t, config.Google, func(t *testing.T, f fixture) {
		c := f.SignUp(gmail)
		ledTo(t, f.link(c, verified("1", gmail)), done)
		c.Session().Has("user.emailVerified", true)
		f.SignIn(gmail)
	})
}

func TestChangingAccountsNeedsTheOwnerWithAFreshProof(t *testing.T) {
	withLocal(t, config.Google, func(t *testing.T, f fixture) {
		id := f.NewUser(gmail, JSON{"password": apptest.Password})
		storeLink(f.Node, f.id, "1", id)
		owner, admin := f.Browser(id), f.Browser(f.NewUser("root@example.com", JSON{"role": "admin"}))
		body := JSON{"provider": f.id, "accountId": owner.Get(listAccounts).OK().Text("1.id")}
		admin.Post("/api/auth/admin/impersonate-user", JSON{"userId": id}).OK()
		for _, path := range []string{linkSocial, unlink, "/api/auth/get-access-token", "/api/auth/refresh-token"} {
			admin.Post(path, body).Is(403)
		}
		guest := f.Client()
		guest.Post("/api/auth/sign-in/anonymous", nil).OK()
		guest.Post(linkSocial, body).Is(403)

		f.Clock.Advance(25 * time.Hour)
		owner.Post(linkSocial, body).Refused(403, "SESSION_NOT_FRESH")
		owner.Post(unlink, body).Refused(403, "SESSION_NOT_FRESH")
		f.Bearer(f.Login(id).Text("accessToken")).Post(unlink, body).OK()
	})
}

func TestUserKeepsOneAccountThatWorksAndAnAdminCanRemoveAny(t *testing.T) {
	withLocal(t, config.Google, func(t *testing.T, f fixture) {
		id, other := f.NewUser(gmail, JSON{"password": apptest.Password}), f.NewUser(ada)
		storeLink(f.Node, f.id, "1", id)
		storeLink(f.Node, "retired", "1", id)
		storeLink(f.Node, f.id, "2", other)
		c, managed := f.Browser(id), "/api/v1/users/"+id+"/accounts"
		accounts := f.Service().Get(managed).OK().Has("accounts.#", 3)
		password, google := accounts.Text("accounts.0.id"), accounts.Text("accounts.1.id")
		foreign := f.Browser(other).Get(listAccounts).OK().Text("0.id")
		c.Post(unlink, JSON{"accountId": foreign}).Refused(400, "ACCOUNT_NOT_FOUND")
		c.Post(unlink, JSON{"providerId": f.id}).Refused(400, "VALIDATION_ERROR")
		f.Service().Delete(managed+"/"+foreign).Refused(400, "ACCOUNT_NOT_FOUND")

		c.Post(unlink, JSON{"accountId": password}).OK()
		f.Client().Post("/api/auth/sign-in/email", JSON{"email": gmail, "password": apptest.Password}).Is(401)
		c.Post(unlink, JSON{"accountId": google}).Refused(400, "FAILED_TO_UNLINK_LAST_ACCOUNT")

		// Once an admin has removed the old link, the address can join the user again.
		f.refused(verified("new", gmail), "account_not_linked")
		f.Service().Delete(managed + "/" + google).Is(204)
		f.signIn(verified("new", gmail)).Has("user.id", id)
	})
}

func TestUnlinkingEndsASignInThatWaitsForItsSecondFactor(t *testing.T) {
	withLocal(t, config.Google, func(t *testing.T, f fixture) {
		person, own, waiting := verified("1", gmail), f.Client(), f.Client()
		id := own.Post(social, f.idToken(person)).OK().Text("user.id")
		phone := own.Enrol()
		waiting.Post(social, f.idToken(person)).OK().Has("twoFactorRedirect", true)
		f.Clock.Advance(time.Second) // The provider then issues another token.
		challenge := f.Client().Post(tokenLogin, f.idToken(person)).Is(401).Text("challenge")

		f.Service().Delete("/api/v1/users/" + id + "/accounts/" + own.Get(listAccounts).OK().Text("0.id")).Is(204)
		waiting.Post("/api/auth/two-factor/verify-totp", phone.Next()).Refused(401, "INVALID_TWO_FACTOR_COOKIE")
		answer := JSON{"challenge": challenge, "code": phone.BackupCodes[0]}
		f.Client().Post("/api/v1/login/two-factor", answer).Refused(401, "INVALID_TWO_FACTOR_COOKIE")
		equal(t, "links", f.Count(`SELECT count(*) FROM sso_accounts`), 0)
	})
}

func TestRacingUnlinksLeaveOneAccount(t *testing.T) {
	withLocal(t, config.Google, func(t *testing.T, f fixture) {
		id := f.NewUser(gmail)
		storeLink(f.Node, f.id, "1", id)
		storeLink(f.Node, f.id, "2", id)
		c := f.Browser(id)
		accounts := c.Get(listAccounts).OK()
		ids := []string{accounts.Text("0.id"), accounts.Text("1.id")}
		apptest.Race(2, func(i int) *apptest.Reply { return c.Post(unlink, JSON{"accountId": ids[i]}) })
		c.Get(listAccounts).OK().Has("#", 1)
	})
}

func TestUserKeepsTheProviderThatTheirAddressRequires(t *testing.T) {
	withLocal(t, config.OIDC, func(_ *testing.T, f fixture) {
		id := f.NewUser(ada, JSON{"password": apptest.Password})
		storeLink(f.Node, f.id, "1", id)
		c := f.Browser(id)
		c.Post(unlink, JSON{"accountId": c.Get(listAccounts).OK().Text("1.id")}).Refused(400, "FAILED_TO_UNLINK_LAST_ACCOUNT")
	}, "domains: [acme.example]", "required: true")
}

func TestFreshProofByAProviderReplacesTheCookiesToken(t *testing.T) {
	withLocal(t, config.OIDC, func(t *testing.T, f fixture) {
		c, _ := f.try(verified("1", ada, Claims{"auth_time": f.Clock.Now().Add(time.Hour).Unix()}))
		id, stolen := c.Session().Text("session.id"), c.Copy()
		f.Clock.Advance(time.Hour)
		contains(t, c.Get("/confirm").OK().Body, `name="provider" value="`+f.id+`"`)
		address := c.Post("/api/auth/reauthenticate", JSON{"provider": f.id, "callbackURL": done, "errorCallbackURL": failed}).OK().Text("url")
		ledTo(t, newVisitor(t).follow(c, address), done)
		c.Get("/api/session/verify?maxAge=60").OK()
		c.Session().Has("session.id", id)
		stolen.Get("/api/session/verify").Is(401)
	}, "domains: [acme.example]")
}

func TestFreshProofByAProviderMustBeNewAndOfTheSamePerson(t *testing.T) {
	withLocal(t, config.OIDC, func(t *testing.T, f fixture) {
		signedInAt := f.Clock.Now().Unix()
		c, _ := f.try(verified("1", ada))
		f.Clock.Advance(time.Hour)
		for code, person := range map[string]Person{
			"reauthenticated_as_another": verified("2", ada, Claims{"auth_time": f.Clock.Now().Unix()}),
			"invalid_sso_response":       verified("1", ada, Claims{"auth_time": signedInAt}),
		} {
			f.provider.SignInAs(person)
			address := c.Post("/api/auth/reauthenticate", JSON{"provider": f.id, "errorCallbackURL": failed}).OK().Text("url")
			refusedWith(t, newVisitor(t).follow(c, address), code)
		}
		c.Get("/api/session/verify?maxAge=60").Refused(401, "REAUTHENTICATION_REQUIRED")
	}, "domains: [acme.example]")
}
