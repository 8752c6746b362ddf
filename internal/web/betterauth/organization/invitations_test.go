package organization_test

import (
	"strings"
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
	"github.com/sojourn/sojourn/internal/config"
)

func (p person) invite(email, role string) *apptest.Reply {
	return p.post("invite-member", JSON{"email": email, "role": role})
}

func (p person) answer(verb string, invitation *apptest.Reply) *apptest.Reply {
	return p.post(verb+"-invitation", JSON{"invitationId": invitation.Text("id")})
}

func TestAnInvitationIsMailedToTheAddressInItsOneForm(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		f, ada := newFirm(n), newPerson(n, "ada")
		sent := f.owner.invite(" Ada@Example.COM ", "admin").OK().Has("email", ada.email)
		if link := n.URL + "/accept-invitation?id=" + sent.Text("id"); !strings.Contains(n.Logged(), link) {
			t.Fatalf("no mail has the link %s", link)
		}
		f.owner.invite(ada.email, "admin").Refused(400, "USER_IS_ALREADY_INVITED_TO_THIS_ORGANIZATION")
		ada.get("get-invitation?id="+sent.Text("id")).OK().Has("organizationName", "Acme").Has("inviterEmail", f.owner.email)
		ada.answer("accept", sent).OK().Has("member.role", "admin")
		ada.actsFor(f.id, nil)
		f.owner.invite("ADA@example.com", "admin").Refused(400, "USER_IS_ALREADY_A_MEMBER_OF_THIS_ORGANIZATION")
		f.owner.invite("ada@example.com\r\nBcc: eve@example.com", "admin").Refused(400, "INVALID_EMAIL")
	})
}

func TestAnInvitationEndsWhenRejectedCanceledOrExpired(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		f, ada := newFirm(n), newPerson(n, "ada")
		for _, end := range []func(*apptest.Reply){
			func(sent *apptest.Reply) { ada.answer("reject", sent).OK().Has("invitation.status", "rejected") },
			func(sent *apptest.Reply) { f.owner.answer("cancel", sent).OK().Has("status", "canceled") },
			func(*apptest.Reply) { n.Clock.Advance(48 * time.Hour) },
		} {
			sent := f.owner.invite(ada.email, "member").OK()
			ada.get("list-user-invitations").OK().Has("#", 1).Has("0.id", sent.Text("id"))
			end(sent)
			ada.get("list-user-invitations").OK().Has("#", 0)
			ada.answer("accept", sent).Refused(400, "INVITATION_NOT_FOUND")
		}
		ada.get("list").OK().Has("#", 0)
		f.owner.get("list-invitations").OK().Has("#", 3)
	})
}

func TestResendingRenewsTheSameInvitation(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		f, ada := newFirm(n), newPerson(n, "ada")
		sent := f.owner.invite(ada.email, "member").OK()
		n.Clock.Advance(47 * time.Hour)
		f.owner.post("invite-member", JSON{"email": ada.email, "role": "admin", "resend": true}).OK().Has("id", sent.Text("id"))
		n.Clock.Advance(47 * time.Hour)
		ada.answer("accept", sent).OK().Has("member.role", "admin")
		if mails := strings.Count(n.Logged(), sent.Text("id")); mails != 2 {
			t.Errorf("%d mails, want 2", mails)
		}
	})
}

func TestAnInvitationIsAnsweredOnce(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		f, ada := newFirm(n), newPerson(n, "ada")
		sent := apptest.Race(5, func(int) *apptest.Reply { return f.owner.invite(ada.email, "member") })[200]
		if len(sent) != 1 {
			t.Fatalf("%d invitations, want 1", len(sent))
		}
		replies := apptest.Race(9, func(i int) *apptest.Reply {
			return []person{ada, ada, f.owner}[i%3].answer([]string{"accept", "reject", "cancel"}[i%3], sent[0])
		})
		accepted := n.Count(`SELECT count(*) FROM invitations WHERE status = 'accepted'`)
		if len(replies[200]) != 1 || len(replies[400]) != 8 {
			t.Fatalf("the replies are %v", replies)
		}
		ada.get("list").OK().Has("#", accepted)
	})
}

func TestAnInvitationsIDIsShownOnlyToThoseWhoCouldHaveSentIt(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		f := newFirm(n)
		admin, member := f.hire("ada", "admin"), f.hire("bob", "member")
		id := f.owner.invite("heir@example.com", "owner").OK().Text("id")
		admin.invite("cy@example.com", "owner").Refused(403, "YOU_ARE_NOT_ALLOWED_TO_INVITE_USER_WITH_THIS_ROLE")
		member.get("get-full-organization").OK().Has("invitations.#", 0)
		squatter := person{Client: n.SignUp("heir@example.com")}
		for _, reply := range []*apptest.Reply{
			admin.get("list-invitations").OK(),
			admin.get("get-full-organization").OK(),
			admin.Get("/api/v1/audit").OK(),
			admin.post("invite-member", JSON{"email": "heir@example.com", "role": "member", "resend": true}).Is(403),
			squatter.get("list-user-invitations").Refused(403, "EMAIL_VERIFICATION_REQUIRED_FOR_INVITATION"),
		} {
			if strings.Contains(reply.Body, id) {
				t.Errorf("an owner's invitation shows in %s", reply.Body)
			}
		}
	})
}

func TestAnInvitationIsNoWayBackIn(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		f := newFirm(n)
		admin, alias, bob := f.hire("ada", "admin"), newPerson(n, "alias"), newPerson(n, "bob")
		planted := admin.invite(alias.email, "admin").OK()
		f.owner.post("remove-member", JSON{"memberIdOrEmail": admin.email}).OK()
		alias.answer("accept", planted).Refused(400, "INVITER_IS_NO_LONGER_A_MEMBER_OF_THE_ORGANIZATION")

		old := f.owner.invite(bob.email, "member").OK()
		n.Service().Do("PUT", "/api/v1/tenants/"+f.id+"/members/"+bob.id, nil).OK()
		f.owner.post("remove-member", JSON{"memberIdOrEmail": bob.email}).OK()
		bob.answer("accept", old).Refused(400, "INVITATION_NOT_FOUND")
	})
}

func TestInvitationMailsAreLimited(t *testing.T) {
	apptest.Each(t, "", func(t *testing.T, n *apptest.Node) {
		f := newFirm(n)
		resend := JSON{"email": "ada@example.com", "role": "member", "resend": true}
		for range 10 {
			f.owner.post("invite-member", resend).OK()
		}
		f.owner.post("invite-member", resend).Refused(429, "TOO_MANY_REQUESTS")
		f.owner.invite("bob@example.com", "member").OK()
		n.Clock.Advance(time.Hour)
		f.owner.post("invite-member", resend).OK()
	})
}

func TestAnInvitationThatCannotBeMailedIsRefused(t *testing.T) {
	n := apptest.Start(t, config.Env{Production: true})
	owner := newFirm(n).owner
	if reply := owner.invite("ada@example.com", "member"); !strings.Contains(reply.Text("message"), "SMTP_URL") {
		t.Errorf("the reply does not name the cause: %s", reply.Body)
	}
	owner.get("list-invitations").OK().Has("#", 0)
}
