// Package session is the engine: it opens, checks, rotates and ends sessions
// of both kinds. It knows who is signed in and where, and nothing of HTTP or
// of what a role may do.
//
// There is one way in, Open, and one way out, End. Whoever adds or removes a
// user's sessions holds that user's row lock.
package session

import (
	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/field"
	"github.com/sojourn/sojourn/internal/risk"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
)

// Kind says how a session's holder proves it.
type Kind string

// The kinds of session.
const (
	Cookie Kind = "cookie" // a signed cookie, which slides
	Token  Kind = "token"  // a short JWT and a rotating refresh token
)

// The authMethod of sessions that no sign-in strategy opened.
const (
	MethodImpersonation = "impersonation"
	MethodExternal      = "external" // the app proved who the user is by itself
)

// Session is the record of one sign-in on one device.
type Session struct {
	ID                   string          `json:"id"`
	UserID               string          `json:"userId"`
	Realm                string          `json:"realm"`
	Kind                 Kind            `json:"kind"`
	TenantID             value.Text      `json:"tenantId"`
	AuthMethod           string          `json:"authMethod"`
	Platform             string          `json:"platform"`
	DeviceID             value.Text      `json:"deviceId"`
	UserAgent            string          `json:"userAgent"`
	IPAddress            string          `json:"ipAddress"`
	CreatedAt            value.Time      `json:"createdAt"`
	UpdatedAt            value.Time      `json:"updatedAt"`
	LastActiveAt         value.Time      `json:"lastActiveAt"` // the last renewal or refresh
	ExpiresAt            value.Time      `json:"expiresAt"`
	AuthenticatedAt      value.Time      `json:"authenticatedAt" doc:"When the user last proved who they are."`
	SecondFactor         bool            `json:"secondFactor"`
	Bound                bool            `json:"bound" doc:"The session works only with a key that stays on its device."`
	Key                  string          `json:"-"` // the thumbprint of that key
	ActiveOrganizationID value.Text      `json:"activeOrganizationId"`
	ActiveTeamID         value.Text      `json:"activeTeamId"`
	ImpersonatedBy       value.Text      `json:"impersonatedBy"`
	Modules              value.List      `json:"modules"`
	Risk                 risk.Assessment `json:"risk"`
	Place                risk.Place      `json:"place,omitzero"`
	IsRevoked            bool            `json:"isRevoked"`
	RevokedAt            value.Time      `json:"revokedAt"`
	RevokedByUserID      value.Text      `json:"revokedByUserId"`
	RevokeReason         Reason          `json:"revokeReason"`

	AppFields field.Record `json:"-" fields:"session"`

	proofs string // see Proof

	// Only a live session has these.
	parentID  value.Text
	tokenHash string
	secretID  string
	deadline  value.Time
	renewAt   value.Time
	transient bool
	refreshes int
	rawTerms  string
	presented bool // the caller showed the cookie's token
}

// Live is a session that was good at a moment, with its user as they were then.
type Live struct {
	Session
	User user.User
	At   value.Time

	// Credential is the signed value of the cookie, or the refresh token. It is
	// set when it has just been made, and when the caller presented the cookie.
	Credential string

	// NeedsSecondFactor reports that the session's tenant or active organization
	// requires a second factor, and so keeps the session out until it has one.
	NeedsSecondFactor bool

	tenants tenantState
}

const handlePrefix = "handle_"

// Handle is what Better Auth's client knows as the session's token. It names
// the session to those who may revoke it, and opens nothing.
func (s *Session) Handle() string { return handlePrefix + s.ID }

// Transient reports whether the session's cookie must end with the browser.
func (s *Session) Transient() bool { return s.transient }

// Renewed reports whether the session has slid or been refreshed since it was opened.
func (s *Session) Renewed() bool { return s.LastActiveAt > s.CreatedAt }

// Deadline is when a live session ends unless it is renewed or refreshed.
func (s *Session) Deadline() value.Time { return s.deadline }

// Actor returns who is acting in the session: the user, or the admin who impersonates them.
func (s *Session) Actor() audit.Actor {
	if s.ImpersonatedBy != "" {
		return audit.Admin(string(s.ImpersonatedBy))
	}
	return audit.User(s.UserID)
}

// Event returns an audit event about the session.
func (s *Session) Event(kind string, actor audit.Actor, detail audit.Detail) audit.Event {
	return audit.Event{
		Type: kind, Realm: value.Text(s.Realm), Actor: actor, Detail: detail,
		UserID: value.Text(s.UserID), TenantID: s.TenantID, SessionID: value.Text(s.ID),
	}
}
