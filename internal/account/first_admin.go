package account

import (
	"cmp"
	"context"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/ticket"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
)

const (
	setupPurpose  = "first admin"
	setupLifetime = value.Hour
)

// ErrSetupClosed refuses a first-admin link.
var ErrSetupClosed = fault.Invalid.New("INVALID_TOKEN", "this link has been used or has expired; while no admin exists, each start of the server prints a new one")

// OfferSetup returns the token of a link that creates the first admin, or "" if there is one.
func (s *Service) OfferSetup(ctx context.Context) (string, error) {
	if exists, err := user.AdminExists(ctx, s.DB); exists || err != nil {
		return "", err
	}
	return db.Transact(ctx, s.DB, func(tx *db.Tx) (string, error) {
		return ticket.Issue(tx, ticket.Ticket{Purpose: setupPurpose, Realm: config.MainRealm, Subject: setupPurpose}, setupLifetime), nil
	})
}

// CheckSetup returns ErrSetupClosed unless token can still create the first admin.
func (s *Service) CheckSetup(ctx context.Context, token string) error {
	if t, err := ticket.Peek(ctx, s.DB, setupPurpose, config.MainRealm, token); err != nil {
		return err
	} else if t == nil {
		return ErrSetupClosed
	}
	return noAdminYet(ctx, s.DB)
}

// FinishSetup creates the first admin for the holder of a link, and voids all such links.
func (s *Service) FinishSetup(ctx context.Context, token string, n NewUser) (*user.User, error) {
	if err := cmp.Or(s.CheckSetup(ctx, token), fault.Required("password", n.Password)); err != nil {
		return nil, err
	}
	n.Realm, n.Role = config.MainRealm, user.RoleAdmin
	return s.create(ctx, audit.Actor{}, n, func(tx *db.Tx) error {
		if t, err := ticket.Redeem(ctx, tx, setupPurpose, config.MainRealm, token); err != nil {
			return err
		} else if t == nil {
			return ErrSetupClosed
		}
		ticket.Revoke(tx, setupPurpose)
		return noAdminYet(ctx, tx)
	})
}

func noAdminYet(ctx context.Context, q db.Querier) error {
	exists, err := user.AdminExists(ctx, q)
	if exists {
		return ErrSetupClosed
	}
	return err
}

// EnsureAdmin creates a global admin if there is none. It returns user.ErrTaken
// rather than promote whoever registered the address first.
func (s *Service) EnsureAdmin(ctx context.Context, email, password string) error {
	if exists, err := user.AdminExists(ctx, s.DB); exists || err != nil {
		return err
	}
	// As with the setup link, the app's required fields are not asked of the first admin.
	admin := NewUser{Realm: config.MainRealm, Email: email, Password: password, Name: "Admin", Role: user.RoleAdmin}
	_, err := s.create(ctx, audit.System, admin, func(*db.Tx) error { return nil })
	if exists, _ := user.AdminExists(ctx, s.DB); exists { // It is ours, or that of a node that started at the same time.
		return nil
	}
	return err
}
