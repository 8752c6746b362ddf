package sso

import (
	"cmp"
	"encoding/json"
	"strings"

	"github.com/go-jose/go-jose/v4/jwt"

	"github.com/sojourn/sojourn/internal/input"
	"github.com/sojourn/sojourn/internal/value"
)

// claims are those of an ID token or a logout token.
type claims struct {
	jwt.Claims
	profile

	Party     string           `json:"azp"`
	Nonce     *string          `json:"nonce"`
	AuthTime  *jwt.NumericDate `json:"auth_time"`
	SessionID looseString      `json:"sid"`
	Events    map[string]any   `json:"events"`

	// Microsoft Entra ID.
	TenantID            looseString `json:"tid"`
	ObjectID            looseString `json:"oid"`
	DomainOwnerVerified *looseBool  `json:"xms_edov"`

	// Google Workspace.
	HostedDomain looseString `json:"hd"`
}

// profile holds the claims that may also come from the userinfo endpoint.
type profile struct {
	Email         string      `json:"email"`
	EmailVerified *looseBool  `json:"email_verified"`
	Name          looseString `json:"name"`
	GivenName     looseString `json:"given_name"`
	FamilyName    looseString `json:"family_name"`
	Picture       looseString `json:"picture"`
}

func (p profile) fullName() string {
	return cmp.Or(string(p.Name), joinName(string(p.GivenName), string(p.FamilyName)))
}

func joinName(first, last string) string { return strings.TrimSpace(first + " " + last) }

// merge adds what the userinfo endpoint says. An address and its email_verified stay together.
func (p *profile) merge(info profile) {
	sameAddress := info.Email == "" || p.Email == "" || strings.EqualFold(info.Email, p.Email)
	if !sameAddress || info.EmailVerified != nil {
		p.EmailVerified = info.EmailVerified
	}
	p.Email = cmp.Or(info.Email, p.Email)
	p.Name = looseString(cmp.Or(p.fullName(), info.fullName()))
	p.Picture = cmp.Or(p.Picture, info.Picture)
}

// identity applies the rules of the provider that issued the claims.
func (o *oidcClient) identity(d *discovery, c *claims) identity {
	who := identity{
		Subject: c.Subject, Email: c.Email, EmailStatus: o.emailStatus(d, c),
		Name: c.fullName(), Image: string(c.Picture), SessionID: string(c.SessionID),
	}
	if c.AuthTime != nil {
		who.AuthenticatedAt = value.TimeOf(c.AuthTime.Time())
	}
	// Entra's sub differs for each app registration. Its oid does not, but is unique only within a tenant.
	if c.TenantID != "" && c.ObjectID != "" {
		who.StableID, who.ImportedSubject = string(c.TenantID+"/"+c.ObjectID), string(c.ObjectID)
	}
	return who
}

func (o *oidcClient) emailStatus(d *discovery, c *claims) emailStatus {
	vouchedIf := func(condition bool) emailStatus {
		if condition {
			return emailVouchedFor
		}
		return emailNotVouched
	}
	verified := c.EmailVerified != nil && bool(*c.EmailVerified)
	switch {
	case c.EmailVerified != nil && !verified:
		return emailUnverified
	case c.DomainOwnerVerified != nil:
		return vouchedIf(bool(*c.DomainOwnerVerified))
	case d.multiTenant() || c.TenantID == personalAccountsTenant:
		// Anyone can make an Entra tenant, and give its users any address.
		return emailNotVouched
	case o.isGoogle():
		// A Google account outlives its holder's claim to an address that Google does not host.
		return vouchedIf(input.EmailDomain(c.Email) == "gmail.com" || verified && c.HostedDomain != "")
	case verified:
		return emailVouchedFor
	default:
		return emailNotStated
	}
}

// looseBool also reads "true" in quotes, as Amazon Cognito and Apple send it, and 1.
type looseBool bool

func (b *looseBool) UnmarshalJSON(data []byte) error {
	text := strings.Trim(string(data), `"`)
	*b = looseBool(strings.EqualFold(text, "true") || text == "1")
	return nil
}

// looseString reads any other type as empty, as one provider may use a name that means something else to another.
type looseString string

func (s *looseString) UnmarshalJSON(data []byte) error {
	var text string
	if json.Unmarshal(data, &text) == nil {
		*s = looseString(text)
	}
	return nil
}
