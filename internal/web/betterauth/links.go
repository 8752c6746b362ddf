package betterauth

import (
	"cmp"
	"net/url"

	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/input"
	"github.com/sojourn/sojourn/internal/signin/emailpassword"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/web"
)

func mountLinks(g *web.Group) {
	web.Handle(g, web.Route{Pattern: "POST /request-password-reset", ID: "requestPasswordReset", Access: web.Anyone,
		Summary: "Mail a link that resets the password"}, requestReset)
	web.Handle(g, web.Route{Pattern: "GET /reset-password/{token}", ID: "followPasswordReset", Access: web.Anyone,
		Summary: "Follow the mailed link to the callback URL, with ?token= or ?error="}, followReset)
	web.Handle(g, web.Route{Pattern: "POST /reset-password", ID: "resetPassword", Access: web.Anyone,
		Summary: "Set a new password, and end all sessions"}, resetPassword)
	web.Handle(g, web.Route{Pattern: "POST /send-verification-email", ID: "sendVerificationEmail", Access: web.MaybeSignedIn,
		Summary: "Mail a link that verifies the address"}, requestVerification)
	web.Handle(g, web.Route{Pattern: "GET /verify-email", ID: "verifyEmail", Access: web.Anyone,
		Summary: "Follow the mailed link, and go on to the callback URL if there is one"}, verifyEmail)
}

const resetPage = "/reset-password"

var (
	errOtherAddress = fault.Invalid.New("EMAIL_MISMATCH", "email is not the address of the signed-in user")
	errVerified     = fault.Invalid.New("EMAIL_ALREADY_VERIFIED", "this address is verified already")
)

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
		return web.WithQuery(c.RoutesURL()+"/reset-password/"+token, url.Values{"callbackURL": {cmp.Or(in.RedirectTo, c.PagePath(resetPage))}})
	}
	err := c.Methods.Password.RequestReset(c.Context(), linkRequest(c, in.Email, link))
	return &resetRequested{true, "If this address has an account, a link is on its way to it."}, err
}

func linkRequest(c *web.Call, email string, link func(token string) string) emailpassword.LinkRequest {
	return emailpassword.LinkRequest{Email: email, From: c.Client(), URL: link}
}

type followResetInput struct {
	Token       string `path:"token"`
	CallbackURL string `query:"callbackURL"`
}

func followReset(c *web.Call, in followResetInput) (web.Redirect, error) {
	target := cmp.Or(in.CallbackURL, c.PagePath(resetPage))
	if err := c.CheckCallback(target); err != nil {
		return "", err
	}
	if err := c.Methods.Password.CheckReset(c.Context(), c.Realm.Name, in.Token); err != nil {
		return redirectRefusal(target, err)
	}
	return web.Redirect(web.WithQuery(target, url.Values{"token": {in.Token}})), nil
}

// redirectRefusal tells the page that a link leads to why the link was refused.
func redirectRefusal(target string, err error) (web.Redirect, error) {
	if target == "" || !web.IsRefusal(err) {
		return "", err
	}
	return web.Redirect(web.WithQuery(target, url.Values{"error": {fault.As(err).Code}})), nil
}

type resetInput struct {
	Token       string `json:"token"`
	QueryToken  string `json:"-" query:"token"`
	NewPassword string `json:"newPassword" required:"true"`
}

func resetPassword(c *web.Call, in resetInput) (web.Status, error) {
	return web.Done(c.Methods.Password.Reset(c.Context(), c.Realm.Name, cmp.Or(in.Token, in.QueryToken), in.NewPassword))
}

type requestVerificationInput struct {
	Email string `json:"email" required:"true"`
	callback
}

func requestVerification(c *web.Call, in requestVerificationInput) (web.Status, error) {
	email, err := user.ParseEmail(in.Email)
	if err := cmp.Or(err, c.CheckCallback(in.CallbackURL)); err != nil {
		return web.Status{}, err
	}
	if c.Caller.Live != nil && !input.SameEmail(c.Caller.User.Email, email) {
		return web.Status{}, errOtherAddress
	}
	if c.Caller.Live != nil && c.Caller.User.EmailVerified {
		return web.Status{}, errVerified
	}
	link := func(token string) string {
		return web.WithQuery(c.RoutesURL()+"/verify-email", url.Values{"token": {token}, "callbackURL": {cmp.Or(in.CallbackURL, c.LandingPath())}})
	}
	return web.Done(c.Methods.Password.RequestVerification(c.Context(), linkRequest(c, email, link)))
}

type verifyEmailInput struct {
	Token       string `query:"token" required:"true"`
	CallbackURL string `query:"callbackURL"`
}

// verified is the reply to a verification, which opens no session.
type verified struct {
	Status bool       `json:"status"`
	User   *user.User `json:"user" nullable:"true"`
}

func verifyEmail(c *web.Call, in verifyEmailInput) (out web.Either[verified, web.Redirect], err error) {
	if err := c.CheckCallback(in.CallbackURL); err != nil {
		return out, err
	}
	target := web.Redirect(in.CallbackURL)
	if err = c.Methods.Password.Verify(c.Context(), c.Realm.Name, in.Token); err != nil {
		target, err = redirectRefusal(in.CallbackURL, err)
	}
	if out.Second = &target; target == "" {
		out.First = &verified{Status: true}
	}
	return out, err
}
