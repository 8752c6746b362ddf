package betterauth

import (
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

// callback is where a route leads the browser afterwards.
type callback struct {
	CallbackURL string `json:"callbackURL" doc:"A path, or a URL on a trusted origin."`
}

// signInReply is the reply to a sign-in, which says T once there is a session.
type signInReply[T any] = *T

// finishSignIn writes the outcome of every method to a browser. body makes the route's own reply from the session.
func finishSignIn[T any](c *web.Call, outcome *signin.Outcome, err error, body func(*session.Live) *T) (none signInReply[T], _ error) {
	if err != nil {
		return none, err
	}
	grantSession(c, outcome.Session)
	c.RememberBrowser(outcome)
	return body(outcome.Session), nil
}

// redirectSignIn is finishSignIn for a method that ends in a navigation, which leads on to target.
func redirectSignIn(c *web.Call, outcome *signin.Outcome, target string) web.Redirect {
	grantSession(c, outcome.Session)
	c.RememberBrowser(outcome)
	return web.Redirect(target)
}

// grantSession hands a session's credential to whoever has just proved who they
// are: as cookies, and as a bearer token for clients that keep none.
func grantSession(c *web.Call, l *session.Live) {
	c.SetSessionCookies(l)
	c.W.Header().Set("Set-Auth-Token", l.Credential)
	if c.W.Header().Get("Access-Control-Expose-Headers") == "" {
		c.W.Header().Set("Access-Control-Expose-Headers", "set-auth-token")
	}
}

// signedIn is the usual reply to a sign-in.
type signedIn struct {
	Token string     `json:"token" doc:"The bearer credential, which the cookie holds too."`
	User  *user.User `json:"user"`
}

func signedInAs(l *session.Live) *signedIn { return &signedIn{l.Credential, &l.User} }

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
