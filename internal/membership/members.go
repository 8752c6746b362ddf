package membership

import (
	"cmp"
	"context"
	"strings"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/org"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
)

var (
	errOnlyOwner   = fault.Invalid.New("YOU_CANNOT_LEAVE_THE_ORGANIZATION_AS_THE_ONLY_OWNER", "the organization's only owner cannot leave it: make another owner first")
	errOwnerStays  = fault.Invalid.New(errOnlyOwner.Code, "only an owner can remove an owner")
	errNoOwnerLeft = fault.Invalid.New("YOU_CANNOT_LEAVE_THE_ORGANIZATION_WITHOUT_AN_OWNER", "the organization would have no owner: make another owner first")
	errOwnersOnly  = fault.Forbidden.New("YOU_ARE_NOT_ALLOWED_TO_UPDATE_THIS_MEMBER", "only an owner can make or unmake an owner")
)

// Members is a page of an organization's members.
type Members struct {
	Members []org.MemberWithUser `json:"members"`
	Total   int64                `json:"total"`
}

// ListMembers is for any member.
func (s *Service) ListMembers(ctx context.Context, caller *session.Live, ref Ref, search db.Search) (page Members, err error) {
	viewer, err := s.authorize(ctx, caller, ref, toListMembers)
	if err == nil {
		page.Members, page.Total, err = viewer.roster().Search(ctx, s.DB, search)
	}
	return page, err
}

// GetMember returns a user's membership in one of the caller's organizations. An empty userID means the caller.
func (s *Service) GetMember(ctx context.Context, caller *session.Live, ref Ref, userID string) (*org.MemberWithUser, error) {
	viewer, err := s.authorize(ctx, caller, ref, toListMembers)
	if err != nil {
		return nil, err
	}
	return viewer.findMember(ctx, s.DB, "userId", cmp.Or(userID, caller.UserID))
}

func (m actingMember) findMember(ctx context.Context, q db.Querier, attribute, key string) (*org.MemberWithUser, error) {
	member, err := m.roster().Find(ctx, q, attribute, key)
	return found(member, err, errNoMember)
}

// changeMember is changeOrganization for a change to one member, who is found as in Roster.Find and then locked.
func changeMember[T any](ctx context.Context, s *Service, authorized actingMember, attribute, key string, fn func(*db.Tx, actingMember, *org.MemberWithUser, *user.User) (T, error)) (none T, err error) {
	named, err := authorized.findMember(ctx, s.DB, attribute, key)
	if err != nil {
		return none, err
	}
	return changeOrganization(ctx, s, authorized, []string{named.UserID}, func(tx *db.Tx, held actingMember) (T, error) {
		target, err := held.findMember(ctx, tx, "id", named.ID)
		if err != nil {
			return none, err
		}
		u, err := user.Get(ctx, tx, target.UserID)
		if err != nil {
			return none, err
		}
		return fn(tx, held, target, u)
	})
}

// RoleChange asks for a member's roles to be replaced.
type RoleChange struct {
	Ref
	MemberID string       `json:"memberId" required:"true"`
	Role     value.Joined `json:"role" required:"true"`
}

// ChangeRole never leaves an organization that had an owner without one.
func (s *Service) ChangeRole(ctx context.Context, caller *session.Live, c RoleChange) (*org.Member, error) {
	role := string(c.Role)
	if err := cmp.Or(fault.Required("memberId", c.MemberID), fault.Required("role", role), org.ValidateRole(role, s.Roles)); err != nil {
		return nil, err
	}
	authorized, err := s.authorize(ctx, caller, c.Ref, toChangeRole)
	if err != nil {
		return nil, err
	}
	return changeMember(ctx, s, authorized, "id", c.MemberID, func(tx *db.Tx, by actingMember, target *org.MemberWithUser, u *user.User) (*org.Member, error) {
		if !by.MayGrant(role) || !by.MayGrant(target.Role) {
			return nil, errOwnersOnly
		}
		only, err := org.IsOnlyOwner(ctx, tx, &target.Member)
		if err != nil {
			return nil, err
		}
		if target.Role = role; only && !target.HasRole(org.RoleOwner) {
			return nil, errNoOwnerLeft
		}
		return s.putMember(ctx, tx, by.asAdmin(), by.TenantID, u, role)
	})
}

// MemberRef names a member by id or by address.
type MemberRef struct {
	Ref
	Member string `json:"memberIdOrEmail" required:"true"`
}

// Removed is the reply to RemoveMember.
type Removed struct {
	Member *org.MemberWithUser `json:"member"`
}

// RemoveMember takes a member out of the organization and its teams, and both out of all their sessions.
func (s *Service) RemoveMember(ctx context.Context, caller *session.Live, r MemberRef) (*Removed, error) {
	attribute, key, err := "id", r.Member, fault.Required("memberIdOrEmail", r.Member)
	if strings.Contains(key, "@") {
		attribute = "email"
		key, err = user.ParseEmail(key)
	}
	if err != nil {
		return nil, err
	}
	authorized, err := s.authorize(ctx, caller, r.Ref, toRemoveMember)
	if err != nil {
		return nil, err
	}
	return changeMember(ctx, s, authorized, attribute, key, func(tx *db.Tx, by actingMember, target *org.MemberWithUser, u *user.User) (*Removed, error) {
		if !by.MayGrant(target.Role) {
			return nil, errOwnerStays
		}
		return &Removed{target}, s.remove(ctx, tx, by.asAdmin(), &target.Member, u)
	})
}

// Leave is RemoveMember for the caller.
func (s *Service) Leave(ctx context.Context, caller *session.Live, ref Ref) (*org.MemberWithUser, error) {
	if err := fault.Required("organizationId", ref.ID); err != nil {
		return nil, err
	}
	authorized, err := s.authorize(ctx, caller, ref, toLeave)
	if err != nil {
		return nil, err
	}
	return changeMember(ctx, s, authorized, "id", authorized.ID, func(tx *db.Tx, _ actingMember, self *org.MemberWithUser, u *user.User) (*org.MemberWithUser, error) {
		return self, s.remove(ctx, tx, caller.Actor(), &self.Member, u)
	})
}

func (s *Service) remove(ctx context.Context, tx *db.Tx, actor audit.Actor, m *org.Member, u *user.User) error {
	if only, err := org.IsOnlyOwner(ctx, tx, m); err != nil {
		return err
	} else if only {
		return errOnlyOwner
	}
	_, err := s.Accounts.RemoveMember(ctx, tx, actor, m.TenantID, u)
	return err
}

// putMember is org.PutMember under the limit on the organizations that one user owns.
func (s *Service) putMember(ctx context.Context, tx *db.Tx, actor audit.Actor, tenantID string, u *user.User, role string) (*org.Member, error) {
	if err := s.OwnerLimit.Check(ctx, tx, tenantID, u.ID, role); err != nil {
		return nil, err
	}
	return org.PutMember(ctx, tx, actor, tenantID, u, role)
}
