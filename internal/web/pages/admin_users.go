package pages

import (
	"net/http"

	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/web"
)

var usersPage = parse("admin", "users")

func showUsers(c *web.Call, a *console) error {
	page, err := a.page()
	if err != nil {
		return err
	}
	users, next, err := user.List(c.Context(), c.DB, user.Filter{Realm: a.Realm, Search: a.Param("q")}, page)
	if err != nil {
		return err
	}
	a.Section, a.Title, a.Next = "users", "Users", next
	return usersPage.render(c, http.StatusOK, struct {
		*console
		Users []user.User
		Roles []string
	}{a, users, c.Config.Roles})
}
