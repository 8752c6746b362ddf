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

func mountTenants(g *web.Group) {
	web.Handle(g, web.Route{Pattern: "POST /api/v1/tenants", ID: "createTenant", Access: web.GlobalAdmin, Strict: true, Status: http.StatusCreated,
		Summary: "Create a tenant"}, createTenant)
	web.Handle(g, web.Route{Pattern: "GET /api/v1/tenants", ID: "listTenants", Access: web.TenantAdmin,
		Summary: "List tenants"}, listTenants)
	web.Handle(g, web.Route{Pattern: "DELETE /api/v1/tenants/{id}", ID: "deleteTenant", Access: web.GlobalAdmin,
		Summary: "Delete a tenant with its memberships, teams and invitations"}, deleteTenant)
	web.Handle(g, web.Route{Pattern: "PUT /api/v1/tenants/{id}/members/{userId}", ID: "putTenantMember", Access: web.GlobalAdmin, Strict: true,
		Summary: "Add a member, or set their role"}, putMember)
	web.Handle(g, web.Route{Pattern: "DELETE /api/v1/tenants/{id}/members/{userId}", ID: "removeTenantMember", Access: web.GlobalAdmin,
		Summary: "Remove a member"}, removeMember)
}

type createTenantInput struct {
	Name string `json:"name" required:"true"`
	Slug string `json:"slug"`
}

func createTenant(c *web.Call, in createTenantInput) (*org.Tenant, error) {
	return db.Transact(c.Context(), c.DB, func(tx *db.Tx) (*org.Tenant, error) {
		return org.Create(tx, c.Operator.Actor, org.Tenant{Name: in.Name, Slug: in.Slug})
	})
}

type tenantPage struct {
	Tenants    []org.Tenant `json:"tenants"`
	NextCursor value.Text   `json:"nextCursor"`
}

func listTenants(c *web.Call, in web.Paging) (*tenantPage, error) {
	page, err := in.Page()
	if err != nil {
		return nil, err
	}
	tenants, next, err := org.List(c.Context(), c.DB, c.Operator.Tenants, "", page)
	return &tenantPage{tenants, next}, err
}

func deleteTenant(c *web.Call, in byID) (web.NoContent, error) {
	return web.NoContent{}, c.Memberships.DeleteTenant(c.Context(), c.Operator.Actor, in.ID)
}

type memberPath struct {
	TenantID string `json:"-" path:"id"`
	UserID   string `json:"-" path:"userId"`
}

type putMemberInput struct {
	memberPath
	Role string `json:"role"`
}

func putMember(c *web.Call, in putMemberInput) (*org.Member, error) {
	role := cmp.Or(in.Role, org.RoleMember)
	if err := org.ValidateRole(role, c.Config.OrganizationRoles); err != nil {
		return nil, err
	}
	return changeUser(c, in.UserID, func(tx *db.Tx, u *user.User) (*org.Member, error) {
		return org.PutMember(c.Context(), tx, c.Operator.Actor, in.TenantID, u, role)
	})
}

func removeMember(c *web.Call, in memberPath) (web.NoContent, error) {
	return changeUser(c, in.UserID, func(tx *db.Tx, u *user.User) (out web.NoContent, err error) {
		if _, err = org.Get(c.Context(), tx, in.TenantID); err == nil {
			_, err = c.Accounts.RemoveMember(c.Context(), tx, c.Operator.Actor, in.TenantID, u)
		}
		return out, err
	})
}
