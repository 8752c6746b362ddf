package signin

import (
	"context"
	"errors"
	"slices"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/org"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/user"
)

// linkAnonymous folds the anonymous user whom a device still holds, if any, into
// the one who is signing in there. The audit event tells the app whose data to move.
func (s *Service) linkAnonymous(ctx context.Context, tx *db.Tx, proof Proof, req session.Request) error {
	if len(req.Replaces) == 0 {
		return nil
	}
	held := req.Replaces
	if req.Key != "" {
		held = append(slices.Clip(held), s.Sessions.KeyProof(req.Key))
	}
	guestID, err := s.Sessions.AnonymousHolder(ctx, tx, req.Realm, held)
	if guestID == "" || guestID == req.UserID {
		return err
	}
	user.LockAll(tx, `id = ANY($1)`, []string{guestID, req.UserID})
	guest, err := user.Get(ctx, tx, guestID)
	if errors.Is(err, user.ErrNotFound) { // Another tab has linked them meanwhile.
		return nil
	} else if err != nil {
		return err
	}
	successor := proof.User
	if err := inheritMemberships(ctx, tx, guest, successor, proof.NewUser); err != nil {
		return err
	}
	audit.Record(tx, successor.Event("user.linked", audit.User(successor.ID), audit.Detail{"anonymousUserId": guest.ID}))
	if _, err := s.Sessions.End(ctx, tx, session.Selection{UserID: guest.ID}, session.Cause{Reason: session.Replaced, Actor: audit.System}); err != nil {
		return err
	}
	return s.Accounts.Delete(ctx, tx, audit.System, guest)
}

// inheritMemberships keeps an organization that a guest has made from losing its owner. For a user who
// existed before, a new membership is unconfirmed: someone else may have been the guest in that browser.
func inheritMemberships(ctx context.Context, tx *db.Tx, guest, successor *user.User, newUser bool) error {
	memberships, err := org.Memberships(ctx, tx, guest.ID)
	if err != nil {
		return err
	}
	for _, m := range memberships {
		own, err := org.GetMember(ctx, tx, m.TenantID, successor.ID)
		switch {
		case err != nil:
		case own == nil:
			_, err = org.PutMember(ctx, tx, audit.System, m.TenantID, successor, m.Role)
		case m.HasRole(org.RoleOwner) && !own.HasRole(org.RoleOwner):
			_, err = org.PutMember(ctx, tx, audit.System, m.TenantID, successor, own.Role+","+org.RoleOwner)
		}
		if err != nil {
			return err
		}
		if own == nil && !newUser {
			org.Unconfirm(tx, m.TenantID, successor.ID)
		}
	}
	return inheritTeams(ctx, tx, guest, successor)
}

func inheritTeams(ctx context.Context, tx *db.Tx, guest, successor *user.User) error {
	teams, err := org.TeamsOf(ctx, tx, guest.ID, "")
	if err != nil {
		return err
	}
	for _, team := range teams {
		if _, err := team.Add(ctx, tx, audit.System, successor); err != nil {
			return err
		}
	}
	return nil
}
