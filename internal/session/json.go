package session

import (
	"github.com/sojourn/sojourn/internal/risk"
	"github.com/sojourn/sojourn/internal/value"
)

// WriteJSON adds the fields that the struct's tags name. A test holds the two together.
func (s *Session) WriteJSON(o *value.Object) {
	o.String("id", s.ID)
	o.String("userId", s.UserID)
	o.String("realm", s.Realm)
	o.String("kind", string(s.Kind))
	o.Text("tenantId", s.TenantID)
	o.String("authMethod", s.AuthMethod)
	o.String("platform", s.Platform)
	o.Text("deviceId", s.DeviceID)
	o.String("userAgent", s.UserAgent)
	o.String("ipAddress", s.IPAddress)
	o.Time("createdAt", s.CreatedAt)
	o.Time("updatedAt", s.UpdatedAt)
	o.Time("lastActiveAt", s.LastActiveAt)
	o.Time("expiresAt", s.ExpiresAt)
	o.Time("authenticatedAt", s.AuthenticatedAt)
	o.Bool("secondFactor", s.SecondFactor)
	o.Bool("bound", s.Bound)
	o.Text("activeOrganizationId", s.ActiveOrganizationID)
	o.Text("activeTeamId", s.ActiveTeamID)
	o.Text("impersonatedBy", s.ImpersonatedBy)
	o.List("modules", s.Modules)
	o.Object("risk", &s.Risk)
	if s.Place != (risk.Place{}) {
		o.Any("place", s.Place)
	}
	o.Bool("isRevoked", s.IsRevoked)
	o.Time("revokedAt", s.RevokedAt)
	o.Text("revokedByUserId", s.RevokedByUserID)
	o.Text("revokeReason", value.Text(s.RevokeReason))
	s.AppFields.WriteJSON(o)
}

// MarshalJSON adds the app's own fields to those that the tags name.
func (s Session) MarshalJSON() ([]byte, error) {
	type tagged Session
	return s.AppFields.Marshal(tagged(s))
}
