package organization_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
)

func TestLosingAMembershipClearsOrganizationAndTeamOnEveryDevice(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		f := newFirm(n)
		for name, remove := range map[string]func(person){
			"removed": func(p person) { f.owner.post("remove-member", JSON{"memberIdOrEmail": " Removed@Example.COM "}).OK() },
			"left":    func(p person) { p.post("leave", JSON{"organizationId": f.id}).OK() },
			"managed": func(p person) { n.Service().Delete("/api/v1/tenants/" + f.id + "/members/" + p.id).Is(204) },
		} {
			laptop := f.hire(name, "member")
			phone, app := laptop.again(n), n.Login(laptop.id)
			phone.post("set-active-team", JSON{"teamId": f.team}).OK()
			elsewhere := found(n, laptop.again(n), name)
			laptop.actsFor(f.id, f.team)

			remove(laptop)
			laptop.actsFor(nil, nil)
			phone.actsFor(nil, nil)
			elsewhere.owner.actsFor(elsewhere.id, elsewhere.team)
			n.Record(app.Text("session.id")).Has("revokeReason", "MEMBERSHIP_ENDED")
			laptop.get("list-user-teams").OK().Has("#", 1).Has("0.id", elsewhere.team)
			f.owner.get("list-team-members").OK().Has("#", 1)
			f.owner.actsFor(f.id, f.team)
		}
	})
}

func TestOnlyOwnersMakeAndUnmakeOwners(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		f := newFirm(n)
		ada, bob := f.hire("ada", "admin"), f.hire("bob", "member")
		setRole := func(by, whom person, role any) *apptest.Reply {
			return by.post("update-member-role", JSON{"memberId": f.memberID(whom), "role": role})
		}
		setRole(ada, bob, []string{"member", "admin", "member"}).OK().Has("role", "member,admin")
		setRole(ada, bob, "boss").Refused(400, "ROLE_NOT_FOUND")
		setRole(ada, ada, "member, owner").Refused(403, "YOU_ARE_NOT_ALLOWED_TO_UPDATE_THIS_MEMBER")
		setRole(ada, f.owner, "member").Refused(403, "YOU_ARE_NOT_ALLOWED_TO_UPDATE_THIS_MEMBER")
		setRole(f.owner, f.owner, "admin").Refused(400, "YOU_CANNOT_LEAVE_THE_ORGANIZATION_WITHOUT_AN_OWNER")
		f.owner.post("leave", JSON{"organizationId": f.id}).Refused(400, "YOU_CANNOT_LEAVE_THE_ORGANIZATION_AS_THE_ONLY_OWNER")

		setRole(f.owner, bob, "owner").OK()
		ada.post("remove-member", JSON{"memberIdOrEmail": bob.email}).Is(400)
		f.owner.post("leave", JSON{"organizationId": f.id}).OK()
		bob.get("get-active-member-role").OK().Has("role", "owner")
	})
}

func TestRacingOwnersNeverLeaveAnOrganizationWithoutOne(t *testing.T) {
	apptest.Each(t, "rateLimit: {enabled: false}", func(t *testing.T, n *apptest.Node) {
		founder := newPerson(n, "olga")
		for round := range 9 {
			f := found(n, founder, fmt.Sprint("firm", round))
			owners := []person{founder, f.hire(fmt.Sprint("ada", round), "owner")}
			ids := []string{f.memberID(owners[0]), f.memberID(owners[1])}
			replies := apptest.Race(2, func(i int) *apptest.Reply {
				route := []string{"leave", "remove-member", "update-member-role"}[round%3]
				return owners[i].post(route, JSON{"organizationId": f.id, "memberIdOrEmail": ids[1-i], "memberId": ids[i], "role": "member"})
			})
			left := n.Count(`SELECT count(*) FROM members WHERE tenant_id = $1 AND role = 'owner'`, f.id)
			if left != 1 || len(replies[200]) != 1 || len(replies[400]) != 1 {
				t.Fatalf("round %d left %d owners, after %v", round, left, replies)
			}
		}
	})
}

func TestTwoTabsThatSwitchAtOnceLeaveAConsistentPair(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		ada := newPerson(n, "ada")
		firms := []firm{found(n, ada, "one"), found(n, ada, "two")}
		teamOf := map[string]string{firms[0].id: firms[0].team, firms[1].id: firms[1].team}
		tabs := []person{ada, {Client: ada.On(n.Another())}}
		for range 25 {
			replies := apptest.Race(4, func(i int) *apptest.Reply {
				if i < 2 {
					return tabs[i].post("set-active", JSON{"organizationId": firms[i].id})
				}
				return tabs[i%2].post("set-active-team", JSON{"teamId": firms[i%2].team})
			})
			for _, refused := range replies[400] {
				refused.Has("code", "TEAM_NOT_FOUND")
			}
			now := ada.Session()
			organization, team := now.Text("session.activeOrganizationId"), now.Text("session.activeTeamId")
			if len(replies[200])+len(replies[400]) != 4 || teamOf[organization] == "" || (team != "" && team != teamOf[organization]) {
				t.Fatalf("the session is %s, after %v", now.Body, replies)
			}
		}
		for i, tab := range tabs { // the last switch wins, in both tabs
			tab.post("set-active", JSON{"organizationId": firms[i].id}).OK()
			tabs[1-i].Session().Has("session.activeOrganizationId", firms[i].id)
		}
	})
}

func TestASwitchThatRacesARemovalDoesNotOutliveIt(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		f := newFirm(n)
		for round := range 10 {
			p := f.hire(fmt.Sprint("ada", round), "member")
			p.post("set-active", JSON{"organizationId": nil}).OK()
			apptest.Race(2, func(i int) *apptest.Reply {
				if i == 0 {
					return f.owner.post("remove-member", JSON{"memberIdOrEmail": p.email})
				}
				p.post("set-active", JSON{"organizationId": f.id})
				return p.post("set-active-team", JSON{"teamId": f.team})
			})
			p.actsFor(nil, nil)
		}
	})
}

func TestARefusedSwitchChangesNothing(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		f := newFirm(n)
		other := found(n, newPerson(n, "eve"), "other")
		f.owner.post("set-active", JSON{"organizationId": other.id}).Refused(403, "USER_IS_NOT_A_MEMBER_OF_THE_ORGANIZATION")
		f.owner.post("set-active", JSON{"organizationSlug": "nobody"}).Refused(400, "ORGANIZATION_NOT_FOUND")
		f.owner.post("set-active-team", JSON{"teamId": other.team}).Refused(400, "TEAM_NOT_FOUND")
		f.owner.post("set-active", JSON{"organizationId": f.id}).OK()
		f.owner.post("create", JSON{"name": "Side", "slug": "side", "keepCurrentActiveOrganization": true}).OK()
		f.owner.actsFor(f.id, f.team)
	})
}

func TestLosingATeamClearsItAndKeepsTheOrganization(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		f := newFirm(n)
		ada, bob := f.hire("ada", "member"), f.hire("bob", "member")
		f.owner.post("remove-team-member", JSON{"teamId": f.team, "userId": ada.id}).OK()
		ada.actsFor(f.id, nil)
		bob.actsFor(f.id, f.team)
		ada.get("list-team-members?teamId="+f.team).Refused(400, "USER_IS_NOT_A_MEMBER_OF_THE_TEAM")

		f.owner.post("remove-team", JSON{"teamId": f.team}).Refused(400, "UNABLE_TO_REMOVE_LAST_TEAM")
		blue := f.owner.post("create-team", JSON{"name": "Blue"}).OK().Text("id")
		f.owner.post("add-team-member", JSON{"teamId": blue, "userId": n.NewUser("eve@example.com")}).Refused(400, "USER_IS_NOT_A_MEMBER_OF_THE_ORGANIZATION")
		n.Clock.Advance(time.Second) // so that this invitation is listed last
		f.owner.post("invite-member", JSON{"email": "cy@example.com", "role": "member", "teamId": []string{f.team, blue}}).OK()
		f.owner.post("remove-team", JSON{"teamId": f.team}).OK()
		bob.actsFor(f.id, nil)
		f.owner.get("list-invitations").OK().Has("2.teamId", blue)
	})
}
