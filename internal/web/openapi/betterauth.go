package openapi

func cookieRoutes() []operation {
	return []operation{
		route("signUpEmail", "POST /sign-up/email", "Create a user with a password, and sign in").
			takes(credentials, profile, callback, fields{"rememberMe?": boolean}).gives(signedIn),
		route("signInEmail", "POST /sign-in/email", "Sign in with a password").
			takes(credentials, visit, callback).gives(record(signedInFields, fields{"redirect": boolean, "url?": text})),
		route("signOut", "POST /sign-out", "End this session, if there is one").maybeSignedIn().gives(success),
		route("getSession", "GET /get-session", "Get the session and its user, or null").maybeSignedIn().gives(current.orNull()),
		route("listOwnSessions", "GET /list-sessions", "List one's own live sessions").signedIn().gives(listOf(listedSession)),
		route("revokeOwnSession", "POST /revoke-session", "End one of one's own sessions, by id or token").signedIn().
			takes(fields{"id?": text, "token?": text}).gives(status),
		route("revokeOtherSessions", "POST /revoke-other-sessions", "End all of one's sessions but this").signedIn().gives(status),
		route("revokeOwnSessions", "POST /revoke-sessions", "End all of one's sessions").signedIn().gives(status),
		route("changePassword", "POST /change-password", "Change one's password").signedIn().
			takes(fields{"currentPassword": text, "newPassword": text, "revokeOtherSessions?": boolean.about("The others end unless this is false.")}).
			gives(record(fields{"token": optionalText, "user": user})),
		route("updateOwnUser", "POST /update-user", "Change one's name or image").signedIn().takes(profile).gives(status),
		route("deleteOwnUser", "POST /delete-user", "Delete one's own account").signedIn().
			takes(fields{"password?": text}).gives(record(fields{"success": boolean, "message": text})),
		route("getToken", "GET /token", "Get a JWT for this session").signedIn().gives(record(fields{"token": text})),
		route("getJWKS", "GET /jwks", "Get the public keys").gives(keySet),
		route("ok", "GET /ok", "See that the routes are mounted here").gives(record(fields{"ok": boolean})),
	}
}

var (
	verified = named("Verified", fields{"status": boolean, "user": user.orNull()})
	passkey  = named("Passkey", fields{
		"id": text, "userId": text, "name": optionalText, "credentialID": text, "publicKey": text, "counter": integer,
		"deviceType": text, "backedUp": boolean, "transports": optionalText, "aaguid": optionalText, "createdAt": instant,
	})
)

func methodRoutes() []operation {
	const back = "To the callback URL, with the cookie, or with ?error="
	var (
		purpose  = fields{"type": enum("sign-in", "email-verification", "forget-password")}
		journey  = join(provider, visit, callback, fields{"newUserCallbackURL?": text, "errorCallbackURL?": text, "disableRedirect?": boolean})
		onward   = record(fields{"url": text, "redirect": boolean})
		returned = fields{"state?": text, "code?": text, "error?": text}
	)
	return []operation{
		route("requestPasswordReset", "POST /request-password-reset", "Mail a link that resets the password").
			takes(fields{"email": text, "redirectTo?": text}).gives(record(fields{"status": boolean, "message": text})),
		route("followPasswordReset", "GET /reset-password/{token}", "Follow the mailed link").
			inQuery(callback).redirects("To the callback URL, with ?token= or ?error="),
		route("resetPassword", "POST /reset-password", "Set a new password, and end all sessions").
			inQuery(fields{"token?": text}).takes(fields{"token?": text, "newPassword": text}).gives(status),
		route("sendVerificationEmail", "POST /send-verification-email", "Mail a link that verifies the address").maybeSignedIn().
			takes(fields{"email": text}, callback).gives(status),
		route("verifyEmail", "GET /verify-email", "Follow the mailed link").
			inQuery(fields{"token": text}, callback).gives(verified).redirects("To the callback URL, if there is one"),

		route("sendCode", "POST /email-otp/send-verification-otp", "Mail a code").takes(fields{"email": text}, purpose).gives(success),
		route("checkCode", "POST /email-otp/check-verification-otp", "Check a code without using it up").takes(emailCode, purpose).gives(success),
		route("signInCode", "POST /sign-in/email-otp", "Sign in with a code").takes(emailCode, profile, visit).gives(signedIn),
		route("verifyEmailByCode", "POST /email-otp/verify-email", "Verify an address with a code").maybeSignedIn().takes(emailCode).gives(verified),
		route("sendResetCode", "POST /email-otp/request-password-reset", "Mail a code that resets the password").takes(fields{"email": text}).gives(success),
		route("resetPasswordByCode", "POST /email-otp/reset-password", "Set a new password with a code").takes(emailCode, fields{"password": text}).gives(success),

		route("signInAnonymous", "POST /sign-in/anonymous", "Sign in as a new anonymous user").takes(visit).gives(signedIn),
		route("deleteAnonymousUser", "POST /delete-anonymous-user", "Delete one's anonymous user").signedIn().gives(success),

		route("beginPasskeyRegistration", "GET /passkey/generate-register-options", "Begin to register a passkey").signedIn().
			inQuery(fields{"authenticatorAttachment?": enum("platform", "cross-platform")}).gives(webAuthnOptions),
		route("registerPasskey", "POST /passkey/verify-registration", "Register a passkey").signedIn().
			takes(webAuthnResponse, fields{"name?": text}).gives(passkey),
		route("beginPasskeySignIn", "GET /passkey/generate-authenticate-options", "Begin to sign in with a passkey").gives(webAuthnOptions),
		route("signInPasskey", "POST /passkey/verify-authentication", "Sign in with a passkey").takes(webAuthnResponse, visit).gives(current),
		route("listPasskeys", "GET /passkey/list-user-passkeys", "List one's passkeys").signedIn().gives(listOf(passkey)),
		route("renamePasskey", "POST /passkey/update-passkey", "Rename a passkey").signedIn().
			takes(fields{"id": text, "name": text}).gives(record(fields{"passkey": passkey})),
		route("deletePasskey", "POST /passkey/delete-passkey", "Delete a passkey").signedIn().takes(fields{"id": text}).gives(status),

		route("signInSSO", "POST /sign-in/sso", "Get the address of an identity provider, chosen by id, domain or email").takes(journey).gives(onward),
		route("signInSocial", "POST /sign-in/social", "Get the address of an OpenID provider").takes(journey).gives(onward),
		route("ssoCallback", "GET /sso/callback/{providerId}", "Come back from an OpenID provider").inQuery(returned).redirects(back),
		route("socialCallback", "GET /callback/{providerId}", "Come back from an OpenID provider, after sign-in/social").inQuery(returned).redirects(back),
		route("samlConsume", "POST /sso/saml2/sp/acs/{providerId}", "Come back from a SAML provider").
			takesForm(fields{"SAMLResponse": text, "RelayState": text}).redirects(back),
		route("samlResume", "GET /sso/saml2/sp/acs/{providerId}", "Finish a SAML sign-in whose POST brought no cookies").
			inQuery(fields{"code": text}).redirects(back),
		route("samlMetadata", "GET /sso/saml2/sp/metadata", "Get the service provider's metadata").
			inQuery(fields{"providerId": text}).givesText("application/xml", "SAML metadata"),
	}
}

func adminRoutes() []operation {
	var (
		whom    = fields{"userId": text}
		oneUser = record(fields{"user": user})
		changes = record(profile, fields{
			"email?": text, "emailVerified?": boolean, "role?": roleOrRoles, "banned?": boolean, "banReason?": optionalText, "banExpires?": instant.orNull(),
		})
	)
	return allBy([]string{cookie, bearer},
		route("adminListUsers", "GET /admin/list-users", "List and search users").inQuery(search).
			gives(record(fields{"users": listOf(user), "total": integer, "limit?": integer, "offset?": integer})),
		route("adminGetUser", "GET /admin/get-user", "Get a user").inQuery(fields{"id": text}).gives(user),
		route("adminCreateUser", "POST /admin/create-user", "Create a user").
			takes(fields{"email": text, "password?": text, "name?": text, "role?": roleOrRoles, "data?": record(fields{"role?": roleOrRoles, "image?": optionalText})}).
			gives(oneUser),
		route("adminUpdateUser", "POST /admin/update-user", "Change a user").takes(whom, fields{"data": changes}).gives(user),
		route("adminRemoveUser", "POST /admin/remove-user", "Delete a user").takes(whom).gives(success),
		route("adminSetRole", "POST /admin/set-role", "Set a user's roles").takes(whom, fields{"role": roleOrRoles}).gives(oneUser),
		route("adminSetPassword", "POST /admin/set-user-password", "Set a user's password, and end their sessions").
			takes(whom, fields{"newPassword": text}).gives(status),
		route("adminBanUser", "POST /admin/ban-user", "Ban a user, and end their sessions").
			takes(whom, fields{"banReason?": text, "banExpiresIn?": number.about("In seconds; the default is for good.")}).gives(oneUser),
		route("adminUnbanUser", "POST /admin/unban-user", "Lift a ban").takes(whom).gives(oneUser),
		route("adminListSessions", "POST /admin/list-user-sessions", "List a user's live sessions").
			takes(whom).gives(record(fields{"sessions": listOf(listedSession)})),
		route("adminRevokeSession", "POST /admin/revoke-user-session", "End a session").takes(fields{"sessionToken": text}).gives(success),
		route("adminRevokeSessions", "POST /admin/revoke-user-sessions", "End a user's sessions").takes(whom).gives(success),
		route("impersonate", "POST /admin/impersonate-user", "Act as a user").takes(whom).gives(current),
		route("stopImpersonating", "POST /admin/stop-impersonating", "Return to the admin's own session").gives(current),
		route("adminHasPermission", "POST /admin/has-permission", "Ask what one's role allows").takes(permissions).gives(permitted),
	)
}
