package importer

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/internal/value"
)

// converter turns Better Auth's rows into sojourn's, and remembers what later rows refer to.
type converter struct {
	*Import

	users, tenants, teams set               // imported, and here
	members               map[string]string // by tenant and user
	tenantOfTeam          map[string]string
	banned                set
	secured               set // who have shut others out here
	crowding              crowding
}

func newConverter(im *Import) *converter {
	return &converter{
		Import: im, users: set{}, tenants: set{}, teams: set{}, members: map[string]string{}, tenantOfTeam: map[string]string{},
		banned: set{}, secured: set{},
	}
}

// kinds lists each after those that it refers to.
func (c *converter) kinds() []*kind {
	return []*kind{
		c.userKind(), c.passwordKind(), c.passkeyKind(), c.linkKind(),
		c.tenantKind(), c.memberKind(), c.teamKind(), c.teamMemberKind(), c.invitationKind(),
		c.sessionKind(),
	}
}

// loadShutOut finds the users who are banned here, and those who have shut others out by a new
// password or by proving their address.
func (c *converter) loadShutOut(ctx context.Context) error {
	into := func(s set) func([]any) error {
		return func(values []any) error {
			s[asText(values[0])] = struct{}{}
			return nil
		}
	}
	return cmp.Or(
		c.target.each(ctx, `SELECT id FROM users WHERE banned AND (ban_expires IS NULL OR ban_expires > $1)`, into(c.banned), int64(c.now)),
		c.target.each(ctx, `SELECT user_id FROM audit_events
			WHERE type IN ('user.password_changed', 'user.password_reset', 'user.credentials_dropped')`, into(c.secured)),
	)
}

// refer returns the id in a field, which must be that of an imported row.
func refer(r *row, field string, imported set, what string) string {
	id := r.raw(field)
	if !imported.has(id) {
		r.refuse("its %s is not here", what)
	}
	return id
}

// holder returns the user whom a credential or a session lets in. One that the old
// server has issued to a user who has shut others out here may be an intruder's.
func (c *converter) holder(r *row) string {
	id := refer(r, "userId", c.users, "user")
	if !r.imported && c.secured.has(id) {
		r.refuse("its user has since proved their address or changed their password here")
	}
	return id
}

func (c *converter) createdAt(r *row) value.Time { return cmp.Or(r.time("createdAt"), c.now) }

// byUser is the order that suits rows whose indexes start with the user.
func byUser(t *table) string { return t.column("userId") + ", " + t.column("id") }

// noteRoles keeps a role that is not known, so that declaring it is all there is to do.
func noteRoles(r *row, roles string, known []string, advice string) {
	for role := range strings.SplitSeq(roles, ",") {
		if !slices.Contains(known, role) {
			r.note("the role %.40q is kept, but %s", role, advice)
		}
	}
}
