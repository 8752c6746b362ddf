package config

import (
	"regexp"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/internal/field"
)

// fieldEntry is one of the app's own fields, as written.
type fieldEntry struct {
	Name     string  `config:"key"`
	Type     string  `json:"type"`
	Default  *string `json:"default"`
	Required bool    `json:"required"`
	Input    *bool   `json:"input"`
	Claim    bool    `json:"claim"`
}

// A field stands beside the built-in ones in replies, requests and JWTs, so it cannot take one of their names.
var (
	reservedForUsers = strings.Fields(`id realm email emailVerified name image role isAnonymous twoFactorEnabled banned banReason
		banExpires primaryTenantId createdAt updatedAt active memberships
		password rememberMe callbackURL tenantId platform deviceId anonymousToken otp`)
	reservedForSessions = strings.Fields(`id userId realm kind tenantId authMethod platform deviceId userAgent ipAddress createdAt
		updatedAt lastActiveAt expiresAt authenticatedAt secondFactor activeOrganizationId activeTeamId impersonatedBy modules risk
		place isRevoked revokedAt revokedByUserId revokeReason token refreshTokens nextCursor bound`)
	reservedClaims = strings.Fields(`iss aud sub sid iat nbf exp jti id email emailVerified name role isAnonymous org_id modules
		auth_time amr acr act cnf scope client_id active token_type`)

	fieldName = regexp.MustCompile(`^[A-Za-z]\w{0,63}$`)
)

func (e *appEntry) applyFields(declared *field.Declared) (err error) {
	if declared.User, err = schemaOf("auth.userFields", e.UserFields, reservedForUsers); err != nil {
		return err
	}
	if declared.Session, err = schemaOf("auth.sessionFields", e.SessionFields, reservedForSessions); err != nil {
		return err
	}
	for _, f := range declared.Session {
		switch key := "auth.sessionFields." + f.Name; {
		case f.Claim && declared.User.Claims().Find(f.Name) != nil:
			return badKey(key, "is a claim of the same name as a user's field")
		case f.Required && f.Default == nil:
			return badKey(key, "is required, so it needs a default: a sign-in gives it no value")
		}
	}
	return nil
}

func schemaOf(section string, entries []fieldEntry, reserved []string) (schema field.Schema, _ error) {
	for _, entry := range entries {
		name, key := entry.Name, section+"."+entry.Name
		isName := func(other string) bool { return strings.EqualFold(name, other) } // Requests' keys are read in any case.
		switch {
		case !fieldName.MatchString(name):
			return nil, badKey(key, "must be named with a letter, and then letters, digits and _")
		case slices.ContainsFunc(reserved, isName), slices.ContainsFunc(reservedClaims, isName) && entry.Claim:
			return nil, badKey(key, "has the name of a built-in field or claim: choose another")
		}
		if err := oneOf(key+".type", entry.Type, string(field.String), string(field.Number), string(field.Boolean), string(field.Date)); err != nil {
			return nil, err
		}
		f := field.Field{Name: name, Type: field.Type(entry.Type), Required: entry.Required, Claim: entry.Claim, Input: !entry.Claim}
		if entry.Input != nil {
			f.Input = *entry.Input
		}
		if entry.Default != nil {
			var err error
			if f.Default, err = f.Parse(f.FromText(*entry.Default)); err != nil {
				return nil, badKey(key+".default", "%s", err)
			}
		}
		schema = append(schema, f)
	}
	return schema, nil
}
