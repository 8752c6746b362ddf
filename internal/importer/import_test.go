package importer_test

import (
	"errors"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/crypto/bcrypt"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/field"
	"github.com/sojourn/sojourn/internal/importer"
	"github.com/sojourn/sojourn/internal/testkit"
	"github.com/sojourn/sojourn/internal/value"
)

func (m *move) in(offset time.Duration) value.Time { return value.TimeOf(m.Clock.Now().Add(offset)) }

func TestOldPasswordWorksAndIsUpgraded(t *testing.T) {
	eachMove(t, "", func(t *testing.T, m *move) {
		argon2, err := m.Accounts.Hasher.Hash(t.Context(), apptest.Password)
		if err != nil {
			t.Fatal(err)
		}
		bcrypted, err := bcrypt.GenerateFromPassword([]byte(oldPassword), bcrypt.MinCost)
		if err != nil {
			t.Fatal(err)
		}
		for id, hash := range map[string]string{"ada": oldHash, "bob": argon2, "cy": "$1$salt$" + strings.Repeat("a", 22), "di": string(bcrypted)} {
			m.user(id)
			m.password(id, hash)
		}
		m.carry().skips("passwords", "password-cy", "must reset their password").
			counts(importer.Tally{Kind: "users", Added: 4}).warns("no table of sessions")

		m.signIn("ada", oldPassword).OK().Has("user.id", "ada")
		m.signIn("bob", apptest.Password).OK()
		m.signIn("di", oldPassword).OK()
		m.has(3, `users WHERE password_hash LIKE '$argon2id$%'`)
		m.carry().counts(importer.Tally{Kind: "passwords", Unchanged: 3, Skipped: 1})
		m.has(3, `users WHERE password_hash LIKE '$argon2id$%'`)
	})
}

func TestSessionKeepsItsExpiryAndSlidesFromThere(t *testing.T) {
	eachMove(t, "", func(t *testing.T, m *move) {
		m.user("ada")
		recent := m.session("recent", "ada", fields{"ipAddress": "203.0.113.7", "userAgent": "Old\nBrowser"})
		ending := m.session("ending", "ada", fields{"createdAt": -20 * day, "updatedAt": -time.Minute, "expiresAt": time.Minute})
		forgetful := m.session("forgetful", "ada", fields{"expiresAt": day - time.Hour})
		m.carry()
		m.has(0, `sessions WHERE token_hash LIKE '%token-of%'`)

		recent.Session().Has("session.id", "recent").Has("session.expiresAt", m.in(7*day-time.Hour)).Has("session.createdAt", m.in(-time.Hour)).
			Has("session.authMethod", "imported").Has("session.ipAddress", "203.0.113.7").Has("session.userAgent", "Old Browser")
		ending.Session().Has("session.expiresAt", m.in(7*day))

		m.Clock.Advance(23*time.Hour - time.Second)
		if cookie := forgetful.Session().Has("session.expiresAt", m.in(time.Second)).Cookies[apptest.SessionCookie]; cookie != nil && cookie.MaxAge != 0 {
			t.Errorf("a session that was not to be remembered got the cookie %v", cookie)
		}
		m.Clock.Advance(2 * time.Second)
		forgetful.Ended("EXPIRED")
		recent.Session().Has("session.expiresAt", m.in(7*day))
	})
}

func TestMaxLifetimeCountsFromTheImport(t *testing.T) {
	eachMove(t, "session: {maxLifetime: 2d}", func(_ *testing.T, m *move) {
		m.user("ada")
		browser := m.session("s", "ada", fields{"createdAt": -90 * day})
		m.carry()
		browser.Session().Has("session.expiresAt", m.in(2*day))
	})
}

func TestSessionsThatMustNotOpenAreLeft(t *testing.T) {
	eachMove(t, "", func(_ *testing.T, m *move) {
		m.user("ada")
		m.user("banned", fields{"banned": true, "banReason": "spam"})
		m.user("pardoned", fields{"banned": true, "banExpires": -time.Hour})
		m.session("expired", "ada", fields{"expiresAt": -time.Second})
		m.session("borrowed", "ada", fields{"impersonatedBy": "root"})
		m.session("bare", "ada", fields{"token": "bare"})
		m.session("of-banned", "banned")
		m.session("orphan", "nobody")
		pardoned := m.session("of-pardoned", "pardoned")
		m.carry().skips("sessions", "expired", "expired").skips("sessions", "borrowed", "impersonated").skips("sessions", "a session of ada", "id is its token").
			skips("sessions", "of-banned", "banned").skips("sessions", "orphan", "user is not here")
		m.has(1, `sessions`)
		m.has(1, `users WHERE banned AND ban_reason = 'spam' AND ban_expires IS NULL`)
		pardoned.Session()
	})
}

func TestNobodyIsSignedOutForTheLimitUntilTheirNextSignIn(t *testing.T) {
	eachMove(t, "session: {maxConcurrentSessions: 2}", func(_ *testing.T, m *move) {
		m.user("ada")
		var browsers []*apptest.Client
		for i := range 4 {
			browsers = append(browsers, m.session(fmt.Sprint("s", i), "ada", fields{"createdAt": time.Duration(i-10) * time.Hour}))
		}
		m.carry().warns("limit of 2 (maxConcurrentSessions): 1.")
		for _, browser := range browsers {
			browser.Session()
		}
		m.Browser("ada")
		browsers[2].Ended("AUTOMATIC_SESSION_LIMIT")
		browsers[3].Session()
	})
}

func TestActiveOrganizationAndTeamNeedMembership(t *testing.T) {
	eachMove(t, "", func(_ *testing.T, m *move) {
		m.user("ada")
		m.user("root", fields{"role": "admin"})
		for _, id := range []string{"acme", "older", "left"} {
			m.organization(id)
			m.team(id+"-team", id, "ada")
		}
		m.member("acme", "ada", fields{"createdAt": -day, "role": "admin, auditor"})
		m.member("older", "ada", fields{"createdAt": -2 * day})
		m.member("acme", "root")
		active := func(id, tenantID, teamID string) *apptest.Client {
			return m.session(id, "ada", fields{"activeOrganizationId": tenantID, "activeTeamId": teamID})
		}
		whole, mixed, stale := active("whole", "acme", "acme-team"), active("mixed", "acme", "older-team"), active("stale", "left", "left-team")
		root := m.session("root", "root")
		m.carry().skips("team members", "left-team-ada", "not in the team's organization").
			names(importer.Noted, "members", "acme-ada", `"auditor"`).names(importer.Noted, "users", "root", "admins of the whole server")

		whole.Session().Has("session.tenantId", "older").Has("session.activeOrganizationId", "acme").Has("session.activeTeamId", "acme-team")
		mixed.Session().Has("session.activeOrganizationId", "acme").Has("session.activeTeamId", nil)
		stale.Session().Has("session.activeOrganizationId", nil).Has("session.activeTeamId", nil)
		root.Session().Has("session.tenantId", nil)
		m.has(1, `members WHERE role = 'admin,auditor'`)
	})
}

func TestAddressesAreLoweredAndNeverShared(t *testing.T) {
	eachMove(t, "", func(_ *testing.T, m *move) {
		m.NewUser("native@example.test")
		m.user("a-shouter", fields{"email": "ADA@example.test"})
		m.user("ada")
		m.user("bob", fields{"email": " Bob@Example.test"})
		m.user("native")
		m.user("broken", fields{"email": "not an address"})
		m.user("guest", fields{"email": "temp-1@http://localhost:3000", "isAnonymous": true})
		m.password("native", oldHash)
		intruder, guest := m.session("s1", "a-shouter"), m.session("s2", "guest")
		m.carry().skips("users", "a-shouter", "another user has this address").skips("users", "native", "another user has this address").
			skips("users", "broken", "not valid").skips("passwords", "password-native", "user is not here")

		m.has(1, `users WHERE id = 'bob' AND email = 'bob@example.test'`)
		m.has(0, `users WHERE password_hash IS NOT NULL`)
		intruder.Get("/api/auth/get-session").OK().Has("", nil)
		guest.Session().Has("user.isAnonymous", true)
	})
}

func TestOddValuesAreMendedSoThatTheUserCanStillBeManaged(t *testing.T) {
	eachMove(t, "", func(_ *testing.T, m *move) {
		m.user("ada", fields{"name": "Ada\n" + strings.Repeat("愛", 300), "image": strings.Repeat("x", 70_000), "role": "editor, admin"})
		m.organization("acme", fields{"metadata": "{broken"})
		browser := m.session("s", "ada")
		m.carry().names(importer.Noted, "users", "ada", "name was cut").names(importer.Noted, "users", "ada", "image was dropped").
			names(importer.Noted, "users", "ada", `"editor" is kept`).names(importer.Noted, "organizations", "acme", "not JSON")

		browser.Session().Has("user.name", "Ada "+strings.Repeat("愛", 252)).Has("user.image", nil)
		browser.Get("/api/v1/users").Is(http.StatusForbidden) // nor was " admin" one to Better Auth
		m.Service().Do(http.MethodPatch, "/api/v1/users/ada", fields{"active": false}).OK()
	})
}

func TestPasskeysAndLinkedAccountsArriveWithoutTheProvidersTokens(t *testing.T) {
	eachMove(t, "", func(_ *testing.T, m *move) {
		m.user("ada")
		m.user("bob")
		m.passkey("k1", "ada", fields{"credentialID": "+/+/AA=="})
		m.passkey("k2", "bob", fields{"credentialID": "-_-_AA"})
		m.passkey("k3", "bob", fields{"publicKey": "not base64!"})
		for _, id := range []string{"ada", "bob"} {
			m.put("account", fields{"id": "link-" + id, "userId": id, "providerId": "okta", "accountId": "00u1", "accessToken": "secret"})
		}
		for range 2 {
			m.carry().skips("passkeys", "k2", "another passkey").skips("passkeys", "k3", "publicKey is not base64").
				skips("linked accounts", "link-bob", "twice").warns("not carried over: accessToken.")
			m.has(1, `passkeys WHERE user_id = 'ada' AND credential_id = '-_-_AA' AND public_key = 'pQECAw==' AND counter = 3 AND backed_up`)
			m.has(1, `sso_accounts WHERE realm = 'main' AND provider_id = 'okta' AND subject = '00u1' AND user_id = 'ada'`)
		}
	})
}

func TestUsersGoToTheRealmThatIsNamed(t *testing.T) {
	eachMove(t, "realms: [{name: client, basePath: /api/client-auth, cookiePrefix: client_auth}]", func(t *testing.T, m *move) {
		m.NewUser("ada@example.test")
		m.user("ada")
		browser := m.session("s", "ada")
		if _, err := m.open(func(o *importer.Options) { o.Realm = "clients" }); err == nil || !strings.Contains(err.Error(), "no realm") {
			t.Errorf("an unknown realm: %v", err)
		}
		m.carry(func(o *importer.Options) { o.Realm = "client" })
		browser.Get("/api/client-auth/get-session").OK().Has("user.id", "ada").Has("session.realm", "client")
		m.carry().skips("users", "ada", "another realm")
		browser.Get("/api/auth/get-session").OK().Has("", nil)
	})
}

func TestReportNamesAFewRowsUnlessAskedForAll(t *testing.T) {
	m := newMove(t, sqliteNode(t), false)
	for i := range 8 {
		m.user(fmt.Sprint("u", i), fields{"email": "none"})
	}
	few, all := m.carry().Findings[0], m.carry(func(o *importer.Options) { o.ListAll = true }).Findings[0]
	if few.Count != 8 || len(few.Rows) != 5 || len(all.Rows) != 8 {
		t.Errorf("findings are %+v and %+v", few, all)
	}
}

func TestDeclaredFieldsAreCarriedOver(t *testing.T) {
	const fields = "auth: {userFields: {plan: {type: string, default: free}, trialEnds: {type: date}, isPaying: {type: boolean}, seats: {type: number}}}"
	eachMove(t, fields, func(t *testing.T, m *move) {
		m.user("ada")
		for _, column := range []string{"plan TEXT", "trial_ends TEXT", `"isPaying" BOOLEAN`, "seats TEXT"} {
			m.run(`ALTER TABLE "user" ADD COLUMN ` + column)
		}
		m.run(`UPDATE "user" SET plan = 'pro', trial_ends = '2031-01-02T03:04:05.000Z', "isPaying" = TRUE, seats = 'many'`)
		m.carry().counts(importer.Tally{Kind: "users' fields", Added: 1})
		m.Service().Get("/api/v1/users/ada").OK().Has("plan", "pro").Has("trialEnds", "2031-01-02T03:04:05.000Z").Has("isPaying", true).Has("seats", nil)

		m.run(`UPDATE "user" SET seats = '4'`)
		m.carry().counts(importer.Tally{Kind: "users' fields", Updated: 1})
		m.Service().Get("/api/v1/users/ada").OK().Has("seats", 4)
	})
}

func TestFieldThatIsNotADateIsLeftOutAlone(t *testing.T) {
	eachMove(t, "auth: {userFields: {plan: {type: string}, trialEnds: {type: date}, paidOn: {type: date}}}", func(_ *testing.T, m *move) {
		m.user("ada")
		for _, column := range []string{"plan", "trial_ends", "paid_on"} {
			m.run(`ALTER TABLE "user" ADD COLUMN ` + column + ` TEXT`)
		}
		m.run(`UPDATE "user" SET plan = 'pro', trial_ends = 'soon', paid_on = ''`)
		m.carry().names(importer.Noted, "users' fields", "ada", "trialEnds")
		m.Service().Get("/api/v1/users/ada").OK().Has("plan", "pro").Has("trialEnds", nil).Has("paidOn", nil)
	})
}

func TestLaterRunKeepsAFieldThatIsNoLongerDeclared(t *testing.T) {
	eachMove(t, "auth: {userFields: {plan: {type: string}, team: {type: string}}}", func(_ *testing.T, m *move) {
		m.user("ada")
		m.run(`ALTER TABLE "user" ADD COLUMN plan TEXT DEFAULT 'pro'`)
		m.run(`ALTER TABLE "user" ADD COLUMN team TEXT DEFAULT 'red'`)
		m.carry()
		withoutTeam := func(opts *importer.Options) {
			opts.Config = new(*opts.Config)
			opts.Config.Fields.User = slices.DeleteFunc(slices.Clone(opts.Config.Fields.User), func(f field.Field) bool { return f.Name == "team" })
		}
		m.carry(withoutTeam).counts(importer.Tally{Kind: "users' fields", Unchanged: 1})
		m.run(`UPDATE "user" SET plan = 'free'`)
		m.carry(withoutTeam).counts(importer.Tally{Kind: "users' fields", Updated: 1})
		m.Service().Get("/api/v1/users/ada").OK().Has("plan", "free").Has("team", "red")
	})
}

func TestDryRunOnAnEarlierReleasesDatabaseSaysToUpgrade(t *testing.T) {
	fixture, err := os.ReadFile(filepath.Join(testkit.Root(), "e2e/format/testdata/0001/sqlite.db"))
	target := filepath.Join(t.TempDir(), "first.db")
	if err := errors.Join(err, os.WriteFile(target, fixture, 0o600)); err != nil {
		t.Fatal(err)
	}
	m := newMove(t, sqliteNode(t), false)
	m.user("ada")
	m.password("ada", oldHash)
	if _, err := m.try(true, func(opts *importer.Options) { opts.Target = target }); err == nil || !strings.Contains(err.Error(), "earlier release") {
		t.Errorf("got %v", err)
	}
}
