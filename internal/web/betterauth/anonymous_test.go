package betterauth_test

import (
	"testing"
	"time"

	"github.com/sojourn/sojourn/internal/app/apptest"
)

const asGuest = "/api/auth/sign-in/anonymous"

func TestGuestIsLinkedWhenTheySignUpAndKeepsTheirOrganization(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		c := s.Client()
		guestID := c.Post(asGuest, nil).OK().Has("user.isAnonymous", true).Text("user.id")
		c.Post(asGuest, nil).Refused(400, "ANONYMOUS_USERS_CANNOT_SIGN_IN_AGAIN_ANONYMOUSLY")
		tenant, before := s.NewTenant("Acme", map[string]string{guestID: "owner"}), c.Copy()

		c.Post("/api/auth/sign-up/email", JSON{"email": ada, "password": "short"}).Is(400)
		before.Session()
		id := c.Post("/api/auth/sign-up/email", JSON{"email": ada, "password": apptest.Password}).OK().Text("user.id")
		c.Session().Has("user.isAnonymous", false).Has("session.tenantId", tenant)
		before.Ended("REPLACED")
		s.Service().Get("/api/v1/users/" + guestID).Is(404)
		s.Service().Get("/api/v1/audit?type=user.linked&userId="+id).OK().Has("events.0.detail.anonymousUserId", guestID)
	})
}

func TestGuestOfAnAppIsLinkedByTheirRefreshToken(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		guest := s.Client().Post("/api/v1/login/anonymous", JSON{"platform": "ios"}).OK()
		member := s.Client().Post("/api/v1/signup", JSON{"email": ada, "password": apptest.Password, "anonymousToken": guest.Text("refreshToken")}).OK()
		s.Record(guest.Text("session.id")).Has("revokeReason", "REPLACED")

		// The token of a user who is not anonymous links nobody.
		s.Client().Post("/api/v1/signup", JSON{"email": bob, "password": apptest.Password, "anonymousToken": member.Text("refreshToken")}).OK()
		s.Bearer(member.Text("accessToken")).Session()
		equal(t, "users", s.Count(`SELECT count(*) FROM users`), 2)
	})
}

func TestRefusedSignInLeavesTheGuestAlone(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		c := s.Client()
		c.Post(asGuest, nil).OK()
		s.Service().Do("PATCH", "/api/v1/users/"+s.NewUser(ada), JSON{"active": false}).OK()
		c.Post(byCode, s.code(t, "sign-in", ada)).Refused(403, "BANNED_USER")
		c.Session().Has("user.isAnonymous", true)
	})
}

func TestGuestsWithNoSessionAreSwept(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		guests := func() int {
			s.RunSweep()
			return s.Count(`SELECT count(*) FROM users WHERE is_anonymous`)
		}
		s.Browser(s.NewUser(ada)).Post("/api/auth/delete-anonymous-user", nil).Refused(403, "USER_IS_NOT_ANONYMOUS")
		stays, leaves, deletes := s.Client(), s.Client(), s.Client()
		for _, c := range []*apptest.Client{stays, leaves, deletes} {
			c.Post(asGuest, nil).OK()
		}
		equal(t, "guests", guests(), 3)
		leaves.Post("/api/auth/sign-out", nil).OK()
		deletes.Post("/api/auth/delete-anonymous-user", nil).OK()
		equal(t, "guests", guests(), 1)
		stays.Session()
		s.Clock.Advance(7 * 24 * time.Hour)
		equal(t, "guests", guests(), 0)
		equal(t, "users", s.Count(`SELECT count(*) FROM users`), 1)
	})
}

func TestGuestWhoHoldsABearerTokenIsLinkedToo(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		guest := s.Client().Post(asGuest, nil).OK()
		s.Bearer(guest.Text("token")).Post("/api/auth/sign-up/email", JSON{"email": ada, "password": apptest.Password}).OK()
		s.Service().Get("/api/v1/users/" + guest.Text("user.id")).Is(404)
	})
}

func TestGuestKeepsTheirTeamWhenTheySignUp(t *testing.T) {
	each(t, allOn, func(_ *testing.T, s server) {
		c := s.Client()
		c.Post(asGuest, nil).OK()
		createOrganization(c, "acme")
		team := c.Get("/api/auth/organization/list-user-teams").OK().Text("0.id")
		c.Post("/api/auth/sign-up/email", JSON{"email": ada, "password": apptest.Password}).OK()
		c.Post("/api/auth/organization/set-active-team", JSON{"teamId": team}).OK()
	})
}

func TestGuestsOrganizationIsNoWayAroundTheLimitOnOwning(t *testing.T) {
	const tooMany = "YOU_HAVE_REACHED_THE_MAXIMUM_NUMBER_OF_ORGANIZATIONS"
	each(t, allOn+"\n  organizationLimit: 1", func(t *testing.T, s server) {
		first := createOrganization(s.SignUp(ada), "first")
		c := s.Client()
		c.Post(asGuest, nil).OK()
		second := createOrganization(c, "second")
		userID := c.Post("/api/auth/sign-in/email", JSON{"email": ada, "password": apptest.Password}).OK().Text("user.id")
		login := func(tenantID string) *apptest.Reply {
			return s.Client().Post("/api/v1/login", JSON{"email": ada, "password": apptest.Password, "tenantId": tenantID})
		}

		c.Post(setActive, JSON{"organizationId": second}).Refused(403, tooMany)
		login(second).Refused(403, tooMany)
		s.Service().Post("/api/v1/sessions", JSON{"userId": userID, "kind": "token", "tenantId": second}).Refused(403, tooMany)
		login(first).OK()

		c.Post("/api/auth/organization/delete", JSON{"organizationId": first}).OK()
		login(second).OK()
		equal(t, "unconfirmed memberships", s.Count(`SELECT count(*) FROM members WHERE unconfirmed`), 0)
	})
}
