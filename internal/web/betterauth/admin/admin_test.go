package admin_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

type JSON = apptest.JSON

const base = "/api/auth/admin/"

func newAdmin(n *apptest.Node, name string) (string, *apptest.Client) {
	id := n.NewUser(name+"@example.com", JSON{"role": "admin"})
	return id, n.Browser(id)
}

func TestEveryRouteIsForAdminsAlone(t *testing.T) {
	apptest.Each(t, "auth: {roles: [{name: subadmin}]}", func(t *testing.T, n *apptest.Node) {
		id := n.NewUser("ada@example.com", JSON{"role": "subadmin"})
		ada, checked := n.Browser(id), 0
		for _, pattern := range n.Site.Patterns() {
			method, path, _ := strings.Cut(pattern, " ")
			if route, ok := strings.CutPrefix(path, base); ok {
				n.Client().Do(method, path, nil).Refused(401, "UNAUTHORIZED")
				if checked++; route != "stop-impersonating" && route != "has-permission" {
					ada.Do(method, path, JSON{"userId": id, "role": "admin"}).Is(403)
				}
			}
		}
		if checked != 15 {
			t.Errorf("checked %d routes", checked)
		}
		ada.Post(base+"has-permission", JSON{"role": "admin", "permissions": JSON{"user": []string{"list"}}}).OK().Has("success", false)
	})
}

func TestRolesMustBeDeclared(t *testing.T) {
	apptest.Each(t, "auth: {roles: [{name: accountant}]}", func(t *testing.T, n *apptest.Node) {
		_, root := newAdmin(n, "root")
		id := root.Post(base+"create-user", JSON{"email": "ada@example.com", "name": "Ada", "role": "accountant"}).OK().
			Has("user.role", "accountant").Has("user.emailVerified", true).Text("user.id")
		root.Post(base+"set-role", JSON{"userId": id, "role": []string{"user", "accountant"}}).OK().Has("user.role", "user,accountant")
		for _, role := range []any{"auditor", "", []string{}, []string{"user", "Admin"}} {
			root.Post(base+"set-role", JSON{"userId": id, "role": role}).Refused(400, "ROLE_NOT_FOUND")
		}
		root.Post(base+"set-role", JSON{"userId": id, "role": 1}).Refused(400, "VALIDATION_ERROR")
		root.Get(base+"get-user?id="+id).OK().Has("role", "user,accountant")
	})
}

func TestUsersAreSearchedSortedAndFiltered(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		_, root := newAdmin(n, "root")
		n.Clock.Advance(time.Hour)
		since := n.Clock.Now().Format(time.RFC3339)
		n.NewUser("zoe@example.com", JSON{"name": "Élise 100%"})
		root.Post(base+"ban-user", JSON{"userId": n.NewUser("ada@example.test", JSON{"name": "Ada"})}).OK()
		for query, want := range map[string]string{
			"":                                         "3 root zoe ada",
			"sortBy=email&limit=2":                     "3 ada root",
			"sortDirection=desc&offset=2":              "3 root",
			"sortBy=banExpires":                        "3 root zoe ada",
			"searchValue=ZOE":                          "1 zoe",
			"searchValue=_":                            "0",
			"searchField=name&searchValue=%25":         "1 zoe",
			"searchField=name&searchValue=%C3%89li":    "1 zoe",
			"filterField=banned&filterValue=true":      "1 ada",
			"filterValue=Ada@Example.test":             "1 ada",
			"searchOperator=ends_with&searchValue=com": "2 root zoe",
			"searchValue=.com&filterField=role&filterOperator=ne&filterValue=admin":      "1 zoe",
			"filterField=role&filterOperator=in&filterValue=admin&filterValue=nobody":    "1 root",
			"filterField=name&filterOperator=not_in&filterValue=Ada,Bob":                 "2 root zoe",
			"filterField=createdAt&filterOperator=gte&sortBy=email&filterValue=" + since: "2 ada zoe",
		} {
			var page struct {
				Users []struct{ Email string }
				Total int
			}
			root.Get(base + "list-users?" + query).OK().Decode(&page)
			got := fmt.Sprint(page.Total)
			for _, u := range page.Users {
				got += " " + strings.Split(u.Email, "@")[0]
			}
			if got != want {
				t.Errorf("?%s gave %q, want %q", query, got, want)
			}
		}
		for query, field := range map[string]string{
			"limit=1001": "limit", "offset=-1": "offset", "sortBy=password_hash": "sortBy", "sortDirection=up": "sortDirection",
			"filterField=passwordHash&filterValue=a": "filterField", "filterOperator=like&filterValue=a": "filterOperator",
			"filterField=banned&filterValue=maybe": "filterValue", "filterField=createdAt&filterValue=now": "filterValue",
			"searchField=banned&searchValue=t": "searchOperator",
		} {
			if reply := root.Get(base+"list-users?"+query).Refused(400, "VALIDATION_ERROR"); !strings.HasPrefix(reply.Text("message"), field) {
				t.Errorf("?%s does not blame %s: %s", query, field, reply.Body)
			}
		}
	})
}

func TestUpdateUserIsWholeOrNothing(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		_, root := newAdmin(n, "root")
		id := n.NewUser("ada@example.com")
		update := func(data JSON) *apptest.Reply { return root.Post(base+"update-user", JSON{"userId": id, "data": data}) }
		update(JSON{"name": "Ada", "email": " Ada@Example.TEST ", "emailVerified": false}).OK()

		update(JSON{"name": "Lost", "email": "root@example.com"}).Refused(400, "USER_ALREADY_EXISTS_USE_ANOTHER_EMAIL")
		update(JSON{"email": "lost@example.com", "role": "boss"}).Refused(400, "ROLE_NOT_FOUND")
		update(JSON{"name": "Lost", "shoeSize": 9}).Refused(400, "VALIDATION_ERROR")
		update(JSON{"password": apptest.Password}).Refused(400, "PASSWORD_CANNOT_BE_UPDATED_VIA_UPDATE_USER")
		update(JSON{}).Refused(400, "NO_DATA_TO_UPDATE")
		root.Get(base+"get-user?id="+id).OK().Has("name", "Ada").Has("email", "ada@example.test").Has("emailVerified", false)

		ada := n.Browser(id)
		until := update(JSON{"banned": true, "banExpires": n.Clock.Now().Add(time.Hour)}).OK().Text("banExpires")
		ada.Ended("ACCOUNT_DEACTIVATED")
		update(JSON{"banReason": "spam"}).OK().Has("banned", true).Has("banExpires", until)
		update(JSON{"banExpires": n.Clock.Now()}).Refused(400, "VALIDATION_ERROR")
		update(JSON{"banned": false}).OK().Has("banReason", nil)
	})
}

func TestABanRunsOut(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		rootID, root := newAdmin(n, "root")
		id := n.NewUser("ada@example.com")
		root.Post(base+"ban-user", JSON{"userId": rootID}).Refused(400, "YOU_CANNOT_BAN_YOURSELF")
		root.Post(base+"ban-user", JSON{"userId": id, "banExpiresIn": -1}).Refused(400, "VALIDATION_ERROR")
		root.Post(base+"ban-user", JSON{"userId": id, "banExpiresIn": 60}).OK()
		n.Clock.Advance(59 * time.Second)
		root.Post(base+"impersonate-user", JSON{"userId": id}).Refused(403, "BANNED_USER")
		n.Clock.Advance(time.Second)
		n.Browser(id).Session()
	})
}

func TestWhatAnAdminEndsSaysWhyAndByWhom(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		rootID, root := newAdmin(n, "root")
		id := n.NewUser("ada@example.com")
		root.Post(base+"revoke-user-session", JSON{"sessionToken": ""}).Refused(400, "VALIDATION_ERROR")
		root.Post(base+"remove-user", JSON{"userId": rootID}).Refused(400, "YOU_CANNOT_REMOVE_YOURSELF")
		for _, c := range [][2]string{
			{"revoke-user-session", "MANUAL_REVOKE"}, {"revoke-user-sessions", "MANUAL_REVOKE"},
			{"set-user-password", "PASSWORD_CHANGED"}, {"remove-user", "ACCOUNT_DEACTIVATED"},
		} {
			ada := n.Browser(id)
			session := ada.Session()
			root.Post(base+c[0], JSON{"userId": id, "sessionToken": session.Text("session.token"), "newPassword": apptest.Password}).OK()
			ada.Ended(c[1])
			n.Service().Get("/api/v1/audit?type=session.ended&sessionId="+session.Text("session.id")).OK().Has("events.0.actorId", rootID)
		}
		root.Get(base+"get-user?id="+id).Refused(404, "USER_NOT_FOUND")
	})
}
