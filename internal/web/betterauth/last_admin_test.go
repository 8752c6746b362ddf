package betterauth_test

import (
	"testing"

	"github.com/sojourn/sojourn/internal/app/apptest"
)

func TestLastAdminStaysByEveryRoute(t *testing.T) {
	each(t, allOn, func(t *testing.T, s server) {
		id := s.NewUser(ada, JSON{"role": "admin"})
		c, path := s.Browser(id), "/api/v1/users/"+id
		for name, reply := range map[string]*apptest.Reply{
			"deactivate": c.Do("PATCH", path, JSON{"active": false}), "demote": s.Service().Do("PATCH", path, JSON{"role": "user"}),
			"delete": s.Service().Delete(path), "delete-user": c.Post("/api/auth/delete-user", nil),
			"set-role":    c.Post("/api/auth/admin/set-role", JSON{"userId": id, "role": "user"}),
			"update-user": c.Post("/api/auth/admin/update-user", JSON{"userId": id, "data": JSON{"role": "user"}}),
			"ban-user":    c.Post("/api/auth/admin/ban-user", JSON{"userId": id}), "remove-user": c.Post("/api/auth/admin/remove-user", JSON{"userId": id}),
		} {
			if reply.Status != 409 && reply.Status != 400 {
				t.Errorf("%s: status %d", name, reply.Status)
			}
		}
		c.Session().Has("user.role", "admin").Has("user.banned", false)

		// Two admins who demote each other at once leave one.
		ids := []string{id, s.NewUser(bob, JSON{"role": "admin"})}
		replies := apptest.Race(2, func(i int) *apptest.Reply {
			return []*apptest.Node{s.Node, s.other}[i].Service().Do("PATCH", "/api/v1/users/"+ids[i], JSON{"role": "user"})
		})
		equal(t, "demotions", len(replies[200]), 1)
	})
}
