package openapi

import "github.com/sojourn/sojourn/internal/policy"

// The shapes that several groups of routes share.

var (
	optionalText = text.orNull()
	roles        = text.about("Several are joined with commas.")
	roleOrRoles  = either(text, listOf(text))
	platform     = enum(policy.Platforms...)
	kind         = enum("cookie", "token")
	reason       = enum("USER_LOGOUT", "MANUAL_REVOKE", "AUTOMATIC_SESSION_LIMIT", "TOKEN_ROTATION", "TOKEN_ROTATION_FAILURE", "TOKEN_REUSE",
		"ACCOUNT_DEACTIVATED", "PASSWORD_CHANGED", "MEMBERSHIP_ENDED", "REPLACED", "IDLE_TIMEOUT", "EXPIRED")

	status  = named("Status", fields{"status": boolean})
	success = named("Success", fields{"success": boolean})
	problem = named("Error", fields{
		"code": text.about("UPPER_SNAKE, for programs."), "message": text.about("For people."),
		"reason?":  reason.about("On a 401: why the session ended."),
		"current?": integer.about("On SESSION_LIMIT_EXCEEDED: the user's live sessions."),
		"max?":     integer.about("On SESSION_LIMIT_EXCEEDED: the limit."),
	})
)

var (
	userFields = fields{
		"id": text, "realm": text, "email": text, "emailVerified": boolean, "name": text, "image": optionalText,
		"role": roles, "isAnonymous": boolean, "banned": boolean, "banReason": optionalText, "banExpires": instant.orNull(),
		"primaryTenantId": optionalText, "createdAt": instant, "updatedAt": instant,
	}
	user = named("User", userFields)

	sessionFields = fields{
		"id": text, "userId": text, "realm": text, "kind": kind, "authMethod": text,
		"tenantId": optionalText.about("Fixed at sign-in. Its policy applies to the session."),
		"platform": platform, "deviceId": optionalText, "userAgent": text, "ipAddress": text,
		"createdAt": instant, "updatedAt": instant, "expiresAt": instant, "lastActiveAt": instant.about("The last renewal or refresh."),
		"activeOrganizationId": optionalText, "activeTeamId": optionalText, "impersonatedBy": optionalText, "modules": listOf(text),
		"risk":      named("Risk", fields{"score": integer, "signals": listOf(text)}),
		"place?":    named("Place", fields{"country?": text, "city?": text, "latitude?": number, "longitude?": number, "accuracyKm?": integer}),
		"isRevoked": boolean, "revokedAt": instant.orNull(), "revokedByUserId": optionalText, "revokeReason": reason.orNull(),
	}
	session       = named("Session", sessionFields)
	listedSession = named("ListedSession", sessionFields, fields{"token": text.about("A handle that is good only for revoking.")})
	current       = named("CurrentSession", fields{"session": listedSession, "user": user})

	signedInFields = fields{"token": text.about("The bearer credential, which the cookie holds too."), "user": user}
	signedIn       = named("SignedIn", signedInFields)
	tokens         = named("Tokens", fields{
		"accessToken": text, "refreshToken": text, "tokenType": enum("Bearer"),
		"expiresIn": integer.about("The access token's life, in seconds."), "session": session, "user": user,
	})
	keySet = named("KeySet", fields{"keys": listOf(named("Key", fields{
		"kid": text, "kty": text, "alg": enum("EdDSA", "ES256", "RS256"), "use": text, "crv?": text, "x?": text, "y?": text, "n?": text, "e?": text,
	}))})
)

var (
	organizationFields = fields{
		"id": text, "name": text, "slug": text, "logo": optionalText, "metadata": optionalText.about("JSON, as text."), "createdAt": instant,
	}
	organization = named("Organization", organizationFields)
	memberFields = fields{"id": text, "organizationId": text, "userId": text, "role": roles, "createdAt": instant}
	member       = named("Member", memberFields)
	permitted    = named("Permitted", fields{"success": boolean, "error": optionalText})
)

// Parts of requests.
var (
	credentials = fields{"email": text, "password": text}
	profile     = fields{"name?": text, "image?": optionalText}
	emailCode   = fields{"email": text, "otp": text}
	visit       = fields{"rememberMe?": boolean.about("False gives a cookie that ends with the browser, or after a day."), "tenantId?": text}
	device      = fields{"platform?": platform, "deviceId?": text, "tenantId?": text}
	appLogin    = fields{"anonymousToken?": text.about("The refresh token of an anonymous session, whose user is linked to this one.")}
	callback    = fields{"callbackURL?": text.about("A path, or a URL on a trusted origin.")}
	provider    = fields{
		"providerId?": text, "provider?": text, "domain?": text, "email?": text, "loginHint?": text, "scopes?": listOf(text),
	}
	permissions = fields{"permissions": mapOf(listOf(text)).about("Actions, by resource.")}
	search      = fields{
		"limit?": integer, "offset?": integer, "sortBy?": text, "sortDirection?": enum("asc", "desc"),
		"searchField?": text, "searchOperator?": text, "searchValue?": text,
		"filterField?": text, "filterOperator?": text, "filterValue?": listOf(text),
	}
	webAuthnOptions  = mapOf(anything).about("Options for navigator.credentials, in WebAuthn's JSON form.")
	webAuthnResponse = fields{"response": mapOf(anything).about("The credential, in WebAuthn's JSON form.")}
)
