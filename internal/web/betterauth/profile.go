package betterauth

import (
	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
	"github.com/sojourn/sojourn/internal/web"
)

// Reserved catches the fields of a user that they may not set themselves.
type Reserved struct {
	Role          string `json:"role"`
	Banned        bool   `json:"banned"`
	EmailVerified bool   `json:"emailVerified"`
	IsAnonymous   bool   `json:"isAnonymous"`
}

func (r Reserved) refuse() error {
	if r != (Reserved{}) {
		return fault.Invalid.New("FIELD_NOT_ALLOWED", "role, banned, emailVerified and isAnonymous cannot be set here")
	}
	return nil
}

func updateUser(c *web.Call, caller web.Caller) error {
	var body struct {
		Name  *string                    `json:"name"`
		Image value.Optional[value.Text] `json:"image"`
		Email string                     `json:"email"`
		Reserved
	}
	if err := c.Decode(&body); err != nil {
		return err
	}
	switch {
	case body.Email != "":
		return fault.Invalid.New("EMAIL_CAN_NOT_BE_UPDATED", "email cannot be changed here")
	case body.refuse() != nil:
		return body.refuse()
	case body.Name == nil && !body.Image.Set:
		return fault.Field("name or image", "is required")
	}
	err := c.DB.Write(c.Context(), func(tx *db.Tx) error {
		l, err := c.Sessions.Hold(c.Context(), tx, &caller.Session)
		if err != nil {
			return err
		}
		if body.Name != nil {
			l.User.Name = *body.Name
		}
		if body.Image.Set {
			l.User.Image = body.Image.Value
		}
		audit.Record(tx, l.User.Event("user.updated", l.Actor(), nil))
		return user.Save(tx, &l.User)
	})
	if err != nil {
		return err
	}
	return c.OK(web.Status)
}
