// Package compat holds the facts about Better Auth that its clients depend on
// beyond single routes: the message of each error code, and which plugin has which route.
package compat

import (
	"slices"
	"strings"
)

// Message returns Better Auth's message for an error code, or "" if it has no fixed one.
// That is so for sojourn's own codes, and for VALIDATION_ERROR, FIELD_NOT_ALLOWED
// and MISSING_FIELD, whose messages name a field.
func Message(code string) string {
	if slices.Contains(sentenceCaseCodes, code) {
		return code[:1] + strings.ToLower(strings.ReplaceAll(code[1:], "_", " "))
	}
	return messages[code]
}

// sentenceCaseCodes are their own message: PASSWORD_TOO_SHORT is "Password too short".
var sentenceCaseCodes = strings.Fields(`
	ACCESS_TOKEN_NOT_FOUND ACCOUNT_NOT_FOUND ANONYMOUS_USERS_CANNOT_SIGN_IN_AGAIN_ANONYMOUSLY AUTHENTICATION_FAILED
	BODY_MUST_BE_AN_OBJECT CHALLENGE_NOT_FOUND CREDENTIAL_ACCOUNT_NOT_FOUND EMAIL_CAN_NOT_BE_UPDATED EMAIL_MISMATCH
	EMAIL_NOT_VERIFIED EMAIL_VERIFICATION_REQUIRED_BEFORE_ACCEPTING_OR_REJECTING_INVITATION FAILED_TO_GET_USER_INFO
	FAILED_TO_REFRESH_ACCESS_TOKEN FAILED_TO_VERIFY_REGISTRATION INVALID_BACKUP_CODE INVALID_CODE INVALID_EMAIL
	INVALID_EMAIL_OR_PASSWORD INVALID_ORIGIN INVALID_PASSWORD INVALID_ROLE_TYPE INVALID_TOKEN INVALID_TWO_FACTOR_COOKIE
	INVALID_USER INVITATION_LIMIT_REACHED INVITATION_NOT_FOUND INVITER_IS_NO_LONGER_A_MEMBER_OF_THE_ORGANIZATION
	LINKED_ACCOUNT_ALREADY_EXISTS MEMBER_NOT_FOUND NO_ACTIVE_ORGANIZATION NO_DATA_TO_UPDATE ORGANIZATION_ALREADY_EXISTS
	ORGANIZATION_MEMBERSHIP_LIMIT_REACHED ORGANIZATION_NOT_FOUND ORGANIZATION_SLUG_ALREADY_TAKEN PASSKEY_NOT_FOUND
	PASSWORD_TOO_LONG PASSWORD_TOO_SHORT PREVIOUSLY_REGISTERED PROVIDER_NOT_FOUND REFRESH_TOKEN_NOT_FOUND ROLE_NOT_FOUND
	SOCIAL_ACCOUNT_ALREADY_LINKED TEAM_ALREADY_EXISTS TEAM_MEMBER_LIMIT_REACHED TEAM_NOT_FOUND TOKEN_EXPIRED TOO_MANY_ATTEMPTS
	UNABLE_TO_REMOVE_LAST_TEAM UNAUTHORIZED USER_EMAIL_NOT_FOUND USER_ID_CANNOT_BE_UPDATED
	USER_IS_ALREADY_A_MEMBER_OF_THIS_ORGANIZATION USER_IS_ALREADY_INVITED_TO_THIS_ORGANIZATION USER_IS_NOT_ANONYMOUS
	USER_IS_NOT_A_MEMBER_OF_THE_ORGANIZATION USER_IS_NOT_A_MEMBER_OF_THE_TEAM USER_NOT_FOUND YOU_ARE_NOT_ALLOWED_TO_BAN_USERS
	YOU_ARE_NOT_ALLOWED_TO_CANCEL_THIS_INVITATION YOU_ARE_NOT_ALLOWED_TO_CHANGE_USERS_ROLE
	YOU_ARE_NOT_ALLOWED_TO_CREATE_A_NEW_ORGANIZATION YOU_ARE_NOT_ALLOWED_TO_CREATE_A_NEW_TEAM
	YOU_ARE_NOT_ALLOWED_TO_CREATE_TEAMS_IN_THIS_ORGANIZATION YOU_ARE_NOT_ALLOWED_TO_CREATE_USERS
	YOU_ARE_NOT_ALLOWED_TO_DELETE_TEAMS_IN_THIS_ORGANIZATION YOU_ARE_NOT_ALLOWED_TO_DELETE_THIS_MEMBER
	YOU_ARE_NOT_ALLOWED_TO_DELETE_THIS_ORGANIZATION YOU_ARE_NOT_ALLOWED_TO_DELETE_THIS_TEAM YOU_ARE_NOT_ALLOWED_TO_DELETE_USERS
	YOU_ARE_NOT_ALLOWED_TO_GET_USER YOU_ARE_NOT_ALLOWED_TO_IMPERSONATE_USERS
	YOU_ARE_NOT_ALLOWED_TO_INVITE_USERS_TO_THIS_ORGANIZATION YOU_ARE_NOT_ALLOWED_TO_LIST_USERS
	YOU_ARE_NOT_ALLOWED_TO_LIST_USERS_SESSIONS YOU_ARE_NOT_ALLOWED_TO_REGISTER_THIS_PASSKEY
	YOU_ARE_NOT_ALLOWED_TO_REMOVE_A_TEAM_MEMBER YOU_ARE_NOT_ALLOWED_TO_REVOKE_USERS_SESSIONS
	YOU_ARE_NOT_ALLOWED_TO_SET_USERS_PASSWORD YOU_ARE_NOT_ALLOWED_TO_UPDATE_THIS_MEMBER
	YOU_ARE_NOT_ALLOWED_TO_UPDATE_THIS_ORGANIZATION YOU_ARE_NOT_ALLOWED_TO_UPDATE_THIS_TEAM YOU_ARE_NOT_ALLOWED_TO_UPDATE_USERS
	YOU_ARE_NOT_A_MEMBER_OF_THIS_ORGANIZATION YOU_ARE_NOT_THE_RECIPIENT_OF_THE_INVITATION YOU_CANNOT_BAN_YOURSELF
	YOU_CANNOT_IMPERSONATE_ADMINS YOU_CANNOT_LEAVE_THE_ORGANIZATION_AS_THE_ONLY_OWNER
	YOU_CANNOT_LEAVE_THE_ORGANIZATION_WITHOUT_AN_OWNER YOU_CANNOT_REMOVE_YOURSELF YOU_DO_NOT_HAVE_AN_ACTIVE_TEAM
	YOU_HAVE_REACHED_THE_MAXIMUM_NUMBER_OF_ORGANIZATIONS YOU_HAVE_REACHED_THE_MAXIMUM_NUMBER_OF_TEAMS`)

var messages = map[string]string{
	"ACCOUNT_TEMPORARILY_LOCKED":                        "Too many failed verification attempts. Your account is temporarily locked. Please try again later.",
	"BACKUP_CODES_NOT_ENABLED":                          "Backup codes aren't enabled",
	"BAD_REQUEST":                                       "Invalid JSON in request body",
	"BANNED_USER":                                       "You have been banned from this application. Please contact support if you believe this is an error.",
	"CALLBACK_URL_REQUIRED":                             "callbackURL is required",
	"CHANGE_EMAIL_DISABLED":                             "Change email is disabled",
	"CROSS_SITE_NAVIGATION_LOGIN_BLOCKED":               "Cross-site navigation login blocked. This request appears to be a CSRF attack.",
	"DELETE_ANONYMOUS_USER_DISABLED":                    "Deleting anonymous users is disabled",
	"EMAIL_ALREADY_VERIFIED":                            "Email is already verified",
	"EMAIL_VERIFICATION_REQUIRED_FOR_INVITATION":        "Email verification required to view or list invitations for the session email",
	"FAILED_TO_GET_ACCESS_TOKEN":                        "Failed to get a valid access token",
	"FAILED_TO_UNLINK_LAST_ACCOUNT":                     "You can't unlink your last account",
	"ID_TOKEN_NOT_SUPPORTED":                            "id_token not supported",
	"INVALID_CALLBACK_URL":                              "Invalid callbackURL",
	"INVALID_ERROR_CALLBACK_URL":                        "Invalid errorCallbackURL",
	"INVALID_NEW_USER_CALLBACK_URL":                     "Invalid newUserCallbackURL",
	"INVALID_OTP":                                       "Invalid OTP",
	"INVALID_REDIRECT_URL":                              "Invalid redirectURL",
	"INVALID_TEAM_ID":                                   "Team id contains a reserved character",
	"LINKING_DIFFERENT_EMAILS_NOT_ALLOWED":              "Account not linked - different emails not allowed",
	"LINKING_NOT_ALLOWED":                               "Account not linked - linking not allowed",
	"METHOD_NOT_ALLOWED_DEFER_SESSION_REQUIRED":         "POST method requires deferSessionRefresh to be enabled in session config",
	"MISSING_OR_NULL_ORIGIN":                            "Missing or null Origin",
	"OTP_EXPIRED":                                       "OTP expired",
	"OTP_HAS_EXPIRED":                                   "OTP has expired",
	"OTP_NOT_CONFIGURED":                                "OTP is not available",
	"OTP_NOT_ENABLED":                                   "OTP not enabled",
	"PASSWORD_ALREADY_SET":                              "User already has a password set",
	"PASSWORD_CANNOT_BE_UPDATED_VIA_UPDATE_USER":        "Password cannot be updated through update-user. Use the set-user-password endpoint instead",
	"PROVIDER_NOT_CONFIGURED":                           "Account is not associated with a configured social provider.",
	"SESSION_EXPIRED":                                   "Session expired. Re-authenticate to perform this action.",
	"SESSION_NOT_FRESH":                                 "Session is not fresh",
	"SESSION_REQUIRED":                                  "Passkey registration requires an authenticated session",
	"TOO_MANY_ATTEMPTS_REQUEST_NEW_CODE":                "Too many attempts. Please request a new code.",
	"TOO_MANY_REQUESTS":                                 "Too many requests. Please try again later.",
	"TOTP_ALREADY_ENABLED":                              "TOTP is already enabled",
	"TOTP_NOT_CONFIGURED":                               "TOTP is not available",
	"TOTP_NOT_ENABLED":                                  "TOTP not enabled",
	"TWO_FACTOR_NOT_ENABLED":                            "Two factor isn't enabled",
	"USER_ALREADY_EXISTS":                               "User already exists.",
	"USER_ALREADY_EXISTS_USE_ANOTHER_EMAIL":             "User already exists. Use another email.",
	"USER_ALREADY_HAS_PASSWORD":                         "User already has a password. Provide that to delete the account.",
	"VERIFICATION_EMAIL_NOT_ENABLED":                    "Verification email isn't enabled",
	"YOU_ARE_NOT_ALLOWED_TO_ACCESS_THIS_ORGANIZATION":   "You are not allowed to access this organization as an owner",
	"YOU_ARE_NOT_ALLOWED_TO_CREATE_A_NEW_TEAM_MEMBER":   "You are not allowed to create a new member",
	"YOU_ARE_NOT_ALLOWED_TO_INVITE_USER_WITH_THIS_ROLE": "You are not allowed to invite a user with this role",
	"YOU_ARE_NOT_ALLOWED_TO_LIST_INVITATIONS":           "You are not allowed to list invitations for this organization",
	"YOU_ARE_NOT_ALLOWED_TO_SET_NON_EXISTENT_VALUE":     "You are not allowed to set a non-existent role value",
	"YOU_ARE_NOT_ALLOWED_TO_SET_USERS_EMAIL":            "You are not allowed to update users email",
	"YOU_CAN_NOT_ACCESS_THE_MEMBERS_OF_THIS_TEAM":       "You are not allowed to list the members of this team",
}
