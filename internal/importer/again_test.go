package importer_test

import (
	"context"
	"errors"
	"net/http"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/importer"
	"github.com/sojourn/sojourn/internal/signin"
	"github.com/sojourn/sojourn/internal/user"
)

var otherHash = strings.Repeat("0", 32) + oldHash[32:]

// company gives ada and bob one of everything, and returns their browsers.
func (m *move) company() (ada, bob *apptest.Client) {
	m.organization("acme")
	for _, id := range []string{"ada", "bob"} {
		m.user(id)
		m.password(id, oldHash)
		m.passkey("key-"+id, id, fields{"credentialID": id + "A"})
		m.put("account", fields{"id": "link-" + id, "userId": id, "providerId": "okta", "accountId": id})
		m.member("acme", id)
	}
	m.team("crew", "acme", "ada", "bob")
	m.put("invitation", fields{"id": "i", "organizationId": "acme", "email": "Cy@example.test", "status": "pending", "inviterId": "ada", "expiresAt": day})
	active := fields{"activeOrganizationId": "acme", "activeTeamId": "crew"}
	return m.session("s-ada", "ada", active), m.session("s-bob", "bob", active)
}

func TestSecondRunWritesNothing(t *testing.T) {
	eachMove(t, "", func(t *testing.T, m *move) {
		m.company()
		first := m.carry()
		events := m.Count(`SELECT count(*) FROM audit_events`)
		second := m.carry(prune)
		for _, tally := range first.Tallies {
			if tally.Added == 0 || tally.Skipped > 0 {
				t.Errorf("the first run: %+v", tally)
			}
			second.counts(importer.Tally{Kind: tally.Kind, Unchanged: tally.Added})
		}
		m.has(len(first.Tallies), `audit_events WHERE type = 'import.applied'`)
		m.has(events, `audit_events`)
	})
}

func TestWhatEndedHereStaysEnded(t *testing.T) {
	eachMove(t, "", func(t *testing.T, m *move) {
		ada, bob := m.company()
		m.carry()
		ada.Copy().Post("/api/auth/sign-out", nil).OK()
		m.Service().Delete("/api/v1/tenants/acme/members/ada")
		m.Exec(`DELETE FROM passkeys WHERE user_id = 'ada'`)
		err := m.DB.Write(t.Context(), func(tx *db.Tx) error {
			return m.Accounts.Delete(t.Context(), tx, audit.Service, &user.User{ID: "bob"})
		})
		if err != nil {
			t.Fatal(err)
		}
		m.session("s-ada", "ada", fields{"expiresAt": 7 * day})
		m.session("newer", "bob")

		const why = "removed or ended here"
		m.carry().skips("sessions", "s-ada", why).skips("members", "acme-ada", why).skips("team members", "crew-ada", why).
			skips("passkeys", "key-ada", why).skips("users", "bob", why).skips("sessions", "newer", "user is not here")
		ada.Ended("USER_LOGOUT")
		bob.Ended("ACCOUNT_DEACTIVATED")
		m.has(1, `users`)
		for _, table := range []string{"sessions", "members", "team_members", "passkeys"} {
			m.has(0, table)
		}
	})
}

func TestWhatChangedHereWins(t *testing.T) {
	eachMove(t, "", func(t *testing.T, m *move) {
		m.company()
		m.carry()
		if err := m.Accounts.SetPassword(t.Context(), audit.Service, "ada", "password", apptest.Password); err != nil {
			t.Fatal(err)
		}
		m.Service().Do(http.MethodPatch, "/api/v1/users/bob", fields{"active": false}).OK()
		m.password("ada", otherHash)
		m.passkey("intruder", "ada")
		m.session("intruder", "ada")
		m.user("bob", fields{"role": "admin"})
		m.session("banned", "bob")

		m.carry().skips("passwords", "password-ada", "changed both").skips("users", "bob", "changed both").
			skips("passkeys", "intruder", "password here").skips("sessions", "intruder", "password here").skips("sessions", "banned", "banned")
		m.has(0, `sessions`)
		m.has(1, `users WHERE id = 'bob' AND banned AND role = 'user'`)
		m.signIn("ada", apptest.Password).OK()
	})
}

func TestSquatterDoesNotReturnOnceTheAddressIsProved(t *testing.T) {
	eachMove(t, "", func(t *testing.T, m *move) {
		m.user("ada", fields{"emailVerified": false})
		m.carry()
		err := m.DB.Write(t.Context(), func(tx *db.Tx) error {
			u, err := user.Lock(t.Context(), tx, "ada")
			if err != nil {
				return err
			}
			return m.App.SignIn.ProveAddress(t.Context(), tx, u, signin.Client{Realm: u.Realm})
		})
		if err != nil {
			t.Fatal(err)
		}
		m.passkey("squatter", "ada")
		m.session("squatter", "ada")
		m.carry().skips("passkeys", "squatter", "proved their address").skips("sessions", "squatter", "proved their address")
	})
}

func TestWhatChangedOnlyInTheSourceIsFollowed(t *testing.T) {
	eachMove(t, "", func(_ *testing.T, m *move) {
		ada, bob := m.company()
		m.password("ada", otherHash)
		m.user("cy", fields{"banned": true})
		m.carry()

		m.Clock.Advance(3 * day)
		m.password("ada", oldHash)
		m.user("ada", fields{"email": "lovelace@example.test", "name": "Ada L"})
		m.user("bob", fields{"banned": true, "banExpires": day})
		m.user("cy")
		m.member("acme", "ada", fields{"role": "owner"})
		m.passkey("key-ada", "ada", fields{"credentialID": "adaA", "counter": 9})
		m.session("s-ada", "ada", fields{"createdAt": -4 * day})
		cy := m.session("s-cy", "cy")
		m.carry().counts(importer.Tally{Kind: "users", Updated: 3})
		m.carry().counts(importer.Tally{Kind: "users", Unchanged: 3})

		bob.Ended("ACCOUNT_DEACTIVATED")
		cy.Session()
		m.Record("s-ada").Has("expiresAt", m.in(7*day-time.Hour))
		ada.Session().Has("user.name", "Ada L")
		m.signIn("lovelace", oldPassword).OK()
		m.has(1, `members WHERE role = 'owner'`)
		m.has(1, `passkeys WHERE counter = 9`)
	})
}

func TestWhatLeftTheSourceIsRemovedOnlyByPrune(t *testing.T) {
	eachMove(t, "", func(t *testing.T, m *move) {
		ada, bob := m.company()
		phone := m.session("phone", "ada")
		m.user("di") // not cy, whose invitation would be canceled with the membership
		m.member("acme", "di")
		native := m.Browser(m.NewUser("native@example.test"))
		m.carry()
		for _, gone := range [][2]string{
			{"session", "phone"}, {"passkey", "key-ada"}, {"account", "link-ada"}, {"account", "password-ada"},
			{"teamMember", "crew-ada"}, {"invitation", "i"}, {"member", "acme-di"}, {"user", "bob"},
		} {
			m.drop(gone[0], gone[1])
		}
		m.user("bob2", fields{"email": "bob@example.test"})

		m.carry().names(importer.Kept, "sessions", "phone", "--prune").names(importer.Kept, "users", "bob", "--prune")
		if _, err := m.try(true, prune); err != nil {
			t.Fatal(err)
		}
		phone.Session()
		bob.Session()

		m.carry(prune).counts(importer.Tally{Kind: "users", Added: 1, Unchanged: 2, Removed: 1})
		phone.Ended("MANUAL_REVOKE")
		bob.Ended("ACCOUNT_DEACTIVATED")
		ada.Session().Has("session.activeOrganizationId", "acme").Has("session.activeTeamId", nil)
		native.Session()
		m.has(1, `members`)
		for _, rows := range []string{"passkeys", "sso_accounts", "team_members", "invitations", "users WHERE password_hash IS NOT NULL"} {
			m.has(0, rows)
		}
	})
}

func TestPruneRefusesAnotherDatabase(t *testing.T) {
	m := newMove(t, sqliteNode(t), false)
	m.company()
	m.carry()
	other := newMove(t, m.Node, false)
	other.user("stranger")
	if _, err := other.try(false, prune); err == nil || !strings.Contains(err.Error(), "is it the same database?") {
		t.Errorf("pruning by another database: %v", err)
	}
	m.has(2, `users`)
}

func TestSecondRunMendsAMissingSecret(t *testing.T) {
	eachMove(t, "", func(_ *testing.T, m *move) {
		ada, _ := m.company()
		unset := *m
		unset.Node = m.Another(func(env *config.Env) { env.Secret = apptest.ServiceKey })
		unset.Config.Secret = ""
		unset.carry().warns("AUTH_SECRET is not set")
		ada.Get("/api/auth/get-session").OK().Has("", nil)

		m.carry().counts(importer.Tally{Kind: "sessions", Updated: 2})
		ada.Session()
	})
}

func TestInterruptedRunIsFinishedByTheNext(t *testing.T) {
	eachMove(t, "", func(t *testing.T, m *move) {
		const users = 10_500 // more than one transaction takes
		m.create("user")
		m.run(`WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 10500)
			INSERT INTO "user" (id, email) SELECT 'u' || i, 'u' || i || '@example.test' FROM n`)
		job, err := m.open()
		if err != nil {
			t.Fatal(err)
		}
		ctx, interrupt := context.WithCancel(t.Context())
		defer interrupt()
		_, err = job.Run(ctx, m.Accounts, func(done int64) {
			if done == job.Rows()-100 {
				interrupt()
			}
		})
		stored := m.Count(`SELECT count(*) FROM users`)
		if !errors.Is(err, context.Canceled) || stored == 0 || stored == users {
			t.Fatalf("the interrupted run stored %d users: %v", stored, err)
		}
		m.carry().counts(importer.Tally{Kind: "users", Added: users - stored, Unchanged: stored})
		m.has(users, `users`)
	})
}

func TestDryRunForetellsTheRunAndWritesNothing(t *testing.T) {
	eachMove(t, "", func(t *testing.T, m *move) {
		m.company()
		m.NewUser("bob@example.test")
		dry, err := m.try(true)
		if err != nil {
			t.Fatal(err)
		}
		m.has(1, `users`)
		m.has(0, `imported_rows`)
		wet := m.carry().skips("members", "acme-bob", "user is not here")
		if wet.DryRun = true; !reflect.DeepEqual(dry, wet.Report) {
			t.Errorf("the dry run said\n%+v\nand the run\n%+v", dry, wet.Report)
		}
	})
}
