package betterauth

import (
	"github.com/sojourn/sojourn/internal/account"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/field"
	"github.com/sojourn/sojourn/internal/value"
	"github.com/sojourn/sojourn/internal/web"
)

func mountUser(g *web.Group) {
	web.Handle(g, web.Route{Pattern: "POST /update-user", ID: "updateOwnUser", Access: web.SignedIn, Fields: web.OwnUserFields,
		Summary: "Change one's name, image or declared fields"}, updateUser)
	web.Handle(g, web.Route{Pattern: "POST /update-session", ID: "updateOwnSession", Access: web.SignedIn, Fields: web.OwnSessionFields,
		Summary: "Change the declared fields of one's session"}, updateSession)
	web.Handle(g, web.Route{Pattern: "POST /delete-user", ID: "deleteOwnUser", Access: web.Owner,
		Summary: "Delete one's own account"}, deleteUser)
}

// reservedFields catches the fields of a user that they may not set themselves.
type reservedFields struct {
	Role          string `json:"role" doc:"-"`
	Banned        bool   `json:"banned" doc:"-"`
	EmailVerified bool   `json:"emailVerified" doc:"-"`
	IsAnonymous   bool   `json:"isAnonymous" doc:"-"`
}

func (r reservedFields) refuse() error {
	switch {
	case r.Role != "":
		return field.NotAllowed("role")
	case r.Banned:
		return field.NotAllowed("banned")
	case r.EmailVerified:
		return field.NotAllowed("emailVerified")
	case r.IsAnonymous:
		return field.NotAllowed("isAnonymous")
	}
	return nil
}

type updateUserInput struct {
	Name  *string                    `json:"name"`
	Image value.Optional[value.Text] `json:"image"`
	Email string                     `json:"email" doc:"-"`
	reservedFields
}

func updateUser(c *web.Call, in updateUserInput) (web.Status, error) {
	if in.Email != "" {
		return web.Status{}, fault.Invalid.New("EMAIL_CAN_NOT_BE_UPDATED", "email cannot be changed here")
	}
	if err := in.refuse(); err != nil {
		return web.Status{}, err
	}
	profile := account.Profile{Name: in.Name, Image: in.Image, Fields: c.Fields}
	if profile.IsZero() {
		return web.Status{}, fault.Field("name or image", "is required")
	}
	return web.Done(c.Accounts.UpdateOwn(c.Context(), &c.Caller.Session, profile))
}

type sessionUpdated struct {
	Session web.SessionView `json:"session"`
}

func updateSession(c *web.Call, _ struct{}) (*sessionUpdated, error) {
	if len(c.Fields) == 0 {
		return nil, fault.Invalid.New("BAD_REQUEST", "the body holds no field that is declared under auth.sessionFields")
	}
	l, err := c.Sessions.SetFields(c.Context(), &c.Caller.Session, c.Fields)
	if err != nil {
		return nil, err
	}
	return &sessionUpdated{web.ViewOf(&l.Session)}, nil
}

var errDeleteUserOff = fault.NotFound.New("NOT_FOUND", "users cannot delete their own account here, as auth.deleteUser is false")

type deleteUserInput struct {
	Password string `json:"password"`
}

type userDeleted struct {
	web.Success
	Message string `json:"message"`
}

func deleteUser(c *web.Call, in deleteUserInput) (*userDeleted, error) {
	if c.Config.NoDeleteUser {
		return nil, errDeleteUserOff
	}
	if err := c.Methods.Password.DeleteAccount(c.Context(), c.SignedInCaller(), in.Password); err != nil {
		return nil, err
	}
	c.ClearSessionCookies()
	return &userDeleted{web.Success{Success: true}, "User deleted"}, nil
}
