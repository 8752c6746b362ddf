package api

import (
	"cmp"
	"net/http"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/org"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
	"github.com/sojourn/sojourn/internal/web"
)

func createTenant(c *web.Call, o web.Operator) error {
	var body struct {
		Name string `json:"name"`
		Slug string `json:"slug"`
	}
	if err := c.DecodeStrict(&body); err != nil {
		return err
	}
	tenant, err := db.Transact(c.Context(), c.DB, func(tx *db.Tx) (*org.Tenant, error) {
		return org.Create(tx, o.Actor, org.Tenant{Name: body.Name, Slug: body.Slug})
	})
	if err != nil {
		return err
	}
	return c.JSON(http.StatusCreated, tenant)
}

func listTenants(c *web.Call, o web.Operator) error {
	page, err := c.Page()
	if err != nil {
		return err
	}
	tenants, next, err := org.List(c.Context(), c.DB, o.Tenants, "", page)
	if err != nil {
		return err
	}
	return c.OK(struct {
		Tenants    []org.Tenant `json:"tenants"`
		NextCursor value.Text   `json:"nextCursor"`
	}{tenants, next})
}

// changeMember runs fn with the user of the path locked.
func changeMember(c *web.Call, fn func(*db.Tx, *user.User) (*org.Member, error)) (*org.Member, error) {
	named, err := namedUser(c, "userId")
	if err != nil {
		return nil, err
	}
	if _, err := org.Get(c.Context(), c.DB, c.R.PathValue("id")); err != nil {
		return nil, err
	}
	return db.Transact(c.Context(), c.DB, func(tx *db.Tx) (*org.Member, error) {
		u, err := user.Lock(c.Context(), tx, named.ID)
		if err != nil {
			return nil, err
		}
		return fn(tx, u)
	})
}

func putMember(c *web.Call, o web.Operator) error {
	var body struct {
		Role string `json:"role"`
	}
	if err := c.DecodeStrict(&body); err != nil {
		return err
	}
	member, err := changeMember(c, func(tx *db.Tx, u *user.User) (*org.Member, error) {
		return org.PutMember(c.Context(), tx, o.Actor, c.R.PathValue("id"), u, cmp.Or(body.Role, org.RoleMember))
	})
	if err != nil {
		return err
	}
	return c.OK(member)
}

func (r routes) removeMember(c *web.Call, o web.Operator) error {
	_, err := changeMember(c, func(tx *db.Tx, u *user.User) (*org.Member, error) {
		return r.accounts.RemoveMember(c.Context(), tx, o.Actor, c.R.PathValue("id"), u)
	})
	if err != nil {
		return err
	}
	return c.NoContent()
}
