package openapi

import "github.com/sojourn/sojourn/internal/policy"

var introspection = named("Introspection", fields{
	"active": boolean.about("The other members are there only if this is true."), "token_type?": text,
	"iss?": text, "aud?": text, "sub?": text, "id?": text, "sid?": text, "iat?": integer, "exp?": integer, "jti?": text,
	"email?": text, "emailVerified?": boolean, "name?": text, "role?": roles, "isAnonymous?": boolean,
	"org_id?": optionalText, "modules?": listOf(text), "act?": record(fields{"sub": text.about("The admin who is impersonating.")}),
})

func tokenRoutes() []operation {
	refreshToken, token := fields{"refreshToken": text}, fields{"token": text}
	return []operation{
		route("signUp", "POST /api/v1/signup", "Create a user with a password, and log in").takes(credentials, profile, device, appLogin).gives(tokens),
		route("login", "POST /api/v1/login", "Log in with a password").takes(credentials, device, appLogin).gives(tokens),
		route("sendLoginCode", "POST /api/v1/login/email-otp/send", "Mail a code").takes(fields{"email": text}).gives(success),
		route("loginCode", "POST /api/v1/login/email-otp", "Log in with a code").takes(emailCode, profile, device, appLogin).gives(tokens),
		route("loginAnonymous", "POST /api/v1/login/anonymous", "Log in as a new anonymous user").takes(device, appLogin).gives(tokens),
		route("beginPasskeyLogin", "POST /api/v1/login/passkey/options", "Begin to log in with a passkey").gives(webAuthnOptions),
		route("loginPasskey", "POST /api/v1/login/passkey", "Log in with a passkey").takes(webAuthnResponse, device, appLogin).gives(tokens),
		route("beginSSOLogin", "POST /api/v1/login/sso", "Get the address of an identity provider, to open in a browser").
			takes(provider, device, appLogin, fields{"redirectUri": text, "codeChallenge": text.about("PKCE, S256."), "state?": text}).gives(record(fields{"url": text})),
		route("loginSSO", "POST /api/v1/login/sso/exchange", "Log in with the code that came to redirectUri").
			takes(device, appLogin, fields{"code": text, "codeVerifier": text}).gives(tokens),
		route("refresh", "POST /api/v1/refresh", "Exchange a refresh token for new tokens").
			inHeader(fields{"Idempotency-Key?": text.about("16 characters or more. A retry with the same key gets the same successor.")}).
			takes(refreshToken).gives(tokens),
		route("logout", "POST /api/v1/logout", "End a token session").takes(refreshToken).givesNothing(),
		route("introspect", "POST /api/v1/introspect", "Ask whether an access token is good now (RFC 7662)").by(introspectionKey, serviceKey).
			takes(token).takesForm(token).gives(introspection),
		route("getKeySet", "GET /.well-known/jwks.json", "Get the keys that verify access tokens").gives(keySet),
	}
}

// policyFields returns a session policy's settings, each name with the suffix.
func policyFields(suffix string, duration schema, as func(schema) schema) fields {
	f := fields{
		"hardExpiry" + suffix:            as(record(fields{"web" + suffix: duration, "mobile" + suffix: duration})),
		"maxConcurrentSessions" + suffix: as(integer),
		"onSessionLimit" + suffix:        as(enum(policy.EvictOldest, policy.Reject)),
	}
	for _, name := range []string{
		"expiresIn", "updateAge", "maxLifetime", "accessTokenExpiresIn", "refreshTokenExpiresIn", "idleTimeout", "refreshReuseGrace", "impersonationExpiresIn",
	} {
		f[name+suffix] = duration
	}
	return f
}

func asIs(s schema) schema { return s }

var (
	seconds      = number.about("In seconds.")
	tenantConfig = named("TenantConfig", policyFields("", seconds, asIs),
		fields{"modules": listOf(text), "overrides": record(policyFields("?", seconds, asIs)).about("What the tenant has set itself.")})
	managedUserFields = join(userFields, fields{"active": boolean})
	managedUser       = named("ManagedUser", managedUserFields)
	assignment        = named("Assignment", fields{"userId": text, "tableSlug": text, "recordId": text, "createdAt": instant})
	revoked           = named("Revoked", fields{"revoked": integer.about("How many sessions ended.")})
	sessionRecord     = named("SessionRecord", sessionFields, fields{"refreshTokens": listOf(named("RefreshToken", fields{
		"id": text, "createdAt": instant, "expiresAt": instant, "revokedAt": instant.orNull(), "revokeReason": reason.orNull(),
	}))})
	auditEvent = named("AuditEvent", fields{
		"id": text, "at": instant, "type": text, "realm": optionalText, "actorType": text, "actorId": optionalText,
		"userId": optionalText, "tenantId": optionalText, "sessionId": optionalText, "reason": optionalText, "detail?": mapOf(text),
	})
)

func pageOf(name string, item schema) schema {
	return record(fields{name: listOf(item), "nextCursor": optionalText.about("Null on the last page.")})
}

func managementRoutes() []operation {
	var (
		paging   = fields{"limit?": integer.about("At most 1,000."), "cursor?": text}
		whose    = fields{"userId?": text, "tenantId?": text}
		duration = either(text, integer).orNull().about("90s, 15m, 24h, 7d or a number of seconds.")
	)
	operations := allBy([]string{serviceKey, cookie, bearer},
		route("createUser", "POST /api/v1/users", "Create a user").
			takes(fields{"email": text, "password?": text, "name?": text, "role?": roles}).creates(managedUser),
		route("listUsers", "GET /api/v1/users", "List and search users").
			inQuery(paging, fields{"search?": text, "email?": text.about("One whole address.")}).gives(pageOf("users", managedUser)),
		route("getUser", "GET /api/v1/users/{id}", "Get a user with their memberships").gives(record(managedUserFields, fields{"memberships": listOf(member)})),
		route("updateUser", "PATCH /api/v1/users/{id}", "Change a user; deactivating ends their sessions").
			takes(fields{"active?": boolean, "role?": roles, "primaryTenantId?": optionalText}).gives(managedUser),
		route("listAccess", "GET /api/v1/users/{id}/access", "List a user's assignments").gives(record(fields{"access": listOf(assignment)})),
		route("grantAccess", "PUT /api/v1/users/{id}/access/{table}/{recordId}", "Assign a user to a record").gives(assignment),
		route("revokeAccess", "DELETE /api/v1/users/{id}/access/{table}/{recordId}", "Withdraw an assignment").givesNothing(),

		route("createTenant", "POST /api/v1/tenants", "Create a tenant").takes(fields{"name": text, "slug?": text}).creates(organization),
		route("listTenants", "GET /api/v1/tenants", "List tenants").inQuery(paging).gives(pageOf("tenants", organization)),
		route("putTenantMember", "PUT /api/v1/tenants/{id}/members/{userId}", "Add a member, or set their role").takes(fields{"role?": roles}).gives(member),
		route("removeTenantMember", "DELETE /api/v1/tenants/{id}/members/{userId}", "Remove a member").givesNothing(),
		route("getTenantConfig", "GET /api/v1/tenants/{id}/config", "Get the policy of a tenant's new sessions").gives(tenantConfig),
		route("updateTenantConfig", "PATCH /api/v1/tenants/{id}/config", "Change that policy; null restores a default").
			takes(policyFields("?", duration, schema.orNull), fields{"modules?": listOf(text).orNull()}).gives(tenantConfig),

		route("listSessions", "GET /api/v1/sessions", "List sessions").
			inQuery(paging, whose, fields{"state?": enum("active", "ended", "all")}).gives(pageOf("sessions", session)),
		route("getSessionRecord", "GET /api/v1/sessions/{id}", "Get a session with its refresh chain").gives(sessionRecord),
		route("revokeSession", "DELETE /api/v1/sessions/{id}", "End a session").gives(revoked),
		route("revokeUserSessions", "DELETE /api/v1/users/{id}/sessions", "End a user's sessions").gives(revoked),
		route("revokeTenantSessions", "DELETE /api/v1/tenants/{id}/sessions", "End a tenant's sessions").gives(revoked),
		route("revokeAllSessions", "DELETE /api/v1/sessions", "End everyone's sessions").inQuery(fields{"all": enum("true")}).gives(revoked),
		route("listAudit", "GET /api/v1/audit", "List audit events").
			inQuery(paging, whose, fields{"sessionId?": text, "type?": text}).gives(pageOf("events", auditEvent)),
	)
	return append(operations, route("openSession", "POST /api/v1/sessions", "Open a session for a user whom your app has authenticated").by(serviceKey).
		takes(device, fields{"userId": text, "kind": kind, "ipAddress?": text, "userAgent?": text, "expiresAt?": instant}).
		creates(either(tokens, record(fields{"session": session, "setCookie": listOf(text).about("Set-Cookie lines for the browser.")}))))
}
