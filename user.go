package sojourn

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/internal/account"
	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/signin"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
	"github.com/sojourn/sojourn/internal/web"
)

// User is a person in one realm.
type User struct {
	ID            string
	Realm         string
	Email         string
	EmailVerified bool
	Name          string
	Image         string
	Roles         []string
	Anonymous     bool

	// TwoFactorEnabled says that the user is asked for a second factor at sign-in.
	TwoFactorEnabled bool
	// Fields holds those under auth.userFields. A value is a string, a float64, a bool, a time.Time or nil.
	Fields map[string]any
}

// HasRole reports whether role is one of the user's.
func (u User) HasRole(role string) bool { return slices.Contains(u.Roles, role) }

func (s *Server) publicUser(u *user.User) User {
	return User{
		ID: u.ID, Realm: u.Realm, Email: u.Email, EmailVerified: u.EmailVerified, Name: u.Name,
		Image: string(u.Image), Roles: strings.Split(u.Role, ","), Anonymous: u.IsAnonymous,
		TwoFactorEnabled: u.TwoFactorEnabled, Fields: s.app.Config.Fields.User.Map(u.AppFields.Values),
	}
}

// NewUser describes someone whose address your code knows to be theirs. Only Email is required.
type NewUser struct {
	Realm string // the default is the main one
	Email string
	Name  string
	Roles []string // the default is user
	// Fields gives values to those under auth.userFields.
	Fields map[string]any
}

// EnsureUser returns the user who has that address, and creates them if there
// is none, also where sign-up is closed. Name and Roles apply only then.
//
// The address counts as verified afterwards. If it was not before, someone
// else may have registered it, so that user's password, passkeys and sessions are dropped.
func (s *Server) EnsureUser(ctx context.Context, n NewUser) (User, error) {
	realm := s.app.Config.Realm(n.Realm)
	if realm == nil {
		return User{}, web.UnknownRealm(n.Realm)
	}
	email, err := user.ParseEmail(n.Email)
	if err != nil {
		return User{}, err
	}
	fields, err := s.app.Config.Fields.User.FromGo(n.Fields)
	if err != nil {
		return User{}, err
	}
	u, err := user.ByEmail(ctx, s.app.DB, realm.Name, email)
	switch {
	case err != nil:
	case u == nil:
		u, err = s.app.Accounts.Create(ctx, audit.Service, account.NewUser{
			Realm: realm.Name, Email: email, Name: n.Name, Role: strings.Join(n.Roles, ","), Fields: fields,
		})
		if errors.Is(err, user.ErrTaken) { // Another request was quicker.
			return s.EnsureUser(ctx, n)
		}
	case u.IsAnonymous: // Their address is made up, so nobody can own it.
		err = user.ErrTaken
	case !u.EmailVerified:
		u, err = s.proveAddress(ctx, u.ID)
	}
	if err != nil {
		return User{}, err
	}
	return s.publicUser(u), nil
}

func (s *Server) proveAddress(ctx context.Context, userID string) (*user.User, error) {
	return db.Transact(ctx, s.app.DB, func(tx *db.Tx) (*user.User, error) {
		u, err := user.Lock(ctx, tx, userID)
		if err != nil {
			return nil, err
		}
		return u, s.app.SignIn.ProveAddress(ctx, tx, u, signin.Client{Realm: u.Realm})
	})
}

func (s *Server) user(ctx context.Context, id string) (*user.User, error) {
	if err := checkUserID(id); err != nil {
		return nil, err
	}
	if err := db.StoredIDs(ctx, s.app.DB, &id); err != nil {
		return nil, err
	}
	return user.Get(ctx, s.app.DB, id)
}

func checkUserID(id string) error {
	if !value.Storable(id) {
		return user.ErrNotFound
	}
	return fault.Required("userID", id)
}

// SetUserFields changes some of the fields under auth.userFields, also those that users may not set. Nil clears one.
func (s *Server) SetUserFields(ctx context.Context, userID string, values map[string]any) (User, error) {
	changes, err := s.app.Config.Fields.User.FromGo(values)
	if err != nil {
		return User{}, err
	}
	u, err := s.user(ctx, userID)
	if err != nil {
		return User{}, err
	}
	u, err = s.app.Accounts.Update(ctx, audit.Service, u.ID, account.Change{Profile: account.Profile{Fields: changes}})
	if err != nil {
		return User{}, err
	}
	return s.publicUser(u), nil
}
