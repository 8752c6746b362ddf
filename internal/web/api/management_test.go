package api_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
)

// changes grows with every change, as each is audited.
func changes(n *apptest.Node) int { return n.Count(`SELECT count(*) FROM audit_events`) }

const withScope = `
session: {maxConcurrentSessions: 0}
auth: {scopeTables: [clients]}
tables: [{name: clients}]
`

func TestNobodySeesOrChangesWhatIsNotTheirs(t *testing.T) {
	callers := []string{"visitor", "member", "other tenant's admin", "own admin", "global admin", "service key"}
	routes := []struct {
		route string
		body  any
		want  [6]int
	}{
		{"POST /users", JSON{"email": "{fresh}@example.com"}, [6]int{401, 403, 403, 403, 201, 201}},
		{"GET /users", nil, [6]int{401, 403, 403, 403, 200, 200}},
		{"GET /users/{user}", nil, [6]int{401, 403, 403, 403, 200, 200}},
		{"PATCH /users/{user}", JSON{"active": false}, [6]int{401, 403, 403, 403, 200, 200}},
		{"POST /tenants", JSON{"name": "New"}, [6]int{401, 403, 403, 403, 201, 201}},
		{"GET /tenants", nil, [6]int{401, 403, 200, 200, 200, 200}},
		{"PUT /tenants/{tenant}/members/{user}", JSON{"role": "owner"}, [6]int{401, 403, 403, 403, 200, 200}},
		{"DELETE /tenants/{tenant}/members/{user}", nil, [6]int{401, 403, 403, 403, 204, 204}},
		{"GET /tenants/{tenant}/config", nil, [6]int{401, 403, 403, 200, 200, 200}},
		{"PATCH /tenants/{tenant}/config", JSON{"idleTimeout": "1d"}, [6]int{401, 403, 403, 200, 200, 200}},
		{"POST /sessions", JSON{"userId": "{user}", "kind": "token"}, [6]int{401, 403, 403, 403, 403, 201}},
		{"GET /sessions?state=all", nil, [6]int{401, 403, 200, 200, 200, 200}},
		{"GET /sessions?userId={user}", nil, [6]int{401, 403, 200, 200, 200, 200}},
		{"GET /sessions?tenantId={tenant}", nil, [6]int{401, 403, 403, 200, 200, 200}},
		{"GET /sessions/{session}", nil, [6]int{401, 403, 404, 200, 200, 200}},
		{"DELETE /sessions/{session}", nil, [6]int{401, 403, 404, 200, 200, 200}},
		{"DELETE /users/{user}/sessions", nil, [6]int{401, 403, 404, 200, 200, 200}},
		{"DELETE /tenants/{tenant}/sessions", nil, [6]int{401, 403, 403, 200, 200, 200}},
		{"DELETE /sessions?all=true", nil, [6]int{401, 403, 403, 403, 200, 200}},
		{"GET /audit", nil, [6]int{401, 403, 200, 200, 200, 200}},
		{"GET /audit?sessionId={session}", nil, [6]int{401, 403, 200, 200, 200, 200}},
		{"GET /audit?tenantId={tenant}", nil, [6]int{401, 403, 403, 200, 200, 200}},
	}
	apptest.Each(t, withScope, func(t *testing.T, n *apptest.Node) {
		ids := []string{"", n.NewUser("member@example.com"), n.NewUser("other@example.com"), n.NewUser("own@example.com"),
			n.NewUser("root@example.com", JSON{"role": "admin"})}
		tenant := n.NewTenant("Acme", map[string]string{ids[1]: "member", ids[3]: "admin"})
		n.NewTenant("Other", map[string]string{ids[2]: "owner"})
		for r, test := range routes {
			for i, want := range test.want {
				user := n.NewUser(fmt.Sprintf("target-%d-%d@example.com", r, i))
				n.Service().Do(http.MethodPut, "/api/v1/tenants/"+tenant+"/members/"+user, nil).OK()
				session := n.Login(user).Text("session.id")
				fill := strings.NewReplacer("{user}", user, "{tenant}", tenant, "{session}", session, "{fresh}", user).Replace

				c := n.Client()
				if callers[i] == "service key" {
					c = n.Service()
				} else if i > 0 && r%2 == 0 {
					c = n.Browser(ids[i])
				} else if i > 0 {
					c = n.Bearer(n.Login(ids[i]).Text("accessToken"))
				}
				body := JSON{}
				if test.body != nil {
					for key, v := range test.body.(JSON) {
						if body[key] = v; fmt.Sprint(v) != fill(fmt.Sprint(v)) {
							body[key] = fill(v.(string))
						}
					}
				}
				method, path, _ := strings.Cut(fill(test.route), " ")
				before := changes(n)
				reply := c.Do(method, "/api/v1"+path, body)
				changed, shown := changes(n) > before, strings.Contains(reply.Body, user) || strings.Contains(reply.Body, tenant)
				entitled := want < 400 && callers[i] != "other tenant's admin"
				if reply.Status != want || changed != (entitled && method != http.MethodGet) || (shown && !entitled) {
					t.Errorf("%s as %s: status %d, want %d; changed %v: %.200s", test.route, callers[i], reply.Status, want, changed, reply.Body)
				}
			}
		}
	})
}

func TestTenantAdminEndsOnlyTheSessionsInTheirTenant(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		id, adminID := n.NewUser(ada), n.NewUser("admin@example.com")
		n.NewTenant("Theirs", map[string]string{id: "member", adminID: "owner"})
		elsewhere := n.NewTenant("Elsewhere", map[string]string{id: "member", adminID: "member"})
		inside, outside, admin := n.Login(id), n.Login(id, JSON{"tenantId": elsewhere}), n.Browser(adminID)

		admin.Get("/api/v1/sessions?userId="+id).OK().Has("sessions.#", 1)
		admin.Delete("/api/v1/users/"+id+"/sessions").OK().Has("revoked", 1)
		wantEnded(t, n, inside, "MANUAL_REVOKE")
		refresh(n, outside).OK()
		n.Record(inside.Text("session.id")).Has("revokedByUserId", adminID)
		admin.Get("/api/v1/audit?sessionId="+inside.Text("session.id")).OK().Has("events.#", 2).Has("events.0.type", "session.ended").
			Has("events.0.actorId", adminID).Has("events.0.userId", id).Has("events.0.reason", "MANUAL_REVOKE").Has("events.0.at", in(n, 0))
	})
}

func TestRevocationCannotCommitWithoutItsAuditEvent(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		id := n.NewUser(ada)
		tokens := n.Login(id)
		n.Exec(`ALTER TABLE audit_events RENAME TO elsewhere`)
		n.Service().Delete("/api/v1/sessions/"+tokens.Text("session.id")).Refused(500, "INTERNAL_ERROR")
		patchUser(n, id, JSON{"active": false}).Refused(500, "INTERNAL_ERROR")
		refresh(n, tokens).OK().Has("user.banned", false)
	})
}

func TestDeactivationEndsEverySessionAndRefusesNewOnes(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		id, other := n.NewUser(ada, JSON{"password": apptest.Password}), n.Another()
		browser, tokens := n.Browser(id), n.Login(id)
		apptest.Race(3, func(i int) *apptest.Reply {
			if i == 0 {
				return patchUser(n, id, JSON{"active": false})
			}
			return other.Service().Post("/api/v1/sessions", JSON{"userId": id, "kind": "token"})
		})
		browser.Ended("ACCOUNT_DEACTIVATED")
		wantEnded(t, n, tokens, "ACCOUNT_DEACTIVATED")
		n.Service().Get("/api/v1/sessions").OK().Has("sessions.#", 0)
		login := JSON{"email": ada, "password": apptest.Password}
		n.Client().Post("/api/v1/login", login).Refused(403, "BANNED_USER")

		patchUser(n, id, JSON{"active": true}).OK().Has("active", true)
		n.Client().Post("/api/v1/login", login).OK()
		browser.Ended("ACCOUNT_DEACTIVATED")
	})
}

func TestListsPageNewestFirstWithoutGapsOrRepeats(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		id := n.NewUser(ada, JSON{"name": "Ada 100%"})
		n.NewUser("bob@example.com")
		var opened []string
		for i := range 11 {
			n.Clock.Advance(time.Duration(i%2) * time.Second)
			opened = append([]string{n.Login(id).Text("session.id")}, opened...)
		}
		for state, want := range map[string][]string{"active": opened[:5], "ended": opened[5:], "all": opened} {
			var got []string
			for cursor, more := "", true; more; more = cursor != "" {
				var page struct {
					Sessions   []struct{ ID string }
					NextCursor string
				}
				n.Service().Get("/api/v1/sessions?limit=3&state=" + state + "&cursor=" + cursor).OK().Decode(&page)
				for _, s := range page.Sessions {
					got = append(got, s.ID)
				}
				cursor = page.NextCursor
			}
			if fmt.Sprint(got) != fmt.Sprint(want) {
				t.Errorf("%s:\n got %v\nwant %v", state, got, want)
			}
		}
		for search, want := range map[string]int{"ADA": 1, "example.com": 2, "%25": 1, "_": 0, id: 1} {
			n.Service().Get("/api/v1/users?search="+search).OK().Has("users.#", want)
		}
	})
}

func TestMalformedInputIsNamedAndChangesNothing(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		id := n.NewUser(ada, JSON{"password": apptest.Password})
		config := "PATCH /tenants/" + n.NewTenant("Acme", nil) + "/config"
		tokens, before := n.Login(id), changes(n)
		for _, bad := range []struct {
			route  string
			body   any
			status int
			names  string
		}{
			{"POST /login", JSON{"email": ada, "password": apptest.Password, "platform": "toaster"}, 400, "platform"},
			{"POST /login", JSON{"email": ada, "password": apptest.Password, "deviceId": strings.Repeat("x", 257)}, 400, "deviceId"},
			{"POST /login", JSON{"email": ada, "password": apptest.Password, "tenantId": "a\x00"}, 400, "tenantId"},
			{"POST /login", JSON{"email": ada, "password": apptest.Password, "realm": 7}, 400, "realm"},
			{"POST /login", JSON{"email": ada}, 400, "password"},
			{"POST /refresh", JSON{}, 400, "refreshToken"},
			{"POST /refresh", JSON{"refreshToken": 7}, 400, "refreshToken"},
			{"POST /refresh", JSON{"refreshToken": "not a token"}, 401, "refreshToken"},
			{"POST /refresh", `{"refreshToken":`, 400, "body"},
			{"POST /logout", JSON{"refreshToken": "not a token"}, 400, "refreshToken"},
			{"POST /introspect", JSON{}, 400, "token"},
			{"POST /users", JSON{"email": "nobody"}, 400, "email"},
			{"POST /users", JSON{"email": ada}, 422, "email"},
			{"POST /users", JSON{"email": "b@example.com", "role": "king"}, 400, "role"},
			{"POST /users", JSON{"email": "b@example.com", "pasword": "x"}, 400, "pasword"},
			{"PATCH /users/" + id, JSON{"active": "no"}, 400, "active"},
			{"PATCH /users/" + id, JSON{"primaryTenantId": 7}, 400, "primaryTenantId"},
			{"PATCH /users/" + id, JSON{"role": "admin", "primaryTenantId": "none"}, 400, "primaryTenantId"},
			{"PATCH /users/nobody", JSON{"active": false}, 404, "id"},
			{"POST /tenants", JSON{"name": " "}, 400, "name"},
			{"POST /tenants", JSON{"name": "Twin", "slug": "acme"}, 409, "slug"},
			{"PUT /tenants/none/members/" + id, JSON{"role": "member"}, 404, "tenant"},
			{config, JSON{"accessTokenExpiresIn": "soon"}, 400, "accessTokenExpiresIn"},
			{config, JSON{"accessTokenExpiresIn": 0}, 400, "accessTokenExpiresIn"},
			{config, JSON{"idleTimeout": "1h", "refreshTokenExpiresIn": -5}, 400, "refreshTokenExpiresIn"},
			{config, JSON{"hardExpiry": JSON{"tablet": "1d"}}, 400, "hardExpiry.tablet"},
			{config, JSON{"maxConcurrentSessions": 1.5}, 400, "maxConcurrentSessions"},
			{config, JSON{"onSessionLimit": "panic"}, 400, "onSessionLimit"},
			{config, JSON{"modules": "crm"}, 400, "modules"},
			{config, JSON{"sweepEvery": "1m"}, 400, "sweepEvery"},
			{"POST /sessions", JSON{"userId": id, "kind": "magic"}, 400, "kind"},
			{"POST /sessions", JSON{"userId": id, "kind": "token", "expiresAt": in(n, -time.Second)}, 400, "expiresAt"},
			{"POST /sessions", JSON{"userId": id, "kind": "token", "expiresAt": "tomorrow"}, 400, "expiresAt"},
			{"POST /sessions", JSON{"userId": "nobody", "kind": "token"}, 404, "user"},
			{"GET /sessions?state=zombie", nil, 400, "state"},
			{"GET /sessions?limit=1001", nil, 400, "limit"},
			{"GET /audit?limit=0", nil, 400, "limit"},
			{"GET /sessions?cursor=nonsense", nil, 400, "cursor"},
			{"GET /sessions/%00", nil, 400, "id"},
			{"DELETE /sessions/nothing", nil, 404, "id"},
			{"DELETE /sessions", nil, 400, "all"},
			{"DELETE /sessions?all=true&userId=" + id, nil, 400, "userId"},
			{"DELETE /sessions?all=true", JSON{"userId": id}, 400, "userId"},
			{"DELETE /sessions?all=true&realm=", nil, 400, "realm"},
			{"POST /sessions", JSON{"userId": "a\x00", "kind": "token"}, 400, "userId"},
			{"POST /users", JSON{"email": "\u212Aate@example.com"}, 400, "email"},
		} {
			method, path, _ := strings.Cut(bad.route, " ")
			if reply := n.Service().Do(method, "/api/v1"+path, bad.body); reply.Status != bad.status || !strings.Contains(reply.Text("message"), bad.names) {
				t.Errorf("%s %v: %d %s; want %d, naming %s", bad.route, bad.body, reply.Status, reply.Body, bad.status, bad.names)
			}
		}
		retry(n, tokens, "short").Refused(400, "VALIDATION_ERROR")
		if changes(n) != before {
			t.Error("something changed")
		}
		refresh(n, tokens).OK()
	})
}

func TestUsersAreFoundByOneWholeAddress(t *testing.T) {
	apptest.Each(t, "", func(_ *testing.T, n *apptest.Node) {
		id := n.NewUser("ada@example.com")
		n.NewUser("nada@example.com", JSON{"name": "ada@example.com"})
		n.Service().Get("/api/v1/users?email=Ada@example.com").OK().Has("users.#", 1).Has("users.0.id", id)
		n.Service().Get("/api/v1/users?email=").Refused(400, "VALIDATION_ERROR")
	})
}
