package betterauth

import (
	"cmp"
	"net/http"

	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/signin/magiclink"
	"github.com/sojourn/sojourn/internal/signin/sso"
	"github.com/sojourn/sojourn/internal/web"
)

func mountMagicLink(g *web.Group) {
	web.Handle(g, web.Route{Pattern: "POST /sign-in/magic-link", ID: "sendMagicLink", Access: web.Anyone,
		Summary: "Mail a link that signs in"}, sendMagicLink)
	web.Handle(g, web.Route{Pattern: "GET /magic-link/verify", ID: "followMagicLink", Access: web.Anyone,
		Summary: "Follow the mailed link. A browser is shown a button first, so that a mail scanner does not use the link up"}, followMagicLink)
	web.Handle(g, web.Route{Pattern: "POST /magic-link/verify", ID: "signInMagicLink", Access: web.Anyone,
		Summary: "Sign in with the token of a mailed link, and learn where to go on to"}, signInWithMagicLink)
}

type sendMagicLinkInput struct {
	magiclink.Recipient
	redirectTargets
}

func sendMagicLink(c *web.Call, in sendMagicLinkInput) (web.Status, error) {
	if err := in.check(c); err != nil {
		return web.Status{}, err
	}
	in.CallbackURL = cmp.Or(in.CallbackURL, c.Config.MailLandingPath(c.Realm.Realm))
	link := func(token string) string { return web.WithQuery(c.RoutesURL()+"/magic-link/verify", in.query(token)) }
	return web.Done(c.Methods.MagicLink.Send(c.Context(), in.Recipient, c.Client(), link))
}

type followMagicLinkInput struct {
	Token              string `query:"token" required:"true"`
	CallbackURL        string `query:"callbackURL" doc:"Without it, a script gets the session as JSON."`
	NewUserCallbackURL string `query:"newUserCallbackURL"`
	ErrorCallbackURL   string `query:"errorCallbackURL"`
}

type signedInByLink struct {
	signedIn
	Session web.SessionView `json:"session"`
}

func followMagicLink(c *web.Call, in followMagicLinkInput) (out web.Either[signInReply[signedInByLink], web.Redirect], _ error) {
	targets := redirectTargets{callback{in.CallbackURL}, in.NewUserCallbackURL, in.ErrorCallbackURL}
	if err := targets.check(c); err != nil {
		return out, err
	}
	if c.R.Method == http.MethodHead || c.LoadsPage() {
		page := web.Redirect(c.StepPath("/magic-link", "", targets.query(in.Token)))
		out.Second = &page
		return out, nil
	}
	if in.CallbackURL != "" {
		target, err := spendMagicLink(c, in.Token, targets)
		if err != nil {
			target, err = redirectRefusal(cmp.Or(in.ErrorCallbackURL, in.CallbackURL), err)
		}
		out.Second = &target
		return out, err
	}
	outcome, err := c.Methods.MagicLink.SignIn(c.Context(), in.Token, c.CookieRequest())
	reply, err := finishSignIn(c, outcome, err, func(l *session.Live) *signedInByLink {
		return &signedInByLink{*signedInAs(l), web.CurrentOf(l).Session}
	})
	out.First = &reply
	return out, err
}

type magicLinkSignInInput struct {
	linkToken
	redirectTargets
}

type nextAddress struct {
	URL string `json:"url"`
}

func signInWithMagicLink(c *web.Call, in magicLinkSignInInput) (nextAddress, error) {
	if err := in.check(c); err != nil {
		return nextAddress{}, err
	}
	target, err := spendMagicLink(c, in.Token, in.redirectTargets)
	return nextAddress{string(target)}, err
}

// spendMagicLink signs in, and returns where the browser goes next.
func spendMagicLink(c *web.Call, token string, targets redirectTargets) (web.Redirect, error) {
	target := cmp.Or(targets.CallbackURL, c.Config.MailLandingPath(c.Realm.Realm))
	toApp := c.IsAppLink(target)
	if toApp {
		// The session is the app's. It must not replace one that the phone's browser holds.
		c.ActFor(&sso.CookieApp{Link: target, UserAgent: c.R.UserAgent()})
	}
	outcome, err := c.Methods.MagicLink.SignIn(c.Context(), token, c.CookieRequest())
	if err != nil {
		return "", err
	}
	if welcome := targets.NewUserCallbackURL; outcome.NewUser && welcome != "" && c.IsAppLink(welcome) == toApp {
		target = welcome
	}
	next := redirectSignIn(c, outcome, target)
	if toApp {
		next = c.RedirectToApp(string(next))
	}
	return next, nil
}
