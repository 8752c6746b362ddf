// Package account makes the changes to a user that reach into their sessions.
// Each is audited, and ends whatever it must, in the transaction that makes it.
package account

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/field"
	"github.com/sojourn/sojourn/internal/knownclient"
	"github.com/sojourn/sojourn/internal/notice"
	"github.com/sojourn/sojourn/internal/org"
	"github.com/sojourn/sojourn/internal/password"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/ticket"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
)

// Service changes accounts. Whether the actor may is for its callers to decide.
type Service struct {
	DB       *db.DB
	Sessions *session.Engine
	Hasher   *password.Hasher
	Roles    []string
	Notices  *notice.Sender
	Fields   field.Schema
}

// NewUser is a user whom an admin, the service key or a command makes.
type NewUser struct {
	Realm    string `json:"-"`
	Email    string `json:"email" required:"true"`
	Password string `json:"password"` // optional
	Name     string `json:"name"`
	Role     string `json:"role"`

	Image  value.Text    `json:"-"`
	Fields field.Changes `json:"-"`
}

// Create makes a user, whose address counts as verified.
func (s *Service) Create(ctx context.Context, actor audit.Actor, n NewUser) (*user.User, error) {
	if err := s.Fields.CheckRequired(n.Fields); err != nil {
		return nil, err
	}
	return s.create(ctx, actor, n, func(*db.Tx) error { return nil })
}

func (s *Service) create(ctx context.Context, actor audit.Actor, n NewUser, allowed func(*db.Tx) error) (*user.User, error) {
	email, err := user.ParseEmail(n.Email)
	if err != nil {
		return nil, err
	}
	role, err := s.parseRole(cmp.Or(n.Role, user.RoleUser))
	if err != nil {
		return nil, err
	}
	var hash string
	if n.Password != "" {
		if hash, err = s.HashNew(ctx, "password", n.Password); err != nil {
			return nil, err
		}
	}
	return db.Transact(ctx, s.DB, func(tx *db.Tx) (*user.User, error) {
		if err := allowed(tx); err != nil {
			return nil, err
		}
		u, err := user.Create(tx, actor, user.User{
			Realm: n.Realm, Email: email, EmailVerified: true, Name: n.Name, Image: n.Image, Role: role,
			AppFields: field.Record{Values: s.Fields.Initial(n.Fields)},
		})
		if err == nil && hash != "" {
			user.SetPasswordHash(tx, u.ID, hash)
		}
		return u, err
	})
}

func (s *Service) parseRole(list string) (string, error) {
	var roles []string
	for role := range strings.SplitSeq(list, ",") {
		if role = strings.TrimSpace(role); !slices.Contains(s.Roles, role) {
			return "", fault.Invalid.New("ROLE_NOT_FOUND", "role must be one of %s, not %.40q: declare others under auth.roles", strings.Join(s.Roles, ", "), role)
		}
		if !slices.Contains(roles, role) {
			roles = append(roles, role)
		}
	}
	return strings.Join(roles, ","), nil
}

// HashNew checks and hashes a new password, which came in the named field. It is slow: call it outside a transaction.
func (s *Service) HashNew(ctx context.Context, field, plain string) (string, error) {
	if err := password.Validate(field, plain); err != nil {
		return "", err
	}
	return s.Hasher.Hash(ctx, plain)
}

// Change is what an admin can change about a user; nil leaves a thing as it is.
type Change struct {
	Active          *bool                  `json:"active"`
	Role            *string                `json:"role"`
	PrimaryTenantID value.Optional[string] `json:"primaryTenantId"`

	// With Active false.
	BanReason string         `json:"-"`
	BanFor    value.Duration `json:"-"` // 0 is for good

	Profile      Profile `json:"-"`
	PasswordHash string  `json:"-"` // from HashNew; it ends the user's sessions
}

// Update applies a change, whole or not at all.
func (s *Service) Update(ctx context.Context, actor audit.Actor, userID string, c Change) (*user.User, error) {
	return s.Revise(ctx, actor, userID, func(*user.User) (Change, error) { return c, nil })
}

// Revise is Update for a change that depends on how the user stands, which decide sees under their lock.
func (s *Service) Revise(ctx context.Context, actor audit.Actor, userID string, decide func(*user.User) (Change, error)) (*user.User, error) {
	return db.Transact(ctx, s.DB, func(tx *db.Tx) (*user.User, error) {
		u, err := user.Lock(ctx, tx, userID)
		if err != nil {
			return nil, err
		}
		wasAdmin := isActiveAdmin(u, tx.Now())
		c, err := decide(u)
		if err == nil && !c.Profile.IsZero() {
			err = s.applyProfile(ctx, tx, actor, u, c.Profile)
		}
		if err == nil && c.Role != nil {
			err = s.setRole(ctx, tx, actor, u, *c.Role)
		}
		if err == nil && c.PrimaryTenantID.Set {
			err = setPrimaryTenant(ctx, tx, actor, u, c.PrimaryTenantID.Value)
		}
		if err == nil && c.Active != nil {
			err = s.setActive(ctx, tx, actor, u, c)
		}
		if err == nil && wasAdmin && !isActiveAdmin(u, tx.Now()) {
			err = keepLastAdmin(ctx, tx, u.ID)
		}
		if err != nil {
			return nil, err
		}
		if c.PasswordHash != "" {
			if err := s.ResetPassword(ctx, tx, actor, u, c.PasswordHash); err != nil {
				return nil, err
			}
		}
		return u, user.Save(tx, u)
	})
}

func (s *Service) setRole(ctx context.Context, tx *db.Tx, actor audit.Actor, u *user.User, list string) error {
	role, err := s.parseRole(list)
	if err != nil || role == u.Role {
		return err
	}
	audit.Record(tx, u.Event("user.role_changed", actor, audit.Detail{"from": u.Role, "to": role}))
	u.Role = role
	// An admin impersonates nobody once they have lost the role, and is impersonated by nobody once they have it.
	impersonated := session.Selection{ImpersonatedBy: u.ID}
	if u.HasRole(user.RoleAdmin) {
		impersonated = session.Selection{UserID: u.ID, Impersonated: true}
	}
	_, err = s.Sessions.End(ctx, tx, impersonated, session.Cause{Reason: session.ManualRevoke, Actor: actor})
	return err
}

func setPrimaryTenant(ctx context.Context, tx *db.Tx, actor audit.Actor, u *user.User, tenantID string) error {
	if tenantID != "" {
		if m, err := org.GetMember(ctx, tx, tenantID, u.ID); err != nil {
			return err
		} else if m == nil {
			return fault.Field("primaryTenantId", "is not one of the user's tenants")
		}
	}
	u.PrimaryTenantID = value.Text(tenantID)
	audit.Record(tx, u.Event("user.primary_tenant_changed", actor, audit.Detail{"to": tenantID}))
	return nil
}

func (s *Service) setActive(ctx context.Context, tx *db.Tx, actor audit.Actor, u *user.User, c Change) error {
	wasBanned := u.Banned
	u.Banned, u.BanReason, u.BanExpires = !*c.Active, "", 0
	if *c.Active {
		if wasBanned {
			audit.Record(tx, u.Event("user.activated", actor, nil))
		}
		return nil
	}
	if u.BanReason = value.Text(c.BanReason); c.BanFor != 0 {
		u.BanExpires = tx.Now().Add(c.BanFor)
	}
	event := u.Event("user.deactivated", actor, nil)
	event.Reason = u.BanReason
	audit.Record(tx, event)
	return s.endAccess(ctx, tx, u, session.Cause{Reason: session.AccountDeactivated, Actor: actor})
}

// endAccess ends all of a user's sessions, and voids the links that could open another.
func (s *Service) endAccess(ctx context.Context, tx *db.Tx, u *user.User, cause session.Cause) error {
	ticket.Revoke(tx, u.ID)
	_, err := s.Sessions.End(ctx, tx, session.Selection{UserID: u.ID}, cause)
	return err
}

// ResetPassword gives a locked user a new hash, and ends all their sessions.
func (s *Service) ResetPassword(ctx context.Context, tx *db.Tx, actor audit.Actor, u *user.User, hash string) error {
	user.SetPasswordHash(tx, u.ID, hash)
	knownclient.ForgetAll(tx, u.ID) // Whoever had the old password keeps no allowance for guessing the new one.
	audit.Record(tx, u.Event("user.password_reset", actor, nil))
	if err := s.Notices.Send(ctx, tx, notice.PasswordChanged, u, nil); err != nil {
		return err
	}
	return s.endAccess(ctx, tx, u, session.Cause{Reason: session.PasswordChanged, Actor: actor})
}

// SetPassword is ResetPassword for an admin, who gives the password itself in the named field.
func (s *Service) SetPassword(ctx context.Context, actor audit.Actor, userID, field, plain string) error {
	hash, err := s.HashNew(ctx, field, plain)
	if err != nil {
		return err
	}
	_, err = s.Update(ctx, actor, userID, Change{PasswordHash: hash})
	return err
}

// RemoveMember takes a locked user out of a tenant and the tenant out of their
// sessions. It returns nil if they were not a member.
func (s *Service) RemoveMember(ctx context.Context, tx *db.Tx, actor audit.Actor, tenantID string, u *user.User) (*org.Member, error) {
	m, err := org.DeleteMember(ctx, tx, actor, tenantID, u)
	if m == nil {
		return nil, err
	}
	if string(u.PrimaryTenantID) == tenantID {
		u.PrimaryTenantID = ""
		if err := user.Save(tx, u); err != nil {
			return nil, err
		}
	}
	return m, s.Sessions.LeaveTenant(ctx, tx, u.ID, tenantID, session.Cause{Reason: session.MembershipEnded, Actor: actor})
}
