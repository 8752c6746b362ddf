package importer

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/value"
)

// converter turns Better Auth's rows into sojourn's, and remembers what later rows refer to.
type converter struct {
	*Import

	users, tenants, teams set               // the ids that were imported and are still in the target
	members               map[string]string // by tenant and user
	tenantOfTeam          map[string]string
	banned                set
	enrolled              set // the users whose second factor is in force in the source
	credentialsChanged    set // the users who have changed their password or proved their address in sojourn
	overLimit             overLimitCounter
}

func newConverter(im *Import) *converter {
	return &converter{
		Import: im, users: set{}, tenants: set{}, teams: set{}, members: map[string]string{}, tenantOfTeam: map[string]string{},
		banned: set{}, enrolled: set{}, credentialsChanged: set{},
	}
}

// kinds lists the kinds in the order of import: each comes after those that it refers to.
func (c *converter) kinds() []*kind {
	kinds := []*kind{
		c.userKind(), c.passwordKind(), c.passkeyKind(), c.secondFactorKind(), c.linkKind(),
		c.tenantKind(), c.memberKind(), c.teamKind(), c.teamMemberKind(), c.invitationKind(),
		c.sessionKind(),
	}
	if len(c.Config.Fields.User) > 0 {
		kinds = append(kinds, c.userFieldsKind())
	}
	return kinds
}

// loadRestrictedUsers finds the users who are banned in sojourn, and those who have changed
// their password or proved their address there.
func (c *converter) loadRestrictedUsers(ctx context.Context) error {
	into := func(s set) func([]any) error {
		return func(values []any) error {
			s[asText(values[0])] = struct{}{}
			return nil
		}
	}
	return cmp.Or(
		c.target.each(ctx, `SELECT id FROM users WHERE banned AND (ban_expires IS NULL OR ban_expires > $1)`, into(c.banned), int64(c.now)),
		c.target.each(ctx, `SELECT user_id FROM audit_events WHERE `+audit.CredentialChanges, into(c.credentialsChanged)),
	)
}

// importedID returns the id in a field, which must be that of an imported row.
func importedID(r *row, field string, imported set, what string) string {
	id := r.raw(field)
	if !imported.has(id) {
		r.skip("its %s is not here", what)
	}
	return id
}

// credentialOwner returns the user of a credential or a session. A new row is skipped if
// that user has since secured their account in sojourn, because it may be an intruder's.
func (c *converter) credentialOwner(r *row) string {
	id := importedID(r, "userId", c.users, "user")
	if !r.imported && c.credentialsChanged.has(id) {
		r.skip("its user has since proved their address or changed their password here")
	}
	return id
}

func (c *converter) createdAt(r *row) value.Time { return cmp.Or(r.time("createdAt"), c.now) }

// byUser is the order that suits rows whose indexes start with the user.
func byUser(t *table) string { return t.column("userId") + ", " + t.column("id") }

// noteRoles reports unknown roles. They are still imported, so the operator only has to declare them.
func noteRoles(r *row, roles string, known []string, advice string) {
	for role := range strings.SplitSeq(roles, ",") {
		if !slices.Contains(known, role) {
			r.note("the role %.40q is kept, but %s", role, advice)
		}
	}
}
