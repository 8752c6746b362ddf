package openapi

import (
	"encoding/json"
	"reflect"

	"github.com/go-jose/go-jose/v4"
	"github.com/go-webauthn/webauthn/protocol"

	"github.com/sojourn/sojourn/internal/session"
	"github.com/sojourn/sojourn/internal/signin/emailotp"
	"github.com/sojourn/sojourn/internal/value"
)

var (
	text      = schema{Type: "string"}
	anyObject = schema{Type: "object", Values: &schema{Nullable: true}}
)

func enum[T ~string](values ...T) schema {
	s := text
	for _, value := range values {
		s.Enum = append(s.Enum, string(value))
	}
	return s
}

// fixedTypes are those whose JSON their Go declaration does not show.
var fixedTypes = map[reflect.Type]schema{
	reflect.TypeFor[value.Text]():       text.orNull(),
	reflect.TypeFor[value.Time]():       {Type: "string", Format: "date-time", Nullable: true},
	reflect.TypeFor[value.Duration]():   {Type: "number", Description: "In seconds."},
	reflect.TypeFor[value.Joined]():     {OneOf: []schema{text, {Type: "array", Items: &text}}},
	reflect.TypeFor[json.RawMessage]():  anyObject.orNull(),
	reflect.TypeFor[session.Kind]():     enum(session.Cookie, session.Token),
	reflect.TypeFor[session.Reason]():   enum(session.Reasons...).orNull(),
	reflect.TypeFor[emailotp.Purpose](): enum(emailotp.ForSignIn, emailotp.ForVerification, emailotp.ForReset),
	reflect.TypeFor[jose.JSONWebKey](): {Type: "object", Required: []string{"kid", "kty", "alg", "use"}, Properties: map[string]schema{
		"kid": text, "kty": text, "alg": text, "use": text, "crv": text, "x": text, "y": text, "n": text, "e": text,
	}},
	reflect.TypeFor[protocol.PublicKeyCredentialCreationOptions](): anyObject,
	reflect.TypeFor[protocol.PublicKeyCredentialRequestOptions]():  anyObject,
}

// requestTypes accept more forms than they are written in.
var requestTypes = map[reflect.Type]schema{
	reflect.TypeFor[value.Duration](): {OneOf: []schema{text, {Type: "number"}}, Description: "90s, 15m, 24h, 7d or a number of seconds."},
}

// componentNames are the types that the document describes once, under a name. Generated
// clients use these names, so they stay as they are when a Go type is renamed.
var componentNames = map[string]string{
	"web.Status": "Status", "web.Success": "Success", "openapi.problem": "Error", "betterauth.Permitted": "Permitted",
	"user.User": "User", "user.View": "ManagedUser", "access.Assignment": "Assignment", "audit.Event": "AuditEvent",
	"session.Session": "Session", "session.Record": "SessionRecord", "session.RefreshToken": "RefreshToken",
	"web.SessionView": "ListedSession", "web.Current": "CurrentSession", "risk.Assessment": "Risk", "risk.Place": "Place",
	"betterauth.signedIn": "SignedIn", "betterauth.verified": "Verified", "passkey.Passkey": "Passkey",
	"web.Tokens": "Tokens", "jose.JSONWebKeySet": "KeySet", "api.introspection": "Introspection", "api.revoked": "Revoked",
	"org.Tenant": "Organization", "membership.Written": "WrittenOrganization", "membership.Full": "FullOrganization",
	"org.Member": "Member", "org.MemberWithUser": "MemberWithUser", "org.Invitation": "Invitation", "org.ReceivedInvitation": "ReceivedInvitation",
	"org.Team": "Team", "org.CountedTeam": "TeamWithCount", "org.TeamMember": "TeamMember", "api.tenantConfig": "TenantConfig",
	"scope.Predicate": "Predicate", "api.activeScope": "ActiveScope",
}
