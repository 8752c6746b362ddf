package betterauth

import "github.com/sojourn/sojourn/internal/web"

func mountAnonymous(g *web.Group) {
	web.Handle(g, web.Route{Pattern: "POST /sign-in/anonymous", ID: "signInAnonymous", Access: web.MaybeSignedIn,
		Summary: "Sign in as a new anonymous user"}, signInAnonymously)
	web.Handle(g, web.Route{Pattern: "POST /delete-anonymous-user", ID: "deleteAnonymousUser", Access: web.Owner,
		Summary: "Delete one's anonymous user"}, deleteAnonymousUser)
}

func signInAnonymously(c *web.Call, in sessionOptions) (none signInReply[signedIn], err error) {
	outcome, err := c.Methods.Anonymous.SignIn(c.Context(), c.Caller.Live, in.request(c))
	return finishSignIn(c, outcome, err, signedInAs)
}

func deleteAnonymousUser(c *web.Call, _ web.None) (web.Success, error) {
	err := c.Methods.Anonymous.Delete(c.Context(), c.Caller.Live)
	if err == nil {
		c.ClearSessionCookies()
	}
	return web.Succeeded(err)
}
