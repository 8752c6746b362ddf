package membership

import (
	"cmp"
	"context"
	"net/url"
	"slices"

	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/input"
	"github.com/sojourn/sojourn/internal/mail"
	"github.com/sojourn/sojourn/internal/org"
	"github.com/sojourn/sojourn/internal/ratelimit"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
)

// Anyone can create an organization, so anyone can make the server send these mails.
var (
	mailsByInviter = ratelimit.Rule{Name: "invitations by inviter", Max: 200, Window: value.Hour}
	mailsByIP      = ratelimit.Rule{Name: "invitations by address", Max: 500, Window: value.Hour}
	// No allowance for a recipient is shared by all tenants, as one could then spend it for the others.
	mailsByTenantAndRecipient  = ratelimit.Rule{Name: "invitations by tenant and recipient", Max: 10, Window: value.Hour}
	mailsByInviterAndRecipient = ratelimit.Rule{Name: "invitations by inviter and recipient", Max: 30, Window: value.Hour}
)

// maxOpenInvitations lets one list show them all.
const maxOpenInvitations = db.MaxPageSize

var (
	errRoleTooHigh    = fault.Forbidden.New("YOU_ARE_NOT_ALLOWED_TO_INVITE_USER_WITH_THIS_ROLE", "only an owner can invite an owner")
	errAlreadyMember  = fault.Invalid.New("USER_IS_ALREADY_A_MEMBER_OF_THIS_ORGANIZATION", "that address already belongs to a member")
	errAlreadyInvited = fault.Invalid.New("USER_IS_ALREADY_INVITED_TO_THIS_ORGANIZATION", "that address is already invited: set resend to mail it again")
	errTooManyInvited = fault.Forbidden.New("INVITATION_LIMIT_REACHED", "the organization has %d pending invitations: cancel some first", maxOpenInvitations)
)

// Invite asks for an invitation.
type Invite struct {
	Ref
	Email   string       `json:"email" required:"true"`
	Role    value.Joined `json:"role" required:"true"`
	TeamIDs value.Joined `json:"teamId"`
	Resend  bool         `json:"resend"`
}

// Invite stores an invitation to the caller's realm and mails its link. ip is where the request came from.
func (s *Service) Invite(ctx context.Context, caller *session.Live, in Invite, ip string) (_ *org.Invitation, err error) {
	in.Email, err = user.ParseEmail(in.Email)
	if err = cmp.Or(err, fault.Required("role", string(in.Role)), org.ValidateRole(string(in.Role), s.Roles)); err != nil {
		return nil, err
	}
	authorized, err := s.authorize(ctx, caller, in.Ref, toInvite)
	if err = cmp.Or(err, s.Mailer.Ready()); err != nil {
		return nil, err
	}
	return changeOrganization(ctx, s, authorized, nil, func(tx *db.Tx, by actingMember) (*org.Invitation, error) {
		invitation, err := draft(ctx, tx, by, in)
		if err != nil {
			return nil, err
		}
		err = s.Limiter.HitIn(ctx, tx, mailsByInviter.Of(caller.UserID), mailsByIP.IP(ip),
			mailsByTenantAndRecipient.Account(caller.Realm, in.Email).For(by.TenantID),
			mailsByInviterAndRecipient.Account(caller.Realm, in.Email).For(caller.UserID))
		if err != nil {
			return nil, err
		}
		invitation.Issue(tx, by.asAdmin())
		return invitation, s.Mailer.Queue(tx, s.invitationMail(by, invitation))
	})
}

// draft returns the invitation to issue: a new one, or for Resend the one that is open, on the new terms.
func draft(ctx context.Context, tx *db.Tx, by actingMember, in Invite) (*org.Invitation, error) {
	if !by.MayGrant(string(in.Role)) {
		return nil, errRoleTooHigh
	}
	if member, err := by.roster().Find(ctx, tx, "email", in.Email); err != nil {
		return nil, err
	} else if member != nil {
		return nil, errAlreadyMember
	}
	for _, id := range in.TeamIDs.Split() {
		if _, err := org.GetTeam(ctx, tx, by.TenantID, id); err != nil {
			return nil, err
		}
	}
	invitation, err := by.roster().OpenInvitation(ctx, tx, in.Email, tx.Now())
	switch {
	case err != nil:
		return nil, err
	case invitation == nil:
		if open, err := by.roster().CountOpenInvitations(ctx, tx, tx.Now()); err != nil {
			return nil, err
		} else if open >= maxOpenInvitations {
			return nil, errTooManyInvited
		}
		invitation = &org.Invitation{TenantID: by.TenantID, Realm: by.caller.Realm, Email: input.StoredEmail(in.Email)}
	case !in.Resend:
		return nil, errAlreadyInvited
	case !by.MayGrant(invitation.Role):
		return nil, errRoleTooHigh
	}
	invitation.Role, invitation.InviterID = string(in.Role), by.UserID
	invitation.TeamIDs = cmp.Or(value.Text(in.TeamIDs), invitation.TeamIDs)
	return invitation, nil
}

func (s *Service) invitationMail(by actingMember, i *org.Invitation) mail.Message {
	query := url.Values{"id": {i.ID}}
	if i.Realm != config.MainRealm {
		query.Set("realm", i.Realm)
	}
	return mail.Message{
		To:       i.Email,
		Template: "invitation",
		Link:     s.BaseURL + "/accept-invitation?" + query.Encode(),
		Values:   map[string]string{"Organization": by.tenant.Name, "Inviter": by.caller.User.Email, "Role": i.Role},
		GoodFor:  org.InvitationLifetime,
		Replaces: "invitation " + i.ID,
	}
}

// ListInvitations is for those who may invite.
func (s *Service) ListInvitations(ctx context.Context, caller *session.Live, ref Ref) ([]org.Invitation, error) {
	viewer, err := s.authorize(ctx, caller, ref, toListInvitations)
	if err != nil {
		return nil, err
	}
	return s.visibleInvitations(ctx, viewer)
}

// visibleInvitations leaves out those that the viewer could not have sent.
// With an id they could sign up under the invited address and take its role.
func (s *Service) visibleInvitations(ctx context.Context, viewer actingMember) ([]org.Invitation, error) {
	if !viewer.Manages() {
		return []org.Invitation{}, nil
	}
	all, err := viewer.roster().Invitations(ctx, s.DB, s.DB.Now())
	return slices.DeleteFunc(all, func(i org.Invitation) bool { return !viewer.MayGrant(i.Role) }), err
}

// Cancel withdraws a pending invitation.
func (s *Service) Cancel(ctx context.Context, caller *session.Live, ref InvitationRef) (*org.Invitation, error) {
	named, err := ref.pending(ctx, s.DB, caller)
	if err != nil {
		return nil, err
	}
	authorized, err := s.authorize(ctx, caller, Ref{ID: named.TenantID}, toCancel)
	if err != nil {
		return nil, err
	}
	return changeOrganization(ctx, s, authorized, nil, func(tx *db.Tx, by actingMember) (*org.Invitation, error) {
		invitation, err := ref.pending(ctx, tx, caller)
		if err != nil {
			return nil, err
		}
		invitation.Close(tx, by.asAdmin(), org.Canceled)
		return &invitation.Invitation, nil
	})
}
