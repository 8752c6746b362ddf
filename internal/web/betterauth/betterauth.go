// Package betterauth serves Better Auth's protocol under each realm's base path,
// which is /api/auth for the main one. A file is named for the routes that it holds.
package betterauth

import (
	"slices"

	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/value"
	"github.com/sojourn/sojourn/internal/web"
)

// Mount adds the routes to every realm. Those of the admin and organization plugins are in the packages below.
func Mount(site *web.Site) {
	core := site.Group(web.Group{Name: "Cookie sessions", Description: "Better Auth's core routes.", InEachRealm: true})
	mountPasswords(core)
	mountSessions(core)
	mountUser(core)
	mountToken(core)

	methods := site.Group(web.Group{
		Name: "Sign-in methods", Description: "A method that is off answers with an error that says how to turn it on.", InEachRealm: true,
	})
	mountPasswordReset(methods)
	mountAddresses(methods)
	mountMagicLink(methods)
	mountEmailOTP(methods)
	mountAnonymous(methods)
	mountPasskey(methods)
	mountSSO(methods)
	mountSSOReturn(methods)
	mountSSOLogout(methods)
	mountExpo(methods)
	mountAccounts(methods)
	mountAccountTokens(methods)

	proof := site.Group(web.Group{Name: "Proof of identity", Description: "The second factor, and fresh proof.", InEachRealm: true})
	mountTwoFactor(proof)
	mountReauthenticate(proof)
	mountBinding(site)
	mountDoctor(site.Group(web.Group{Name: "Server"}))
}

// PermissionQuery is the body of the plugins' has-permission routes.
type PermissionQuery struct {
	Permissions map[string][]string `json:"permissions" required:"true" doc:"Actions, by resource."`
}

// Permitted is the answer to a PermissionQuery.
type Permitted struct {
	Error   value.Text `json:"error"`
	Success bool       `json:"success"`
}

// Answer says whether every action of the query is among those held, which are listed by resource.
func (q PermissionQuery) Answer(held map[string][]string) (Permitted, error) {
	if len(q.Permissions) == 0 {
		return Permitted{}, fault.Field("permissions", "is required")
	}
	for resource, actions := range q.Permissions {
		lacking := func(action string) bool { return !slices.Contains(held[resource], action) }
		if len(actions) == 0 || slices.ContainsFunc(actions, lacking) {
			return Permitted{}, nil
		}
	}
	return Permitted{Success: true}, nil
}
