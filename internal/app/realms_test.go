package app_test

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
)

const (
	staffAndPortal = `
name: acme
auth: {scopeTables: [clients]}
tables: [{name: clients}]
realms:
  - name: client
    basePath: /api/client-auth
    cookiePrefix: client_auth
    session: {expiresIn: 30d, accessTokenExpiresIn: 5m, maxConcurrentSessions: 2}
`
	portalCookie = "client_auth.session_token"
)

func newPortalUser(n *apptest.Node, email, role string) string {
	return n.NewUser(email, apptest.JSON{"realm": "client", "role": role})
}

func TestOneBrowserHoldsBothRealms(t *testing.T) {
	apptest.Each(t, staffAndPortal, func(t *testing.T, n *apptest.Node) {
		browser := n.SignUp("ada@example.com")
		credentials := apptest.JSON{"email": "ada@example.com", "password": apptest.Password, "name": "Ada"}
		browser.Post("/api/client-auth/sign-in/email", credentials).Refused(401, "INVALID_EMAIL_OR_PASSWORD")
		joined := browser.Post("/api/client-auth/sign-up/email", credentials).OK().Has("user.realm", "client")
		if len(joined.Cookies) != 3 || joined.Cookies["client_auth.known_browser"] == nil || joined.Cookies[portalCookie].MaxAge != 30*24*3600 || joined.Cookies["client_auth_authed"] == nil {
			t.Errorf("the cookies are %v", joined.Cookies)
		}
		if browser.Session().Text("user.id") == joined.Text("user.id") {
			t.Error("both realms have the same user")
		}

		leaver := browser.Copy()
		leaver.Post("/api/auth/sign-out", nil).OK()
		leaver.Get("/api/client-auth/list-sessions").OK().Has("#", 1)
		if jar := leaver.Cookies(); jar["acme_authed"] != "" || jar["client_auth_authed"] != "true" {
			t.Errorf("the cookies are %v", jar)
		}
	})
}

func TestEachRealmHasItsOwnLifetimesAndLimit(t *testing.T) {
	apptest.Each(t, staffAndPortal, func(t *testing.T, n *apptest.Node) {
		staffID, clientID := n.NewUser("ada@example.com"), newPortalUser(n, "ada@example.com", "user")
		for range 3 {
			n.Login(staffID).Has("expiresIn", 900)
			n.Login(clientID).Has("expiresIn", 300)
		}
		n.Service().Get("/api/v1/sessions").OK().Has("sessions.#", 3)
		n.Service().Get("/api/v1/sessions?realm=client").OK().Has("sessions.#", 2)

		staff, client := n.Browser(staffID), n.Browser(clientID)
		n.Clock.Advance(8 * 24 * time.Hour)
		staff.Ended("EXPIRED")
		client.Get("/api/client-auth/get-session").OK().Has("user.id", clientID)
	})
}

func TestOneRealmsCredentialsAreWorthNothingInAnother(t *testing.T) {
	apptest.Each(t, staffAndPortal, func(t *testing.T, n *apptest.Node) {
		type realm struct{ name, base, cookie, userID string }
		staff := realm{"main", "/api/auth", apptest.SessionCookie, n.NewUser("ada@example.com")}
		portal := realm{"client", "/api/client-auth", portalCookie, newPortalUser(n, "ada@example.com", "admin")}
		for _, pair := range [][2]realm{{staff, portal}, {portal, staff}} {
			own, other := pair[0], pair[1]
			browser, app := n.Browser(own.userID), n.Login(own.userID)
			credential := browser.Cookies()[own.cookie]
			browser.SetCookie(other.cookie, credential)
			refresh := func(in realm) apptest.JSON {
				return apptest.JSON{"refreshToken": app.Text("refreshToken"), "realm": in.name}
			}
			n.Client().Post("/api/v1/refresh", refresh(other)).Is(401)
			n.Client().Post("/api/v1/logout", refresh(other)).Is(204)
			n.Service().Post("/api/v1/introspect", apptest.JSON{"token": app.Text("accessToken"), "realm": other.name}).OK().Has("active", false)

			for _, device := range []*apptest.Client{browser, n.Bearer(credential), n.Bearer(app.Text("accessToken"))} {
				device.Get(other.base+"/get-session").OK().Has("", nil)
				device.Get("/api/session/current-user?realm=" + other.name).Is(401)
				device.Get("/api/session/verify?realm=" + other.name).Is(401)
				device.Copy().Post(other.base+"/sign-out", nil).OK()
				device.Get("/api/session/current-user?realm="+own.name).OK().Has("id", own.userID)
			}
			n.Client().Post("/api/v1/refresh", refresh(own)).OK().Has("session.realm", own.name)
		}
		n.Client().Get("/api/session/current-user?realm=clients").Refused(400, "REALM_NOT_FOUND")
	})
}

func TestARealmsAdminReachesThatRealmAlone(t *testing.T) {
	apptest.Each(t, staffAndPortal, func(t *testing.T, n *apptest.Node) {
		const base = "/api/client-auth/admin/"
		admin := n.Browser(newPortalUser(n, "boss@example.com", "admin"))
		staffID := n.NewUser("ada@example.com")
		staff := n.Browser(staffID)

		made := admin.Post(base+"create-user", apptest.JSON{"email": "ada@example.com", "name": "Ada"}).OK().Has("user.realm", "client")
		admin.Get(base+"list-users").OK().Has("total", 2)
		admin.Get(base+"get-user?id="+staffID).Refused(404, "USER_NOT_FOUND")
		for route := range strings.FieldsSeq(`update-user remove-user set-role set-user-password ban-user unban-user
			list-user-sessions revoke-user-sessions impersonate-user`) {
			admin.Post(base+route, apptest.JSON{"userId": staffID}).Refused(404, "USER_NOT_FOUND")
		}
		admin.Post(base+"revoke-user-session", apptest.JSON{"sessionToken": staff.Session().Text("session.token")}).OK()
		staff.Session()
		admin.Get("/api/v1/users?realm=client").Refused(403, "FORBIDDEN")

		started := admin.Post(base+"impersonate-user", apptest.JSON{"userId": made.Text("user.id")}).OK()
		if started.Cookies["client_auth.admin_session"] == nil {
			t.Errorf("the cookies are %v", started.Cookies)
		}
		admin.Post(base+"stop-impersonating", nil).OK().Has("user.email", "boss@example.com")
	})
}

func TestManagementTakesARealm(t *testing.T) {
	apptest.Each(t, staffAndPortal, func(t *testing.T, n *apptest.Node) {
		root := n.Browser(n.NewUser("root@example.com", apptest.JSON{"role": "admin"}))
		id := newPortalUser(n, "ada@example.com", "user")
		root.Get("/api/v1/users?realm=client").OK().Has("users.#", 1).Has("users.0.id", id)
		root.Get("/api/v1/users/"+id+"?realm=main").Refused(404, "USER_NOT_FOUND")
		root.Do(http.MethodPut, "/api/v1/users/"+id+"/access/clients/north", nil).OK()

		ada := n.Browser(id)
		chosen := ada.Post("/api/session/active-scope/clients", apptest.JSON{"realm": "client", "recordId": "north"}).OK()
		if chosen.Cookies["client_auth_active_assignment_clients"] == nil {
			t.Errorf("the cookies are %v", chosen.Cookies)
		}
		root.Delete("/api/v1/sessions?all=true&realm=client").OK().Has("revoked", 1)
		ada.Get("/api/client-auth/get-session").OK().Has("", nil)
		root.Session()
	})
}

func TestASharedOrganizationShowsEachRealmItsOwnPeople(t *testing.T) {
	apptest.Each(t, staffAndPortal, func(t *testing.T, n *apptest.Node) {
		const base = "/api/client-auth/organization/"
		staffID, ownerID := n.NewUser("ada@example.com"), newPortalUser(n, "olga@example.com", "user")
		tenant := n.NewTenant("Acme", map[string]string{staffID: "admin", ownerID: "owner"})
		staff, owner := n.Browser(staffID), n.Browser(ownerID)
		team := staff.Post("/api/auth/organization/create-team", apptest.JSON{"name": "Books"}).OK().Text("id")
		placement := apptest.JSON{"teamId": team, "userId": staffID}
		staff.Post("/api/auth/organization/add-team-member", placement).OK()
		staff.Post("/api/auth/organization/invite-member", apptest.JSON{"email": "bob@example.com", "role": "member"}).OK()

		owner.Get(base+"get-full-organization").OK().Has("members.#", 1).Has("invitations.#", 0).Has("teams.0.memberCount", 0)
		owner.Get(base+"list-team-members?teamId="+team).OK().Has("#", 0)
		owner.Post(base+"remove-team-member", placement).Is(400)
		owner.Post(base+"remove-member", apptest.JSON{"memberIdOrEmail": "ada@example.com"}).Refused(400, "MEMBER_NOT_FOUND")
		owner.Post(base+"delete", apptest.JSON{"organizationId": tenant}).Is(403)

		id := owner.Post(base+"invite-member", apptest.JSON{"email": "bob@example.com", "role": "owner"}).OK().Text("id")
		if link := "/accept-invitation?id=" + id + "&realm=client"; !strings.Contains(n.Logged(), link) {
			t.Errorf("no mail has the link %s", link)
		}
		answer := apptest.JSON{"invitationId": id}
		n.Browser(n.NewUser("bob@example.com")).Post("/api/auth/organization/accept-invitation", answer).Refused(400, "INVITATION_NOT_FOUND")
		n.Browser(newPortalUser(n, "bob@example.com", "user")).Post(base+"accept-invitation", answer).OK()
	})
}

func TestRealmMayShareItsBasePathWithANewerPage(t *testing.T) {
	for _, path := range []string{"/verify-email", "/magic-link", "/two-factor", "/confirm"} {
		n := apptest.Start(t, config.Env{YAML: "realms: [{name: client, basePath: " + path + "}]"})
		n.Client().Post(path+"/sign-up/email", apptest.JSON{"email": ada, "password": apptest.Password}).OK().Has("user.realm", "client")
		if page := n.Client().Get(path); page.Status == http.StatusNotFound {
			t.Errorf("the page %s is gone", path)
		}
	}
}
