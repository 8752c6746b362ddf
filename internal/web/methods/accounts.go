package methods

import (
	"cmp"
	"net/url"

	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/signin/emailpassword"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/web"
)

var (
	errOtherAddress = fault.Invalid.New("EMAIL_MISMATCH", "email is not the address of the signed-in user")
	errVerified     = fault.Invalid.New("EMAIL_ALREADY_VERIFIED", "this address is verified already")
)

// accounts serves the links that go out by mail, and the two ends of an account's life.
type accounts struct{ method emailpassword.Method }

func (a accounts) mount(site *web.Site) {
	site.Auth("POST /request-password-reset", a.requestReset)
	site.Auth("GET /reset-password/{token}", a.followReset)
	site.Auth("POST /reset-password", a.reset)
	site.Auth("POST /send-verification-email", a.requestVerification)
	site.Auth("GET /verify-email", a.verify)
	site.Auth("POST /delete-user", withOwner(a.delete))
	site.Route("POST /api/v1/signup", a.signUp)
}

func (a accounts) signUp(c *web.Call) error {
	var body struct {
		emailpassword.SignUp
		web.Device
	}
	if err := c.Decode(&body); err != nil {
		return err
	}
	l, err := a.method.SignUp(c.Context(), body.SignUp, c.TokenRequest(body.Device))
	return replyTokens(c, l, err)
}

const resetPage = "/reset-password"

func (a accounts) requestReset(c *web.Call) error {
	var body struct {
		Email      string `json:"email"`
		RedirectTo string `json:"redirectTo"`
	}
	if err := c.Decode(&body); err != nil {
		return err
	}
	if err := c.CheckRedirect("redirectTo", "INVALID_REDIRECT_URL", body.RedirectTo); err != nil {
		return err
	}
	link := func(token string) string {
		return withQuery(routesURL(c)+"/reset-password/"+token, url.Values{"callbackURL": {cmp.Or(body.RedirectTo, page(c, resetPage))}})
	}
	if err := a.method.RequestReset(c.Context(), linkRequest(c, body.Email, link)); err != nil {
		return err
	}
	return c.OK(struct {
		Status  bool   `json:"status"`
		Message string `json:"message"`
	}{true, "If this address has an account, a link is on its way to it."})
}

func linkRequest(c *web.Call, email string, link func(token string) string) emailpassword.LinkRequest {
	return emailpassword.LinkRequest{Realm: c.Realm.Name, Email: email, IPAddress: c.ClientIP(), URL: link}
}

func (a accounts) followReset(c *web.Call) error {
	target, token := cmp.Or(c.Query.Get("callbackURL"), page(c, resetPage)), c.R.PathValue("token")
	if err := c.CheckCallback(target); err != nil {
		return err
	}
	if err := a.method.CheckReset(c.Context(), c.Realm.Name, token); err != nil {
		return sendBack(c, target, err)
	}
	return c.Redirect(withQuery(target, url.Values{"token": {token}}))
}

// sendBack tells the page that a link leads to why the link was refused.
func sendBack(c *web.Call, target string, err error) error {
	if target == "" || !isRefusal(err) {
		return err
	}
	return c.Redirect(withQuery(target, url.Values{"error": {fault.As(err).Code}}))
}

func (a accounts) reset(c *web.Call) error {
	var body struct {
		Token       string `json:"token"`
		NewPassword string `json:"newPassword"`
	}
	if err := c.Decode(&body); err != nil {
		return err
	}
	if err := a.method.Reset(c.Context(), c.Realm.Name, cmp.Or(body.Token, c.Query.Get("token")), body.NewPassword); err != nil {
		return err
	}
	return c.OK(web.Status)
}

func (a accounts) requestVerification(c *web.Call) error {
	var body struct {
		Email       string `json:"email"`
		CallbackURL string `json:"callbackURL"`
	}
	if err := c.Decode(&body); err != nil {
		return err
	}
	email, err := user.ParseEmail(body.Email)
	if err := cmp.Or(err, c.CheckCallback(body.CallbackURL)); err != nil {
		return err
	}
	switch caller, err := c.MaybeCaller(); {
	case err != nil:
		return err
	case caller.Live != nil && caller.User.Email != email:
		return errOtherAddress
	case caller.Live != nil && caller.User.EmailVerified:
		return errVerified
	}
	link := func(token string) string {
		return withQuery(routesURL(c)+"/verify-email", url.Values{"token": {token}, "callbackURL": {cmp.Or(body.CallbackURL, landing(c))}})
	}
	if err := a.method.RequestVerification(c.Context(), linkRequest(c, email, link)); err != nil {
		return err
	}
	return c.OK(web.Status)
}

func landing(c *web.Call) string { return page(c, c.Config.LandingPath) }

// verified is the reply to a verification, which opens no session.
type verified struct {
	Status bool       `json:"status"`
	User   *user.User `json:"user"`
}

func (a accounts) verify(c *web.Call) error {
	target := c.Query.Get("callbackURL")
	if err := c.CheckCallback(target); err != nil {
		return err
	}
	if err := a.method.Verify(c.Context(), c.Realm.Name, c.Query.Get("token")); err != nil {
		return sendBack(c, target, err)
	}
	if target != "" {
		return c.Redirect(target)
	}
	return c.OK(verified{Status: true})
}

func (a accounts) delete(c *web.Call, caller web.Caller) error {
	var body struct {
		Password string `json:"password"`
	}
	if err := c.Decode(&body); err != nil {
		return err
	}
	if err := a.method.DeleteAccount(c.Context(), caller.Live, body.Password, c.ClientIP()); err != nil {
		return err
	}
	c.ClearSessionCookies()
	return c.OK(struct {
		Success bool   `json:"success"`
		Message string `json:"message"`
	}{true, "User deleted"})
}
