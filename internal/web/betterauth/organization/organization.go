// Package organization serves the routes of Better Auth's organization plugin, teams included.
// What each role within an organization may do is checked by package membership, under its locks.
package organization

import (
	"context"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/membership"
	"github.com/sojourn/sojourn/internal/org"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/web"
	"github.com/sojourn/sojourn/internal/web/betterauth"
)

// Mount adds the routes to every realm.
func Mount(site *web.Site) {
	g := site.Group(web.Group{Name: "Organizations", Description: "Where organizationId is left out, it is the session's active one.", InEachRealm: true})
	s := site.Memberships

	web.Handle(g, web.Route{Pattern: "POST /organization/create", ID: "createOrganization", Access: web.SignedIn,
		Summary: "Create an organization, and make it active"}, withBody(s.Create))
	web.Handle(g, web.Route{Pattern: "POST /organization/update", ID: "updateOrganization", Access: web.SignedIn,
		Summary: "Change an organization"}, withBody(s.Update))
	web.Handle(g, web.Route{Pattern: "POST /organization/delete", ID: "deleteOrganization", Access: web.SignedIn,
		Summary: "Delete an organization"}, withBody(s.Delete))
	web.Handle(g, web.Route{Pattern: "POST /organization/set-active", ID: "setActiveOrganization", Access: web.SignedIn, Nullable: true,
		Summary: "Switch this session's organization; null clears it"}, withBody(s.SetActive))
	web.Handle(g, web.Route{Pattern: "POST /organization/check-slug", ID: "checkSlug", Access: web.SignedIn,
		Summary: "Ask whether a slug is free"}, checkSlug)
	web.Handle(g, web.Route{Pattern: "POST /organization/has-permission", ID: "hasPermission", Access: web.SignedIn,
		Summary: "Ask what one's role in an organization allows"}, hasPermission)
	web.Handle(g, web.Route{Pattern: "GET /organization/list", ID: "listOrganizations", Access: web.SignedIn,
		Summary: "List one's organizations"}, listOrganizations)
	web.Handle(g, web.Route{Pattern: "GET /organization/get-organization", ID: "getOrganization", Access: web.SignedIn, Nullable: true,
		Summary: "Get an organization"}, withQuery(s.Get))
	web.Handle(g, web.Route{Pattern: "GET /organization/get-full-organization", ID: "getFullOrganization", Access: web.SignedIn, Nullable: true,
		Summary: "Get an organization with its members, invitations and teams"}, getFull)

	web.Handle(g, web.Route{Pattern: "GET /organization/list-members", ID: "listMembers", Access: web.SignedIn,
		Summary: "List members"}, listMembers)
	web.Handle(g, web.Route{Pattern: "GET /organization/get-active-member", ID: "getActiveMember", Access: web.SignedIn,
		Summary: "Get a membership, by default one's own"}, getMember)
	web.Handle(g, web.Route{Pattern: "GET /organization/get-active-member-role", ID: "getActiveMemberRole", Access: web.SignedIn,
		Summary: "Get a member's role"}, getRole)
	web.Handle(g, web.Route{Pattern: "POST /organization/update-member-role", ID: "updateMemberRole", Access: web.SignedIn,
		Summary: "Change a member's role"}, withBody(s.ChangeRole))
	web.Handle(g, web.Route{Pattern: "POST /organization/remove-member", ID: "removeMember", Access: web.SignedIn,
		Summary: "Remove a member"}, withBody(s.RemoveMember))
	web.Handle(g, web.Route{Pattern: "POST /organization/leave", ID: "leaveOrganization", Access: web.SignedIn,
		Summary: "Leave an organization"}, withBody(s.Leave))

	web.Handle(g, web.Route{Pattern: "POST /organization/invite-member", ID: "inviteMember", Access: web.SignedIn.WithoutGuests(),
		Summary: "Mail an invitation"}, invite)
	web.Handle(g, web.Route{Pattern: "POST /organization/cancel-invitation", ID: "cancelInvitation", Access: web.SignedIn,
		Summary: "Withdraw an invitation"}, withBody(s.Cancel))
	web.Handle(g, web.Route{Pattern: "POST /organization/accept-invitation", ID: "acceptInvitation", Access: web.SignedIn,
		Summary: "Accept an invitation"}, withBody(s.Accept))
	web.Handle(g, web.Route{Pattern: "POST /organization/reject-invitation", ID: "rejectInvitation", Access: web.SignedIn,
		Summary: "Decline an invitation"}, withBody(s.Reject))
	web.Handle(g, web.Route{Pattern: "GET /organization/get-invitation", ID: "getInvitation", Access: web.SignedIn,
		Summary: "Get an invitation to oneself"}, getInvitation)
	web.Handle(g, web.Route{Pattern: "GET /organization/list-invitations", ID: "listInvitations", Access: web.SignedIn,
		Summary: "List an organization's invitations"}, withQuery(s.ListInvitations))
	web.Handle(g, web.Route{Pattern: "GET /organization/list-user-invitations", ID: "listOwnInvitations", Access: web.SignedIn,
		Summary: "List the invitations to one's verified address"}, listOwnInvitations)

	web.Handle(g, web.Route{Pattern: "POST /organization/create-team", ID: "createTeam", Access: web.SignedIn,
		Summary: "Create a team"}, withBody(s.CreateTeam))
	web.Handle(g, web.Route{Pattern: "POST /organization/update-team", ID: "updateTeam", Access: web.SignedIn,
		Summary: "Rename a team"}, withBody(s.UpdateTeam))
	web.Handle(g, web.Route{Pattern: "POST /organization/remove-team", ID: "removeTeam", Access: web.SignedIn,
		Summary: "Delete a team"}, withBody(s.RemoveTeam))
	web.Handle(g, web.Route{Pattern: "POST /organization/set-active-team", ID: "setActiveTeam", Access: web.SignedIn, Nullable: true,
		Summary: "Switch this session's team; null clears it"}, setActiveTeam)
	web.Handle(g, web.Route{Pattern: "POST /organization/add-team-member", ID: "addTeamMember", Access: web.SignedIn,
		Summary: "Put a member in a team"}, withBody(s.AddToTeam))
	web.Handle(g, web.Route{Pattern: "POST /organization/remove-team-member", ID: "removeTeamMember", Access: web.SignedIn,
		Summary: "Take a member out of a team"}, withBody(s.RemoveFromTeam))
	web.Handle(g, web.Route{Pattern: "GET /organization/list-teams", ID: "listTeams", Access: web.SignedIn,
		Summary: "List an organization's teams"}, withQuery(s.ListTeams))
	web.Handle(g, web.Route{Pattern: "GET /organization/list-user-teams", ID: "listOwnTeams", Access: web.SignedIn,
		Summary: "List a user's teams, by default one's own"}, listUserTeams)
	web.Handle(g, web.Route{Pattern: "GET /organization/list-team-members", ID: "listTeamMembers", Access: web.SignedIn,
		Summary: "List a team's members"}, listTeamMembers)
}

// withBody makes a handler of a method whose input is the body.
func withBody[In, Out any](method func(context.Context, *session.Live, In) (Out, error)) func(*web.Call, In) (Out, error) {
	return func(c *web.Call, in In) (Out, error) { return method(c.Context(), c.Caller.Live, in) }
}

// withQuery makes a handler of a method whose input is the organization in the query.
func withQuery[Out any](method func(context.Context, *session.Live, membership.Ref) (Out, error)) func(*web.Call, organizationQuery) (Out, error) {
	return func(c *web.Call, in organizationQuery) (Out, error) {
		return method(c.Context(), c.Caller.Live, in.ref())
	}
}

type organizationQuery struct {
	ID   string `query:"organizationId"`
	Slug string `query:"organizationSlug"`
}

func (q organizationQuery) ref() membership.Ref { return membership.Ref(q) }

type checkSlugInput struct {
	Slug string `json:"slug" required:"true"`
}

func checkSlug(c *web.Call, in checkSlugInput) (web.Status, error) {
	return web.Done(c.Memberships.CheckSlug(c.Context(), in.Slug))
}

type hasPermissionInput struct {
	membership.Ref
	betterauth.PermissionQuery
}

func hasPermission(c *web.Call, in hasPermissionInput) (betterauth.Permitted, error) {
	held, err := c.Memberships.Permissions(c.Context(), c.Caller.Live, in.Ref)
	if err != nil {
		return betterauth.Permitted{}, err
	}
	return in.Answer(held)
}

func listOrganizations(c *web.Call, _ web.None) ([]org.Tenant, error) {
	return org.OfUser(c.Context(), c.DB, c.Caller.UserID)
}

type getFullInput struct {
	organizationQuery
	MembersLimit string `query:"membersLimit" type:"integer"`
}

func getFull(c *web.Call, in getFullInput) (*membership.Full, error) {
	limit, err := db.ParseCount(c.Query, "membersLimit", db.MaxPageSize)
	if err != nil {
		return nil, err
	}
	return c.Memberships.GetFull(c.Context(), c.Caller.Live, in.ref(), limit)
}

type listMembersInput struct {
	organizationQuery
	web.Search
}

func listMembers(c *web.Call, in listMembersInput) (membership.Members, error) {
	search, err := db.ParseSearch(c.Query)
	if err != nil {
		return membership.Members{}, err
	}
	return c.Memberships.ListMembers(c.Context(), c.Caller.Live, in.ref(), search)
}

type memberQuery struct {
	organizationQuery
	UserID string `query:"userId"`
}

func getMember(c *web.Call, in memberQuery) (*org.MemberWithUser, error) {
	return c.Memberships.GetMember(c.Context(), c.Caller.Live, in.ref(), in.UserID)
}

type memberRole struct {
	Role string `json:"role"`
}

func getRole(c *web.Call, in memberQuery) (*memberRole, error) {
	member, err := getMember(c, in)
	if err != nil {
		return nil, err
	}
	return &memberRole{member.Role}, nil
}

func invite(c *web.Call, in membership.Invite) (*org.Invitation, error) {
	return c.Memberships.Invite(c.Context(), c.Caller.Live, in, c.ClientIP())
}

type getInvitationInput struct {
	ID string `query:"id" required:"true"`
}

func getInvitation(c *web.Call, in getInvitationInput) (*org.ReceivedInvitation, error) {
	if err := fault.Required("id", in.ID); err != nil {
		return nil, err
	}
	return c.Memberships.GetReceivedInvitation(c.Context(), c.Caller.Live, membership.InvitationRef(in))
}

func listOwnInvitations(c *web.Call, _ web.None) ([]org.ReceivedInvitation, error) {
	return c.Memberships.ReceivedInvitations(c.Context(), c.Caller.Live)
}

func listUserTeams(c *web.Call, in memberQuery) ([]org.Team, error) {
	return c.Memberships.TeamsOf(c.Context(), c.Caller.Live, in.ref(), in.UserID)
}

// setActiveTeam sets the session's cookie again, as Better Auth does.
func setActiveTeam(c *web.Call, in membership.TeamSwitch) (*org.Team, error) {
	team, err := c.Memberships.SetActiveTeam(c.Context(), c.Caller.Live, in)
	if err == nil && c.Caller.Via == web.ViaCookie {
		c.RepeatSessionCookie()
	}
	return team, err
}

type teamQuery struct {
	TeamID string `query:"teamId"`
}

func listTeamMembers(c *web.Call, in teamQuery) ([]org.TeamMember, error) {
	return c.Memberships.TeamMembers(c.Context(), c.Caller.Live, in.TeamID)
}
