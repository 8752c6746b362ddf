package signin

import (
	"context"
	"errors"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/field"
	"github.com/sojourn/sojourn/internal/org"
	"github.com/sojourn/sojourn/internal/user"
)

// ErrSignUpClosed refuses a new user where only admins make them.
var ErrSignUpClosed = fault.Forbidden.New("SIGN_UP_DISABLED", "sign-up is closed: ask an admin for an account, or set auth.signUp to open")

var errNotInvited = fault.Forbidden.New(ErrSignUpClosed.Code, "sign-up is by invitation: use the address that the invitation was sent to")

// MaySignUp refuses a newcomer whom a realm does not admit. One who is invited must still prove the address.
func (s *Service) MaySignUp(ctx context.Context, q db.Querier, realm, email string) error {
	switch s.Config.Realm(realm).SignUp {
	case config.SignUpOpen:
		return nil
	case config.SignUpInvited:
		invited, err := org.IsInvited(ctx, q, realm, email, s.DB.Now())
		if err != nil || invited {
			return err
		}
		return errNotInvited
	default:
		return ErrSignUpClosed
	}
}

// FindOrCreate locks the user who has the newcomer's address, or else signs the newcomer up.
func (s *Service) FindOrCreate(ctx context.Context, tx *db.Tx, newcomer user.User) (u *user.User, created bool, err error) {
	for {
		switch u, err = user.ByEmail(ctx, tx, newcomer.Realm, newcomer.Email); {
		case err != nil:
			return nil, false, err
		case u != nil && u.IsAnonymous: // Their address is made up, so nobody can own it.
			return nil, false, user.ErrTaken
		case u != nil:
			u, err = user.Lock(ctx, tx, u.ID)
			return u, false, err
		case !newcomer.EmailVerified && s.Config.Realm(newcomer.Realm).SignUp != config.SignUpOpen:
			return nil, false, ErrSignUpClosed
		}
		if err := s.MaySignUp(ctx, tx, newcomer.Realm, newcomer.Email); err != nil {
			return nil, false, err
		}
		if u, err = s.CreateUser(tx, newcomer, nil); !errors.Is(err, user.ErrTaken) {
			return u, true, err
		}
	}
}

// CreateUser adds a user who is signing up, with the defaults of the app's fields where they gave no value.
func (s *Service) CreateUser(tx *db.Tx, u user.User, given field.Changes) (*user.User, error) {
	u.AppFields.Values = s.Config.Fields.User.Initial(given)
	return user.Create(tx, audit.Actor{}, u)
}
