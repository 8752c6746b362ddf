package betterauth

import (
	"github.com/sojourn/sojourn/internal/web"
)

func mountExpo(g *web.Group) {
	web.Handle(g, web.Route{Pattern: "GET /expo-authorization-proxy", ID: "expoAuthorizationProxy", Access: web.Anyone,
		Summary: "Lead a phone's browser to the provider, for a sign-in that an Expo app began"}, expoAuthorizationProxy)
}

type expoProxyInput struct {
	AuthorizationURL string `query:"authorizationURL" required:"true" doc:"The url that sign-in/social, sign-in/sso or link-social gave."`
}

// expoAuthorizationProxy redirects only to an address that the server itself has issued.
func expoAuthorizationProxy(c *web.Call, in expoProxyInput) (web.Redirect, error) {
	err := c.Methods.SSO.MoveToBrowser(c.Context(), c.Realm.Name, in.AuthorizationURL, stateChallenge(c))
	return web.Redirect(in.AuthorizationURL), err
}
