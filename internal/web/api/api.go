// Package api serves /api/v1: token sessions for apps, and management.
package api

import (
	"github.com/sojourn/sojourn/internal/account"
	"github.com/sojourn/sojourn/internal/signin/emailpassword"
	"github.com/sojourn/sojourn/internal/web"
)

type routes struct {
	accounts  *account.Service
	passwords emailpassword.Method
}

// Mount adds the routes.
func Mount(site *web.Site, accounts *account.Service, passwords emailpassword.Method) {
	r := routes{accounts, passwords}
	site.Route("POST /api/v1/login", r.login)
	site.Route("POST /api/v1/refresh", refresh)
	site.Route("POST /api/v1/logout", logout)
	site.Route("POST /api/v1/introspect", introspect)
	site.Route("GET /.well-known/jwks.json", KeySet)

	site.Route("POST /api/v1/users", web.WithGlobal(r.createUser))
	site.Route("GET /api/v1/users", web.WithGlobal(listUsers))
	site.Route("GET /api/v1/users/{id}", web.WithGlobal(getUser))
	site.Route("PATCH /api/v1/users/{id}", web.WithGlobal(r.updateUser))
	site.Route("GET /api/v1/users/{id}/access", web.WithGlobal(listAccess))
	site.Route("PUT /api/v1/users/{id}/access/{table}/{recordId}", web.WithGlobal(grantAccess))
	site.Route("DELETE /api/v1/users/{id}/access/{table}/{recordId}", web.WithGlobal(revokeAccess))
	site.Route("POST /api/v1/tenants", web.WithGlobal(createTenant))
	site.Route("PUT /api/v1/tenants/{id}/members/{userId}", web.WithGlobal(putMember))
	site.Route("DELETE /api/v1/tenants/{id}/members/{userId}", web.WithGlobal(r.removeMember))
	site.Route("POST /api/v1/sessions", web.WithGlobal(openSession))
	site.Route("DELETE /api/v1/sessions", web.WithGlobal(revokeEveryone))

	site.Route("GET /api/v1/tenants", web.WithOperator(listTenants))
	site.Route("GET /api/v1/tenants/{id}/config", web.WithOperator(getConfig))
	site.Route("PATCH /api/v1/tenants/{id}/config", web.WithOperator(patchConfig))
	site.Route("GET /api/v1/sessions", web.WithOperator(listSessions))
	site.Route("GET /api/v1/sessions/{id}", web.WithOperator(getSession))
	site.Route("DELETE /api/v1/sessions/{id}", web.WithOperator(revokeSession))
	site.Route("DELETE /api/v1/users/{id}/sessions", web.WithOperator(revokeUser))
	site.Route("DELETE /api/v1/tenants/{id}/sessions", web.WithOperator(revokeTenant))
	site.Route("GET /api/v1/audit", web.WithOperator(listAudit))
}

// realmFilter returns the realm that a request is confined to. Ids are unique
// across realms, so one that gives an id needs no realm, unless its operator has one.
func realmFilter(c *web.Call, o web.Operator, byID bool) string {
	if byID && o.Global() && !c.RealmNamed {
		return ""
	}
	return c.Realm.Name
}
