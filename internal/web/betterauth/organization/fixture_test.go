package organization_test

import (
	"testing"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

type JSON = apptest.JSON

// person is a user with a browser.
type person struct {
	*apptest.Client
	id, email string
}

func newPerson(n *apptest.Node, name string) person {
	id := n.NewUser(name + "@example.com")
	return person{n.Browser(id), id, name + "@example.com"}
}

// again returns the same user on another device.
func (p person) again(n *apptest.Node) person { return person{n.Browser(p.id), p.id, p.email} }

func (p person) post(route string, body JSON) *apptest.Reply {
	return p.Post("/api/auth/organization/"+route, body)
}

func (p person) get(route string) *apptest.Reply { return p.Get("/api/auth/organization/" + route) }

// actsFor stops the test unless the session has this organization and team active; nil is none.
func (p person) actsFor(organization, team any) {
	p.Session().Has("session.activeOrganizationId", organization).Has("session.activeTeamId", team)
}

// firm is an organization with its first team, both active in its owner's browser.
type firm struct {
	n        *apptest.Node
	id, team string
	owner    person
}

func found(n *apptest.Node, owner person, slug string) firm {
	id := owner.post("create", JSON{"name": "Acme", "slug": slug}).OK().Text("id")
	return firm{n, id, owner.Session().Text("session.activeTeamId"), owner}
}

func newFirm(n *apptest.Node) firm { return found(n, newPerson(n, "olga"), "acme") }

// hire invites a new user to the firm and its first team, and accepts.
func (f firm) hire(name, role string) person {
	p := newPerson(f.n, name)
	sent := f.owner.post("invite-member", JSON{"organizationId": f.id, "email": p.email, "role": role, "teamId": f.team}).OK()
	p.post("accept-invitation", JSON{"invitationId": sent.Text("id")}).OK()
	return p
}

func (f firm) memberID(p person) string {
	return p.get("get-active-member?organizationId=" + f.id).OK().Text("id")
}
