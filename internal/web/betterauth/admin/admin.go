// Package admin serves the routes of Better Auth's admin plugin. An admin
// reaches the users of their own realm through them, and no others.
package admin

import (
	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/web"
	"github.com/sojourn/sojourn/internal/web/betterauth"
)

// Mount adds the routes to every realm.
func Mount(site *web.Site) {
	g := site.Group(web.Group{Name: "Admin", Description: "For users whose role is admin, about the users of their own realm.", InEachRealm: true})
	mountUsers(g)
	mountSessions(g)
	mountImpersonation(g)
	web.Handle(g, web.Route{Pattern: "POST /admin/has-permission", ID: "adminHasPermission", Access: web.SignedIn,
		Summary: "Ask what one's role allows"}, hasPermission)
}

// adminsOnly takes the end of the code that Better Auth gives to anyone else.
func adminsOnly(action string) web.Access { return web.RealmAdmin("YOU_ARE_NOT_ALLOWED_TO_" + action) }

func actor(c *web.Call) audit.Actor { return audit.Admin(c.Caller.UserID) }

// userRef is the part of a body that names a user.
type userRef struct {
	UserID string `json:"userId" required:"true"`
}

func (ref userRef) find(c *web.Call) (*user.User, error) { return findUser(c, "userId", ref.UserID) }

func findUser(c *web.Call, field, id string) (*user.User, error) {
	if err := fault.Required(field, id); err != nil {
		return nil, err
	}
	u, err := user.Get(c.Context(), c.DB, id)
	if err == nil && u.Realm != c.Realm.Name {
		return nil, user.ErrNotFound
	}
	return u, err
}

// adminPermissions are Better Auth's defaults, by which its client's checkRolePermission answers.
var adminPermissions = map[string][]string{
	"user":    {"create", "list", "get", "update", "delete", "set-role", "set-password", "set-email", "ban", "impersonate"},
	"session": {"list", "revoke", "delete"},
}

func hasPermission(c *web.Call, in betterauth.PermissionQuery) (betterauth.Permitted, error) {
	if c.Caller.User.HasRole(user.RoleAdmin) {
		return in.Answer(adminPermissions)
	}
	return in.Answer(nil)
}
