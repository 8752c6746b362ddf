package e2e

import (
	"net/http"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/testkit"
)

func TestEmbedExampleShowsEachUserTheirOwnNotes(t *testing.T) {
	port := testkit.FreePort(t)
	cmd := exec.Command(testkit.Build(t, "./examples/embed"))
	cmd.Dir = t.TempDir()
	cmd.Env = testkit.Env{"PORT": strconv.Itoa(port), "ADMIN_EMAIL": "root@example.com", "ADMIN_PASSWORD": apptest.Password}.List()
	app := testkit.Start(t, cmd)
	app.WaitForPort(port)
	n := apptest.Remote(t, "http://localhost:"+strconv.Itoa(port))

	signIn := n.Client().Get("/").Is(http.StatusFound).Header.Get("Location")
	if page := n.Client().Get(signIn).OK().Body; !strings.Contains(page, "password") {
		t.Errorf("%s is not the sign-in page:\n%s", signIn, page)
	}
	ada, bob := n.SignUp("ada@example.com"), n.SignUp("bob@example.com")
	form := ada.With("Content-Type", "application/x-www-form-urlencoded")
	form.With("Origin", n.URL).Post("/", "text=Buy+milk").Is(http.StatusSeeOther)
	form.With("Origin", "https://foreign.example").Post("/", "text=Buy+milk").Refused(http.StatusForbidden, "INVALID_ORIGIN")
	bob.Get("/all").Refused(http.StatusForbidden, "ROLE_REQUIRED")
	for page, want := range map[*apptest.Reply]int{ada.Get("/"): 1, bob.Get("/"): 0, n.SignIn("root@example.com").Get("/all"): 1} {
		if got := strings.Count(page.OK().Body, "Buy milk"); got != want {
			t.Errorf("the note is there %d times, want %d:\n%s", got, want, page.Body)
		}
	}

	req, _ := http.NewRequest(http.MethodGet, n.URL+"/api/session/events", nil)
	req.AddCookie(&http.Cookie{Name: apptest.SessionCookie, Value: ada.Cookies()[apptest.SessionCookie]})
	stream, err := http.DefaultClient.Do(req)
	if err != nil {
		t.Fatal(err)
	}
	defer stream.Body.Close()
	if code := app.Stop(); stream.StatusCode != http.StatusOK || code != 0 {
		t.Errorf("with a stream open (%s), the app exits with %d", stream.Status, code)
	}
}

func TestPortalExampleKeepsStaffAndClientsApart(t *testing.T) {
	apptest.Each(t, checkedIn(t, "examples/portal/sojourn.yaml"), func(t *testing.T, n *apptest.Node) {
		staffID := n.NewUser("ada@example.com", apptest.JSON{"password": apptest.Password, "role": "accountant"})
		for _, client := range []string{"acme", "globex"} {
			n.Service().Do(http.MethodPut, "/api/v1/users/"+staffID+"/access/clients/"+client, nil).OK()
		}
		clientID := n.NewUser("ada@example.com", apptest.JSON{"password": apptest.Password, "realm": "client"})
		credentials := apptest.JSON{"email": "ada@example.com", "password": apptest.Password}
		n.Client().Post("/api/auth/sign-up/email", apptest.JSON{"email": "eve@example.com", "password": apptest.Password, "name": "Eve"}).Is(http.StatusForbidden)

		browser := n.Client()
		portal := browser.Post("/api/client-auth/sign-in/email", credentials).OK().Cookies["client_auth.session_token"]
		browser.Get("/api/session/verify").Is(http.StatusUnauthorized)
		staff := browser.Post("/api/auth/sign-in/email", credentials).OK().Cookies[apptest.SessionCookie]
		if staff.MaxAge != 12*3600 || portal.MaxAge != 30*86400 {
			t.Errorf("the cookies last %d s for staff and %d s for clients", staff.MaxAge, portal.MaxAge)
		}
		browser.Get("/api/session/verify?role=accountant").OK()
		browser.Get("/api/session/verify?role=accountant&realm=client").Is(http.StatusForbidden)

		const resolve = "/api/session/resolve"
		browser.Post("/api/session/active-scope/clients", apptest.JSON{"recordId": "globex"}).OK()
		browser.Post(resolve, apptest.JSON{"table": "invoices"}).OK().Has("args", []string{"globex"})
		browser.Post(resolve+"?realm=client", apptest.JSON{"table": "invoices", "row": apptest.JSON{"client_id": "globex"}}).OK().Has("allowed", false)
		browser.Post(resolve+"?realm=client", apptest.JSON{"table": "documents"}).OK().Has("args", []string{clientID})
	})
}
