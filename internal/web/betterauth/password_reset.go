package betterauth

import (
	"cmp"
	"net/url"

	"github.com/sojourn/sojourn/internal/web"
)

func mountPasswordReset(g *web.Group) {
	web.Handle(g, web.Route{Pattern: "POST /request-password-reset", ID: "requestPasswordReset", Access: web.Anyone,
		Summary: "Mail a link that resets the password"}, requestReset)
	web.Handle(g, web.Route{Pattern: "GET /reset-password/{token}", ID: "followPasswordReset", Access: web.Anyone,
		Summary: "Follow the mailed link to the callback URL, with ?token= or ?error="}, followReset)
	web.Handle(g, web.Route{Pattern: "POST /reset-password", ID: "resetPassword", Access: web.Anyone,
		Summary: "Set a new password, and end all sessions"}, resetPassword)
}

const resetPage = "/reset-password"

type requestResetInput struct {
	Email      string `json:"email" required:"true"`
	RedirectTo string `json:"redirectTo"`
}

type resetRequested struct {
	Status  bool   `json:"status"`
	Message string `json:"message"`
}

func requestReset(c *web.Call, in requestResetInput) (*resetRequested, error) {
	if err := c.CheckRedirect("redirectTo", "INVALID_REDIRECT_URL", in.RedirectTo); err != nil {
		return nil, err
	}
	link := func(token string) string {
		return web.WithQuery(c.RoutesURL()+"/reset-password/"+token, url.Values{"callbackURL": {cmp.Or(in.RedirectTo, c.Realm.PagePath(resetPage))}})
	}
	err := c.Methods.Password.RequestReset(c.Context(), in.Email, c.Client(), link)
	return &resetRequested{true, "If this address has an account, a link is on its way to it."}, err
}

type followResetInput struct {
	Token       string `path:"token"`
	CallbackURL string `query:"callbackURL"`
}

func followReset(c *web.Call, in followResetInput) (web.Redirect, error) {
	target := cmp.Or(in.CallbackURL, c.Realm.PagePath(resetPage))
	if err := c.CheckCallback(target); err != nil {
		return "", err
	}
	if _, err := c.Methods.Password.CheckReset(c.Context(), c.Realm.Name, in.Token); err != nil {
		return redirectRefusal(target, err)
	}
	return web.Redirect(web.WithQuery(target, url.Values{"token": {in.Token}})), nil
}

type resetInput struct {
	Token       string `json:"token"`
	QueryToken  string `json:"-" query:"token"`
	NewPassword string `json:"newPassword" required:"true"`
}

func resetPassword(c *web.Call, in resetInput) (web.Status, error) {
	return web.Done(c.Methods.Password.Reset(c.Context(), cmp.Or(in.Token, in.QueryToken), in.NewPassword, c.Client()))
}
