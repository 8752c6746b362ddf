package importer

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/input"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/ticket"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
)

func (c *converter) userKind() *kind {
	return &kind{
		name: "users", model: userModel, convert: c.user, importedIDs: c.users,
		// Of addresses that differ only in case, Better Auth signs in the one in lower case, so that comes first.
		order: func(t *table) string {
			email := `CAST(` + t.column("email") + ` AS TEXT)`
			return email + ` <> lower(` + email + `), ` + t.column("id")
		},
		table: "users", key: `realm || ' ' || email`, normalizeKey: userKey,
		keyTaken: "another user has this address, perhaps in another case or spelling",
		fixed:    db.Names(`id realm is_anonymous created_at updated_at email_key`),
		synced:   db.Names(`email email_verified name image role banned ban_reason ban_expires`),
		updated:  c.userUpdated,
		owner:    "id",
		remove: func(ctx context.Context, tx *db.Tx, u *user.User, _ string) error {
			return c.accounts.Delete(ctx, tx, audit.Command, u)
		},
	}
}

// userKey turns a realm and an address into a key that all spellings of the address share.
func userKey(realmAndEmail string) string {
	realm, email, _ := strings.Cut(realmAndEmail, " ")
	return join(realm, input.EmailKey(email))
}

func (c *converter) user(r *row) entry {
	u := user.User{
		ID: r.raw("id"), Realm: c.realm.Name, EmailVerified: r.flag("emailVerified"), IsAnonymous: r.flag("isAnonymous"),
		Name: r.line("name", 256), Image: r.imageURL("image"), Role: cmp.Or(r.exact("role"), user.RoleUser),
		Banned: r.flag("banned"), BanReason: value.Text(r.line("banReason", 1000)), BanExpires: r.time("banExpires"),
		CreatedAt: c.createdAt(r), UpdatedAt: r.time("updatedAt"),
	}
	var err error
	switch u.Email, err = user.ParseEmail(r.raw("email")); {
	case err != nil && u.IsAnonymous: // The address is made up anyway.
		u.Email = fmt.Sprintf("%x@anonymous.placeholder.invalid", uint64(digest([]any{u.ID})))
	case err != nil:
		r.skip("the address is not valid")
	}
	if u.IsAnonymous {
		u.UpdatedAt = c.now // A running server's sweep must not delete the guest before their sessions are imported.
	}
	noteRoles(r, u.Role, c.Config.Roles, "cannot be given to anyone until it is declared under auth.roles")
	if r.flag("twoFactorEnabled") {
		c.enrolled[u.ID] = struct{}{}
	}
	if u.IsGlobalAdmin() {
		r.note("the role admin makes them admins of the whole server")
	}
	return entry{
		key: userKey(join(u.Realm, u.Email)), userID: u.ID,
		fixed:  []any{u.ID, u.Realm, u.IsAnonymous, u.CreatedAt, cmp.Or(u.UpdatedAt, u.CreatedAt), user.PendingEmailKey(u.Email)},
		synced: []any{u.Email, u.EmailVerified, u.Name, u.Image, u.Role, u.Banned, u.BanReason, u.BanExpires},
		accepted: func() {
			if delete(c.banned, u.ID); !u.Active(c.now) {
				c.banned[u.ID] = struct{}{}
			}
		},
	}
}

// userUpdated revokes the links and sessions that may depend on a user's old address, role or ban status.
func (c *converter) userUpdated(ctx context.Context, tx *db.Tx, e entry) error {
	u, err := user.Get(ctx, tx, e.id)
	if err != nil {
		return err
	}
	tx.Do(`UPDATE users SET updated_at = $2, email_key = $3 WHERE id = $1`, u.ID, tx.Now(), user.PendingEmailKey(u.Email))
	audit.Record(tx, u.Event("user.updated", audit.Command, audit.Detail{"role": u.Role}))
	ticket.Revoke(tx, u.ID)
	which, reason := session.Selection{ImpersonatedBy: u.ID}, session.ManualRevoke
	switch {
	case !u.Active(tx.Now()):
		which, reason = session.Selection{UserID: u.ID}, session.AccountDeactivated
	case u.HasRole(user.RoleAdmin):
		which = session.Selection{UserID: u.ID, Impersonated: true}
	}
	_, err = c.accounts.Sessions.End(ctx, tx, which, session.Cause{Reason: reason, Actor: audit.Command})
	return err
}
