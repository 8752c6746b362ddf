// Package organization serves the routes of Better Auth's organization plugin, teams included.
package organization

import (
	"context"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/membership"
	"github.com/sojourn/sojourn/internal/org"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/web"
)

type routes struct{ *membership.Service }

// Mount adds the routes to every realm.
func Mount(site *web.Site, s *membership.Service) {
	r := routes{s}
	site.Auth("POST /organization/create", post(s.Create))
	site.Auth("POST /organization/update", post(s.Update))
	site.Auth("POST /organization/delete", post(s.Delete))
	site.Auth("POST /organization/set-active", post(s.SetActive))
	site.Auth("POST /organization/check-slug", web.WithCaller(r.checkSlug))
	site.Auth("POST /organization/has-permission", web.WithCaller(r.hasPermission))
	site.Auth("GET /organization/list", reply(list))
	site.Auth("GET /organization/get-organization", get(s.Get))
	site.Auth("GET /organization/get-full-organization", reply(r.getFull))

	site.Auth("POST /organization/update-member-role", post(s.ChangeRole))
	site.Auth("POST /organization/remove-member", post(s.RemoveMember))
	site.Auth("POST /organization/leave", post(s.Leave))
	site.Auth("GET /organization/list-members", reply(r.listMembers))
	site.Auth("GET /organization/get-active-member", reply(r.getMember))
	site.Auth("GET /organization/get-active-member-role", reply(r.getRole))

	site.Auth("POST /organization/invite-member", reply(r.invite))
	site.Auth("POST /organization/cancel-invitation", post(s.Cancel))
	site.Auth("POST /organization/accept-invitation", post(s.Accept))
	site.Auth("POST /organization/reject-invitation", post(s.Reject))
	site.Auth("GET /organization/get-invitation", reply(r.getOffer))
	site.Auth("GET /organization/list-invitations", get(s.ListInvitations))
	site.Auth("GET /organization/list-user-invitations", reply(r.offers))

	site.Auth("POST /organization/create-team", post(s.CreateTeam))
	site.Auth("POST /organization/update-team", post(s.UpdateTeam))
	site.Auth("POST /organization/remove-team", post(s.RemoveTeam))
	site.Auth("POST /organization/set-active-team", post(s.SetActiveTeam))
	site.Auth("POST /organization/add-team-member", post(s.AddToTeam))
	site.Auth("POST /organization/remove-team-member", post(s.RemoveFromTeam))
	site.Auth("GET /organization/list-teams", get(s.ListTeams))
	site.Auth("GET /organization/list-user-teams", reply(r.teamsOf))
	site.Auth("GET /organization/list-team-members", reply(r.teamMembers))
}

// reply answers a caller who has a session with what fn returns.
func reply[Out any](fn func(*web.Call, *session.Live) (Out, error)) web.Handler {
	return web.WithCaller(func(c *web.Call, caller web.Caller) error {
		out, err := fn(c, caller.Live)
		if err != nil {
			return err
		}
		return c.OK(out)
	})
}

// post serves a method whose input is the body.
func post[In, Out any](method func(context.Context, *session.Live, In) (Out, error)) web.Handler {
	return reply(func(c *web.Call, caller *session.Live) (none Out, err error) {
		var in In
		if err := c.Decode(&in); err != nil {
			return none, err
		}
		return method(c.Context(), caller, in)
	})
}

// get serves a method whose input is the organization in the query.
func get[Out any](method func(context.Context, *session.Live, membership.Ref) (Out, error)) web.Handler {
	return reply(func(c *web.Call, caller *session.Live) (Out, error) { return method(c.Context(), caller, ref(c)) })
}

func ref(c *web.Call) membership.Ref {
	return membership.Ref{ID: c.Query.Get("organizationId"), Slug: c.Query.Get("organizationSlug")}
}

func list(c *web.Call, caller *session.Live) ([]org.Tenant, error) {
	return org.OfUser(c.Context(), c.DB, caller.UserID)
}

func (r routes) getFull(c *web.Call, caller *session.Live) (*membership.Full, error) {
	limit, err := db.ParseCount(c.Query, "membersLimit", db.MaxPageSize)
	if err != nil {
		return nil, err
	}
	return r.GetFull(c.Context(), caller, ref(c), limit)
}

func (r routes) checkSlug(c *web.Call, _ web.Caller) error {
	var body struct {
		Slug string `json:"slug"`
	}
	if err := c.Decode(&body); err != nil {
		return err
	}
	if err := r.CheckSlug(c.Context(), body.Slug); err != nil {
		return err
	}
	return c.OK(web.Status)
}

func (r routes) hasPermission(c *web.Call, caller web.Caller) error {
	var body membership.Ref
	if err := c.Decode(&body); err != nil {
		return err
	}
	held, err := r.Permissions(c.Context(), caller.Live, body)
	if err != nil {
		return err
	}
	return c.ReplyPermitted(held)
}

func (r routes) listMembers(c *web.Call, caller *session.Live) (membership.Members, error) {
	search, err := db.ParseSearch(c.Query)
	if err != nil {
		return membership.Members{}, err
	}
	return r.ListMembers(c.Context(), caller, ref(c), search)
}

func (r routes) getMember(c *web.Call, caller *session.Live) (*org.Colleague, error) {
	return r.GetMember(c.Context(), caller, ref(c), c.Query.Get("userId"))
}

type role struct {
	Role string `json:"role"`
}

func (r routes) getRole(c *web.Call, caller *session.Live) (role, error) {
	member, err := r.getMember(c, caller)
	if err != nil {
		return role{}, err
	}
	return role{member.Role}, nil
}

func (r routes) invite(c *web.Call, caller *session.Live) (*org.Invitation, error) {
	var body membership.Invite
	if err := c.Decode(&body); err != nil {
		return nil, err
	}
	return r.Invite(c.Context(), caller, body, c.ClientIP())
}

func (r routes) getOffer(c *web.Call, caller *session.Live) (*org.Offer, error) {
	if err := fault.Required("id", c.Query.Get("id")); err != nil {
		return nil, err
	}
	return r.GetOffer(c.Context(), caller, membership.InvitationRef{ID: c.Query.Get("id")})
}

func (r routes) offers(c *web.Call, caller *session.Live) ([]org.Offer, error) {
	return r.Offers(c.Context(), caller)
}

func (r routes) teamsOf(c *web.Call, caller *session.Live) ([]org.Team, error) {
	return r.TeamsOf(c.Context(), caller, ref(c), c.Query.Get("userId"))
}

func (r routes) teamMembers(c *web.Call, caller *session.Live) ([]org.TeamMember, error) {
	return r.TeamMembers(c.Context(), caller, c.Query.Get("teamId"))
}
