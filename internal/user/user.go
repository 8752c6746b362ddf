// Package user owns the table of users. Changes that must also end sessions are in package account.
package user

import (
	"slices"
	"strings"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/config"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/field"
	"github.com/sojourn/sojourn/internal/value"
)

// The roles that every server has.
const (
	RoleUser  = "user"
	RoleAdmin = "admin"
)

// The errors about a user.
var (
	ErrNotFound = fault.NotFound.New("USER_NOT_FOUND", "there is no user with that id")
	ErrTaken    = fault.Unprocessable.New("USER_ALREADY_EXISTS_USE_ANOTHER_EMAIL", "a user with this email already exists")
	ErrBanned   = fault.Forbidden.New("BANNED_USER", "this account has been deactivated")
)

// User is a person in one realm. To deactivate and to ban are the same thing.
type User struct {
	ID               string     `json:"id"`
	Realm            string     `json:"realm"`
	Email            string     `json:"email"`
	EmailVerified    bool       `json:"emailVerified"`
	Name             string     `json:"name"`
	Image            value.Text `json:"image"`
	Role             string     `json:"role"` // several are joined with commas
	IsAnonymous      bool       `json:"isAnonymous"`
	TwoFactorEnabled bool       `json:"twoFactorEnabled"`
	Banned           bool       `json:"banned"`
	BanReason        value.Text `json:"banReason"`
	BanExpires       value.Time `json:"banExpires"`
	PrimaryTenantID  value.Text `json:"primaryTenantId"`
	CreatedAt        value.Time `json:"createdAt"`
	UpdatedAt        value.Time `json:"updatedAt"`

	AppFields field.Record `json:"-" fields:"user"`
}

// MarshalJSON adds the app's own fields to those that the tags name.
func (u User) MarshalJSON() ([]byte, error) {
	type tagged User
	return u.AppFields.Marshal(tagged(u))
}

// WriteJSON adds the fields that the struct's tags name. A test checks that the two agree.
func (u *User) WriteJSON(o *value.Object) {
	o.String("id", u.ID)
	o.String("realm", u.Realm)
	o.String("email", u.Email)
	o.Bool("emailVerified", u.EmailVerified)
	o.String("name", u.Name)
	o.Text("image", u.Image)
	o.String("role", u.Role)
	o.Bool("isAnonymous", u.IsAnonymous)
	o.Bool("twoFactorEnabled", u.TwoFactorEnabled)
	o.Bool("banned", u.Banned)
	o.Text("banReason", u.BanReason)
	o.Time("banExpires", u.BanExpires)
	o.Text("primaryTenantId", u.PrimaryTenantID)
	o.Time("createdAt", u.CreatedAt)
	o.Time("updatedAt", u.UpdatedAt)
	u.AppFields.WriteJSON(o)
}

// HasRole reports whether role is one of the user's.
func (u *User) HasRole(role string) bool { return slices.Contains(strings.Split(u.Role, ","), role) }

// IsGlobalAdmin reports whether the user may manage the whole server.
func (u *User) IsGlobalAdmin() bool { return u.Realm == config.MainRealm && u.HasRole(RoleAdmin) }

// Active reports whether the user may sign in.
func (u *User) Active(now value.Time) bool {
	return !u.Banned || (u.BanExpires != 0 && u.BanExpires <= now)
}

// View is a user as the management API returns it.
type View struct {
	*User
	Active bool `json:"active"`
}

// MarshalJSON implements json.Marshaler.
func (v View) MarshalJSON() ([]byte, error) {
	return value.MergeJSON(v.User, map[string]any{"active": v.Active})
}

// ViewAt returns the View of the user at that time, which decides whether a ban has run out.
func (u *User) ViewAt(now value.Time) View { return View{u, u.Active(now)} }

// Event returns an audit event about the user.
func (u *User) Event(kind string, actor audit.Actor, detail audit.Detail) audit.Event {
	return audit.Event{Type: kind, Realm: value.Text(u.Realm), Actor: actor, UserID: value.Text(u.ID), Detail: detail}
}

func (u *User) validate() error {
	if err := fault.Line("name", u.Name, 256); err != nil {
		return err
	}
	if err := fault.Line("banReason", string(u.BanReason), 1000); err != nil {
		return err
	}
	return fault.Line("image", string(u.Image), 60_000) // room for a small data: URL
}
