package sojourn

import (
	"context"
	"slices"
	"time"

	"github.com/sojourn/sojourn/internal/audit"
	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/user"
	"github.com/sojourn/sojourn/internal/value"
)

// Session is one sign-in on one device, as it was when it was read. It holds no credential.
type Session struct {
	ID   string
	User User

	Kind       string // "cookie" or "token"
	AuthMethod string // a strategy's type, "impersonation", or "external" if your code opened it
	Platform   string
	DeviceID   string
	UserAgent  string
	IPAddress  string

	CreatedAt    time.Time
	LastActiveAt time.Time // the last renewal or refresh
	ExpiresAt    time.Time

	// AuthenticatedAt is when the user last proved who they are: at sign-in, or by a fresh proof since.
	AuthenticatedAt time.Time
	// SecondFactor says that one was given in this session.
	SecondFactor bool
	// Bound says that the session works only with a key that stays on its device.
	Bound bool

	// OrganizationID and TeamID say for whom the user is acting now. The user
	// is a member of both. They are empty if there is none.
	OrganizationID string
	TeamID         string

	// TenantID is the organization whose policy and Modules the session took at
	// sign-in. The user may have left it since: authorize by OrganizationID.
	TenantID string
	Modules  []string

	// ImpersonatedBy is the id of the admin who is acting as the user, or empty.
	ImpersonatedBy string

	// Fields holds those under auth.sessionFields, as [User.Fields] does.
	Fields map[string]any
}

func (s *Server) publicSession(record *session.Session, u *user.User) *Session {
	return &Session{
		ID: record.ID, User: s.publicUser(u), Kind: string(record.Kind), AuthMethod: record.AuthMethod,
		Platform: record.Platform, DeviceID: string(record.DeviceID), UserAgent: record.UserAgent, IPAddress: record.IPAddress,
		CreatedAt: record.CreatedAt.Std(), LastActiveAt: record.LastActiveAt.Std(), ExpiresAt: record.ExpiresAt.Std(),
		OrganizationID: string(record.ActiveOrganizationID), TeamID: string(record.ActiveTeamID),
		AuthenticatedAt: record.AuthenticatedAt.Std(), SecondFactor: record.SecondFactor, Bound: record.Bound,
		TenantID: string(record.TenantID), Modules: slices.Clone(record.Modules), ImpersonatedBy: string(record.ImpersonatedBy),
		Fields: s.app.Config.Fields.Session.Map(record.AppFields.Values),
	}
}

// Sessions returns a user's own live sessions, of both kinds, newest first.
func (s *Server) Sessions(ctx context.Context, userID string) ([]*Session, error) {
	u, err := s.user(ctx, userID)
	if err != nil {
		return nil, err
	}
	live, err := s.app.Sessions.OfUser(ctx, u.ID)
	if err != nil {
		return nil, err
	}
	sessions := make([]*Session, len(live))
	for i := range live {
		sessions[i] = s.publicSession(&live[i], u)
	}
	return sessions, nil
}

// Revoke ends one of a user's sessions. Once it has returned, no node accepts
// that session. If the user has no such live session, the error's code is
// SESSION_NOT_FOUND, so sessionID may come straight from a form.
func (s *Server) Revoke(ctx context.Context, userID, sessionID string) error {
	if !value.Storable(sessionID) {
		return session.ErrNotFound
	}
	if err := db.StoredIDs(ctx, s.app.DB, &sessionID); err != nil {
		return err
	}
	count, err := s.revoke(ctx, userID, []string{sessionID})
	if err == nil && count == 0 {
		return session.ErrNotFound
	}
	return err
}

// RevokeUser ends all of a user's sessions, and returns how many there were.
func (s *Server) RevokeUser(ctx context.Context, userID string) (int, error) {
	return s.revoke(ctx, userID, nil)
}

func (s *Server) revoke(ctx context.Context, userID string, ids []string) (int, error) {
	u, err := s.user(ctx, userID)
	if err != nil {
		return 0, err
	}
	cause := session.Cause{Reason: session.ManualRevoke, Actor: audit.Service}
	return s.app.Sessions.EndAll(ctx, session.Selection{UserID: u.ID, IDs: ids}, cause)
}
