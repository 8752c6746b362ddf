package web

import (
	"cmp"

	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
)

// How a sign-in by any method begins and ends, for each kind of session.

// CookieRequest asks for a session for the browser that is calling.
func (c *Call) CookieRequest() session.Request {
	return session.Request{
		Realm: c.Realm.Name, Kind: session.Cookie, UserAgent: c.R.UserAgent(), IPAddress: c.ClientIP(),
		// An admin's own session takes the one that they are impersonating with it.
		Replaces: cmp.Or(c.Cookie(c.Realm.AdminCookie), c.Cookie(c.Realm.sessionCookie), c.signedBearer()),
	}
}

// Visit is what a browser may say about the session that it asks for, by any method.
type Visit struct {
	RememberMe *bool  `json:"rememberMe"`
	TenantID   string `json:"tenantId"`
}

// Request is CookieRequest with what the browser said.
func (v Visit) Request(c *Call) session.Request {
	req := c.CookieRequest()
	req.Transient, req.TenantID = v.RememberMe != nil && !*v.RememberMe, v.TenantID
	return req
}

// GrantCookie hands a new cookie session to whoever has just proved their
// credentials: as cookies, and as a bearer token for clients that keep none.
func (c *Call) GrantCookie(l *session.Live) {
	c.SetSessionCookies(l)
	c.W.Header().Set("Set-Auth-Token", l.Credential)
	if c.W.Header().Get("Access-Control-Expose-Headers") == "" {
		c.W.Header().Set("Access-Control-Expose-Headers", "set-auth-token")
	}
}

// SignedIn is the reply of Better Auth's sign-in routes.
type SignedIn struct {
	Token string     `json:"token"`
	User  *user.User `json:"user"`
}

// ReplySignedIn grants a cookie session, with the usual reply.
func (c *Call) ReplySignedIn(l *session.Live) error {
	c.GrantCookie(l)
	return c.OK(SignedIn{Token: l.Credential, User: &l.User})
}

// SessionView is a session as Better Auth's client expects it.
type SessionView struct {
	*session.Session
	Token string `json:"token"`
}

// WriteJSON implements value.Fields.
func (v SessionView) WriteJSON(o *value.Object) {
	v.Session.WriteJSON(o)
	o.String("token", v.Token)
}

// ViewOf puts a session's handle where Better Auth has its token.
func ViewOf(s *session.Session) SessionView { return SessionView{s, s.Handle()} }

// ViewsOf is ViewOf for a list.
func ViewsOf(sessions []session.Session) []SessionView {
	views := make([]SessionView, len(sessions))
	for i := range sessions {
		views[i] = ViewOf(&sessions[i])
	}
	return views
}

// Current is the reply of get-session.
type Current struct {
	Session SessionView `json:"session"`
	User    *user.User  `json:"user"`
}

// CurrentOf shows a session with its user.
func CurrentOf(l *session.Live) Current { return Current{ViewOf(&l.Session), &l.User} }

// WriteJSON implements value.Fields.
func (c Current) WriteJSON(o *value.Object) {
	o.Object("session", c.Session)
	o.Object("user", c.User)
}

// Device is the part of a login's body that all methods share.
type Device struct {
	Platform string `json:"platform"`
	DeviceID string `json:"deviceId"`
	TenantID string `json:"tenantId"`
	// AnonymousToken is the refresh token of an anonymous session, whose user the login takes over from.
	AnonymousToken string `json:"anonymousToken"`
}

// TokenRequest asks for a session for the app that is calling.
func (c *Call) TokenRequest(d Device) session.Request {
	return session.Request{
		Realm: c.Realm.Name, Kind: session.Token, UserAgent: c.R.UserAgent(), IPAddress: c.ClientIP(),
		Platform: d.Platform, DeviceID: d.DeviceID, TenantID: d.TenantID, Replaces: d.AnonymousToken,
	}
}

// Tokens is the reply to a login and to a refresh.
type Tokens struct {
	AccessToken  string           `json:"accessToken"`
	RefreshToken string           `json:"refreshToken"`
	TokenType    string           `json:"tokenType"`
	ExpiresIn    int64            `json:"expiresIn"`
	Session      *session.Session `json:"session"`
	User         *user.User       `json:"user"`
}

// WriteJSON implements value.Fields.
func (t Tokens) WriteJSON(o *value.Object) {
	o.String("accessToken", t.AccessToken)
	o.String("refreshToken", t.RefreshToken)
	o.String("tokenType", t.TokenType)
	o.Int("expiresIn", t.ExpiresIn)
	o.Object("session", t.Session)
	o.Object("user", t.User)
}

// ReplyTokens hands over a token session that has just been opened or refreshed.
func (c *Call) ReplyTokens(status int, l *session.Live) error {
	access, err := c.Tokens.Issue(c.Context(), l)
	if err != nil {
		return err
	}
	return c.Write(status, Tokens{
		AccessToken: access.JWT, RefreshToken: l.Credential, TokenType: "Bearer", ExpiresIn: access.ExpiresIn,
		Session: &l.Session, User: &l.User,
	})
}
