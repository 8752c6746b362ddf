// Package membership is what users do with their own organizations: create and
// switch them, invite, form teams and leave. It decides what each role may do,
// and keeps sessions in step in the same transaction. Its errors have Better
// Auth's codes.
package membership

import (
	"cmp"
	"context"
	"errors"

	"github.com/sojourn/sojourn/internal/account"
	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/mail"
	"github.com/sojourn/sojourn/internal/org"
	"github.com/sojourn/sojourn/internal/ratelimit"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/user"
)

// Service acts for the caller that each method is given.
type Service struct {
	DB       *db.DB
	Sessions *session.Engine
	Accounts *account.Service
	Mailer   *mail.Mailer
	Limiter  *ratelimit.Limiter
	BaseURL  string

	OwnerLimit org.OwnerLimit
	Roles      []string // those that the config adds to owner, admin and member
}

var (
	errNoOrganization = fault.Invalid.New("ORGANIZATION_NOT_FOUND", "there is no such organization")
	errNoneActive     = fault.Invalid.New("NO_ACTIVE_ORGANIZATION", "the session has no active organization: set one, or give organizationId")
	errNoMember       = fault.Invalid.New("MEMBER_NOT_FOUND", "the organization has no such member")
	errNotAMember     = fault.Invalid.New(org.ErrNotMember.Code, "the user is not a member of that organization")
)

// Ref names an organization by id or by slug. The zero Ref is the session's active one.
type Ref struct {
	ID   string `json:"organizationId"`
	Slug string `json:"-"`
}

func (s *Service) resolve(ctx context.Context, caller *session.Live, ref Ref) (string, error) {
	if ref.Slug != "" {
		tenant, err := org.BySlug(ctx, s.DB, ref.Slug)
		if err != nil {
			return "", replace(err, org.ErrNotFound, errNoOrganization)
		}
		return tenant.ID, nil
	}
	if id := cmp.Or(ref.ID, string(caller.ActiveOrganizationID)); id != "" {
		return id, nil
	}
	return "", errNoneActive
}

// actingMember is the caller's membership in an organization, which has been checked for one right.
type actingMember struct {
	*org.Member
	caller *session.Live
	right  right
	tenant *org.Tenant // set, and locked, within changeOrganization
}

func (m actingMember) roster() org.Roster {
	return org.Roster{TenantID: m.TenantID, Realm: m.caller.Realm}
}

// asAdmin is the caller, or whoever impersonates them, acting on others.
func (m actingMember) asAdmin() audit.Actor { return audit.Admin(string(m.caller.Actor().ID)) }

// authorize refuses a caller who lacks a right in an organization. It locks nothing, so that an outsider cannot delay the members.
func (s *Service) authorize(ctx context.Context, caller *session.Live, ref Ref, r right) (actingMember, error) {
	tenantID, err := s.resolve(ctx, caller, ref)
	if err != nil {
		return actingMember{}, err
	}
	m, err := r.check(ctx, s.DB, tenantID, caller.UserID)
	if err != nil {
		return actingMember{}, err
	}
	// Naming an organization is no way around the rules that keep a session from making it active.
	if r != toLeave && tenantID != string(caller.ActiveOrganizationID) {
		config, err := org.GetConfig(ctx, s.DB, tenantID)
		if err != nil {
			return actingMember{}, replace(err, org.ErrNotFound, errNoOrganization)
		}
		if err := caller.MayEnter(tenantID, config.Policy); err != nil {
			return actingMember{}, err
		}
	}
	return actingMember{Member: m, caller: caller, right: r}, nil
}

// changeOrganization locks the caller, the other users named and the organization, checks the caller's
// right again, and runs fn. So two owners cannot remove each other, nor both leave as "not the last".
func changeOrganization[T any](ctx context.Context, s *Service, authorized actingMember, others []string, fn func(*db.Tx, actingMember) (T, error)) (T, error) {
	return db.Transact(ctx, s.DB, func(tx *db.Tx) (none T, err error) {
		held := authorized
		user.LockAll(tx, `id = ANY($1)`, append([]string{authorized.UserID}, others...))
		if held.caller, err = s.Sessions.Hold(ctx, tx, &authorized.caller.Session); err != nil {
			return none, err
		}
		if held.tenant, err = org.Lock(ctx, tx, authorized.TenantID); err != nil {
			return none, replace(err, org.ErrNotFound, errNoOrganization)
		}
		if held.Member, err = held.right.check(ctx, tx, authorized.TenantID, authorized.UserID); err != nil {
			return none, err
		}
		return fn(tx, held)
	})
}

// withCallerLocked runs fn with the caller locked and their session as it is now.
func withCallerLocked[T any](ctx context.Context, s *Service, caller *session.Live, fn func(*db.Tx, *session.Live) (T, error)) (T, error) {
	return db.Transact(ctx, s.DB, func(tx *db.Tx) (none T, err error) {
		held, err := s.Sessions.Hold(ctx, tx, &caller.Session)
		if err != nil {
			return none, err
		}
		return fn(tx, held)
	})
}

// replace returns shown if err is stored, and otherwise err. It maps our errors to Better Auth's codes.
func replace(err, stored, shown error) error {
	if errors.Is(err, stored) {
		return shown
	}
	return err
}

// found turns a look-up's nil into an error.
func found[T any](row *T, err, missing error) (*T, error) {
	if row == nil {
		return nil, cmp.Or(err, missing)
	}
	return row, nil
}
