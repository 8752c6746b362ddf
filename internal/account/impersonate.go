package account

import (
	"context"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/user"
)

var (
	errNoLongerAdmin = fault.Forbidden.New("YOU_ARE_NOT_ALLOWED_TO_IMPERSONATE_USERS", "this is for users whose role is admin")
	errTargetIsAdmin = fault.Forbidden.New("YOU_CANNOT_IMPERSONATE_ADMINS", "an admin cannot be impersonated")
)

// Impersonate opens a session of a user for an admin. It ends with the admin's own session.
func (s *Service) Impersonate(ctx context.Context, admin *session.Session, userID string, req session.Request) (*session.Live, error) {
	req.UserID, req.Method, req.Impersonator, req.Replaces = userID, session.MethodImpersonation, admin, nil
	return db.Transact(ctx, s.DB, func(tx *db.Tx) (*session.Live, error) {
		impersonated, err := s.Sessions.Open(ctx, tx, req)
		if err != nil {
			return nil, err
		}
		// Both users are locked now, so a change of either's role comes before this or ends the session.
		impersonator, err := user.Get(ctx, tx, admin.UserID)
		switch {
		case err != nil:
			return nil, err
		case !impersonator.HasRole(user.RoleAdmin):
			return nil, errNoLongerAdmin
		case impersonated.User.HasRole(user.RoleAdmin):
			return nil, errTargetIsAdmin
		}
		return impersonated, nil
	})
}
