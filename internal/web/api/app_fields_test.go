package api_test

import (
	"encoding/base64"
	"encoding/json"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
)

const withFields = `
auth:
  userFields:
    plan: {type: string, default: free, claim: true}
    seats: {type: number}
    trialEnds: {type: date}
    newsletter: {type: boolean, default: false}
  sessionFields: {theme: {type: string, claim: true, input: true}}`

func TestFieldsReachEveryReplyAndTheJWT(t *testing.T) {
	apptest.Each(t, withFields, func(t *testing.T, n *apptest.Node) {
		c := n.Client()
		form := c.With("Content-Type", "application/x-www-form-urlencoded")
		form.Post("/api/auth/sign-up/email", "email=form%40example.com&password=long+enough+password&seats=3&newsletter=true").OK().
			Has("user.seats", 3).Has("user.newsletter", true)

		c = n.SignUp("ada@example.com")
		id, sessionID := c.Session().Text("user.id"), c.Session().Text("session.id")
		n.Service().Do("PATCH", "/api/v1/users/"+id, JSON{"plan": "pro", "trialEnds": "2031-01-02T03:04:05+01:00"}).OK().Has("plan", "pro").Has("active", true)
		c.Post("/api/auth/update-session", JSON{"theme": "dark"}).OK()

		c.Session().Has("user.plan", "pro").Has("user.trialEnds", "2031-01-02T02:04:05.000Z").Has("user.newsletter", false).Has("session.theme", "dark")
		n.Service().Get("/api/v1/users/"+id).OK().Has("plan", "pro").Has("memberships.#", 0)
		n.Service().Get("/api/v1/users?email=ada@example.com").OK().Has("users.0.plan", "pro")
		n.Login(id).Has("user.plan", "pro")

		payload, err := base64.RawURLEncoding.DecodeString(strings.Split(c.Get("/api/auth/token").OK().Text("token"), ".")[1])
		if claims := string(payload); err != nil || !strings.HasSuffix(claims, `"plan":"pro","theme":"dark"}`) || strings.Contains(claims, "seats") {
			t.Errorf("the claims are %s (%v)", claims, err)
		}

		c.Post("/api/auth/sign-out", nil).OK()
		n.Record(sessionID).Has("theme", "dark").Has("revokeReason", "USER_LOGOUT")
	})
}

func TestBadFieldIsNamedAndChangesNothing(t *testing.T) {
	apptest.Each(t, withFields, func(t *testing.T, n *apptest.Node) {
		c := n.SignUp("ada@example.com")
		path := "/api/v1/users/" + c.Session().Text("user.id")
		for name, bad := range map[string]any{"seats": "three", "trialEnds": "soon", "newsletter": 1, "plan": JSON{}, "shoeSize": 38} {
			if message := n.Service().Do("PATCH", path, JSON{"name": "Changed", name: bad}).Is(400).Text("message"); !strings.HasPrefix(message, name) {
				t.Errorf("the error for %s is %q", name, message)
			}
		}
		c.Post("/api/auth/update-user", JSON{"name": "Changed", "plan": "pro"}).Refused(400, "FIELD_NOT_ALLOWED")
		if name := c.Session().Has("user.plan", "free").Text("user.name"); name == "Changed" {
			t.Error("a refused request changed the name")
		}

		for range 2 {
			c.Post("/api/auth/update-user", JSON{"name": "Ada", "shoeSize": 38}).OK()
		}
		if count := strings.Count(n.Logged(), "field=shoeSize"); count != 1 {
			t.Errorf("the undeclared field was logged %d times", count)
		}
	})
}

func TestFieldThatIsNoLongerDeclaredKeepsItsValue(t *testing.T) {
	apptest.Each(t, withFields, func(t *testing.T, n *apptest.Node) {
		path := "/api/v1/users/" + n.NewUser("ada@example.com", JSON{"seats": 3})
		without := n.Another(func(env *config.Env) { env.YAML = "auth: {userFields: {team: {type: string, required: true}}}" })
		without.Service().Do("PATCH", path, JSON{"team": "a"}).OK().Lacks("seats")
		without.Service().Post("/api/v1/users", JSON{"email": "bob@example.com"}).Is(400)
		n.Service().Get(path).OK().Has("seats", 3).Lacks("team")
	})
}

// A built-in field that is added later must be reserved too.
func TestFieldCannotTakeABuiltInName(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		login := n.Login(n.NewUser("ada@example.com"))
		var account, record, claims JSON
		n.Service().Get("/api/v1/users/" + login.Text("user.id")).OK().Decode(&account)
		n.Record(login.Text("session.id")).Decode(&record)
		payload, _ := base64.RawURLEncoding.DecodeString(strings.Split(login.Text("accessToken"), ".")[1])
		if err := json.Unmarshal(payload, &claims); err != nil {
			t.Fatal(err)
		}
		for template, builtIn := range map[string]JSON{
			"userFields: {%s: {type: string}}": account, "sessionFields: {%s: {type: string}}": record, "userFields: {%s: {type: string, claim: true}}": claims,
		} {
			for name := range builtIn {
				if _, err := config.Load(config.Env{YAML: "auth:\n  " + fmt.Sprintf(template, name)}); !strings.Contains(fmt.Sprint(err), "."+name+" has the name") {
					t.Errorf(template+": %v", name, err)
				}
			}
		}
	})
}

func TestBackEndEditsAndDeletesAUser(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		c, service := n.SignUp("ada@example.com"), n.Service()
		id := c.Session().Text("user.id")
		path := "/api/v1/users/" + id
		n.NewUser("bob@example.com")
		service.Do("PATCH", path, JSON{"name": "Taken", "email": "bob@example.com", "password": "a new long password"}).Is(422)
		service.Do("PATCH", path, JSON{"name": "Short", "password": "short"}).Is(400)
		c.Session()

		n.Clock.Advance(time.Minute)
		changedAt := n.DB.Now().String()
		service.Do("PATCH", path, JSON{"name": "Ada L.", "email": "Lovelace@example.com", "password": "a new long password"}).OK().
			Has("name", "Ada L.").Has("email", "lovelace@example.com")
		c.Ended("PASSWORD_CHANGED")
		login := n.Client().Post("/api/v1/login", JSON{"email": "lovelace@example.com", "password": "a new long password"}).OK()

		events := "/api/v1/audit?userId=" + id + "&type="
		service.Get(events+"user.updated&since="+changedAt).OK().Has("events.#", 1)
		service.Get(events+"user.updated&until="+changedAt).OK().Has("events.#", 0)
		service.Get(events+"user.created&since="+changedAt).OK().Has("events.#", 0)
		service.Get(events + "user.created&since=yesterday").Is(400)

		service.Delete(path).Is(204)
		service.Delete(path).Is(404)
		n.Bearer(login.Text("accessToken")).Ended("ACCOUNT_DEACTIVATED")
	})
}
