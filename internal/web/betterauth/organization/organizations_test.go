package organization_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/app/apptest"
)

func TestAnOrganizationIsATenantOfTheTokenAPI(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		f := newFirm(n)
		n.Service().Get("/api/v1/tenants").OK().Has("tenants.0.id", f.id)
		n.Login(f.owner.id).Has("session.tenantId", f.id).Has("session.activeOrganizationId", f.id)
		f.owner.Get("/api/v1/audit?tenantId="+f.id+"&type=tenant.created").OK().Has("events.0.actorId", f.owner.id)

		tenant := n.NewTenant("Globex", map[string]string{f.owner.id: "member"})
		f.owner.get("list").OK().Has("#", 2).Has("1.id", tenant)
		f.owner.post("set-active", JSON{"organizationSlug": "globex"}).OK().Has("id", tenant)
		f.owner.actsFor(tenant, nil)
	})
}

func TestUpdateChangesWhatIsGivenAndNothingElse(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		f := newFirm(n)
		n.NewTenant("Globex", nil)
		update := func(data JSON) *apptest.Reply { return f.owner.post("update", JSON{"data": data}) }
		update(JSON{"logo": "/a.png", "metadata": JSON{"seats": 9007199254740993}}).OK().Has("metadata.seats", 9007199254740993)
		update(JSON{"name": "<b>Zoë</b>", "logo": nil}).OK()

		update(JSON{"name": "Lost", "slug": "globex"}).Refused(400, "ORGANIZATION_SLUG_ALREADY_TAKEN")
		for _, bad := range []JSON{nil, {"name": " "}, {"name": "a\x00"}, {"slug": ""}, {"metadata": "text"}, {"name": strings.Repeat("a", 257)}} {
			update(bad).Refused(400, "VALIDATION_ERROR")
		}
		f.owner.get("get-organization").OK().
			Has("name", "<b>Zoë</b>").Has("slug", "acme").Has("logo", nil).Has("metadata", `{"seats":9007199254740993}`)
	})
}

func TestDeletingAnOrganizationTakesItOutOfEverySession(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		f := newFirm(n)
		ada := f.hire("ada", "admin")
		app := n.Login(ada.id)
		f.owner.post("delete", nil).Refused(400, "VALIDATION_ERROR")
		ada.post("delete", JSON{"organizationId": f.id}).Refused(403, "YOU_ARE_NOT_ALLOWED_TO_DELETE_THIS_ORGANIZATION")
		ada.actsFor(f.id, f.team)

		f.owner.post("delete", JSON{"organizationId": f.id}).OK().Has("id", f.id)
		f.owner.actsFor(nil, nil)
		ada.actsFor(nil, nil)
		n.Record(app.Text("session.id")).Has("revokeReason", "MEMBERSHIP_ENDED")
		for _, table := range []string{"tenants", "members", "teams", "team_members", "invitations"} {
			if left := n.Count("SELECT count(*) FROM " + table); left != 0 {
				t.Errorf("%d rows are left in %s", left, table)
			}
		}
		f.owner.post("check-slug", JSON{"slug": "acme"}).OK()
	})
}

func TestOnlyOwnersAndAdminsChangeAnything(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		f := newFirm(n)
		member, other := f.hire("ada", "member"), f.hire("bob", "member")
		outsider := found(n, newPerson(n, "eve"), "elsewhere").owner
		body := JSON{
			"organizationId": f.id, "data": JSON{"name": "Mine"}, "name": "Mine", "email": "new@example.com", "role": "admin",
			"memberId": f.memberID(other), "memberIdOrEmail": other.email, "teamId": f.team, "userId": other.id,
			"invitationId": f.owner.post("invite-member", JSON{"email": "cy@example.com", "role": "member"}).OK().Text("id"),
		}
		before := f.owner.get("get-full-organization").OK().Body
		for route := range strings.FieldsSeq(`update delete update-member-role remove-member invite-member cancel-invitation
			create-team update-team remove-team add-team-member remove-team-member`) {
			member.post(route, body).Is(403)
			if reply := outsider.post(route, body); reply.Status != 400 && reply.Status != 403 {
				t.Errorf("%s gave an outsider %d: %s", route, reply.Status, reply.Body)
			}
		}
		for route := range strings.FieldsSeq(`get-organization get-full-organization list-members get-active-member
			get-active-member-role list-invitations list-teams list-user-teams`) {
			outsider.get(route + "?organizationId=" + f.id).Is(403)
			outsider.get(route + "?organizationSlug=acme").Is(403)
		}
		outsider.get("list-team-members?teamId="+f.team).Refused(400, "USER_IS_NOT_A_MEMBER_OF_THE_TEAM")
		if after := f.owner.get("get-full-organization").OK().Body; after != before {
			t.Errorf("the organization changed from %s to %s", before, after)
		}
	})
}

func TestEveryRouteNeedsASession(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		f := newFirm(n)
		for _, pattern := range n.Site.Patterns() {
			if method, path, _ := strings.Cut(pattern, " "); strings.HasPrefix(path, "/api/auth/organization/") {
				n.Client().Do(method, path, nil).Refused(401, "UNAUTHORIZED")
				if reply := f.owner.Do(method, path, nil); reply.Status != 200 && reply.Status != 400 {
					t.Errorf("%s with no input: %d %s", pattern, reply.Status, reply.Body)
				}
			}
		}
	})
}

func TestMembersAreSortedFilteredAndPaged(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		f := newFirm(n)
		ada, bob := f.hire("ada", "admin"), f.hire("bob", "member")
		for query, want := range map[string]string{
			"":                                   fmt.Sprint(3, []string{f.owner.id, ada.id, bob.id}),
			"limit=1&offset=1":                   fmt.Sprint(3, []string{ada.id}),
			"sortBy=email&sortDirection=desc":    fmt.Sprint(3, []string{f.owner.id, bob.id, ada.id}),
			"filterField=role&filterValue=admin": fmt.Sprint(1, []string{ada.id}),
		} {
			var page struct {
				Members []struct{ UserID string }
				Total   int
			}
			bob.get("list-members?" + query).OK().Decode(&page)
			var ids []string
			for _, m := range page.Members {
				ids = append(ids, m.UserID)
			}
			if got := fmt.Sprint(page.Total, ids); got != want {
				t.Errorf("?%s gave %s, want %s", query, got, want)
			}
		}
		bob.get("get-full-organization?membersLimit=2").OK().Has("members.#", 2).Has("teams.0.memberCount", 3)
	})
}
