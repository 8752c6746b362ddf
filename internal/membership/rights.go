package membership

import (
	"context"
	"slices"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/org"
	"github.com/sojourn/sojourn/internal/session"
)

// Permissions lists actions by the resource they act on.
type Permissions map[string][]string

// permissionsOf follows Better Auth's defaults, by which its client's checkRolePermission answers.
func permissionsOf(m *org.Member) Permissions {
	if !m.Manages() {
		return Permissions{"ac": {"read"}}
	}
	all := Permissions{
		"organization": {"update"},
		"member":       {"create", "update", "delete"},
		"invitation":   {"create", "cancel"},
		"team":         {"create", "update", "delete"},
		"ac":           {"create", "read", "update", "delete"},
	}
	if m.HasRole(org.RoleOwner) {
		all["organization"] = []string{"update", "delete"}
	}
	return all
}

// Permissions returns what the caller may do in an organization.
func (s *Service) Permissions(ctx context.Context, caller *session.Live, ref Ref) (Permissions, error) {
	member, err := s.authorize(ctx, caller, ref, toView)
	if err != nil {
		return nil, err
	}
	return permissionsOf(member.Member), nil
}

// right is what a route needs, with the errors that Better Auth gives there.
type right struct {
	resource, action string // empty where any member may
	denied           error  // for a member whose role falls short
	outsider         error
}

func needs(resource, action, deniedCode string, outsider error) right {
	denied := fault.Forbidden.New(deniedCode, "your role in this organization does not allow %s:%s", resource, action)
	if outsider == nil {
		outsider = fault.Forbidden.New(deniedCode, "you are not a member of this organization")
	}
	return right{resource, action, denied, outsider}
}

var (
	errOutsider        = fault.Forbidden.New("YOU_ARE_NOT_A_MEMBER_OF_THIS_ORGANIZATION", "you are not a member of this organization")
	errOutsiderNoMatch = fault.Invalid.New(errNoMember.Code, "you are not a member of this organization")
	errOutsiderOfTeams = fault.Forbidden.New("YOU_ARE_NOT_ALLOWED_TO_INVITE_USERS_TO_THIS_ORGANIZATION", "you are not a member of this organization")

	toView        = right{outsider: org.ErrNotMember}
	toListMembers = right{outsider: errOutsider}
	toListTeams   = right{outsider: fault.Forbidden.New("YOU_ARE_NOT_ALLOWED_TO_ACCESS_THIS_ORGANIZATION", "you are not a member of this organization")}
	toLeave       = right{outsider: errOutsiderNoMatch}

	toUpdate = needs("organization", "update", "YOU_ARE_NOT_ALLOWED_TO_UPDATE_THIS_ORGANIZATION", errNotAMember)
	toDelete = needs("organization", "delete", "YOU_ARE_NOT_ALLOWED_TO_DELETE_THIS_ORGANIZATION", errNotAMember)

	toChangeRole   = needs("member", "update", "YOU_ARE_NOT_ALLOWED_TO_UPDATE_THIS_MEMBER", errOutsiderNoMatch)
	toRemoveMember = needs("member", "delete", "YOU_ARE_NOT_ALLOWED_TO_DELETE_THIS_MEMBER", errOutsiderNoMatch)

	toInvite          = needs("invitation", "create", "YOU_ARE_NOT_ALLOWED_TO_INVITE_USERS_TO_THIS_ORGANIZATION", errOutsiderNoMatch)
	toListInvitations = needs("invitation", "create", "YOU_ARE_NOT_ALLOWED_TO_LIST_INVITATIONS", errOutsider)
	toCancel          = needs("invitation", "cancel", "YOU_ARE_NOT_ALLOWED_TO_CANCEL_THIS_INVITATION", errOutsiderNoMatch)

	toCreateTeam     = needs("team", "create", "YOU_ARE_NOT_ALLOWED_TO_CREATE_TEAMS_IN_THIS_ORGANIZATION", errOutsiderOfTeams)
	toUpdateTeam     = needs("team", "update", "YOU_ARE_NOT_ALLOWED_TO_UPDATE_THIS_TEAM", nil)
	toRemoveTeam     = needs("team", "delete", "YOU_ARE_NOT_ALLOWED_TO_DELETE_TEAMS_IN_THIS_ORGANIZATION", nil)
	toAddToTeam      = needs("member", "update", "YOU_ARE_NOT_ALLOWED_TO_CREATE_A_NEW_TEAM_MEMBER", errNotAMember)
	toRemoveFromTeam = needs("member", "delete", "YOU_ARE_NOT_ALLOWED_TO_REMOVE_A_TEAM_MEMBER", errNotAMember)
	toSeeOthersTeams = needs("member", "update", "YOU_ARE_NOT_ALLOWED_TO_UPDATE_THIS_MEMBER", errOutsider)
)

func (r right) check(ctx context.Context, q db.Querier, tenantID, userID string) (*org.Member, error) {
	m, err := org.GetMember(ctx, q, tenantID, userID)
	if m, err = found(m, err, r.outsider); err != nil {
		return nil, err
	}
	if r.resource != "" && !slices.Contains(permissionsOf(m)[r.resource], r.action) {
		return nil, r.denied
	}
	return m, nil
}
