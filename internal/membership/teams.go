package membership

import (
	"cmp"
	"context"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/org"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/user"
)

var (
	errLastTeam     = fault.Invalid.New("UNABLE_TO_REMOVE_LAST_TEAM", "an organization's last team cannot be removed")
	errNoActiveTeam = fault.Invalid.New("YOU_DO_NOT_HAVE_AN_ACTIVE_TEAM", "the session has no active team: set one, or give teamId")
	errOutsideTeam  = fault.Invalid.New(errNotInTeam.Code, "%s", errNotInTeam.Message)
)

// NewTeam asks for a team, or for a new name for one.
type NewTeam struct {
	Ref
	Name string `json:"name" required:"true"`
}

// CreateTeam adds a team, which the caller does not join.
func (s *Service) CreateTeam(ctx context.Context, caller *session.Live, n NewTeam) (*org.Team, error) {
	authorized, err := s.authorize(ctx, caller, n.Ref, toCreateTeam)
	if err != nil {
		return nil, err
	}
	return changeOrganization(ctx, s, authorized, nil, func(tx *db.Tx, by actingMember) (*org.Team, error) {
		return org.CreateTeam(tx, by.asAdmin(), by.TenantID, n.Name)
	})
}

// TeamRef names a team. It is in its own organization that rights are checked, whichever is active.
type TeamRef struct {
	Ref
	TeamID string `json:"teamId" required:"true"`
}

func (s *Service) authorizeForTeam(ctx context.Context, caller *session.Live, ref TeamRef, r right) (actingMember, *org.Team, error) {
	if err := fault.Required("teamId", ref.TeamID); err != nil {
		return actingMember{}, nil, err
	}
	team, err := org.GetTeam(ctx, s.DB, ref.ID, ref.TeamID)
	if err != nil {
		return actingMember{}, nil, err
	}
	authorized, err := s.authorize(ctx, caller, Ref{ID: team.TenantID}, r)
	return authorized, team, err
}

// TeamUpdate asks to change a team.
type TeamUpdate struct {
	TeamID string  `json:"teamId" required:"true"`
	Data   NewTeam `json:"data" required:"true"`
}

// UpdateTeam renames a team.
func (s *Service) UpdateTeam(ctx context.Context, caller *session.Live, r TeamUpdate) (*org.Team, error) {
	authorized, _, err := s.authorizeForTeam(ctx, caller, TeamRef{r.Data.Ref, r.TeamID}, toUpdateTeam)
	if err != nil {
		return nil, err
	}
	return changeOrganization(ctx, s, authorized, nil, func(tx *db.Tx, by actingMember) (*org.Team, error) {
		team, err := org.GetTeam(ctx, tx, by.TenantID, r.TeamID)
		if err != nil {
			return nil, err
		}
		return team, team.Rename(tx, by.asAdmin(), r.Data.Name)
	})
}

// Done is the reply of the routes where Better Auth returns only a message.
type Done struct {
	Message string `json:"message"`
}

// RemoveTeam deletes a team and takes it out of every session that has it active.
func (s *Service) RemoveTeam(ctx context.Context, caller *session.Live, ref TeamRef) (*Done, error) {
	authorized, team, err := s.authorizeForTeam(ctx, caller, ref, toRemoveTeam)
	if err != nil {
		return nil, err
	}
	members, err := team.UserIDs(ctx, s.DB)
	if err != nil {
		return nil, err
	}
	return changeOrganization(ctx, s, authorized, members, func(tx *db.Tx, by actingMember) (*Done, error) {
		if _, err := org.GetTeam(ctx, tx, by.TenantID, team.ID); err != nil {
			return nil, err
		}
		if teams, err := by.roster().Teams(ctx, tx); err != nil {
			return nil, err
		} else if len(teams) <= 1 {
			return nil, errLastTeam
		}
		members, err := team.UserIDs(ctx, tx) // This includes any who joined before the lock.
		s.Sessions.LeaveTeam(tx, members, team.ID)
		team.Delete(tx, by.asAdmin())
		return &Done{"Team removed successfully."}, err
	})
}

// TeamMemberRef names a team and a member of its organization.
type TeamMemberRef struct {
	TeamRef
	UserID string `json:"userId" required:"true"`
}

func changeTeamMember[T any](ctx context.Context, s *Service, caller *session.Live, p TeamMemberRef, r right, fn func(*db.Tx, actingMember, *org.Team, *user.User) (T, error)) (none T, err error) {
	if err := fault.Required("userId", p.UserID); err != nil {
		return none, err
	}
	authorized, _, err := s.authorizeForTeam(ctx, caller, p.TeamRef, r)
	if err != nil {
		return none, err
	}
	result, err := changeMember(ctx, s, authorized, "userId", p.UserID, func(tx *db.Tx, by actingMember, _ *org.MemberWithUser, u *user.User) (T, error) {
		team, err := org.GetTeam(ctx, tx, by.TenantID, p.TeamID)
		if err != nil {
			return none, err
		}
		return fn(tx, by, team, u)
	})
	return result, replace(err, errNoMember, errNotAMember)
}

// AddToTeam may be repeated.
func (s *Service) AddToTeam(ctx context.Context, caller *session.Live, p TeamMemberRef) (*org.TeamMember, error) {
	return changeTeamMember(ctx, s, caller, p, toAddToTeam, func(tx *db.Tx, by actingMember, team *org.Team, u *user.User) (*org.TeamMember, error) {
		return team.Add(ctx, tx, by.asAdmin(), u)
	})
}

// RemoveFromTeam also takes the team out of all the user's sessions.
func (s *Service) RemoveFromTeam(ctx context.Context, caller *session.Live, p TeamMemberRef) (*Done, error) {
	return changeTeamMember(ctx, s, caller, p, toRemoveFromTeam, func(tx *db.Tx, by actingMember, team *org.Team, u *user.User) (*Done, error) {
		if removed, err := team.Remove(tx, by.asAdmin(), u); err != nil {
			return nil, err
		} else if !removed {
			return nil, errOutsideTeam
		}
		s.Sessions.LeaveTeam(tx, []string{u.ID}, team.ID)
		return &Done{"Team member removed successfully."}, nil
	})
}

// ListTeams is for any member.
func (s *Service) ListTeams(ctx context.Context, caller *session.Live, ref Ref) ([]org.CountedTeam, error) {
	viewer, err := s.authorize(ctx, caller, ref, toListTeams)
	if err != nil {
		return nil, err
	}
	return viewer.roster().Teams(ctx, s.DB)
}

// TeamsOf lists a user's teams in an organization. With neither named, it lists the caller's in all of theirs.
func (s *Service) TeamsOf(ctx context.Context, caller *session.Live, ref Ref, userID string) ([]org.Team, error) {
	needed := toSeeOthersTeams
	if userID = cmp.Or(userID, caller.UserID); userID == caller.UserID {
		if ref == (Ref{}) {
			return org.TeamsOf(ctx, s.DB, userID, "")
		}
		needed = toListMembers
	}
	viewer, err := s.authorize(ctx, caller, ref, needed)
	if err != nil {
		return nil, err
	}
	if _, err := viewer.findMember(ctx, s.DB, "userId", userID); err != nil {
		return nil, replace(err, errNoMember, errNotAMember)
	}
	return org.TeamsOf(ctx, s.DB, userID, viewer.TenantID)
}

// TeamMembers is for those in the team and for those who manage it. "" is the session's active team.
func (s *Service) TeamMembers(ctx context.Context, caller *session.Live, teamID string) ([]org.TeamMember, error) {
	if teamID = cmp.Or(teamID, string(caller.ActiveTeamID)); teamID == "" {
		return nil, errNoActiveTeam
	}
	viewer, team, err := s.authorizeForTeam(ctx, caller, TeamRef{TeamID: teamID}, right{outsider: errOutsideTeam})
	if err != nil {
		return nil, err
	}
	if !viewer.Manages() {
		if m, err := team.Member(ctx, s.DB, caller.UserID); err != nil {
			return nil, err
		} else if m == nil {
			return nil, errOutsideTeam
		}
	}
	return team.Members(ctx, s.DB, caller.Realm)
}
