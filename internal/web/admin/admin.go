// Package admin serves the routes of Better Auth's admin plugin. An admin
// reaches the users of their own realm through them, and no others.
package admin

import (
	"github.com/sojourn/sojourn/internal/account"
	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/web"
)

type routes struct{ accounts *account.Service }

// Mount adds the routes to every realm.
func Mount(site *web.Site, accounts *account.Service) {
	r := routes{accounts}
	site.Auth("GET /admin/list-users", allow("LIST_USERS", listUsers))
	site.Auth("GET /admin/get-user", allow("GET_USER", getUser))
	site.Auth("POST /admin/create-user", allow("CREATE_USERS", r.createUser))
	site.Auth("POST /admin/update-user", allow("UPDATE_USERS", onUser(r.updateUser)))
	site.Auth("POST /admin/remove-user", allow("DELETE_USERS", onUser(r.removeUser)))
	site.Auth("POST /admin/set-role", allow("CHANGE_USERS_ROLE", onUser(r.setRole)))
	site.Auth("POST /admin/set-user-password", allow("SET_USERS_PASSWORD", onUser(r.setPassword)))
	site.Auth("POST /admin/ban-user", allow("BAN_USERS", onUser(r.ban)))
	site.Auth("POST /admin/unban-user", allow("BAN_USERS", onUser(r.unban)))

	site.Auth("POST /admin/list-user-sessions", allow("LIST_USERS_SESSIONS", onUser(listSessions)))
	site.Auth("POST /admin/revoke-user-session", allow("REVOKE_USERS_SESSIONS", revokeSession))
	site.Auth("POST /admin/revoke-user-sessions", allow("REVOKE_USERS_SESSIONS", onUser(revokeSessions)))

	site.Auth("POST /admin/impersonate-user", allow(impersonateUsers, onUser(impersonate)))
	site.Auth("POST /admin/stop-impersonating", stopImpersonating)
	site.Auth("POST /admin/has-permission", web.WithCaller(hasPermission))
}

// call is a request from an admin.
type call struct {
	*web.Call
	admin web.Caller
}

func (c call) actor() audit.Actor { return audit.Admin(c.admin.UserID) }

func notAllowedTo(deed string) error {
	return fault.Forbidden.New("YOU_ARE_NOT_ALLOWED_TO_"+deed, "this is for users whose role is admin")
}

// allow admits admins. deed ends the code that anyone else gets.
func allow(deed string, h func(call) error) web.Handler {
	return web.WithCaller(func(c *web.Call, caller web.Caller) error {
		if !caller.User.HasRole(user.RoleAdmin) {
			return notAllowedTo(deed)
		}
		return h(call{c, caller})
	})
}

// onUser gives h the user whom the body's userId names.
func onUser(h func(call, *user.User) error) func(call) error {
	return func(c call) error {
		var body struct {
			UserID string `json:"userId"`
		}
		if err := c.Decode(&body); err != nil {
			return err
		}
		u, err := c.user("userId", body.UserID)
		if err != nil {
			return err
		}
		return h(c, u)
	}
}

func (c call) user(field, id string) (*user.User, error) {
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

func hasPermission(c *web.Call, caller web.Caller) error {
	if caller.User.HasRole(user.RoleAdmin) {
		return c.ReplyPermitted(adminPermissions)
	}
	return c.ReplyPermitted(nil)
}
