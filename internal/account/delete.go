package account

import (
	"context"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/org"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/user"
)

// Delete removes a locked user and what they own. Their history and audit events stay.
func (s *Service) Delete(ctx context.Context, tx *db.Tx, actor audit.Actor, u *user.User) error {
	if isActiveAdmin(u, tx.Now()) {
		if err := keepLastAdmin(ctx, tx, u.ID); err != nil {
			return err
		}
	}
	if err := s.endAccess(ctx, tx, u, session.Cause{Reason: session.AccountDeactivated, Actor: actor}); err != nil {
		return err
	}
	memberships, err := org.Memberships(ctx, tx, u.ID)
	if err != nil {
		return err
	}
	for _, m := range memberships { // Each is removed by itself, so that its tenant's audit log shows it.
		if _, err := org.DeleteMember(ctx, tx, actor, m.TenantID, u); err != nil {
			return err
		}
	}
	user.Delete(tx, u.ID)
	audit.Record(tx, u.Event("user.deleted", actor, nil))
	return nil
}

// DeleteByID is Delete in a transaction of its own.
func (s *Service) DeleteByID(ctx context.Context, actor audit.Actor, userID string) error {
	return s.DB.Write(ctx, func(tx *db.Tx) error {
		u, err := user.Lock(ctx, tx, userID)
		if err != nil {
			return err
		}
		return s.Delete(ctx, tx, actor, u)
	})
}

// DeleteOwn is Delete for users who ask for it themselves. They must not leave an organization's other members with no owner.
func (s *Service) DeleteOwn(ctx context.Context, tx *db.Tx, l *session.Live) error {
	owned, err := org.OwnedBy(ctx, tx, l.UserID)
	if err != nil {
		return err
	}
	for _, id := range owned {
		tenant, err := org.Lock(ctx, tx, id) // Two owners who leave at once must not each count on the other.
		if err != nil {
			return err
		}
		if needed, err := org.NeedsUserAsOwner(ctx, tx, id, l.UserID); err != nil {
			return err
		} else if needed {
			return fault.Invalid.New("YOU_CANNOT_LEAVE_THE_ORGANIZATION_AS_THE_ONLY_OWNER",
				"you are the only owner of %s, which has other members: make one of them an owner, or delete the organization first", tenant.Name)
		}
	}
	return s.Delete(ctx, tx, l.Actor(), &l.User)
}
