package membership

import (
	"context"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/org"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/value"
)

// Switch names the organization to activate. A null id is none; naming nothing keeps the present one.
type Switch struct {
	ID   value.Optional[value.Text] `json:"organizationId"`
	Slug string                     `json:"organizationSlug"`
}

// SetActive switches the caller's session alone. Its team goes with the organization that it leaves.
func (s *Service) SetActive(ctx context.Context, caller *session.Live, to Switch) (*org.Tenant, error) {
	if !to.ID.Set && to.Slug == "" {
		return s.Get(ctx, caller, Ref{})
	}
	if to.ID.Value == "" && to.Slug != "" {
		id, err := s.resolve(ctx, caller, Ref{Slug: to.Slug})
		if err != nil {
			return nil, err
		}
		to.ID.Value = value.Text(id)
	}
	tenantID := to.ID.Value
	return withCallerLocked(ctx, s, caller, func(tx *db.Tx, caller *session.Live) (*org.Tenant, error) {
		if tenantID == "" {
			return nil, s.Sessions.Activate(ctx, tx, caller, "", "")
		}
		if _, err := toView.check(ctx, tx, string(tenantID), caller.UserID); err != nil {
			return nil, err
		}
		if tenantID != caller.ActiveOrganizationID {
			if err := s.Sessions.Activate(ctx, tx, caller, tenantID, ""); err != nil {
				return nil, err
			}
		}
		return org.Get(ctx, tx, string(tenantID))
	})
}

// TeamSwitch names the team to activate, as Switch does the organization.
type TeamSwitch struct {
	ID value.Optional[value.Text] `json:"teamId"`
}

var errNotInTeam = fault.Forbidden.New("USER_IS_NOT_A_MEMBER_OF_THE_TEAM", "the user is not a member of that team")

// SetActiveTeam needs a team of the organization that is active at that
// moment, which another tab may have changed since the request came in.
func (s *Service) SetActiveTeam(ctx context.Context, caller *session.Live, to TeamSwitch) (*org.Team, error) {
	return withCallerLocked(ctx, s, caller, func(tx *db.Tx, caller *session.Live) (team *org.Team, err error) {
		teamID := caller.ActiveTeamID
		if to.ID.Set {
			teamID = to.ID.Value
		}
		if teamID != "" {
			if team, err = ownTeam(ctx, tx, caller, string(teamID)); err != nil {
				return nil, err
			}
		}
		if teamID != caller.ActiveTeamID {
			err = s.Sessions.Activate(ctx, tx, caller, caller.ActiveOrganizationID, teamID)
		}
		return team, err
	})
}

func ownTeam(ctx context.Context, tx *db.Tx, caller *session.Live, id string) (*org.Team, error) {
	if caller.ActiveOrganizationID == "" {
		return nil, fault.Invalid.New(errNoneActive.Code, "the session has no active organization: set one before a team")
	}
	team, err := org.GetTeam(ctx, tx, string(caller.ActiveOrganizationID), id)
	if err != nil {
		return nil, err
	}
	m, err := team.Member(ctx, tx, caller.UserID)
	_, err = found(m, err, errNotInTeam)
	return team, err
}
