package api_test

import (
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
)

func TestTenantIsFixedAtSignIn(t *testing.T) {
	apptest.Each(t, "session: {maxConcurrentSessions: 0}", func(t *testing.T, n *apptest.Node) {
		id := n.NewUser(ada)
		n.Login(id).Has("session.tenantId", nil)
		member := map[string]string{id: "member"}
		older, newer, foreign := n.NewTenant("Acme", member), n.NewTenant("Acme", member), n.NewTenant("Other", nil)
		first := n.Login(id).Has("session.tenantId", older).Has("session.activeOrganizationId", older)
		n.Login(id, JSON{"tenantId": newer}).Has("session.tenantId", newer)
		n.Service().Post("/api/v1/sessions", JSON{"userId": id, "kind": "token", "tenantId": foreign}).Refused(403, "USER_IS_NOT_A_MEMBER_OF_THE_ORGANIZATION")

		patchUser(n, id, JSON{"primaryTenantId": foreign}).Refused(400, "VALIDATION_ERROR")
		patchUser(n, id, JSON{"primaryTenantId": newer}).OK()
		claims(n, refresh(n, first).OK()).Has("org_id", older)
		n.Browser(id).Session().Has("session.tenantId", newer)
		patchUser(n, id, JSON{"primaryTenantId": nil}).OK()
		n.Login(id).Has("session.tenantId", older)

		patchUser(n, id, JSON{"role": "admin"}).OK()
		claims(n, n.Login(id).Has("session.tenantId", nil)).Has("org_id", nil)
		n.Service().Post("/api/v1/sessions", JSON{"userId": id, "kind": "token", "tenantId": older}).Refused(400, "GLOBAL_ADMIN_HAS_NO_TENANT")
	})
}

func TestTenantConfigAppliesToLaterSessionsOnly(t *testing.T) {
	apptest.Each(t, "session: {accessTokenExpiresIn: 10m}", func(t *testing.T, n *apptest.Node) {
		id := n.NewUser(ada)
		tenant := n.NewTenant("Acme", map[string]string{id: "member"})
		oldTokens, oldBrowser := n.Login(id).Has("expiresIn", 600), n.Browser(id)
		patchConfig(n.Service(), tenant, JSON{
			"accessTokenExpiresIn": "2m", "refreshTokenExpiresIn": 3600, "expiresIn": "1h", "hardExpiry": JSON{"mobile": "2d"},
			"maxConcurrentSessions": 4, "onSessionLimit": "reject",
		}).OK().Has("accessTokenExpiresIn", 120).Has("hardExpiry.web", 86400).Lacks("overrides.hardExpiry.web")

		newTokens := n.Login(id).Has("expiresIn", 120).Has("session.expiresAt", in(n, 2*day))
		newBrowser := n.Browser(id)
		n.Service().Post("/api/v1/sessions", JSON{"userId": id, "kind": "cookie"}).Refused(429, "SESSION_LIMIT_EXCEEDED").Has("max", 4)

		patchConfig(n.Service(), tenant, JSON{"accessTokenExpiresIn": nil, "hardExpiry": nil, "expiresIn": nil}).OK()
		n.Service().Get("/api/v1/tenants/"+tenant+"/config").OK().Has("accessTokenExpiresIn", 600).Has("refreshTokenExpiresIn", 3600)
		newTokens = refresh(n, newTokens).OK().Has("expiresIn", 120)
		n.Clock.Advance(25 * time.Hour)
		refresh(n, oldTokens).OK().Has("expiresIn", 600)
		oldBrowser.Session().Has("session.expiresAt", in(n, 7*day))
		wantEnded(t, n, newTokens, "EXPIRED")
		newBrowser.Ended("EXPIRED")
	})
}

func TestTenantAdminMayOnlyTighten(t *testing.T) {
	apptest.Each(t, "session: {onSessionLimit: reject}", func(t *testing.T, n *apptest.Node) {
		id := n.NewUser(ada)
		tenant := n.NewTenant("Acme", map[string]string{id: "admin"})
		admin := n.Browser(id)
		for _, patch := range []JSON{
			{"accessTokenExpiresIn": "16m"}, {"accessTokenExpiresIn": "59s"}, {"maxConcurrentSessions": 6}, {"maxConcurrentSessions": 0},
			{"onSessionLimit": "evictOldest"}, {"hardExpiry": JSON{"web": "2d"}}, {"refreshReuseGrace": "31s"}, {"maxLifetime": 5},
		} {
			patchConfig(admin, tenant, patch).Refused(403, "POLICY_NOT_ALLOWED")
		}
		patchConfig(admin, tenant, JSON{"modules": nil}).Refused(403, "FORBIDDEN")
		admin.Get("/api/v1/tenants/"+tenant+"/config").OK().Has("overrides", JSON{})

		patchConfig(n.Service(), tenant, JSON{"idleTimeout": "60d", "modules": []string{"crm"}}).OK()
		patchConfig(admin, tenant, JSON{"accessTokenExpiresIn": 60, "maxConcurrentSessions": 1, "refreshReuseGrace": 5, "maxLifetime": "1d"}).OK().
			Has("modules", []string{"crm"}).Has("idleTimeout", 60*86400)
		admin.Get("/api/v1/audit?type=tenant.config_changed").OK().Has("events.#", 2).Has("events.0.actorId", id)
	})
}

func TestLeavingATenantEndsItsTokenSessions(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		id := n.NewUser(ada)
		left, kept := n.NewTenant("Left", map[string]string{id: "member"}), n.NewTenant("Kept", map[string]string{id: "member"})
		patchUser(n, id, JSON{"primaryTenantId": left}).OK()
		inLeft, inKept, browser := n.Login(id), n.Login(id, JSON{"tenantId": kept}), n.Browser(id)

		n.Service().Delete("/api/v1/tenants/" + left + "/members/" + id).Is(204)
		wantEnded(t, n, inLeft, "MEMBERSHIP_ENDED")
		refresh(n, inKept).OK()
		browser.Session().Has("session.tenantId", left).Has("session.activeOrganizationId", nil).Has("user.primaryTenantId", nil)
	})
}
