package openapi

var (
	colleague = named("MemberWithUser", memberFields, fields{"user": record(fields{"id": text, "name": text, "email": text, "image": optionalText})})

	invitationFields = fields{
		"id": text, "organizationId": text, "email": text, "role": roles, "teamId": optionalText.about("Several are joined with commas."),
		"status": enum("pending", "accepted", "rejected", "canceled"), "inviterId": text, "createdAt": instant, "expiresAt": instant,
	}
	invitation = named("Invitation", invitationFields)
	offer      = named("ReceivedInvitation", invitationFields, fields{"organizationName": text, "organizationSlug": text, "inviterEmail": text})

	teamFields  = fields{"id": text, "organizationId": text, "name": text, "createdAt": instant, "updatedAt": instant}
	team        = named("Team", teamFields)
	countedTeam = named("TeamWithCount", teamFields, fields{"memberCount": integer})
	teamMember  = named("TeamMember", fields{"id": text, "teamId": text, "userId": text, "createdAt": instant})

	writtenOrganization = named("WrittenOrganization", organizationFields, fields{"metadata": mapOf(anything).orNull(), "members?": listOf(member)})
	fullOrganization    = named("FullOrganization", organizationFields,
		fields{"members": listOf(colleague), "invitations": listOf(invitation), "teams": listOf(countedTeam)})
)

func organizationRoutes() []operation {
	var (
		byID     = fields{"organizationId?": text}
		bySlug   = join(byID, fields{"organizationSlug?": text})
		ofUser   = fields{"userId?": text}
		looks    = fields{"logo?": optionalText, "metadata?": mapOf(anything).orNull()}
		invited  = fields{"invitationId": text}
		answered = record(fields{"invitation": invitation, "member": member.orNull()})
		placed   = join(byID, fields{"teamId": text, "userId": text})
		done     = record(fields{"message": text})
	)
	return allBy([]string{cookie, bearer},
		route("createOrganization", "POST /organization/create", "Create an organization, and make it active").
			takes(looks, fields{"name": text, "slug": text, "keepCurrentActiveOrganization?": boolean}).gives(writtenOrganization),
		route("updateOrganization", "POST /organization/update", "Change an organization").
			takes(byID, fields{"data": record(looks, fields{"name?": text, "slug?": text})}).gives(writtenOrganization),
		route("deleteOrganization", "POST /organization/delete", "Delete an organization").takes(fields{"organizationId": text}).gives(organization),
		route("setActiveOrganization", "POST /organization/set-active", "Switch this session's organization; null clears it").
			takes(fields{"organizationId?": optionalText, "organizationSlug?": text}).gives(organization.orNull()),
		route("checkSlug", "POST /organization/check-slug", "Ask whether a slug is free").takes(fields{"slug": text}).gives(status),
		route("hasPermission", "POST /organization/has-permission", "Ask what one's role in an organization allows").takes(byID, permissions).gives(permitted),
		route("listOrganizations", "GET /organization/list", "List one's organizations").gives(listOf(organization)),
		route("getOrganization", "GET /organization/get-organization", "Get an organization").inQuery(bySlug).gives(organization.orNull()),
		route("getFullOrganization", "GET /organization/get-full-organization", "Get an organization with its members, invitations and teams").
			inQuery(bySlug, fields{"membersLimit?": integer}).gives(fullOrganization.orNull()),

		route("listMembers", "GET /organization/list-members", "List members").
			inQuery(bySlug, search).gives(record(fields{"members": listOf(colleague), "total": integer})),
		route("getActiveMember", "GET /organization/get-active-member", "Get a membership, by default one's own").inQuery(bySlug, ofUser).gives(colleague),
		route("getActiveMemberRole", "GET /organization/get-active-member-role", "Get a member's role").inQuery(bySlug, ofUser).gives(record(fields{"role": roles})),
		route("updateMemberRole", "POST /organization/update-member-role", "Change a member's role").
			takes(byID, fields{"memberId": text, "role": roleOrRoles}).gives(member),
		route("removeMember", "POST /organization/remove-member", "Remove a member").
			takes(byID, fields{"memberIdOrEmail": text}).gives(record(fields{"member": colleague})),
		route("leaveOrganization", "POST /organization/leave", "Leave an organization").takes(fields{"organizationId": text}).gives(colleague),

		route("inviteMember", "POST /organization/invite-member", "Mail an invitation").
			takes(byID, fields{"email": text, "role": roleOrRoles, "teamId?": either(text, listOf(text)), "resend?": boolean}).gives(invitation),
		route("cancelInvitation", "POST /organization/cancel-invitation", "Withdraw an invitation").takes(invited).gives(invitation),
		route("acceptInvitation", "POST /organization/accept-invitation", "Accept an invitation").takes(invited).gives(answered),
		route("rejectInvitation", "POST /organization/reject-invitation", "Decline an invitation").takes(invited).gives(answered),
		route("getInvitation", "GET /organization/get-invitation", "Get an invitation to oneself").inQuery(fields{"id": text}).gives(offer),
		route("listInvitations", "GET /organization/list-invitations", "List an organization's invitations").inQuery(bySlug).gives(listOf(invitation)),
		route("listOwnInvitations", "GET /organization/list-user-invitations", "List the invitations to one's verified address").gives(listOf(offer)),

		route("createTeam", "POST /organization/create-team", "Create a team").takes(byID, fields{"name": text}).gives(team),
		route("updateTeam", "POST /organization/update-team", "Rename a team").
			takes(fields{"teamId": text, "data": record(byID, fields{"name": text})}).gives(team),
		route("removeTeam", "POST /organization/remove-team", "Delete a team").takes(byID, fields{"teamId": text}).gives(done),
		route("setActiveTeam", "POST /organization/set-active-team", "Switch this session's team; null clears it").
			takes(fields{"teamId?": optionalText}).gives(team.orNull()),
		route("addTeamMember", "POST /organization/add-team-member", "Put a member in a team").takes(placed).gives(teamMember),
		route("removeTeamMember", "POST /organization/remove-team-member", "Take a member out of a team").takes(placed).gives(done),
		route("listTeams", "GET /organization/list-teams", "List an organization's teams").inQuery(bySlug).gives(listOf(countedTeam)),
		route("listOwnTeams", "GET /organization/list-user-teams", "List a user's teams, by default one's own").inQuery(bySlug, ofUser).gives(listOf(team)),
		route("listTeamMembers", "GET /organization/list-team-members", "List a team's members").inQuery(fields{"teamId?": text}).gives(listOf(teamMember)),
	)
}
