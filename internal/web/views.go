package web

import (
	"github.com/go-jose/go-jose/v4"

	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
)

// SessionView is a session as Better Auth's client expects it.
type SessionView struct {
	*session.Session
	Token string `json:"token" doc:"A handle that is good only for revoking."`
}

// WriteJSON implements value.Fields.
func (v SessionView) WriteJSON(o *value.Object) {
	v.Session.WriteJSON(o)
	o.String("token", v.Token)
}

// MarshalJSON implements json.Marshaler.
func (v SessionView) MarshalJSON() ([]byte, error) {
	return value.MergeJSON(v.Session, map[string]any{"token": v.Token})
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
func CurrentOf(l *session.Live) *Current { return &Current{ViewOf(&l.Session), &l.User} }

// WriteJSON implements value.Fields.
func (current *Current) WriteJSON(o *value.Object) {
	o.Object("session", current.Session)
	o.Object("user", current.User)
}

// Send implements Reply. A nil Current is null.
func (current *Current) Send(c *Call, status int) error {
	if current == nil {
		return c.send(status, nil)
	}
	return c.sendFields(status, current)
}

// Tokens is the reply to a login and to a refresh.
type Tokens struct {
	AccessToken  string           `json:"accessToken"`
	RefreshToken string           `json:"refreshToken"`
	TokenType    string           `json:"tokenType"`
	ExpiresIn    int64            `json:"expiresIn" doc:"The access token's life, in seconds."`
	Session      *session.Session `json:"session"`
	User         *user.User       `json:"user"`
	Enrolment
}

// WriteJSON implements value.Fields.
func (t *Tokens) WriteJSON(o *value.Object) {
	o.String("accessToken", t.AccessToken)
	o.String("refreshToken", t.RefreshToken)
	o.String("tokenType", t.TokenType)
	o.Int("expiresIn", t.ExpiresIn)
	o.Object("session", t.Session)
	o.Object("user", t.User)
	if t.SecondFactorRequired {
		o.Bool("secondFactorRequired", true)
	}
}

// Send implements Reply.
func (t *Tokens) Send(c *Call, status int) error { return c.sendFields(status, t) }

// IssueTokens signs an access token for a token session that has just been opened or refreshed.
func (c *Call) IssueTokens(l *session.Live) (*Tokens, error) {
	access, err := c.Tokens.Issue(c.Context(), l)
	if err != nil {
		return nil, err
	}
	return &Tokens{
		Enrolment:   EnrolmentOf(l),
		AccessToken: access.JWT, RefreshToken: l.Credential, TokenType: TokenType(&l.Session), ExpiresIn: access.ExpiresIn,
		Session: &l.Session, User: &l.User,
	}, nil
}

// KeySet serves the public keys, on both JSON surfaces. A new key is published for longer than this may be cached.
func KeySet(c *Call, _ None) (jose.JSONWebKeySet, error) {
	keys, err := c.Tokens.Keys(c.Context())
	if err != nil {
		return jose.JSONWebKeySet{}, err
	}
	c.W.Header().Set("Cache-Control", "public, max-age=60")
	c.W.Header().Set("Vary", "Origin")
	return keys.Public(), nil
}

// Enrolment tells a client to lead its user to a second factor.
type Enrolment struct {
	SecondFactorRequired bool `json:"secondFactorRequired,omitempty" doc:"The user's tenant requires a second factor, and the session cannot act in it until one is given."`
}

// EnrolmentOf returns what a session lacks.
func EnrolmentOf(l *session.Live) Enrolment { return Enrolment{l.NeedsSecondFactor} }
