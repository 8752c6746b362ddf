package membership

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/org"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
)

var (
	errExists    = fault.Invalid.New(org.ErrSlugTaken.Code, "%s", org.ErrSlugTaken.Message)
	errSlugTaken = fault.Invalid.New("ORGANIZATION_SLUG_ALREADY_TAKEN", "%s", org.ErrSlugTaken.Message)
	errShared    = fault.Forbidden.New("YOU_ARE_NOT_ALLOWED_TO_DELETE_THIS_ORGANIZATION",
		"the organization also has members of another realm: an admin of the server must remove them first")
)

// Details describe an organization. What is left out stays as it is.
type Details struct {
	Name     *string                    `json:"name"`
	Slug     *string                    `json:"slug"`
	Logo     value.Optional[value.Text] `json:"logo"`
	Metadata json.RawMessage            `json:"metadata"`
}

func (d Details) applyTo(t *org.Tenant) error {
	if d.Name != nil {
		t.Name = *d.Name
	}
	if d.Slug != nil {
		if err := fault.Required("slug", *d.Slug); err != nil {
			return err
		}
		t.Slug = *d.Slug
	}
	if d.Logo.Set {
		t.Logo = d.Logo.Value
	}
	var compact bytes.Buffer
	switch {
	case d.Metadata == nil:
	case string(d.Metadata) == "null":
		t.Metadata = ""
	case d.Metadata[0] != '{' || json.Compact(&compact, d.Metadata) != nil:
		return fault.Field("metadata", "must be an object")
	default:
		t.Metadata = value.Text(compact.String())
	}
	return nil
}

// Written is an organization that has just been created or updated. There,
// unlike anywhere else, Better Auth gives its metadata as an object.
type Written struct {
	*org.Tenant
	Metadata json.RawMessage `json:"metadata"`
	Members  []*org.Member   `json:"members,omitempty"`
}

func written(t *org.Tenant, members ...*org.Member) *Written {
	w := &Written{Tenant: t, Members: members}
	if json.Valid([]byte(t.Metadata)) {
		w.Metadata = json.RawMessage(t.Metadata)
	}
	return w
}

// NewOrganization asks for a new organization.
type NewOrganization struct {
	Details
	KeepActive bool `json:"keepCurrentActiveOrganization"`
}

// Create makes the caller the owner of a new organization, with one team of the same name, and activates both.
func (s *Service) Create(ctx context.Context, caller *session.Live, f NewOrganization) (*Written, error) {
	var draft org.Tenant
	if err := f.applyTo(&draft); err != nil {
		return nil, err
	}
	return withCallerLocked(ctx, s, caller, func(tx *db.Tx, caller *session.Live) (*Written, error) {
		tenant, err := org.Create(tx, caller.Actor(), draft)
		if err != nil {
			return nil, replace(err, org.ErrSlugTaken, errExists)
		}
		owner, err := s.putMember(ctx, tx, caller.Actor(), tenant.ID, &caller.User, org.RoleOwner)
		if err != nil {
			return nil, err
		}
		team, err := org.CreateTeam(tx, caller.Actor(), tenant.ID, tenant.Name)
		if err != nil {
			return nil, err
		}
		if !f.KeepActive {
			if err := s.Sessions.Activate(ctx, tx, caller, value.Text(tenant.ID), value.Text(team.ID)); err != nil {
				return nil, err
			}
		}
		_, err = team.Add(ctx, tx, caller.Actor(), &caller.User)
		return written(tenant, owner), err
	})
}

// CheckSlug refuses a slug that is in use.
func (s *Service) CheckSlug(ctx context.Context, slug string) error {
	if err := cmp.Or(fault.Required("slug", slug), fault.Line("slug", slug, 256)); err != nil {
		return err
	}
	if _, err := org.BySlug(ctx, s.DB, slug); err == nil {
		return errSlugTaken
	} else if !errors.Is(err, org.ErrNotFound) {
		return err
	}
	return nil
}

// OrganizationUpdate asks to change an organization.
type OrganizationUpdate struct {
	Ref
	Data *Details `json:"data" required:"true"`
}

// Update changes an organization's details.
func (s *Service) Update(ctx context.Context, caller *session.Live, r OrganizationUpdate) (*Written, error) {
	if r.Data == nil {
		return nil, fault.Field("data", "is required")
	}
	authorized, err := s.authorize(ctx, caller, r.Ref, toUpdate)
	if err != nil {
		return nil, err
	}
	return changeOrganization(ctx, s, authorized, nil, func(tx *db.Tx, by actingMember) (*Written, error) {
		if err := r.Data.applyTo(by.tenant); err != nil {
			return nil, err
		}
		return written(by.tenant), replace(org.Save(tx, by.asAdmin(), by.tenant), org.ErrSlugTaken, errSlugTaken)
	})
}

// Delete removes an organization, which must be named: the active one may have changed in another tab.
func (s *Service) Delete(ctx context.Context, caller *session.Live, ref Ref) (*org.Tenant, error) {
	if err := fault.Required("organizationId", ref.ID); err != nil {
		return nil, err
	}
	authorized, err := s.authorize(ctx, caller, ref, toDelete)
	if err != nil {
		return nil, err
	}
	members, err := org.UserIDs(ctx, s.DB, ref.ID)
	if err != nil {
		return nil, err
	}
	return changeOrganization(ctx, s, authorized, members, func(tx *db.Tx, by actingMember) (*org.Tenant, error) {
		if shared, err := by.roster().Shared(ctx, tx); err != nil {
			return nil, err
		} else if shared {
			return nil, errShared
		}
		return by.tenant, s.deleteTenant(ctx, tx, by.asAdmin(), by.tenant)
	})
}

// DeleteTenant is Delete for the operator, whatever realms the members are of.
func (s *Service) DeleteTenant(ctx context.Context, actor audit.Actor, tenantID string) error {
	return s.DB.Write(ctx, func(tx *db.Tx) error {
		user.LockAll(tx, `id IN (SELECT user_id FROM members WHERE tenant_id = $1)`, tenantID)
		tenant, err := org.Lock(ctx, tx, tenantID)
		if err != nil {
			return err
		}
		return s.deleteTenant(ctx, tx, actor, tenant)
	})
}

// deleteTenant removes a locked tenant, and takes it out of its members' sessions.
func (s *Service) deleteTenant(ctx context.Context, tx *db.Tx, actor audit.Actor, tenant *org.Tenant) error {
	members, err := org.UserIDs(ctx, tx, tenant.ID) // This includes any who joined before the lock.
	if err != nil {
		return err
	}
	if err := s.Sessions.RemoveTenant(ctx, tx, members, tenant.ID, session.Cause{Reason: session.MembershipEnded, Actor: actor}); err != nil {
		return err
	}
	org.Delete(tx, actor, tenant)
	return nil
}

// Get returns one of the caller's organizations, or nil if ref leaves it to a session that has none active.
func (s *Service) Get(ctx context.Context, caller *session.Live, ref Ref) (*org.Tenant, error) {
	viewer, err := s.view(ctx, caller, ref)
	return viewer.tenant, err
}

func (s *Service) view(ctx context.Context, caller *session.Live, ref Ref) (actingMember, error) {
	viewer, err := s.authorize(ctx, caller, ref, toView)
	if errors.Is(err, org.ErrNotMember) && ref.ID != "" {
		if _, err := org.Get(ctx, s.DB, ref.ID); err != nil {
			return actingMember{}, replace(err, org.ErrNotFound, errNoOrganization)
		}
	}
	if err != nil {
		return actingMember{}, replace(err, errNoneActive, nil)
	}
	viewer.tenant, err = org.Get(ctx, s.DB, viewer.TenantID)
	return viewer, replace(err, org.ErrNotFound, errNoOrganization)
}

// Full is an organization with all that the caller may see of it.
type Full struct {
	*org.Tenant
	Members     []org.MemberWithUser `json:"members"`
	Invitations []org.Invitation     `json:"invitations"`
	Teams       []org.CountedTeam    `json:"teams"`
}

// GetFull is Get with teams, invitations and up to membersLimit members; 0 is as many as a page can hold.
func (s *Service) GetFull(ctx context.Context, caller *session.Live, ref Ref, membersLimit int) (*Full, error) {
	viewer, err := s.view(ctx, caller, ref)
	if viewer.tenant == nil {
		return nil, err
	}
	full := &Full{Tenant: viewer.tenant}
	if full.Members, _, err = viewer.roster().Search(ctx, s.DB, db.Search{Limit: cmp.Or(membersLimit, db.MaxPageSize)}); err != nil {
		return nil, err
	}
	if full.Invitations, err = s.visibleInvitations(ctx, viewer); err != nil {
		return nil, err
	}
	full.Teams, err = viewer.roster().Teams(ctx, s.DB)
	return full, err
}
