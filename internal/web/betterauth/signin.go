package betterauth

import (
	"net/url"
	"strings"

	"github.com/sojourn/sojourn/internal/secret"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/signin"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
	"github.com/sojourn/sojourn/internal/web"
)

// sessionOptions is what a browser may say about the session that it asks for, by any method.
type sessionOptions struct {
	RememberMe *bool  `json:"rememberMe" doc:"False gives a cookie that ends with the browser, or after a day."`
	TenantID   string `json:"tenantId"`
}

func (o sessionOptions) request(c *web.Call) session.Request {
	req := c.CookieRequest()
	req.Transient, req.TenantID = o.RememberMe != nil && !*o.RememberMe, o.TenantID
	return req
}

// requestLeadingTo is request for a method that may mail a verification link, which leads on to target.
func (o sessionOptions) requestLeadingTo(c *web.Call, target callback) session.Request {
	req := o.request(c)
	req.CallbackURL = target.CallbackURL
	return req
}

// signInReply is the reply to a sign-in, which says T once there is a session.
type signInReply[T any] = web.Either[T, furtherStep]

// furtherStep is the reply to a sign-in that has no session yet.
type furtherStep = web.Either[secondFactorDue, verificationDue]

type secondFactorDue struct {
	TwoFactorRedirect bool     `json:"twoFactorRedirect" doc:"Post the user's code to two-factor/verify-totp or two-factor/verify-backup-code."`
	TwoFactorMethods  []string `json:"twoFactorMethods"`
}

// verificationDue is the reply to a sign-up whose address must be verified before a session opens.
type verificationDue struct {
	Token                value.Text `json:"token" doc:"Null."`
	User                 *user.User `json:"user"`
	VerificationRequired bool       `json:"verificationRequired"`
}

// finishSignIn writes the outcome of every method to a browser. body makes the route's own reply from the session.
func finishSignIn[T any](c *web.Call, outcome *signin.Outcome, err error, body func(*session.Live) *T) (out signInReply[T], _ error) {
	if err != nil {
		return out, err
	}
	setSignInCookies(c, outcome)
	switch {
	case outcome.Session != nil:
		out.First = body(outcome.Session)
	case outcome.Challenge != "":
		out.Second = &furtherStep{First: &secondFactorDue{true, []string{"totp"}}}
	case outcome.NewUser:
		out.Second = &furtherStep{Second: &verificationDue{User: outcome.User, VerificationRequired: true}}
	default:
		return out, signin.ErrNotVerified
	}
	return out, nil
}

// redirectSignIn is finishSignIn for a method that ends in a navigation, which leads on to target.
func redirectSignIn(c *web.Call, outcome *signin.Outcome, target string) web.Redirect {
	setSignInCookies(c, outcome)
	switch toApp := c.IsAppLink(target); {
	case outcome.Challenge != "" && toApp:
		target = web.WithQuery(target, url.Values{"twoFactorRedirect": {"true"}})
	case outcome.Challenge != "":
		target = c.StepPath("/two-factor", target, nil)
	case outcome.Session == nil:
		target = web.WithQuery(target, url.Values{"error": {strings.ToLower(signin.ErrNotVerified.Code)}})
	case outcome.Session.NeedsSecondFactor && !toApp:
		target = c.StepPath("/two-factor/setup", target, nil)
	}
	return web.Redirect(target)
}

func setSignInCookies(c *web.Call, outcome *signin.Outcome) {
	if outcome.Session != nil {
		grantSession(c, outcome.Session)
	}
	c.SetPendingChallenge(outcome.Challenge)
	c.RememberBrowser(outcome)
}

// renewSession is for the result of a proof or a change, which may have given the caller's session a new token.
func renewSession(c *web.Call, l *session.Live, err error) error {
	if err == nil && l.Credential != "" {
		grantSession(c, l)
	}
	return err
}

// grantSession hands a session's credential to whoever has just proved who they
// are: as cookies, and as a bearer token for clients that keep none.
func grantSession(c *web.Call, l *session.Live) {
	c.SetSessionCookies(l)
	setExposedHeader(c, "set-auth-token", l.Credential)
}

// setExposedHeader sets a header that scripts must be able to read. For a trusted origin, CORS has exposed it already.
func setExposedHeader(c *web.Call, name, text string) {
	c.W.Header().Set(name, text)
	if c.W.Header().Get("Access-Control-Expose-Headers") == "" {
		c.W.Header().Set("Access-Control-Expose-Headers", name)
	}
}

// signedIn is the usual reply to a sign-in.
type signedIn struct {
	Token string     `json:"token" doc:"The bearer credential, which the cookie holds too."`
	User  *user.User `json:"user"`
	web.Enrolment
}

func signedInAs(l *session.Live) *signedIn {
	return &signedIn{l.Credential, &l.User, web.EnrolmentOf(l)}
}

// browserSecret ties the steps of a sign-in to one browser, through one of Better
// Auth's cookies. It keeps the value that is there, so that two tabs do not undo each other.
func browserSecret(c *web.Call, cookie string, lifetime value.Duration) string {
	name, text := c.Realm.CookieName(cookie), secret.NewToken()
	if held := c.Cookie(name); len(held) == len(text) {
		text = held
	}
	c.SetCookie(name, text, lifetime)
	return text
}
