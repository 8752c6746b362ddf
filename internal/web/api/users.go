package api

import (
	"cmp"
	"net/http"

	"github.com/sojourn/sojourn/internal/account"
	"github.com/sojourn/sojourn/internal/org"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
	"github.com/sojourn/sojourn/internal/web"
)

func (r routes) createUser(c *web.Call, o web.Operator) error {
	body := account.NewUser{Realm: c.Realm.Name}
	if err := c.DecodeStrict(&body); err != nil {
		return err
	}
	u, err := r.accounts.Create(c.Context(), o.Actor, body)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusCreated, u.ViewAt(c.DB.Now()))
}

func listUsers(c *web.Call, _ web.Operator) error {
	page, err := c.Page()
	if err != nil {
		return err
	}
	filter := user.Filter{Realm: c.Realm.Name, Search: cmp.Or(c.Query.Get("search"), c.Query.Get("q"))}
	if c.Query.Has("email") {
		if filter.Email, err = user.ParseEmail(c.Query.Get("email")); err != nil {
			return err
		}
	}
	users, next, err := user.List(c.Context(), c.DB, filter, page)
	if err != nil {
		return err
	}
	views := make([]user.View, len(users))
	for i := range users {
		views[i] = users[i].ViewAt(c.DB.Now())
	}
	return c.OK(struct {
		Users      []user.View `json:"users"`
		NextCursor value.Text  `json:"nextCursor"`
	}{views, next})
}

// namedUser returns the user in a segment of the path, who must be of the realm if the request names one.
func namedUser(c *web.Call, segment string) (*user.User, error) {
	u, err := user.Get(c.Context(), c.DB, c.R.PathValue(segment))
	if err == nil && c.RealmNamed && u.Realm != c.Realm.Name {
		return nil, user.ErrNotFound
	}
	return u, err
}

func getUser(c *web.Call, _ web.Operator) error {
	u, err := namedUser(c, "id")
	if err != nil {
		return err
	}
	memberships, err := org.Memberships(c.Context(), c.DB, u.ID)
	if err != nil {
		return err
	}
	return c.OK(struct {
		user.View
		Memberships []org.Member `json:"memberships"`
	}{u.ViewAt(c.DB.Now()), memberships})
}

func (r routes) updateUser(c *web.Call, o web.Operator) error {
	var change account.Change
	if err := c.DecodeStrict(&change); err != nil {
		return err
	}
	u, err := namedUser(c, "id")
	if err != nil {
		return err
	}
	if u, err = r.accounts.Update(c.Context(), o.Actor, u.ID, change); err != nil {
		return err
	}
	return c.OK(u.ViewAt(c.DB.Now()))
}
