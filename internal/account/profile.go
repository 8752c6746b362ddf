package account

import (
	"context"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/field"
	"github.com/sojourn/sojourn/internal/notice"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/ticket"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
)

// Profile is the part of a Change that says who the user is.
type Profile struct {
	Name          *string                    `json:"name"`
	Image         value.Optional[value.Text] `json:"image"`
	Email         *string                    `json:"email"`
	EmailVerified *bool                      `json:"emailVerified"`
	Fields        field.Changes              `json:"-"`
}

// IsZero reports whether the profile changes nothing.
func (p Profile) IsZero() bool {
	return p.Name == nil && !p.Image.Set && p.Email == nil && p.EmailVerified == nil && len(p.Fields) == 0
}

func (s *Service) applyProfile(ctx context.Context, tx *db.Tx, actor audit.Actor, u *user.User, p Profile) error {
	if p.Name != nil {
		u.Name = *p.Name
	}
	if p.Image.Set {
		u.Image = p.Image.Value
	}
	if p.EmailVerified != nil {
		u.EmailVerified = *p.EmailVerified
	}
	u.AppFields.Values = u.AppFields.Values.With(p.Fields)
	audit.Record(tx, u.Event("user.updated", actor, nil))
	if p.Email == nil {
		return nil
	}
	email, err := user.ParseEmail(*p.Email)
	if err != nil || email == u.Email {
		return err
	}
	return s.ChangeEmail(ctx, tx, actor, u, email)
}

// ChangeEmail gives a locked user a new address, and tells the old one.
func (s *Service) ChangeEmail(ctx context.Context, tx *db.Tx, actor audit.Actor, u *user.User, email string) error {
	audit.Record(tx, u.Event("user.email_changed", actor, audit.Detail{"from": u.Email, "to": email}))
	ticket.Revoke(tx, u.ID) // This voids the links that went to the old address.
	if err := s.Notices.Send(ctx, tx, notice.AddressChanged, u, map[string]string{"NewAddress": email}); err != nil {
		return err
	}
	return user.ChangeEmail(tx, u, email)
}

// UpdateOwn applies a change that a user makes to their own profile, if their session is still live.
func (s *Service) UpdateOwn(ctx context.Context, caller *session.Session, p Profile) error {
	return s.DB.Write(ctx, func(tx *db.Tx) error {
		l, err := s.Sessions.Hold(ctx, tx, caller)
		if err != nil {
			return err
		}
		if err := s.applyProfile(ctx, tx, l.Actor(), &l.User, p); err != nil {
			return err
		}
		return user.Save(tx, &l.User)
	})
}
