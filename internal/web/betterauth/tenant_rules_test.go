package betterauth_test

import (
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/doctor"
	"github.com/sojourn/sojourn/internal/testkit"
	"github.com/sojourn/sojourn/internal/value"
)

const (
	setActive = "/api/auth/organization/set-active"
	invite    = "/api/auth/organization/invite-member"
)

func createOrganization(c *apptest.Client, slug string) string {
	return c.Post("/api/auth/organization/create", JSON{"name": slug, "slug": slug}).OK().Text("id")
}

func configure(c *apptest.Client, tenant string, settings JSON) *apptest.Reply {
	return c.Do("PATCH", "/api/v1/tenants/"+tenant+"/config", settings)
}

func claimsOf(t *testing.T, jwt string) (claims JSON) {
	payload, err := base64.RawURLEncoding.DecodeString(strings.Split(jwt, ".")[1])
	testkit.Must(t, errors.Join(err, json.Unmarshal(payload, &claims)))
	return claims
}

func TestStrangersOrganizationDecidesNothingUntilItIsPicked(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		stranger := s.SignUp(ada)
		planted := createOrganization(stranger, "planted")
		accomplice := s.NewUser("accomplice@example.com")
		s.Service().Do("PUT", "/api/v1/tenants/"+planted+"/members/"+accomplice, JSON{"role": "admin"}).OK()

		owner := s.Client()
		owner.Post(byCode, s.code(t, "sign-in", ada)).OK()
		id := owner.Session().Has("session.tenantId", nil).Has("session.activeOrganizationId", nil).Text("session.id")
		s.Browser(accomplice).Get("/api/v1/sessions/" + id).Is(404)

		owner.Post(setActive, JSON{"organizationId": planted}).OK()
		s.Browser(owner.Session().Text("user.id")).Session().Has("session.tenantId", planted)
	})
}

func TestGuestsOrganizationDecidesNothingForAnExistingUser(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		s.SignUp(ada)
		c := s.Client()
		s.NewTenant("Planted", map[string]string{c.Post(asGuest, nil).OK().Text("user.id"): "owner"})
		c.Post("/api/auth/sign-in/email", JSON{"email": ada, "password": apptest.Password}).OK()
		c.Session().Has("session.tenantId", nil)
		s.SignIn(ada).Session().Has("session.tenantId", nil)
	})
}

func TestTenantsOwnSettingIsHeldToTheServersAtEachSignIn(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		owner := s.SignUp(ada)
		tenant := createOrganization(owner, "acme")
		configure(owner, tenant, JSON{"expiresIn": "7d"}).OK()
		stricter := s.Another(func(env *config.Env) { env.YAML += "\nsession: {expiresIn: 2h}" })
		endsIn := func(d time.Duration) {
			t.Helper()
			stricter.SignIn(ada).Session().Has("session.expiresAt", value.TimeOf(s.Clock.Now().Add(d)).String())
		}
		endsIn(2 * time.Hour)
		configure(s.Service(), tenant, JSON{"expiresIn": "6d"}).OK()
		endsIn(6 * 24 * time.Hour)
	})
}

func TestSwitchingOrganizationIsNoWayAroundItsRules(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		member := s.SignUp(ada)
		own, adminID := createOrganization(member, "own"), s.NewUser(bob)
		tenant := s.NewTenant("T", map[string]string{adminID: "owner", member.Session().Text("user.id"): "member"})
		configure(s.Service(), tenant, JSON{"maxLifetime": "2h"}).OK()
		admin := func() *apptest.Client { return s.Browser(adminID) }

		member = s.SignIn(ada)
		record := "/api/v1/sessions/" + member.Session().Has("session.tenantId", own).Text("session.id")
		admin().Get(record).Is(404)
		member.Post(setActive, JSON{"organizationId": tenant}).OK()
		admin().Get(record).OK()

		s.Clock.Advance(time.Hour)
		member.Post(setActive, JSON{"organizationId": own}).OK()
		member.Post(setActive, JSON{"organizationId": tenant}).OK()
		s.Clock.Advance(time.Hour)
		member.Session().Has("session.activeOrganizationId", nil).Has("session.tenantId", own)
		member.Post(setActive, JSON{"organizationId": tenant}).Is(403)

		member = s.SignIn(ada)
		member.Post(setActive, JSON{"organizationId": tenant}).OK()
		admin().Delete("/api/v1/sessions/" + member.Session().Text("session.id"))
		member.Ended("MANUAL_REVOKE")
	})
}

func TestTenantsOwnLimitCountsItsOwnSessionsAlone(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		id := s.NewUser(ada)
		a, b := s.NewTenant("A", map[string]string{id: "owner"}), s.NewTenant("B", map[string]string{id: "member"})
		inA, inB := s.Browser(id, JSON{"tenantId": a}), s.Browser(id, JSON{"tenantId": b})
		configure(inA, a, JSON{"maxConcurrentSessions": 1}).OK()
		s.Browser(id, JSON{"tenantId": a})
		inA.Ended("AUTOMATIC_SESSION_LIMIT")
		inB.Session()
	})
}

func TestNewJWTSaysThePresentState(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		id := s.NewUser(ada)
		tenant := s.NewTenant("Acme", map[string]string{id: "member"})
		configure(s.Service(), tenant, JSON{"modules": []string{"billing", "crm"}}).OK()
		browser, refreshToken := s.Browser(id), s.Login(id).Text("refreshToken")
		expect := func(want string) {
			t.Helper()
			refreshed := s.Client().Post("/api/v1/refresh", JSON{"refreshToken": refreshToken}).OK()
			refreshToken = refreshed.Text("refreshToken")
			for _, jwt := range []string{browser.Get("/api/auth/token").OK().Text("token"), refreshed.Text("accessToken")} {
				claims := claimsOf(t, jwt)
				equal(t, "org_id and modules", fmt.Sprint(claims["org_id"], " ", claims["modules"]), want)
			}
		}
		configure(s.Service(), tenant, JSON{"modules": []string{"crm"}}).OK()
		expect(tenant + " [crm]")
		s.Service().Do("PATCH", "/api/v1/users/"+id, JSON{"role": "admin"}).OK()
		expect("<nil> []")
	})
}

func TestOrganizationsAndInvitationsHaveTheirOwnAllowances(t *testing.T) {
	each(t, strings.Replace(allOn, "auth:\n", "auth:\n  organizationLimit: 2\n", 1), func(t *testing.T, s server) {
		guest := s.Client()
		tenant := s.NewTenant("Guests", map[string]string{guest.Post(asGuest, nil).OK().Text("user.id"): "owner"})
		guest.Post(invite, JSON{"organizationId": tenant, "email": bob, "role": "member"}).Refused(403, "USER_IS_ANONYMOUS")
		s.noMoreMail(t)

		owner := s.SignUp(ada)
		noisy := createOrganization(owner, "noisy")
		createOrganization(owner, "second")
		owner.Post("/api/auth/organization/create", JSON{"name": "third", "slug": "third"}).Is(403)

		status := 200
		for tries := 0; status == 200 && tries < 50; tries++ {
			status = owner.Post(invite, JSON{"organizationId": noisy, "email": bob, "role": "member", "resend": true}).Status
		}
		equal(t, "the status of the last invitation", status, 429)
		other := s.SignUp("cy@example.com")
		other.Post(invite, JSON{"organizationId": createOrganization(other, "other"), "email": bob, "role": "member"}).OK()
	})
}

func TestOnlyOwnerCannotLeaveMembersBehindButAnAdminCanRemoveThem(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		owner := s.SignUp(ada)
		id := owner.Session().Text("user.id")
		s.NewTenant("Acme", map[string]string{id: "owner", s.NewUser(bob): "member"})
		owner.Post("/api/auth/delete-user", nil).Is(400)
		s.Service().Delete("/api/v1/users/" + id).Is(204)

		report, err := doctor.Examine(t.Context(), doctor.Subject{Config: s.Config, App: s.App})
		testkit.Must(t, err)
		if said := fmt.Sprint(report); !strings.Contains(said, "no owner") {
			t.Errorf("the doctor says %s", said)
		}
	})
}

func TestDeletedTenantTakesItsTokenSessionsAndLeavesItsUsers(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		id := s.NewUser(ada)
		first, second := s.NewTenant("First", map[string]string{id: "owner"}), s.NewTenant("Second", map[string]string{id: "member"})
		own, visiting := s.Bearer(s.Login(id, JSON{"tenantId": first}).Text("accessToken")), s.Browser(id, JSON{"tenantId": second})
		visiting.Post(setActive, JSON{"organizationId": first}).OK()
		s.Service().Delete("/api/v1/tenants/" + first).Is(204)
		own.Ended("MEMBERSHIP_ENDED")
		visiting.Session().Has("session.activeOrganizationId", nil)
		s.Service().Get("/api/v1/users/"+id).OK().Has("memberships.#", 1)
	})
}

func TestAuditLogSaysWhoseSettingsTheFirstReleaseStored(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		setRole := func(id, role string) {
			s.Clock.Advance(time.Second)
			s.Service().Do("PATCH", "/api/v1/users/"+id, JSON{"role": role}).OK()
		}
		s.NewUser("root@example.com", JSON{"role": "admin"})
		promoted, demoted := s.NewUser(ada), s.NewUser(bob, JSON{"role": "admin"})
		members := map[string]string{}
		for name, author := range map[string]*apptest.Client{"promoted": s.Browser(promoted), "demoted": s.Browser(demoted), "service": s.Service()} {
			members[name] = s.NewUser(name + "@example.com")
			configure(author, s.NewTenant(name, map[string]string{promoted: "owner", members[name]: "member"}), JSON{"expiresIn": "6d"}).OK()
		}
		setRole(promoted, "admin")
		setRole(demoted, "user")
		s.Exec(`UPDATE tenants SET policy = '{"expiresIn":518400}'`) // The first release did not store the author.

		stricter := s.Another(func(env *config.Env) { env.YAML += "\nsession: {expiresIn: 2h}" })
		for name, lifetime := range map[string]time.Duration{"promoted": 2 * time.Hour, "demoted": 6 * 24 * time.Hour, "service": 6 * 24 * time.Hour} {
			equal(t, "the expiry in the tenant "+name, stricter.Browser(members[name]).Session().Text("session.expiresAt"), value.TimeOf(s.Clock.Now().Add(lifetime)).String())
		}
	})
}
