package sojourn

import (
	"net/http"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/web"
)

// Login asks for a session for a user whom your code has authenticated. Only UserID is required.
type Login struct {
	UserID string
	// Realm is the user's; the default is the main one.
	Realm string
	// TenantID is one of the user's organizations; the default is their primary one.
	TenantID string
	// Platform is web, ios, android, mobile, desktop or other. The default is web for a cookie, other for tokens.
	Platform string
	// DeviceID ends the user's earlier session on the same device. The web has none.
	DeviceID string
	// Transient makes a cookie that ends with the browser, or after a day.
	Transient bool
	// SecondFactor says that your code has checked one. sojourn asks for none here, also of a user who has one.
	SecondFactor bool
}

// Tokens are the credentials of a token session. Sent as JSON, they have the
// names of POST /api/v1/login; the client renews them at /api/v1/refresh.
type Tokens struct {
	AccessToken  string `json:"accessToken"`
	RefreshToken string `json:"refreshToken"`
	TokenType    string `json:"tokenType"`
	ExpiresIn    int64  `json:"expiresIn"` // of the access token, in seconds
}

// SignIn opens a cookie session and sets its cookies on w. The limit, policy,
// risk score and audit log apply as to any sign-in, and a session that the
// browser still holds is replaced. A POST from a foreign origin is refused.
func (s *Server) SignIn(w http.ResponseWriter, r *http.Request, login Login) (*Session, error) {
	c, err := s.call(w, r, login.Realm)
	if err != nil {
		return nil, err
	}
	if err := c.CheckCSRF(); err != nil {
		return nil, err
	}
	l, err := login.open(c, c.CookieRequest())
	if err != nil {
		return nil, err
	}
	c.SetSessionCookies(l)
	return s.publicSession(&l.Session, &l.User), nil
}

// IssueTokens opens a token session, for an app or an API client. It marks w
// no-store, and leaves it to you to send the tokens.
func (s *Server) IssueTokens(w http.ResponseWriter, r *http.Request, login Login) (*Tokens, *Session, error) {
	c, err := s.call(w, r, login.Realm)
	if err != nil {
		return nil, nil, err
	}
	if err := c.ProveKey(); err != nil {
		return nil, nil, err
	}
	l, err := login.open(c, c.TokenRequest())
	if err != nil {
		return nil, nil, err
	}
	access, err := c.Tokens.Issue(c.Context(), l)
	if err != nil {
		return nil, nil, err
	}
	tokens := &Tokens{AccessToken: access.JWT, RefreshToken: l.Credential, TokenType: web.TokenType(&l.Session), ExpiresIn: access.ExpiresIn}
	return tokens, s.publicSession(&l.Session, &l.User), nil
}

func (l Login) open(c *web.Call, req session.Request) (*session.Live, error) {
	if err := checkUserID(l.UserID); err != nil {
		return nil, err
	}
	if err := db.StoredIDs(c.Context(), c.DB, &l.UserID, &l.TenantID); err != nil {
		return nil, err
	}
	req.UserID, req.TenantID, req.Platform, req.DeviceID = l.UserID, l.TenantID, l.Platform, l.DeviceID
	req.Transient = l.Transient && req.Kind == session.Cookie
	req.Actor = audit.Service
	if l.SecondFactor {
		req.Proofs = []session.Proof{session.MultiFactor}
	}
	return c.SignIn.OpenExternal(c.Context(), req)
}

// SignOut ends the request's session in a realm ("" is the main one), if it
// has one, and clears its cookies. Call it from a POST: only then can a
// request from a foreign origin be told apart and refused.
func (s *Server) SignOut(w http.ResponseWriter, r *http.Request, realm string) error {
	c, err := s.call(w, r, realm)
	if err != nil {
		return err
	}
	if err := c.CheckCSRF(); err != nil {
		return err
	}
	return c.SignOut()
}
