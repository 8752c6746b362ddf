package methods

import (
	"github.com/sojourn/sojourn/internal/signin/anonymous"
	"github.com/sojourn/sojourn/internal/web"
)

type guests struct{ method anonymous.Method }

func (g guests) mount(site *web.Site) {
	site.Auth("POST /sign-in/anonymous", g.signIn)
	site.Auth("POST /delete-anonymous-user", withOwner(g.delete))
	site.Route("POST /api/v1/login/anonymous", g.login)
}

func (g guests) signIn(c *web.Call) error {
	var body web.Visit
	if err := c.Decode(&body); err != nil {
		return err
	}
	caller, err := c.MaybeCaller()
	if err != nil {
		return err
	}
	l, err := g.method.SignIn(c.Context(), caller.Live, body.Request(c))
	if err != nil {
		return err
	}
	return c.ReplySignedIn(l)
}

func (g guests) login(c *web.Call) error {
	var body web.Device
	if err := c.Decode(&body); err != nil {
		return err
	}
	l, err := g.method.SignIn(c.Context(), nil, c.TokenRequest(body))
	return replyTokens(c, l, err)
}

func (g guests) delete(c *web.Call, caller web.Caller) error {
	if err := g.method.Delete(c.Context(), caller.Live); err != nil {
		return err
	}
	c.ClearSessionCookies()
	return c.OK(web.Success)
}
