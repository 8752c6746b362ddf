package betterauth_test

import (
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
)

const (
	registerOptions = "/api/auth/passkey/generate-register-options"
	register        = "/api/auth/passkey/verify-registration"
	signInOptions   = "/api/auth/passkey/generate-authenticate-options"
	byPasskey       = "/api/auth/passkey/verify-authentication"
	listPasskeys    = "/api/auth/passkey/list-user-passkeys"
)

func addPasskey(t *testing.T, c *apptest.Client) *authenticator {
	t.Helper()
	key := newAuthenticator(t, appURL)
	c.Post(register, JSON{"response": key.create(c.Get(registerOptions).OK()), "name": "Phone"}).OK()
	return key
}

func (a *authenticator) answer(c *apptest.Client) JSON {
	return JSON{"response": a.get(c.Get(signInOptions).OK())}
}

func (a *authenticator) signIn(c *apptest.Client) *apptest.Reply {
	return c.Post(byPasskey, a.answer(c))
}

func TestChallengeIsForOneBrowserOnceOnAnyNode(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		id := s.NewUser(ada)
		key, c, stranger := addPasskey(t, s.Browser(id)), s.Client(), s.Client()
		stranger.Get(signInOptions).OK()

		late := key.answer(c)
		s.Clock.Advance(5 * time.Minute)
		c.Post(byPasskey, late).Refused(400, "CHALLENGE_NOT_FOUND")

		answer := key.answer(c)
		c.Get(signInOptions).OK() // in another tab
		stranger.Post(byPasskey, answer).Refused(400, "CHALLENGE_NOT_FOUND")
		s.Client().Post(byPasskey, answer).Refused(400, "CHALLENGE_NOT_FOUND")
		c.Post("/api/v1/login/passkey", answer).Refused(400, "CHALLENGE_NOT_FOUND")
		equal(t, "sessions", s.sessions(), 1)

		replies := apptest.Race(6, func(int) *apptest.Reply { return c.On(s.other).Post(byPasskey, answer) })
		equal(t, "outcomes", [3]int{len(replies[200]), len(replies[400]), s.sessions()}, [3]int{1, 5, 2})
		replies[200][0].Has("user.id", id)
	})
}

func TestAssertionThatIsNotGenuineOpensNoSession(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		key, c := addPasskey(t, s.Browser(s.NewUser(ada))), s.Client()
		key.signIn(s.Client()).OK()

		forged, copied, phished := *key, *key, *key
		forged.key, copied.counter, phished.origin = newAuthenticator(t, appURL).key, 0, "https://other.example.test"
		forged.signIn(c).Refused(401, "AUTHENTICATION_FAILED")
		copied.signIn(c).Refused(401, "AUTHENTICATION_FAILED")
		phished.signIn(c).Refused(403, "INVALID_ORIGIN")
		newAuthenticator(t, appURL).signIn(c).Refused(401, "PASSKEY_NOT_FOUND")

		inOtherRealm := JSON{"response": key.get(c.Get("/api/client-auth/passkey/generate-authenticate-options").OK())}
		c.Post("/api/client-auth/passkey/verify-authentication", inOtherRealm).Refused(401, "PASSKEY_NOT_FOUND")
		for _, response := range []any{nil, "text", JSON{}, JSON{"id": "AA", "rawId": "AA", "type": "public-key", "response": JSON{}}} {
			c.Post(byPasskey, JSON{"response": response}).Refused(400, "VALIDATION_ERROR")
		}
		equal(t, "sessions", s.sessions(), 2)
	})
}

func TestPasskeysAreManagedByTheirOwnerAlone(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		owner, other := s.Browser(s.NewUser(ada)), s.Browser(s.NewUser(bob))
		key := addPasskey(t, owner)
		change := JSON{"id": owner.Get(listPasskeys).OK().Has("0.transports", "internal,hybrid").Text("0.id"), "name": "Old phone"}

		other.Get(listPasskeys).OK().Has("#", 0)
		other.Post("/api/auth/passkey/update-passkey", change).Refused(404, "PASSKEY_NOT_FOUND")
		other.Post("/api/auth/passkey/delete-passkey", change).Refused(404, "PASSKEY_NOT_FOUND")
		other.Post(register, JSON{"response": key.create(other.Get(registerOptions).OK())}).Refused(400, "PREVIOUSLY_REGISTERED")
		forOwner := JSON{"response": newAuthenticator(t, appURL).create(owner.Get(registerOptions).OK())}
		other.Post(register, forOwner).Refused(400, "CHALLENGE_NOT_FOUND")

		owner.Post("/api/auth/passkey/update-passkey", change).OK().Has("passkey.name", "Old phone")
		owner.Post("/api/auth/passkey/delete-passkey", change).OK()
		key.signIn(s.Client()).Refused(401, "PASSKEY_NOT_FOUND")
	})
}

func TestAddingAPasskeyNeedsAFreshSessionOfOnesOwn(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		id, guest := s.NewUser(ada), s.Client()
		guest.Post(asGuest, nil).OK()
		guest.Get(registerOptions).Refused(403, "USER_IS_ANONYMOUS")
		s.Client().Get(registerOptions).Refused(401, "UNAUTHORIZED")

		admin := s.Browser(s.NewUser(bob, JSON{"role": "admin"}))
		admin.Post("/api/auth/admin/impersonate-user", JSON{"userId": id}).OK()
		admin.Get(registerOptions).Refused(403, "NOT_ALLOWED_WHILE_IMPERSONATING")
		admin.Post("/api/auth/passkey/delete-passkey", JSON{"id": "any"}).Refused(403, "NOT_ALLOWED_WHILE_IMPERSONATING")
		admin.Post("/api/auth/delete-user", nil).Refused(403, "NOT_ALLOWED_WHILE_IMPERSONATING")

		owner := s.Browser(id)
		s.Bearer(owner.Get("/api/auth/token").OK().Text("token")).Get(registerOptions).Refused(403, "FORBIDDEN")
		s.Clock.Advance(24 * time.Hour)
		owner.Get(registerOptions).Refused(403, "SESSION_NOT_FRESH")
	})
}

func TestNativeAppUsesPasskeysWithoutCookies(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		id, key := s.NewUser(ada), newAuthenticator(t, "android:apk-key-hash:AbC")
		token := s.Login(id).Text("accessToken")
		s.other.Bearer(token).Post(register, JSON{"response": key.create(s.Bearer(token).Get(registerOptions).OK())}).OK()

		options := s.Client().Post("/api/v1/login/passkey/options", nil).OK()
		s.other.Client().Post("/api/v1/login/passkey", JSON{"response": key.get(options), "platform": "android"}).OK().Has("user.id", id)
	})
}

func TestPasskeysAtAnIPAddressSayWhatToChange(t *testing.T) {
	apptest.Start(t, config.Env{}).Client().Get(signInOptions).Refused(400, "PASSKEY_NEEDS_DOMAIN")
}

func TestAnAppsOwnSchemeIsNoOriginForAPasskey(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		c := s.Browser(s.NewUser(ada))
		c.Post(register, JSON{"response": newAuthenticator(t, "acme://x").create(c.Get(registerOptions).OK())}).Refused(403, "INVALID_ORIGIN")
	})
}

func TestChallengesFetchedAheadDoNotPassTheCapOnPasskeys(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		c := s.Browser(s.NewUser(ada))
		early := c.Get(registerOptions).OK()
		for range 50 {
			addPasskey(t, c)
		}
		c.Post(register, JSON{"response": newAuthenticator(t, appURL).create(early)}).Refused(400, "TOO_MANY_PASSKEYS")
	})
}
