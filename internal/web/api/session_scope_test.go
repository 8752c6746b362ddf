package api_test

import (
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
)

const (
	practice = `
name: acme
auth:
  scopeTables: [clients]
tables:
  - name: clients
  - name: invoices
    rowLevelPermissions:
      read: {when: {field: client_id, operator: eq, value: $currentUser.activeAssignment}}
`
	cookie      = "acme_active_assignment_clients"
	activeScope = "/api/session/active-scope/clients"
	currentUser = "/api/session/current-user"
	resolve     = "/api/session/resolve"
)

func accessPath(userID, record string) string {
	return "/api/v1/users/" + userID + "/access/clients/" + url.PathEscape(record)
}

func accountant(n *apptest.Node, name string, clients ...string) (string, *apptest.Client) {
	id := n.NewUser(name + "@example.com")
	for _, client := range clients {
		n.Service().Do(http.MethodPut, accessPath(id, client), nil).OK()
	}
	return id, n.Browser(id)
}

func TestAnAccountantNeverSeesAForeignInvoice(t *testing.T) {
	apptest.Each(t, practice, func(t *testing.T, n *apptest.Node) {
		clients := []any{"north", "north", "south", "rival", "NORTH", "", nil}
		n.Exec(`CREATE TABLE invoices (number INTEGER, client_id TEXT, paid BOOLEAN)`)
		for number, client := range clients {
			n.Exec(`INSERT INTO invoices VALUES ($1, $2, $3)`, number, client, number%2 == 1)
		}
		dialect := "sqlite"
		if db.IsPostgres(n.Config.DatabaseURL) {
			dialect = "postgres"
		}
		sees := func(browser *apptest.Client, want string, filter ...JSON) {
			t.Helper()
			var where struct {
				SQL  string
				Args []any
			}
			browser.Copy().Post(resolve, JSON{"table": "invoices", "dialect": dialect, "filter": filter}).OK().Decode(&where)
			selected, err := db.Column[int](t.Context(), n.DB, `SELECT number FROM invoices WHERE `+where.SQL+` ORDER BY number`, where.Args...)
			var allowed []int
			for number, client := range clients {
				row := JSON{"client_id": client, "paid": number%2 == 1}
				if browser.Copy().Post(resolve, JSON{"table": "invoices", "filter": filter, "row": row}).OK().Value("allowed") == true {
					allowed = append(allowed, number)
				}
			}
			if err != nil || fmt.Sprint(selected) != want || fmt.Sprint(allowed) != want {
				t.Fatalf("%v selects %v (%v) and allows %v, want %s", where, selected, err, allowed, want)
			}
		}
		adaID, ada := accountant(n, "ada", "south", "north")
		_, rival := accountant(n, "eve", "rival")
		_, newcomer := accountant(n, "bob")

		sees(ada, "[2]")
		ada.Post(activeScope, JSON{"recordId": "north"}).OK()
		sees(ada, "[0 1]")
		sees(ada, "[1]", JSON{"field": "paid", "operator": "eq", "value": true})
		sees(ada, "[0]", JSON{"or": []JSON{{"field": "paid", "operator": "eq", "value": false}, {"field": "client_id", "operator": "eq", "value": "rival"}}})
		sees(rival, "[3]")
		sees(newcomer, "[]")

		for _, edited := range []string{"rival", "NORTH", "north%20", "%27%20OR%201%3D1--", "%00", "%ff", "%", "$currentUser.id"} {
			forged := ada.Copy()
			forged.SetCookie(cookie, edited)
			sees(forged, "[2]")
		}
		newcomer.SetCookie(cookie, ada.Cookies()[cookie])
		sees(newcomer, "[]")

		n.Service().Delete(accessPath(adaID, "north")).Is(204)
		sees(ada, "[2]")
		n.Service().Delete(accessPath(adaID, "south")).Is(204)
		sees(ada, "[]")
	})
}

func TestTheChoiceIsSetReadAndCleared(t *testing.T) {
	apptest.Each(t, practice, func(t *testing.T, n *apptest.Node) {
		const awkward = `Zoë & Sons/"1"; a+b 100%`
		id, ada := accountant(n, "ada", "north", awkward, "42")
		ada.Get(activeScope).OK().Has("", nil)

		set := ada.Post(activeScope, JSON{"recordId": awkward}).OK().Has("tableSlug", "clients").Has("recordId", awkward).Cookies[cookie]
		if !set.HttpOnly || set.SameSite != http.SameSiteLaxMode || set.Secure || set.Path != "/" {
			t.Errorf("the cookie is %s", set)
		}
		if refused := ada.Post(activeScope, JSON{"recordId": "rival"}).Refused(403, "RECORD_NOT_ASSIGNED"); len(refused.Cookies) != 0 {
			t.Errorf("a refusal set %v", refused.Cookies)
		}
		ada.Get(activeScope).OK().Has("recordId", awkward)
		ada.Get(currentUser).OK().Has("id", id).Has("assignments.clients", []string{"north", awkward, "42"}).Has("activeAssignment.clients", awkward)
		n.Browser(id).Get(currentUser).OK().Has("activeAssignment.clients", "north")

		ada.Delete(activeScope).Is(204)
		ada.Get(activeScope).OK().Has("", nil)

		ada.Post(activeScope, JSON{"recordId": 42}).OK()
		n.Service().Delete(accessPath(id, "42")).Is(204)
		ada.Copy().Get(activeScope).OK().Has("", nil)
		ada.Get(currentUser).OK().Has("activeAssignment.clients", "north")
		if stale, kept := ada.Cookies()[cookie]; kept {
			t.Errorf("the cookie still says %s", stale)
		}
	})
}

func TestTheCookieIsSecureBehindHTTPS(t *testing.T) {
	n := apptest.Start(t, config.Env{YAML: practice, BaseURL: "https://auth.example.com"})
	_, ada := accountant(n, "ada", "north")
	if set := ada.Post(activeScope, JSON{"recordId": "north"}).OK().Cookies[cookie]; !set.Secure {
		t.Errorf("the cookie is %s", set)
	}
}

func TestEachScopeTableHasItsOwnChoice(t *testing.T) {
	const two = "{auth: {scopeTables: [clients, sites]}, tables: [{name: clients}, {name: sites}]}"
	apptest.Each(t, two, func(t *testing.T, n *apptest.Node) {
		_, ada := accountant(n, "ada", "1")
		ada.Post("/api/session/active-scope/sites", JSON{"recordId": "1"}).Is(403)
		ada.Get(currentUser).OK().Has("activeAssignment", JSON{"clients": "1", "sites": nil}).Has("assignments.sites", []string{})
	})
}

func TestAssignmentsAreManagedAndAudited(t *testing.T) {
	apptest.Each(t, practice, func(t *testing.T, n *apptest.Node) {
		id, ada := accountant(n, "ada", "b", "a", "b")
		n.NewTenant("Acme", map[string]string{id: "owner"})
		ada.Do(http.MethodPut, accessPath(id, "rival"), nil).Refused(403, "FORBIDDEN")
		n.Service().Do(http.MethodPut, accessPath("nobody", "a"), nil).Refused(404, "USER_NOT_FOUND")
		n.Service().Do(http.MethodPut, accessPath(id, strings.Repeat("a", 257)), nil).Refused(400, "VALIDATION_ERROR")
		n.Service().Do(http.MethodPut, "/api/v1/users/"+id+"/access/invoices/1", nil).Refused(404, "SCOPE_TABLE_NOT_FOUND")
		n.Service().Get("/api/v1/users/"+id+"/access").OK().Has("access.#", 2).Has("access.0.recordId", "b")

		n.Service().Delete(accessPath(id, "b")).Is(204)
		n.Service().Delete(accessPath(id, "b")).Is(204)
		n.Service().Get("/api/v1/audit?type=access.granted&userId="+id).OK().Has("events.#", 2)
		n.Service().Get("/api/v1/audit?type=access.revoked&userId="+id).OK().Has("events.#", 1).Has("events.0.detail.recordId", "b")
	})
}

func TestBadRequestsAreRefusedByName(t *testing.T) {
	apptest.Each(t, practice, func(t *testing.T, n *apptest.Node) {
		_, ada := accountant(n, "ada", "north")
		for _, method := range []string{http.MethodGet, http.MethodPost, http.MethodDelete} {
			n.Client().Do(method, activeScope, nil).Refused(401, "UNAUTHORIZED")
			ada.Do(method, "/api/session/active-scope/invoices", nil).Refused(404, "SCOPE_TABLE_NOT_FOUND")
		}
		n.Client().Get(currentUser).Is(401)
		n.Client().Post(resolve, JSON{"table": "invoices"}).Is(401)
		for _, c := range [][3]string{
			{activeScope, `{}`, "recordId"},
			{activeScope, `{"recordId": ["north"]}`, "recordId"},
			{activeScope, `{"recordId": "a\u0000"}`, "recordId"},
			{resolve, `{"table": "invoice"}`, "table"},
			{resolve, `{"table": "invoices", "filters": []}`, "filters"},
			{resolve, `{"table": "invoices", "filter": {"field": "a"}}`, "filter"},
			{resolve, `{"table": "invoices", "row": []}`, "row"},
			{resolve, `{"table": "invoices", "filter": [{"field": "a b", "operator": "eq", "value": 1}]}`, "filter[0].field"},
			{resolve, `{"table": "invoices", "filter": [{"field": "a", "operator": "gt", "value": 1}]}`, "filter[0].operator"},
			{resolve, `{"table": "invoices", "filter": [{"field": "a", "operator": "eq", "value": "$currentUser.org"}]}`, "filter[0].value"},
		} {
			if reply := ada.Post(c[0], c[1]).Refused(400, "VALIDATION_ERROR"); !strings.HasPrefix(reply.Text("message"), c[2]+" ") {
				t.Errorf("%s does not blame %s: %s", c[1], c[2], reply.Body)
			}
		}
	})
}
