package importer

import (
	"cmp"
	"context"
	"encoding/json"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/input"
	"github.com/sojourn/sojourn/internal/org"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
)

func (c *converter) tenantKind() *kind {
	return &kind{
		name: "organizations", model: organizationModel, convert: c.tenant, importedIDs: c.tenants,
		table: "tenants", key: "slug", keyTaken: "another organization has this slug",
		fixed: db.Names(`id created_at`), synced: db.Names(`name slug logo metadata`),
	}
}

func (c *converter) tenant(r *row) entry {
	id, metadata := r.raw("id"), r.raw("metadata")
	if metadata != "" && (!value.Storable(metadata) || !json.Valid([]byte(metadata))) {
		r.note("metadata was dropped: it is not JSON")
		metadata = ""
	}
	slug := cmp.Or(r.exact("slug"), id)
	return entry{
		key: slug, fixed: []any{id, c.createdAt(r)},
		synced: []any{cmp.Or(r.line("name", 256), slug), slug, r.imageURL("logo"), value.Text(metadata)},
	}
}

func (c *converter) memberKind() *kind {
	return &kind{
		name: "members", model: memberModel, convert: c.member, keys: c.members,
		table: "members", key: `tenant_id || ' ' || user_id`, keyTaken: "its user is in that organization already",
		fixed: db.Names(`id tenant_id user_id created_at`), synced: db.Names(`role`),
		remove: func(ctx context.Context, tx *db.Tx, u *user.User, id string) error {
			tenantIDs, err := db.Column[string](ctx, tx, `SELECT tenant_id FROM members WHERE id = $1`, id)
			if len(tenantIDs) > 0 {
				_, err = c.accounts.RemoveMember(ctx, tx, audit.Command, tenantIDs[0], u)
			}
			return err
		},
	}
}

func (c *converter) member(r *row) entry {
	tenantID, userID := importedID(r, "organizationId", c.tenants, "organization"), importedID(r, "userId", c.users, "user")
	return entry{
		key: join(tenantID, userID), userID: userID,
		fixed: []any{r.raw("id"), tenantID, userID, c.createdAt(r)}, synced: []any{c.memberRole(r)},
	}
}

// memberRole drops the spaces between roles, as Better Auth does for a member's, though not for a user's.
func (c *converter) memberRole(r *row) string {
	var roles []string
	for role := range strings.SplitSeq(r.exact("role"), ",") {
		if role = strings.TrimSpace(role); role != "" {
			roles = append(roles, role)
		}
	}
	list := cmp.Or(strings.Join(roles, ","), org.RoleMember)
	noteRoles(r, list, append([]string{org.RoleOwner, org.RoleAdmin, org.RoleMember}, c.Config.OrganizationRoles...),
		"allows no more here than member does, and cannot be given until it is declared under auth.organizationRoles")
	return list
}

func (c *converter) teamKind() *kind {
	return &kind{
		name: "teams", model: teamModel, convert: c.team, importedIDs: c.teams,
		table: "teams", fixed: db.Names(`id tenant_id created_at updated_at`), synced: db.Names(`name`),
	}
}

func (c *converter) team(r *row) entry {
	id, tenantID := r.raw("id"), importedID(r, "organizationId", c.tenants, "organization")
	c.tenantOfTeam[id] = tenantID
	return entry{fixed: []any{id, tenantID, c.createdAt(r), r.time("updatedAt")}, synced: []any{r.line("name", 256)}}
}

func (c *converter) teamMemberKind() *kind {
	k := &kind{
		name: "team members", model: teamMemberModel, convert: c.teamMember,
		table: "team_members", key: `team_id || ' ' || user_id`, keyTaken: "its user is in that team already",
		fixed: db.Names(`id tenant_id team_id user_id created_at`),
	}
	k.remove = func(ctx context.Context, tx *db.Tx, u *user.User, id string) error {
		tx.Do(`UPDATE sessions SET active_team_id = NULL, updated_at = $3
			WHERE user_id = $1 AND active_team_id = (SELECT team_id FROM team_members WHERE id = $2)`, u.ID, id, tx.Now())
		return k.deleteRow(ctx, tx, u, id)
	}
	return k
}

func (c *converter) teamMember(r *row) entry {
	teamID, userID := importedID(r, "teamId", c.teams, "team"), importedID(r, "userId", c.users, "user")
	tenantID := c.tenantOfTeam[teamID]
	if _, isMember := c.members[join(tenantID, userID)]; !isMember {
		r.skip("its user is not in the team's organization")
	}
	return entry{key: join(teamID, userID), userID: userID, fixed: []any{r.raw("id"), tenantID, teamID, userID, c.createdAt(r)}}
}

func (c *converter) invitationKind() *kind {
	k := &kind{
		name: "invitations", model: invitationModel, convert: c.invitation,
		table: "invitations", owner: "inviter_id",
		fixed: db.Names(`id tenant_id realm email inviter_id created_at`), synced: db.Names(`role team_ids status expires_at`),
	}
	k.remove = k.deleteRow
	return k
}

func (c *converter) invitation(r *row) entry {
	tenantID, inviterID := importedID(r, "organizationId", c.tenants, "organization"), importedID(r, "inviterId", c.users, "inviter")
	email, err := user.ParseEmail(r.raw("email"))
	if err != nil {
		r.skip("the address is not valid")
	}
	status, expiresAt := r.raw("status"), r.time("expiresAt")
	if !slices.Contains([]string{"pending", "accepted", "rejected", "canceled"}, status) || expiresAt == 0 {
		r.skip("its status is not known, or it has no expiry")
	}
	return entry{
		userID: inviterID, fixed: []any{r.raw("id"), tenantID, c.realm.Name, input.StoredEmail(email), inviterID, c.createdAt(r)},
		synced: []any{c.memberRole(r), value.Text(r.exact("teamId")), status, expiresAt},
	}
}
