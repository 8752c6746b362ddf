package membership

import (
	"context"
	"errors"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/input"
	"github.com/sojourn/sojourn/internal/org"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/value"
)

var (
	errNoInvitation = fault.Invalid.New("INVITATION_NOT_FOUND", "there is no such invitation, or it has expired or been answered")
	errNotRecipient = fault.Forbidden.New("YOU_ARE_NOT_THE_RECIPIENT_OF_THE_INVITATION", "the invitation is for another address than yours")
	errUnverified   = fault.Forbidden.New("EMAIL_VERIFICATION_REQUIRED_FOR_INVITATION", "verify your address to list its invitations")
	errInviterGone  = fault.Invalid.New("INVITER_IS_NO_LONGER_A_MEMBER_OF_THE_ORGANIZATION",
		"whoever sent the invitation has left the organization, or can no longer give its role: ask for it to be sent again")
)

// InvitationRef names an invitation.
type InvitationRef struct {
	ID string `json:"invitationId" required:"true"`
}

func (ref InvitationRef) pending(ctx context.Context, q db.Querier, caller *session.Live) (*org.ReceivedInvitation, error) {
	if err := fault.Required("invitationId", ref.ID); err != nil {
		return nil, err
	}
	invitation, err := org.GetReceivedInvitation(ctx, q, caller.Realm, ref.ID)
	if err != nil {
		return nil, err
	}
	if invitation == nil || invitation.Status != org.Pending {
		return nil, errNoInvitation
	}
	return invitation, nil
}

func (ref InvitationRef) received(ctx context.Context, q db.Querier, caller *session.Live) (*org.ReceivedInvitation, error) {
	invitation, err := ref.pending(ctx, q, caller)
	if err == nil && !input.SameEmail(invitation.Email, caller.User.Email) {
		return nil, errNotRecipient
	}
	return invitation, err
}

// checkValid refuses an invitation that has expired, or that its sender could no longer send.
func checkValid(ctx context.Context, q db.Querier, invitation *org.ReceivedInvitation, now value.Time) error {
	if !invitation.Open(now) {
		return errNoInvitation
	}
	valid, err := invitation.SenderMayGrant(ctx, q, now)
	if err != nil {
		return err
	}
	if !valid {
		return errInviterGone
	}
	return nil
}

// GetReceivedInvitation shows an invitation to its recipient, if they could accept it.
func (s *Service) GetReceivedInvitation(ctx context.Context, caller *session.Live, ref InvitationRef) (*org.ReceivedInvitation, error) {
	invitation, err := ref.received(ctx, s.DB, caller)
	if err != nil {
		return nil, err
	}
	return invitation, checkValid(ctx, s.DB, invitation, caller.At)
}

// ReceivedInvitations lists the caller's open invitations. Their address must be verified,
// or signing up under someone else's would do instead of the mailed link.
func (s *Service) ReceivedInvitations(ctx context.Context, caller *session.Live) ([]org.ReceivedInvitation, error) {
	if !caller.User.EmailVerified {
		return nil, errUnverified
	}
	return org.ReceivedInvitations(ctx, s.DB, caller.Realm, caller.User.Email, caller.At)
}

// Answer is what came of an invitation.
type Answer struct {
	Invitation *org.Invitation `json:"invitation"`
	Member     *org.Member     `json:"member" nullable:"true"`
}

// answer runs fn on an invitation of the caller's, under its organization's lock, and closes it.
func (s *Service) answer(ctx context.Context, caller *session.Live, ref InvitationRef, status string,
	fn func(*db.Tx, *session.Live, *org.ReceivedInvitation) (*org.Member, error),
) (*Answer, error) {
	named, err := ref.received(ctx, s.DB, caller)
	if err != nil {
		return nil, err
	}
	return withCallerLocked(ctx, s, caller, func(tx *db.Tx, caller *session.Live) (*Answer, error) {
		if _, err := org.Lock(ctx, tx, named.TenantID); err != nil {
			return nil, replace(err, org.ErrNotFound, errNoInvitation)
		}
		invitation, err := ref.received(ctx, tx, caller)
		if err != nil {
			return nil, err
		}
		member, err := fn(tx, caller, invitation)
		invitation.Close(tx, caller.Actor(), status)
		return &Answer{&invitation.Invitation, member}, err
	})
}

// Reject declines an invitation.
func (s *Service) Reject(ctx context.Context, caller *session.Live, ref InvitationRef) (*Answer, error) {
	return s.answer(ctx, caller, ref, org.Rejected, func(*db.Tx, *session.Live, *org.ReceivedInvitation) (*org.Member, error) { return nil, nil })
}

// Accept makes the caller a member, and activates the organization and, if it names just one, the team.
func (s *Service) Accept(ctx context.Context, caller *session.Live, ref InvitationRef) (*Answer, error) {
	return s.answer(ctx, caller, ref, org.Accepted, func(tx *db.Tx, caller *session.Live, invitation *org.ReceivedInvitation) (*org.Member, error) {
		if err := checkValid(ctx, tx, invitation, caller.At); err != nil {
			return nil, err
		}
		// Someone who has become a member meanwhile keeps their role, which may be the only owner's.
		member, err := org.GetMember(ctx, tx, invitation.TenantID, caller.UserID)
		if member == nil && err == nil {
			member, err = s.putMember(ctx, tx, caller.Actor(), invitation.TenantID, &caller.User, invitation.Role)
		}
		if err != nil {
			return nil, err
		}
		joined, err := joinTeams(ctx, tx, caller, invitation)
		if err != nil {
			return nil, err
		}
		var teamID value.Text
		if len(joined) == 1 {
			teamID = value.Text(joined[0])
		}
		// Activate confirms the membership too, but the organization's rules may refuse this session. The user has joined either way.
		if caller.ImpersonatedBy == "" {
			if err := org.Confirm(ctx, tx, s.OwnerLimit, invitation.TenantID, caller.UserID); err != nil {
				return nil, err
			}
		}
		if err = s.Sessions.Activate(ctx, tx, caller, value.Text(invitation.TenantID), teamID); fault.Is(err, fault.Forbidden) {
			return member, nil
		}
		return member, err
	})
}

func joinTeams(ctx context.Context, tx *db.Tx, caller *session.Live, invitation *org.ReceivedInvitation) (joined []string, err error) {
	for _, id := range value.Joined(invitation.TeamIDs).Split() {
		team, err := org.GetTeam(ctx, tx, invitation.TenantID, id)
		if errors.Is(err, org.ErrTeamNotFound) { // An imported invitation can name one that is gone.
			continue
		} else if err != nil {
			return nil, err
		}
		if _, err := team.Add(ctx, tx, caller.Actor(), &caller.User); err != nil {
			return nil, err
		}
		joined = append(joined, id)
	}
	return joined, nil
}
