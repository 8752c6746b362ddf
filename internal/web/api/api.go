// Package api serves sojourn's own API. The files that begin with session_ hold
// the routes under /api/session, server.go those at the root, and the rest those under /api/v1.
package api

import (
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/web"
)

// Mount adds the routes.
func Mount(site *web.Site, watcher *session.Watcher) {
	tokens := site.Group(web.Group{Name: "Token sessions", Description: "A short JWT and a rotating refresh token, for apps."})
	mountLogin(tokens)
	mountSSOLogin(tokens)
	mountTokens(tokens)

	management := site.Group(web.Group{
		Name: "Management", Description: "For the service key and global admins, and in part for a tenant's owners and admins.",
	})
	mountUsers(management)
	mountUserAccounts(management)
	mountAssignments(management)
	mountTenants(management)
	mountTenantConfig(management)
	mountSessions(management)
	mountAudit(management)

	app := site.Group(web.Group{Name: "Your app", Description: "The proxy check, live events and the active scope."})
	mountVerify(app)
	mountSessionEvents(app, watcher)
	mountScope(app)

	mountServer(site.Group(web.Group{Name: "Server", Description: "Health and set-up."}))

	events := site.Group(web.Group{Name: "Events", Description: "The ordered log, the revocation stream and webhooks."})
	mountEvents(events)
	mountWebhooks(events)
}

// byID is the input of a route whose path names one thing.
type byID struct {
	ID string `json:"-" path:"id"`
}

// realmFilter returns the realm that a request is confined to. Ids are unique
// across realms, so one that gives an id needs no realm, unless its operator has one.
func realmFilter(c *web.Call, givesID bool) string {
	if givesID && c.Operator.Global() && !c.RealmNamed {
		return ""
	}
	return c.Realm.Name
}
